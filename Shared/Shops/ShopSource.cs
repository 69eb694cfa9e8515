namespace PetNMA.Shared.Shops;

/// <summary>A built-in shop by its name, or an uploaded file by its name and content.</summary>
public sealed record ShopSource(string Name, byte[]? Content = null)
{
    public ReadOptions? Options { get; init; }

    /// <summary>The other file of a LEKIN pair.</summary>
    public ShopSource? Companion { get; init; }
}

/// <summary>What a user may say about a file, also about one that gives no shop yet.</summary>
/// <param name="Fields">What a column may be taken as.</param>
/// <param name="Columns">Empty unless the file is a sheet.</param>
public sealed record ShopOutline(IReadOnlyList<string> Formats, IReadOnlyList<string> Fields, IReadOnlyList<ColumnUse> Columns);

/// <summary>What was understood of a shop.</summary>
public sealed record ShopSummary
{
    public required string Name { get; init; }

    public required string TimeUnit { get; init; }

    public required int Machines { get; init; }

    /// <summary>How many operations each machine of an uploaded shop can do.</summary>
    public IReadOnlyDictionary<string, int> OperationsByMachine { get; init; } = new Dictionary<string, int>();

    /// <summary>The date of time 0. Null for a shop without dates.</summary>
    public DateTimeOffset? Start { get; init; }

    public string? TimeZone { get; init; }

    /// <summary>Those with a mean time between failures of their own.</summary>
    public int MachinesWithFailureData { get; init; }

    /// <summary>A machine without a station counts as one.</summary>
    public IReadOnlyList<string> Stations { get; init; } = [];

    public required int Jobs { get; init; }

    public required int JobsWithDueDate { get; init; }

    /// <summary>The mean time between orders at which an endless run's load is 1.</summary>
    public double OrderGapAtFullLoad { get; init; }

    public required int Operations { get; init; }

    public required double MeanOperationTime { get; init; }

    /// <summary>A speed at which a person can follow the work.</summary>
    public required double SuggestedSpeed { get; init; }

    /// <summary>A mean time between failures that gives a watcher something to see at that speed.</summary>
    public required double SuggestedMtbf { get; init; }

    /// <summary>Null for a built-in shop.</summary>
    public string? Format { get; init; }

    public IReadOnlyList<ColumnUse> Columns { get; init; } = [];

    public IReadOnlyList<JobDocument> FirstJobs { get; init; } = [];

    /// <summary>What was assumed or passed over.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];
}

namespace PetNMA.Shared.Shops;

public sealed record WorkerDocument
{
    public required string Id { get; init; }

    /// <summary>The machines or stations that they can run.</summary>
    public IReadOnlyList<string>? Machines { get; init; }

    /// <summary>In place of the shop's.</summary>
    public IReadOnlyList<ShiftDocument>? Shifts { get; init; }

    /// <summary>Absences, beside the shop's stops.</summary>
    public IReadOnlyList<StopDocument>? Stops { get; init; }

    public IReadOnlyList<StopDocument>? Overtime { get; init; }
}

/// <summary>A tool or a fixture.</summary>
public sealed record ToolDocument
{
    public required string Id { get; init; }

    /// <summary>1 by default.</summary>
    public int? Count { get; init; }
}

/// <summary>What holds for an operation on one machine, beside its duration there.</summary>
public sealed record ModeDocument
{
    public double? PerPiece { get; init; }

    /// <summary>In place of the operation's.</summary>
    public double? Setup { get; init; }

    /// <summary>Only these can do it, each in their own time.</summary>
    public IReadOnlyDictionary<string, double>? Workers { get; init; }
}

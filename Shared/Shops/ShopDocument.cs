namespace PetNMA.Shared.Shops;

/// <summary>A shop as the <c>petnma-shop/1</c> format writes it. Nothing here is validated yet.</summary>
public sealed record ShopDocument
{
    public string Format { get; init; } = "petnma-shop/1";

    public string? Name { get; init; }

    /// <summary><c>s</c>, <c>min</c> or <c>h</c>.</summary>
    public string TimeUnit { get; init; } = "min";

    public required IReadOnlyList<MachineDocument> Machines { get; init; }

    public required IReadOnlyList<JobDocument> Jobs { get; init; }
}

public sealed record MachineDocument
{
    public required string Id { get; init; }

    public string? Station { get; init; }
}

public sealed record JobDocument
{
    public required string Id { get; init; }

    public double Release { get; init; }

    /// <summary>Null for a job that is never late.</summary>
    public double? Due { get; init; }

    public double Weight { get; init; } = 1;

    public required IReadOnlyList<OperationDocument> Operations { get; init; }
}

/// <summary>Either a station with one duration, or a duration for each eligible machine.</summary>
public sealed record OperationDocument
{
    public string? Station { get; init; }

    public double? Duration { get; init; }

    public IReadOnlyDictionary<string, double>? Machines { get; init; }
}

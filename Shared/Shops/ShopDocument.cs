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

    /// <summary>The date and clock time of time 0, such as <c>2026-03-02T06:00</c>.</summary>
    public string? Start { get; init; }

    /// <summary>An IANA name, such as <c>Europe/Berlin</c>. UTC by default.</summary>
    public string? TimeZone { get; init; }

    /// <summary>For every machine that has none of its own. They need a start.</summary>
    public IReadOnlyList<ShiftDocument>? Shifts { get; init; }

    /// <summary>Of all machines.</summary>
    public IReadOnlyList<StopDocument>? Stops { get; init; }

    public IReadOnlyList<SetupDocument>? Setups { get; init; }

    public IReadOnlyList<TransportDocument>? Transport { get; init; }

    /// <summary><c>restart</c>, which is the default, or <c>resume</c>.</summary>
    public string? Interrupted { get; init; }

    /// <summary>The standard deviation of real processing times, as a share of the planned ones.</summary>
    public double? Variation { get; init; }
}

public sealed record MachineDocument
{
    public required string Id { get; init; }

    public string? Station { get; init; }

    /// <summary>What it is set up for at time 0.</summary>
    public string? Family { get; init; }

    /// <summary>In place of the shop's.</summary>
    public IReadOnlyList<ShiftDocument>? Shifts { get; init; }

    /// <summary>Beside the shop's.</summary>
    public IReadOnlyList<StopDocument>? Stops { get; init; }

    public FailuresDocument? Failures { get; init; }
}

public sealed record JobDocument
{
    public required string Id { get; init; }

    public double Release { get; init; }

    /// <summary>Null for a job that is never late.</summary>
    public double? Due { get; init; }

    public double Weight { get; init; } = 1;

    /// <summary>Of each operation that names none.</summary>
    public string? Family { get; init; }

    public required IReadOnlyList<OperationDocument> Operations { get; init; }
}

/// <summary>Either a station with one duration, or a duration for each eligible machine.</summary>
public sealed record OperationDocument
{
    public string? Station { get; init; }

    public double? Duration { get; init; }

    public string? Family { get; init; }

    public IReadOnlyDictionary<string, double>? Machines { get; init; }

    /// <summary>Time around the clock after its end, before the next operation's trip or start: cooling, curing.</summary>
    public double? Wait { get; init; }
}

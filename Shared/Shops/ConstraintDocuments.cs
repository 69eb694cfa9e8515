namespace PetNMA.Shared.Shops;

/// <param name="Days"><c>mon</c> to <c>sun</c>: the days on which it begins.</param>
/// <param name="From">A clock time, such as <c>06:00</c>.</param>
/// <param name="To">One that is not later than the beginning lies on the next day.</param>
public sealed record ShiftDocument(IReadOnlyList<string> Days, string From, string To);

/// <summary>In the shop's units.</summary>
public sealed record StopDocument(double From, double To);

/// <summary>The time to change between two families. What is left out means any, and the most exact entry counts.</summary>
public sealed record SetupDocument
{
    public string? Machine { get; init; }

    public string? Station { get; init; }

    public string? From { get; init; }

    public string? To { get; init; }

    public required double Duration { get; init; }
}

/// <summary>The time from one station to another; a machine without a station counts as one. What is left out means any.</summary>
public sealed record TransportDocument
{
    public string? From { get; init; }

    public string? To { get; init; }

    public required double Duration { get; init; }
}

public sealed record FailuresDocument
{
    public double? Mtbf { get; init; }

    /// <summary>What time the mean counts: <c>clock</c>, which is the default, or <c>busy</c>.</summary>
    public string? Counts { get; init; }

    /// <summary>Of a Weibull distribution. 1, the default, is exponential.</summary>
    public double? Shape { get; init; }

    public double? RepairMean { get; init; }

    public double? RepairDeviation { get; init; }
}

namespace PetNMA.Shared.Runs;

/// <summary>How machines fail by themselves: by a scenario, by a mean time between failures, or not at all.</summary>
public sealed record FailureSettings
{
    /// <summary>One of the paper's scenarios, 1 to 4. It brings its own defaults for g1 and g2.</summary>
    public int? Scenario { get; init; }

    /// <summary>How many faults the scenario draws; 1 when null.</summary>
    public int? Faults { get; init; }

    /// <summary>Each machine's mean time from a repair to its next failure.</summary>
    public double? Mtbf { get; init; }

    /// <summary>The median repair time, as a multiple of the shop's mean operation time.</summary>
    public double? G1 { get; init; }

    /// <summary>The variance of the logarithm of repair times.</summary>
    public double? G2 { get; init; }

    /// <summary>Whether machines fail by the shop's own mean times; they do unless this is false. Null if it has none.</summary>
    public bool? FromShop { get; init; }

    /// <summary>The length of a drawn repair is unknown until it ends, and plans use an estimate.</summary>
    public bool? HideRepairs { get; init; }

    /// <summary>For a run's own settings, in which <see cref="FromShop"/> is filled in.</summary>
    internal bool AreOn => this is { Scenario: not null } or { Mtbf: not null } or { FromShop: true };
}

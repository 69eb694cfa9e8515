using PetNMA.Shared.Plans;

namespace PetNMA.Shared.Runs;

/// <summary>The choices that are fixed when a run is created.</summary>
public sealed record RunSettings
{
    public ObjectiveKind Objective { get; init; }

    /// <summary>The makespan's share of the weighted objective, from 0 to 1.</summary>
    public double Alpha { get; init; } = 0.5;

    public string Algorithm { get; init; } = "memetic";

    public long Seed { get; init; } = 1;
}

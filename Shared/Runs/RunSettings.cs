using System.Collections.ObjectModel;
using PetNMA.Shared.Plans;

namespace PetNMA.Shared.Runs;

/// <summary>The choices that are fixed when a run is created.</summary>
public sealed record RunSettings
{
    public ObjectiveKind Objective { get; init; }

    /// <summary>The makespan's share of the weighted objective, from 0 to 1.</summary>
    public double Alpha { get; init; } = 0.5;

    public string Algorithm { get; init; } = "memetic";

    /// <summary>A dispatch rule builds an active schedule in place of a non-delay one.</summary>
    public bool Active { get; init; }

    /// <summary>Those of the algorithm's parameters that were set.</summary>
    public IReadOnlyDictionary<string, double> Parameters { get; init; } = ReadOnlyDictionary<string, double>.Empty;

    public long Seed { get; init; } = 1;

    public bool Equals(RunSettings? other) =>
        other is not null
        && (Objective, Alpha, Algorithm, Active, Seed, Parameters.Count) == (other.Objective, other.Alpha, other.Algorithm, other.Active, other.Seed, other.Parameters.Count)
        && Parameters.All(other.Parameters.Contains);

    public override int GetHashCode() => HashCode.Combine(Objective, Alpha, Algorithm, Active, Seed);
}

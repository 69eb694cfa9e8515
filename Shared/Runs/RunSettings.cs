using System.Collections.ObjectModel;
using System.Text.Json.Serialization;
using PetNMA.Shared.Plans;

namespace PetNMA.Shared.Runs;

/// <summary>The choices that are fixed when a run is created.</summary>
public sealed record RunSettings
{
    /// <summary>What pages call the run, in place of its shop's name.</summary>
    public string? Title { get; init; }

    public ObjectiveKind Objective { get; init; }

    /// <summary>The later objectives of a list such as <c>twt,flow</c>. Each breaks the ties of those before it.</summary>
    public IReadOnlyList<ObjectiveKind>? TieBreakers { get; init; }

    /// <summary>The makespan's share of the weighted objective, from 0 to 1.</summary>
    public double Alpha { get; init; } = 0.5;

    public string Algorithm { get; init; } = "memetic";

    /// <summary>A dispatch rule builds an active schedule in place of a non-delay one.</summary>
    public bool Active { get; init; }

    /// <summary>Those of the algorithm's parameters that were set.</summary>
    public IReadOnlyDictionary<string, double> Parameters { get; init; } = ReadOnlyDictionary<string, double>.Empty;

    public long Seed { get; init; } = 1;

    /// <summary>The price of one change of plan, in the objective's units.</summary>
    public double Stability { get; init; }

    /// <summary>How readily the default algorithm changes the plan, where the run is uncertain and has no stability number.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public Steadiness Steadiness { get; init; }

    /// <summary>Work that is planned to start within this time keeps its machine and its order at every reschedule.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public double KeepNext { get; init; }

    /// <summary>Set for an endless run.</summary>
    public ArrivalSettings? Arrivals { get; init; }

    /// <summary>The floor's reports start and end the work, in place of timers.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool Shadow { get; init; }

    public bool Equals(RunSettings? other) =>
        other is not null
        && (Objective, Alpha, Algorithm, Active, Seed, Parameters.Count) == (other.Objective, other.Alpha, other.Algorithm, other.Active, other.Seed, other.Parameters.Count)
        && (Stability, Arrivals, Shadow, Title) == (other.Stability, other.Arrivals, other.Shadow, other.Title)
        && (TieBreakers ?? []).SequenceEqual(other.TieBreakers ?? [])
        && (Steadiness, KeepNext) == (other.Steadiness, other.KeepNext)
        && Parameters.All(other.Parameters.Contains);

    public override int GetHashCode() => HashCode.Combine(Objective, Alpha, Algorithm, Active, Seed);
}

public enum Steadiness
{
    /// <summary>A machine's next job changes where the gain is clear.</summary>
    Balanced,

    /// <summary>It changes only for a large gain.</summary>
    Calm,

    /// <summary>It changes for any gain.</summary>
    Eager,
}

/// <summary>Orders arrive at random, each a copy of one of the shop's jobs.</summary>
/// <param name="Every">The mean time between two orders.</param>
/// <param name="Backlog">With this many jobs open, a new order is turned away.</param>
public sealed record ArrivalSettings(double Every, int Backlog = 100);

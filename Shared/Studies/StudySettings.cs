using System.Collections.ObjectModel;
using System.Text.Json.Serialization;
using PetNMA.Shared.Plans;
using PetNMA.Shared.Runs;

namespace PetNMA.Shared.Studies;

/// <summary>What a study compares, and under what conditions. Nothing here is validated yet.</summary>
public sealed record StudySettings
{
    /// <summary>The others are compared with the first. The default algorithm may have its own steadiness, as in <c>memetic:calm</c>.</summary>
    public IReadOnlyList<string> Policies { get; init; } = ["right-shift", "memetic"];

    public int Replications { get; init; } = 20;

    public ObjectiveKind Objective { get; init; }

    /// <summary>The later objectives of a list such as <c>twt,flow</c>. Each breaks the ties of those before it.</summary>
    public IReadOnlyList<ObjectiveKind>? TieBreakers { get; init; }

    public double Alpha { get; init; } = 0.5;

    public double Stability { get; init; }

    /// <summary>For the default algorithm, where its name gives none.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public Steadiness Steadiness { get; init; }

    /// <summary>In place of the shop's own variation of work times.</summary>
    public double? Variation { get; init; }

    public StudyArrivals? Arrivals { get; init; }

    /// <summary>Each replication's seed is drawn from it.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>For those of the policies that take it.</summary>
    public bool Active { get; init; }

    /// <summary>Each goes to the policies that take it.</summary>
    public IReadOnlyDictionary<string, double> Parameters { get; init; } = ReadOnlyDictionary<string, double>.Empty;

    /// <summary>The generations of each search. Null counts out a fixed amount of work.</summary>
    public int? Iterations { get; init; }

    /// <summary>Seconds for each search. With it, the figures depend on the machine.</summary>
    public double? TimeLimit { get; init; }

    public FailureSettings Failures { get; init; } = new();

    /// <summary>Given faults that every run meets, beside those that are drawn.</summary>
    public IReadOnlyList<Fault> Faults { get; init; } = [];

    public Sweep? Sweep { get; init; }
}

/// <summary>Copies of the shop's jobs arrive at random, and the run ends when all are done. Give either a gap or a load.</summary>
public sealed record StudyArrivals
{
    /// <summary>How many arrive, beside the shop's own jobs.</summary>
    public int Orders { get; init; } = 50;

    /// <summary>The mean time between two orders.</summary>
    public double? Every { get; init; }

    /// <inheritdoc cref="OrderTotals.Load"/>
    public double? Load { get; init; }
}

/// <summary>The whole comparison is made at each of these values of one setting.</summary>
/// <param name="Station">Whose machines are counted. A machine without a station counts as one.</param>
public sealed record Sweep(SweepSetting Setting, IReadOnlyList<double> Values, string? Station = null);

public enum SweepSetting
{
    Mtbf,
    Faults,
    G1,
    Stability,
    Alpha,
    Variation,
    Iterations,
    Machines,
    Load,
}

using System.Text.Json.Serialization;

namespace PetNMA.Shared.Studies;

/// <summary>The figures of a study, over the replications that have been played.</summary>
/// <param name="Played">Of <paramref name="Planned"/> replications, over all the values of a sweep.</param>
/// <param name="Policies">Each policy in turn, for each value of a sweep.</param>
public sealed record StudyResult(
    string Shop, string TimeUnit, StudySettings Settings, int Played, int Planned, IReadOnlyList<PolicyFigures> Policies, IReadOnlyList<FailedRun> Failed)
{
    /// <summary>In words, how machines fail, times vary and orders arrive in its runs, by the settings and the shop's own data together.</summary>
    public string Disturbances { get; init; } = "";
}

/// <summary>Each is null if no run finished.</summary>
public record StudyFigures
{
    /// <summary>How many replications they rest on.</summary>
    public int Replications { get; init; }

    public Estimate? Objective { get; init; }

    public Estimate? Makespan { get; init; }

    public Estimate? TotalWeightedTardiness { get; init; }

    /// <summary>Operations that went to another machine, summed over a run's reschedules.</summary>
    public Estimate? Moved { get; init; }

    /// <summary>Over the number of operations in the run, those of arriving orders included.</summary>
    public Estimate? MovedPerOperation { get; init; }

    /// <summary>Changes of the job that a machine was about to start. Null in a study that was played before they were counted.</summary>
    public Estimate? Switches { get; init; }

    /// <inheritdoc cref="MovedPerOperation"/>
    public Estimate? SwitchesPerOperation { get; init; }

    /// <summary>The wall time of a run's searches, that for its first plan included.</summary>
    public Estimate? SearchMs { get; init; }
}

public sealed record PolicyFigures : StudyFigures
{
    public PolicyFigures()
    {
    }

    public PolicyFigures(StudyFigures figures)
        : base(figures)
    {
    }

    [JsonPropertyOrder(-1)]
    public required string Policy { get; init; }

    /// <summary>The swept setting's value.</summary>
    [JsonPropertyOrder(-1)]
    public double? At { get; init; }

    /// <summary>Its runs that did not finish.</summary>
    [JsonPropertyOrder(1)]
    public int Failed { get; init; }

    /// <summary>This policy minus the first, in the replications that both finished. Null for the first.</summary>
    [JsonPropertyOrder(1)]
    public StudyFigures? Difference { get; init; }
}

/// <summary>A mean with its 95% confidence interval. One replication gives no interval.</summary>
public sealed record Estimate(
    double Mean,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.Never)] double? Low,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.Never)] double? High);

/// <param name="Replication">From 1.</param>
public sealed record FailedRun(string Policy, double? At, int Replication, long Seed, string Cause);

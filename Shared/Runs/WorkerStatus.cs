using PetNMA.Shared.Plans;

namespace PetNMA.Shared.Runs;

public sealed record WorkerStatus(string Id, WorkerState State)
{
    /// <summary>The machine that they run or set up.</summary>
    public string? Machine { get; init; }

    /// <summary>When they are expected to leave that machine, or to be back.</summary>
    public double? Until { get; init; }

    /// <summary>They are absent until they are reported back, so <see cref="Until"/> is only an estimate.</summary>
    public bool? Estimated { get; init; }
}

public enum WorkerState
{
    Free,
    Working,

    /// <summary>Outside their hours.</summary>
    Off,

    /// <summary>Sick, or gone early.</summary>
    Absent,
}

/// <summary>When a worker is away around the plan, in order, keyed by the worker.</summary>
/// <param name="Breaks">All the time that they are not there, absences included.</param>
/// <param name="Absences">Those that the run was told of.</param>
public sealed record WorkerBreaks(string Worker, IReadOnlyList<Period> Breaks, IReadOnlyList<Period> Absences);

/// <summary>An operation that cannot go on, since all who can do it are absent.</summary>
/// <param name="Workers">Those who could do it.</param>
public sealed record StuckWork(string Job, int Index, IReadOnlyList<string> Workers);

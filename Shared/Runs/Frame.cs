using PetNMA.Shared.Plans;

namespace PetNMA.Shared.Runs;

/// <summary>
/// One message of a run's feed: a snapshot, or what changed since the frame before. A listed entry replaces the
/// one with its key. A frame with only a sequence and a time is a heartbeat.
/// </summary>
public sealed record Frame
{
    public required long Sequence { get; init; }

    public required double Time { get; init; }

    public RunSnapshot? Snapshot { get; init; }

    public IReadOnlyList<RunEvent>? Events { get; init; }

    /// <summary>0 empties a place.</summary>
    public IReadOnlyDictionary<string, int>? Marking { get; init; }

    public IReadOnlyList<MachineStatus>? Machines { get; init; }

    public IReadOnlyList<JobStatus>? Jobs { get; init; }

    /// <summary>All the withdrawn jobs, whenever the list changes.</summary>
    public IReadOnlyList<JobStatus>? WithdrawnJobs { get; init; }

    public IReadOnlyList<PlannedOperation>? Operations { get; init; }

    public IReadOnlyList<Fault>? Faults { get; init; }

    public IReadOnlyList<LostAttempt>? Interrupted { get; init; }

    public IReadOnlyList<Reschedule>? Reschedules { get; init; }

    public IReadOnlyList<Activity>? Activities { get; init; }

    public IReadOnlyList<MachineBreaks>? Calendars { get; init; }

    public IReadOnlyList<WorkerStatus>? Workers { get; init; }

    public IReadOnlyList<WorkerBreaks>? WorkerCalendars { get; init; }

    /// <summary>All the stuck work, whenever the list changes.</summary>
    public IReadOnlyList<StuckWork>? Stuck { get; init; }

    /// <summary>All the pins, whenever one changes.</summary>
    public IReadOnlyList<Pin>? Pins { get; init; }

    public OrderTotals? Orders { get; init; }

    public ChangeTotals? Changes { get; init; }

    /// <summary>All the refused reports, whenever the list changes.</summary>
    public IReadOnlyList<RefusedReport>? RefusedReports { get; init; }

    public IReadOnlyList<Removal>? Removed { get; init; }

    public RunState? State { get; init; }

    public ClockSettings? Clock { get; init; }

    public FailureSettings? Failures { get; init; }

    public double? Makespan { get; init; }

    public double? TotalWeightedTardiness { get; init; }

    public double? Objective { get; init; }

    public double? ElapsedMs { get; init; }
}

/// <summary>An entry that has left the snapshot. A fault takes its lost attempt with it.</summary>
public sealed record Removal
{
    public int? Fault { get; init; }

    public int? Reschedule { get; init; }

    public int? Activity { get; init; }

    /// <summary>With an index, that operation; without, the job, whose operations are listed too.</summary>
    public string? Job { get; init; }

    public int? Index { get; init; }
}

using PetNMA.Shared.Plans;

namespace PetNMA.Shared.Runs;

/// <summary>One entry of a run's journal. Which fields are set depends on the kind.</summary>
public sealed record RunEvent
{
    public long Sequence { get; init; }

    public double Time { get; init; }

    public required EventKind Kind { get; init; }

    /// <summary>The id of the transition that fired, if one did.</summary>
    public string? Transition { get; init; }

    public string? Machine { get; init; }

    public string? Job { get; init; }

    public int? Index { get; init; }

    public int? Fault { get; init; }

    public double? Repair { get; init; }

    /// <summary>When a drawn failure will strike.</summary>
    public double? At { get; init; }

    public int? Reschedule { get; init; }

    public PlanTotals? Totals { get; init; }

    /// <summary>The operations that a new plan changed. Only the journal carries them.</summary>
    public IReadOnlyList<PlannedOperation>? Operations { get; init; }

    public ClockSettings? Clock { get; init; }

    public FailureSettings? Failures { get; init; }
}

public enum EventKind
{
    /// <summary>The run began, or began again: clock, failures, and the first plan's totals and operations.</summary>
    Created,

    /// <summary>Transition, machine, job, index.</summary>
    Started,

    /// <summary>Transition, machine, job, index.</summary>
    Ended,

    /// <summary>Machine, fault, repair; the job and index that it interrupted; a transition unless it was down already.</summary>
    Failed,

    /// <summary>Transition, machine.</summary>
    Repaired,

    /// <summary>A future failure was drawn: machine, at, repair.</summary>
    Drawn,

    /// <summary>The plan kept its order and moved in time: reschedule, totals, operations.</summary>
    Shifted,

    /// <summary>A search's plan was adopted: reschedule, totals, operations.</summary>
    Planned,

    /// <summary>A search ended and the plan stayed: reschedule, totals.</summary>
    Kept,

    /// <summary>Clock.</summary>
    ClockChanged,

    /// <summary>Failures.</summary>
    FailuresChanged,

    /// <summary>Totals.</summary>
    Finished,
}

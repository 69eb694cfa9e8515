using PetNMA.Shared.Plans;
using PetNMA.Shared.Shops;

namespace PetNMA.Shared.Runs;

/// <summary>One entry of a run's journal. Which fields are set depends on the kind.</summary>
public sealed record RunEvent
{
    public long Sequence { get; init; }

    public double Time { get; init; }

    public required EventKind Kind { get; init; }

    /// <summary>The name of the operator whose command this is.</summary>
    public string? By { get; init; }

    /// <summary>The id of the transition that fired, if one did.</summary>
    public string? Transition { get; init; }

    public string? Machine { get; init; }

    public string? Job { get; init; }

    public int? Index { get; init; }

    public string? Worker { get; init; }

    public int? Pieces { get; init; }

    public int? Fault { get; init; }

    public double? Repair { get; init; }

    /// <summary>When a drawn failure will strike, or a stop begins; when a reported firing happened, if before the report came.</summary>
    public double? At { get; init; }

    /// <summary>When something is now expected to end.</summary>
    public double? Until { get; init; }

    public string? Family { get; init; }

    /// <summary>A new job. Only the journal carries it.</summary>
    public JobDocument? Order { get; init; }

    public double? Due { get; init; }

    public double? Weight { get; init; }

    public Pin? Pin { get; init; }

    public RefusedReport? Refused { get; init; }

    public int? Reschedule { get; init; }

    /// <summary>It is part of a check of a free machine, and switched none.</summary>
    public bool? Quiet { get; init; }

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

    /// <summary>Transition, machine, job, index. Also when work resumes after a repair.</summary>
    Started,

    /// <summary>Transition, machine, job, index.</summary>
    Ended,

    /// <summary>Machine, fault, and repair or an estimated until; the job and index that it interrupted; a transition unless it was down already.</summary>
    /// <remarks>With pieces, so many were finished in this attempt, and stay so.</remarks>
    Failed,

    /// <summary>Transition, machine.</summary>
    Repaired,

    /// <summary>A future failure was drawn: machine, repair, and at unless it counts busy time.</summary>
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

    /// <summary>Transition, machine, family, until; the job and index that it is for.</summary>
    SetupStarted,

    /// <summary>Transition, machine.</summary>
    SetupEnded,

    /// <summary>Transition, job, index, until, and the machine that it goes to.</summary>
    Departed,

    /// <summary>Transition, job, index.</summary>
    Arrived,

    /// <summary>A break or a stop began: transition, machine.</summary>
    Closed,

    /// <summary>Transition, machine.</summary>
    Opened,

    /// <summary>An operation or a repair has a new expected end: machine, until, and for an operation job and index.</summary>
    Estimated,

    /// <summary>Job, order.</summary>
    JobAdded,

    /// <summary>Job, and as index the number of its operations that had started, and stay.</summary>
    JobCancelled,

    /// <summary>Job, due, weight.</summary>
    JobChanged,

    /// <summary>A finished job left an endless run: job.</summary>
    JobLeft,

    /// <summary>An order arrived at a full backlog.</summary>
    OrderTurnedAway,

    /// <summary>At, until, and the machine unless it stops them all.</summary>
    StopAdded,

    /// <summary>Pin.</summary>
    Pinned,

    /// <summary>An operator took a pin away: pin.</summary>
    Unpinned,

    /// <summary>A disturbance made a pin impossible: pin, reschedule.</summary>
    PinReleased,

    /// <summary>Refused.</summary>
    ReportRefused,

    /// <summary>A refused report was put right or dismissed: refused.</summary>
    ReportDismissed,

    /// <summary>Machine, until, and as repair the time that is left, unless only a report can end it.</summary>
    RepairCorrected,

    /// <summary>At, the new end as until, and the machine unless it is each with that stop. One that was taken away whole ends where it begins.</summary>
    StopChanged,

    /// <summary>A worker went to a machine: transition, worker, machine.</summary>
    Attended,

    /// <summary>A worker left a machine: transition, worker, machine.</summary>
    Left,

    /// <summary>Transition, worker.</summary>
    ClockedIn,

    /// <summary>Transition, worker.</summary>
    ClockedOut,

    /// <summary>An absence was added, or got a new estimate: worker, at, until.</summary>
    AbsenceAdded,

    /// <summary>Worker, and as at the start of the absence that ends or is taken back.</summary>
    AbsenceEnded,

    /// <summary>Transition, job, index.</summary>
    ToolsTaken,

    /// <summary>The tools went back before their operation had ended: transition, job, index.</summary>
    ToolsReturned,

    /// <summary>An oven or an unlimited machine began to work: transition, machine.</summary>
    Loaded,

    /// <summary>Its last operation has ended: transition, machine.</summary>
    Unloaded,

    /// <summary>A fault hit one operation of a load: transition, machine, job, index. The machine's own failure follows.</summary>
    Interrupted,
}

using System.Text.Json.Serialization;
using PetNMA.Shared.Plans;

namespace PetNMA.Shared.Runs;

/// <summary>The story of one disturbance: what waiting would have cost, and what the search made of it.</summary>
public sealed record Reschedule
{
    public required int Id { get; init; }

    public required double At { get; init; }

    public required RescheduleCause Cause { get; init; }

    public string? Machine { get; init; }

    public string? Job { get; init; }

    public string? Worker { get; init; }

    /// <summary>For a cancelled order: the operations that were waiting for it as a component. They wait no longer.</summary>
    public IReadOnlyList<OperationKey>? Dependants { get; init; }

    /// <summary>For a report to a shadow run: when it happened on the floor, which may be before the run learned of it.</summary>
    public double? HappenedAt { get; init; }

    /// <summary>For work that is still running, or an absence: when it is now expected to end.</summary>
    public double? ExpectedEnd { get; init; }

    /// <summary>For a fault, its repair time as known when it happened; for an overdue or corrected repair, the time still expected.</summary>
    public double? Repair { get; init; }

    /// <summary>That repair time, or that end, is only an estimate.</summary>
    public bool? Estimated { get; init; }

    /// <summary>The pins that this disturbance made impossible, and so released.</summary>
    public IReadOnlyList<Pin>? Released { get; init; }

    public required RescheduleOutcome Outcome { get; init; }

    /// <summary>The plan just before the disturbance.</summary>
    public required PlanTotals Before { get; init; }

    /// <summary>The instant answer: the same order of work, shifted in time.</summary>
    public required PlanTotals Waiting { get; init; }

    /// <summary>The same order of work as it stood when the search ended, if time had moved it meanwhile. The search's gain counts from here.</summary>
    public PlanTotals? WaitingAtEnd { get; init; }

    /// <summary>The plan in force once the search is over.</summary>
    public PlanTotals? After { get; init; }

    public double? ElapsedMs { get; init; }

    /// <summary>The search proved that no plan of the remaining work is better.</summary>
    public bool Optimal { get; init; }

    /// <summary>The plan was chosen for how it will turn out, so on paper it may be worse than waiting.</summary>
    public bool? JudgedByFutures { get; init; }

    /// <summary>How many operations went to another machine.</summary>
    public int Moved { get; init; }

    /// <summary>The earliest of those operations; a long list is cut.</summary>
    public IReadOnlyList<MovedOperation> Moves { get; init; } = [];

    /// <summary>The machines whose next job was to start within two mean operations, and is now another.</summary>
    public IReadOnlyList<MachineSwitch>? Switches { get; init; }

    /// <summary>The best objective over the time of the search.</summary>
    public IReadOnlyList<SearchPoint> Progress { get; init; } = [];

    /// <summary>A check of a free machine that has switched none. Nobody needs to be told of it.</summary>
    [JsonIgnore]
    public bool IsQuiet => Cause == RescheduleCause.MachineFree && Switches is null;
}

public sealed record MovedOperation(string Job, int Index, string From, string To, double OldStart, double NewStart);

/// <param name="From">The job that was next.</param>
/// <param name="To">The job that is next now, if the machine has any work left.</param>
public sealed record MachineSwitch(string Machine, string From, string? To, SwitchReason Reason);

/// <summary>Why a job is no longer next on a machine.</summary>
public enum SwitchReason
{
    /// <summary>The plan is better with other work first.</summary>
    LessUrgent,

    /// <summary>It has not arrived, and other work can start sooner.</summary>
    NotReady,

    /// <summary>It went to another machine.</summary>
    Moved,
}

public sealed record SearchPoint(double ElapsedMs, double Objective);

public enum RescheduleCause
{
    Fault,
    EarlyRepair,
    Request,
    NewOrder,
    CancelledOrder,

    /// <summary>A job's due date or weight.</summary>
    ChangedOrder,
    RanLong,
    EndedEarly,

    /// <summary>A machine is still down after its estimate.</summary>
    RepairOverdue,
    Maintenance,

    /// <summary>A pin was set or taken away.</summary>
    Pin,

    /// <summary>In a shadow run, work has not started when it was due.</summary>
    LateStart,

    /// <summary>In a shadow run, work started out of the planned order, or on another machine.</summary>
    OutOfOrder,

    /// <summary>An operator said how much of a repair is left.</summary>
    RepairCorrected,

    /// <summary>A stop got another length, or was taken away.</summary>
    StopChanged,

    /// <summary>A worker is away, or is still away after the estimate.</summary>
    Absence,

    /// <summary>A worker is back before it was expected.</summary>
    AbsenceEnded,

    /// <summary>A machine became free, and its next job was checked. This leaves the list at the next reschedule, unless it switched a machine.</summary>
    MachineFree,
}

public enum RescheduleOutcome
{
    Searching,

    /// <summary>The search's plan is in force.</summary>
    Adopted,

    /// <summary>The search found nothing better, so the shifted plan stays.</summary>
    Kept,

    /// <summary>A newer disturbance took the search over.</summary>
    Superseded,

    /// <summary>The search failed or overran, so the shifted plan stays.</summary>
    FellBack,

    /// <summary>All work had started already.</summary>
    NothingLeft,
}

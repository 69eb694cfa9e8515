using System.Text.Json.Serialization;
using PetNMA.Shared.Plans;

namespace PetNMA.Shared.Runs;

/// <summary>A run at one instant. Times are in <see cref="TimeUnit"/>.</summary>
/// <remarks>
/// Within one process, a list or an entry that did not change is the same object in the next snapshot,
/// so a view can skip work by comparing references.
/// </remarks>
public sealed record RunSnapshot
{
    public required string Id { get; init; }

    public required string Name { get; init; }

    public required string TimeUnit { get; init; }

    /// <summary>The date of time 0, if the shop has one. Times count real seconds from it.</summary>
    public DateTimeOffset? Start { get; init; }

    /// <summary>The IANA name of the zone whose clock times the shop uses. Set with <see cref="Start"/>.</summary>
    public string? TimeZone { get; init; }

    /// <summary>The number of the last event that this snapshot includes.</summary>
    public required long Sequence { get; init; }

    public required double Time { get; init; }

    public required RunState State { get; init; }

    /// <summary>Why the run stands still against its clock: the server cannot store it.</summary>
    public string? Trouble { get; init; }

    public required ClockSettings Clock { get; init; }

    public required RunSettings Settings { get; init; }

    /// <summary>Set in a race: the runs that share this one's clock, failures and commands, itself included.</summary>
    public IReadOnlyList<RaceLane>? Race { get; init; }

    /// <summary>With g1 and g2 filled in.</summary>
    public required FailureSettings Failures { get; init; }

    /// <summary>In the shop's order.</summary>
    public required IReadOnlyList<MachineStatus> Machines { get; init; }

    /// <summary>In the shop's order.</summary>
    public required IReadOnlyList<JobStatus> Jobs { get; init; }

    /// <summary>
    /// The latest orders that were cancelled with no work to keep, and so have left the jobs, the plan and the net. The end of each is when it left.
    /// An endless run lists none, as it lists no finished job.
    /// </summary>
    public IReadOnlyList<JobStatus>? WithdrawnJobs { get; init; }

    /// <summary>Place id to tokens, for marked places.</summary>
    public required IReadOnlyDictionary<string, int> Marking { get; init; }

    public required Plan Plan { get; init; }

    public required PlanTotals FirstPlan { get; init; }

    /// <summary>The latest faults, oldest first. The journal has them all.</summary>
    public required IReadOnlyList<Fault> Faults { get; init; }

    /// <summary>The work lost to the faults that are listed.</summary>
    public required IReadOnlyList<LostAttempt> Interrupted { get; init; }

    /// <summary>The latest setups and trips that have begun, oldest first.</summary>
    public IReadOnlyList<Activity> Activities { get; init; } = [];

    /// <summary>For each machine that has shifts or stops.</summary>
    public IReadOnlyList<MachineBreaks> Calendars { get; init; } = [];

    /// <summary>Set for a shop with workers, in its order.</summary>
    public IReadOnlyList<WorkerStatus>? Workers { get; init; }

    /// <summary>Set for a shop with workers, in its order.</summary>
    public IReadOnlyList<WorkerBreaks>? WorkerCalendars { get; init; }

    /// <summary>Set for a shop with workers: the work that nobody is there to do, the earliest first. A long list is cut.</summary>
    public IReadOnlyList<StuckWork>? Stuck { get; init; }

    public IReadOnlyList<Pin> Pins { get; init; } = [];

    /// <summary>Set for an endless run.</summary>
    public OrderTotals? Orders { get; init; }

    /// <summary>Set for a shadow run: the latest reports that it refused and that are not settled, oldest first.</summary>
    public IReadOnlyList<RefusedReport>? RefusedReports { get; init; }

    /// <summary>Since time 0. A run that was stored before they were counted has them from its next search on.</summary>
    public ChangeTotals? Changes { get; init; }

    /// <summary>The latest reschedules, oldest first.</summary>
    public required IReadOnlyList<Reschedule> Reschedules { get; init; }

    /// <summary>The latest events, oldest first, without the operations of plans.</summary>
    public required IReadOnlyList<RunEvent> Events { get; init; }
}

public sealed record RunSummary
{
    public required string Id { get; init; }

    public required string Name { get; init; }

    public required DateTimeOffset CreatedAt { get; init; }

    public required RunState State { get; init; }

    public required double Time { get; init; }

    public required string TimeUnit { get; init; }

    /// <summary>The date of time 0, if the shop has one.</summary>
    public DateTimeOffset? Start { get; init; }

    public string? TimeZone { get; init; }

    public required RunSettings Settings { get; init; }

    /// <inheritdoc cref="RunSnapshot.Race"/>
    public IReadOnlyList<RaceLane>? Race { get; init; }

    public required double Makespan { get; init; }

    /// <summary>The plan's value of what the run minimises.</summary>
    public double? Objective { get; init; }

    public required int Machines { get; init; }

    public required int MachinesDown { get; init; }

    /// <summary>Without the cancelled ones.</summary>
    public required int Jobs { get; init; }

    public required int JobsDone { get; init; }

    /// <summary>Why the run stands still against its clock. Of a damaged run, little else is known.</summary>
    public string? Trouble { get; init; }

    /// <summary>An operator has chosen it, or its race, as what <c>/display</c> shows.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool OnDisplay { get; init; }
}

/// <summary>One policy of a race, which is a run of its own.</summary>
public sealed record RaceLane(string Id, string Algorithm);

public enum RunState
{
    Running,
    Paused,
    Finished,
}

using System.Collections.Immutable;
using System.Text.Json;
using PetNMA.Shared.Plans;
using PetNMA.Shared.Runs;
using PetNMA.Simulation;
using PetNMA.Simulation.Runs;
using PetNMA.Simulation.Runs.Saving;

namespace PetNMA.Server.Storage.Format;

/// <summary>A run's whole state, as a checkpoint stores it. Times are ticks, and machines, jobs and operations go by their numbers.</summary>
internal sealed record RunRecord
{
    /// <summary>Format 1 wrote none.</summary>
    public int Version { get; init; } = 1;

    public required long Sequence { get; init; }

    public required long Now { get; init; }

    public required long Seed { get; init; }

    public required ClockSettings Clock { get; init; }

    public required bool IsFinished { get; init; }

    public ShopRecord? Shop { get; init; }

    public MarkingRecord? Marking { get; init; }

    /// <summary>Format 1 had this and <see cref="Machines"/> in place of the marking.</summary>
    public FormatOneJob[]? Jobs { get; init; }

    public FormatOneMachine[]? Machines { get; init; }

    public ResourcesRecord? Resources { get; init; }

    public AbsenceRecord[]? Absences { get; init; }

    public required long[] DownSince { get; init; }

    public required int MachinesGivenUp { get; init; }

    public required string[] Cancelled { get; init; }

    public JobStatus[]? Withdrawn { get; init; }

    public Dictionary<int, SignalRecord>? Signalled { get; init; }

    public required PlanTotals FirstPlan { get; init; }

    public required PlanRecord Plan { get; init; }

    public required ReschedulingRecord Rescheduling { get; init; }

    public required FailuresRecord Failures { get; init; }

    public required FaultsRecord Faults { get; init; }

    public required WorkRecord Work { get; init; }

    public required Pin[] Pins { get; init; }

    public OrdersRecord? Orders { get; init; }

    public ShadowRecord? Shadow { get; init; }

    public static RunRecord Of(SavedRun run) => new()
    {
        Version = StoredFormat.Version,
        Sequence = run.Sequence,
        Now = run.Now.Ticks,
        Seed = run.Seed,
        Clock = run.Clock,
        IsFinished = run.IsFinished,
        Shop = run.Shop is null ? null : ShopRecord.Of(run.Shop),
        Marking = new([.. run.Jobs.Select(TokenRecord.Of)], [.. run.Machines.Select(MachineRecord.Of)]),
        Resources = run.Resources is null ? null : ResourcesRecord.Of(run.Resources),
        Absences = run.Absences.IsEmpty ? null : [.. run.Absences.Select(AbsenceRecord.Of)],
        DownSince = [.. run.DownSince.Select(since => since.Ticks)],
        MachinesGivenUp = run.MachinesGivenUp,
        Cancelled = [.. run.Cancelled],
        Withdrawn = run.Withdrawn?.ToArray(),
        Signalled = run.Signalled?.ToDictionary(entry => entry.Key, entry => SignalRecord.Of(entry.Value)),
        FirstPlan = run.FirstPlan,
        Plan = PlanRecord.Of(run.Plan),
        Rescheduling = ReschedulingRecord.Of(run.Rescheduling),
        Failures = FailuresRecord.Of(run.Failures),
        Faults = FaultsRecord.Of(run.Faults),
        Work = WorkRecord.Of(run.Work),
        Pins = [.. run.Pins],
        Orders = run.Orders is { } orders ? new(orders.Stream, orders.Number, orders.NextAt.Ticks, orders.Totals) : null,
        Shadow = run.Shadow is { } shadow
            ? new([.. shadow.Awaited.Select(wait => new AwaitedRecord(wait.Since.Ticks, wait.Misses))], [.. shadow.Refused])
            : null,
    };

    public SavedRun ToEngine()
    {
        var marking = StoredFormat.Known(Version) == 1 && Jobs is not null && Machines is not null
            ? new([.. Jobs.Select((job, number) => job.Upgrade(number)).OfType<TokenRecord>()], [.. Machines.Select(machine => machine.Upgrade())])
            : Marking ?? throw new JsonException("It has no marking.");
        return new()
        {
            Sequence = Sequence,
            Now = new(Now),
            Seed = Seed,
            Clock = Clock,
            IsFinished = IsFinished,
            Shop = Shop?.ToEngine(),
            Jobs = [.. marking.Jobs.Select(token => token.ToEngine())],
            Machines = [.. marking.Machines.Select(machine => machine.ToEngine())],
            Resources = Resources?.ToEngine(),
            Absences = [.. Absences?.Select(absence => absence.ToEngine()) ?? []],
            DownSince = [.. DownSince.Select(since => new SimTime(since))],
            MachinesGivenUp = MachinesGivenUp,
            Cancelled = [.. Cancelled],
            Withdrawn = Withdrawn?.ToImmutableList(),
            Signalled = Signalled?.ToImmutableSortedDictionary(entry => entry.Key, entry => entry.Value.ToEngine()),
            FirstPlan = FirstPlan,
            Plan = Plan.ToEngine(),
            Rescheduling = Rescheduling.ToEngine(),
            Failures = Failures.ToEngine(),
            Faults = Faults.ToEngine(),
            Work = Work.ToEngine(),
            Pins = [.. Pins],
            Orders = Orders is null ? null : new(Orders.Stream, Orders.Number, new(Orders.NextAt), Orders.Totals),
            Shadow = Shadow is null ? null : new([.. Shadow.Vigils.Select(wait => new AwaitedReport(new(wait.Since), wait.Misses))], [.. Shadow.Refused]),
        };
    }
}

internal sealed record MarkingRecord(TokenRecord[] Jobs, MachineRecord[] Machines);

/// <param name="Edition">Of the rules. Absent for the first.</param>
internal sealed record ReschedulingRecord(
    int Disturbances, Reschedule[] Stories, PlanRecord? Undisturbed, PlanRecord? Told, RulesEdition Edition = RulesEdition.First, bool IsDispatched = false)
{
    /// <summary>Absent under the first rules.</summary>
    public ChangeTotals? Changes { get; init; }

    public static ReschedulingRecord Of(SavedRescheduling saved) => new(
        saved.Disturbances,
        [.. saved.Stories],
        saved.Undisturbed is null ? null : PlanRecord.Of(saved.Undisturbed),
        saved.Told is null ? null : PlanRecord.Of(saved.Told),
        saved.Edition,
        saved.IsDispatched)
    {
        Changes = saved.Changes,
    };

    public SavedRescheduling ToEngine() =>
        new(Disturbances, [.. Stories], Undisturbed?.ToEngine(), Told?.ToEngine(), Edition, IsDispatched) { Changes = Changes };
}

internal sealed record WorkRecord(int Count, Activity[] Activities, IReadOnlyDictionary<string, int> LatestSetupOn, OutagesRecord[] Outages)
{
    public static WorkRecord Of(SavedWork saved) => new(
        saved.Count, [.. saved.Activities], saved.LatestSetupOn,
            [.. saved.Outages.Select(entry => new OutagesRecord(entry.Job, entry.Index, [.. entry.Outages.Select(SpanRecord.Of)]))]);

    public SavedWork ToEngine() =>
        new(Count, [.. Activities], LatestSetupOn,
            [.. Outages.Select(entry => new SavedOutages(entry.Job, entry.Index, [.. entry.Outages.Select(span => span.ToEngine())]))]);
}

internal sealed record OutagesRecord(string Job, int Index, SpanRecord[] Outages);

internal sealed record OrdersRecord(ulong Stream, long Number, long NextAt, OrderTotals Totals);

/// <param name="Vigils">By machine, the report that is awaited.</param>
internal sealed record ShadowRecord(AwaitedRecord[] Vigils, RefusedReport[] Refused);

internal sealed record AwaitedRecord(long Since, int Misses);

using System.Collections.Immutable;
using System.Runtime.CompilerServices;
using PetNMA.Simulation.Nets;
using PetNMA.Simulation.Runs.Resources;
using PetNMA.Simulation.Runs.Shadow;
using PetNMA.Simulation.Timing;

namespace PetNMA.Simulation.Runs;

/// <summary>Work that ended, or a machine that came back, at another time than was expected.</summary>
/// <param name="Operation"><see cref="Floor.None"/> for a repair.</param>
internal readonly record struct Surprise(int Machine, int Operation, SimTime Expected);

/// <summary>
/// Fires what is due on the machines. The plan only chooses among enabled transitions: a start fires once it is next on
/// its machine and its planned time has come. In a shadow run it leaves the starts and ends of work to the floor's reports.
/// </summary>
internal sealed class Dispatcher
{
    private readonly Floor floor;
    private readonly Recorder recorder;
    private readonly WorkTimes workTimes;
    private readonly Agenda agenda;
    private readonly int[] nextOn;
    private readonly int[] starting;
    private readonly bool hasResources;
    private int[] followedBy = [];

    public Dispatcher(Floor floor, Recorder recorder, WorkTimes workTimes, Schedule plan, SimTime now, bool awaitsReports)
    {
        (this.floor, this.recorder, this.workTimes, Plan, AwaitsReports) = (floor, recorder, workTimes, plan, awaitsReports);
        agenda = new Agenda(floor.Shop.Machines.Length);
        Shifts = new ShiftChanges(floor, recorder);
        Trips = new Trips(floor, recorder);
        Roster = floor.Shop.Workers.IsEmpty ? null : new Roster(floor, recorder, this);
        Tools = floor.Shop.Tools.IsEmpty ? null : new ToolCrib(floor, recorder, this);
        Loads = floor.Shop.Uses(Shops.ShopFeatures.Loads | Shops.ShopFeatures.Unlimited) ? new Loads(floor, recorder, workTimes, this) : null;
        hasResources = floor.Net.HasResources;
        nextOn = new int[floor.Shop.Machines.Length];
        starting = new int[nextOn.Length];
        Follow(plan, now);
    }

    public Schedule Plan { get; private set; }

    public ShiftChanges Shifts { get; }

    public Trips Trips { get; }

    /// <summary>Each of these three is null in a shop that has none.</summary>
    public Roster? Roster { get; }

    public ToolCrib? Tools { get; }

    public Loads? Loads { get; }

    public bool AwaitsReports { get; }

    /// <summary>What the firings so far did not expect. The run answers each, and clears the list.</summary>
    public List<Surprise> Surprises { get; } = [];

    /// <summary>The latest machine that has ended work or a repair. The run answers that, and clears it.</summary>
    public int? Freed { get; set; }

    /// <summary>Told of each machine whose duty may have changed.</summary>
    public Action<int>? MachineChanged { get; set; }

    /// <summary>Set in a shadow run.</summary>
    public OverdueReports? OverdueReports { get; set; }

    public SimTime NextAt => SimTime.Min(
        hasResources ? SimTime.Min(agenda.NextAt, SimTime.Min(Roster?.NextAt ?? SimTime.Never, Tools?.NextAt ?? SimTime.Never)) : agenda.NextAt,
        SimTime.Min(Shifts.NextAt, OverdueReports is null ? Trips.NextAt : SimTime.Min(Trips.NextAt, OverdueReports.NextAt)));

    /// <summary>The first open operation that is planned on the machine, or <see cref="Floor.None"/>.</summary>
    public int NextOn(int machine) => Loads?.Has(machine) == true ? Loads.NextOn(machine) : nextOn[machine];

    /// <summary>The operation whose planned setup or start is due on a free machine, or <see cref="Floor.None"/>.</summary>
    public int DueOn(int machine, SimTime now) =>
        !AwaitsReports && floor[machine] is { Duty: Duty.Free, Operation: Floor.None } && PlannedStartOn(machine) <= now ? nextOn[machine] : Floor.None;

    /// <summary>Nobody reports the start of work that was running when a shadow run began.</summary>
    public bool StartsByItself(int operation) => !AwaitsReports || (floor.Shop.Operations[operation].RunningOn is not null && floor.HasToolsFor(operation));

    public void Follow(Schedule plan, SimTime now)
    {
        Plan = plan;
        Array.Resize(ref followedBy, plan.Order.Length);
        Array.Fill(nextOn, Floor.None);
        var (order, slots) = (plan.Order, plan.Slots);
        for (var position = order.Length - 1; position >= 0; position--)
        {
            var operation = order[position];
            if (floor.IsOpen(operation))
            {
                var machine = slots.ItemRef(operation).Machine;
                followedBy[operation] = nextOn[machine];
                nextOn[machine] = operation;
            }
        }

        Loads?.Follow(plan);
        Tools?.Recount();
        for (var machine = 0; machine < nextOn.Length; machine++)
        {
            Enter(machine, now);
        }

        Shifts.Follow(now);
        Trips.Follow(plan, now);
        OverdueReports?.Follow(now);
    }

    public void FireEnds(SimTime now)
    {
        while (agenda.IsNext(now, Step.End, out var machine))
        {
            if (Loads?.Has(machine) == true)
            {
                Loads.FireEnds(machine, now);
                Enter(machine, now);
                continue;
            }

            var (operation, expected, crew) = (floor[machine].Operation, floor[machine].ExpectedEnd, floor.Crews?[machine]);
            recorder.Fired(floor.End(machine, now), now);
            Enter(machine, now);
            if (operation != Floor.None)
            {
                Plan = crew is null || now == expected ? Plan : Plan.WithRun(operation, now, crew);
                Ended(operation, machine, expected, now, isNews: true);
            }
        }

        Trips.FireArrivals(now);
    }

    /// <param name="isNews">False for the rest of a load, whose surprise has been noted.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Ended(int operation, int machine, SimTime expected, SimTime now, bool isNews)
    {
        Trips.PassOn(operation, now);
        Freed = machine;
        if (now != expected)
        {
            Plan = Plan.WithEnd(operation, now);
            if (isNews)
            {
                Surprises.Add(new Surprise(machine, operation, expected));
            }
        }
    }

    public void FireRepairs(SimTime now)
    {
        while (agenda.IsNext(now, Step.Repair, out var machine))
        {
            Repair(machine, now);
        }
    }

    public void Repair(int machine, SimTime now)
    {
        if (floor[machine].ExpectedEnd != now)
        {
            Surprises.Add(new Surprise(machine, Floor.None, floor[machine].ExpectedEnd));
        }

        recorder.Repaired(floor.Repair(machine, now), machine, now);
        Freed = machine;
        Enter(machine, now);
    }

    /// <summary>Notes each machine whose expected end has come without its real one.</summary>
    public void FindOverdue(SimTime now)
    {
        while (agenda.IsNext(now, Step.Review, out var machine))
        {
            IEnumerable<int> overdue =
                floor[machine].Duty != Duty.Work ? [Floor.None] : Loads?.Has(machine) == true ? Loads.OverdueOn(machine, now) : [floor[machine].Operation];
            foreach (var operation in overdue)
            {
                Surprises.Add(new Surprise(machine, operation, now));
            }

            agenda.Set(machine, SimTime.Never, Step.Review);
        }
    }

    /// <summary>A start that waits for an operation of length 0 stays due, for the next round.</summary>
    public void FireStarts(SimTime now)
    {
        Trips.FireDepartures(now);
        Tools?.FireReturns(now);
        Roster?.FireMoves(now);
        var due = agenda.AllNext(now, Step.Start, starting);
        var fired = 0;
        foreach (var machine in due)
        {
            fired += (hasResources ? TryStartWithResources(machine, now) : TryStart(machine, now)) ? 1 : 0;
            Enter(machine, now);
        }

        if (!due.IsEmpty && fired == 0)
        {
            throw new InvalidOperationException($"The plan is stuck at {now}: no start that is due is enabled.");
        }
    }

    private bool TryStart(int machine, SimTime now)
    {
        var operation = nextOn[machine];
        if (floor[machine].IsSuspended)
        {
            recorder.Resumed(floor.Resume(floor[machine].Operation, machine, now), now);
        }
        else if (floor.Marking.SetupNeeded(operation, machine) > SimTime.Zero)
        {
            recorder.SetupStarted(floor.SetUp(operation, machine, now, TurnsOf(operation, now, isSetup: true)), operation, now);
        }
        else if (floor.TryStart(operation, machine, now, workTimes.Of(floor.Shop, operation, machine), TurnsOf(operation, now, isSetup: false))
            is not Floor.None and var start)
        {
            recorder.Fired(start, now);
            nextOn[machine] = followedBy[operation];
        }
        else
        {
            return false;
        }

        return true;
    }

    private bool TryStartWithResources(int machine, SimTime now)
    {
        if (Loads?.Has(machine) == true)
        {
            return Loads.TryStart(machine, now);
        }

        var operation = nextOn[machine];
        if (!floor[machine].IsSuspended && Tools is not null)
        {
            // In a shadow run a setup is only assumed, and takes no tools.
            var isSetup = floor.Marking.SetupNeeded(operation, machine) > SimTime.Zero;
            if (isSetup ? !AwaitsReports && !Tools.TryEquip(operation, now) : !floor.IsWaiting(operation) || !Tools.TryEquipToStart(operation, machine, now))
            {
                return false;
            }
        }

        var fired = false;
        if (AwaitsReports)
        {
            floor.AsOf(machine, now, () => fired = TryStart(machine, now));
        }

        return fired || TryStart(machine, now);
    }

    /// <summary>None in a shadow run, whose plan may have been overtaken by the floor.</summary>
    private ImmutableArray<Turn> TurnsOf(int operation, SimTime now, bool isSetup) =>
        Roster is null || AwaitsReports ? default : Turn.Within(Plan.CrewOf(operation), now, isSetup ? Plan.Slots[operation].Start : SimTime.Never);

    private void Enter(int machine, SimTime now)
    {
        var duty = floor.Index.DutyOf(machine);
        var isSuspended = duty == Duty.Free && floor.Index.OperationOn(machine) != Floor.None;
        if (hasResources && EnterResources(machine, duty, now) is var (at, step))
        {
            agenda.Set(machine, at, step);
        }
        else if (AwaitsReports && (duty == Duty.Work || (duty == Duty.Free && !isSuspended)))
        {
            agenda.Set(machine, duty == Duty.Free ? AssumedSetupOn(machine, now) : SimTime.Never, Step.Start);
        }
        else if (duty == Duty.Free)
        {
            agenda.Set(machine, isSuspended ? floor.Shop.Machines[machine].Calendar.NextOpen(now) : PlannedStartOn(machine), Step.Start);
        }
        else
        {
            var place = floor.Index.PlaceOf(machine);
            var (end, expected) = (floor.Marking.ReadyAt(place), floor.Marking.ExpectedAt(place));
            agenda.Set(machine, SimTime.Min(end, expected), end > expected ? Step.Review : duty == Duty.Repair ? Step.Repair : Step.End);
        }

        MachineChanged?.Invoke(machine);
    }

    /// <summary>Null for a machine whose next step is found as in any shop.</summary>
    private (SimTime At, Step Step)? EnterResources(int machine, Duty duty, SimTime now)
    {
        Roster?.Follow(now);
        Tools?.Follow(now);
        return duty == Duty.Repair ? null
            : Loads?.Has(machine) == true ? Loads.DueOn(machine, now)
            : duty == Duty.Free && floor.Crews?[machine] is { } crew ? (SimTime.Max(now, Crew.From(crew.Turns, now)?.Start ?? SimTime.Never), Step.Start)
            : null;
    }

    private SimTime AssumedSetupOn(int machine, SimTime now) =>
        nextOn[machine] is not Floor.None and var operation && (floor.Marking.SetupNeeded(operation, machine) > SimTime.Zero || StartsByItself(operation))
        ? floor.Shop.Machines[machine].Calendar.NextOpen(SimTime.Max(now, Plan.Slots[operation].SetupStart))
        : SimTime.Never;

    private SimTime PlannedStartOn(int machine)
    {
        var operation = nextOn[machine];
        return operation == Floor.None ? SimTime.Never
            : floor.Marking.SetupNeeded(operation, machine) > SimTime.Zero ? Plan.Slots.ItemRef(operation).SetupStart
            : Plan.Slots.ItemRef(operation).Start;
    }
}

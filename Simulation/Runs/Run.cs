using PetNMA.Shared;
using PetNMA.Shared.Plans;
using PetNMA.Shared.Runs;
using PetNMA.Simulation.Failures;
using PetNMA.Simulation.Scheduling;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Runs;

/// <summary>
/// A run as a pure state machine: a command or the passing of time goes in, and events come out. A round at one
/// instant takes ends, repairs, failures, a command and starts in that order, and rounds repeat until nothing is due.
/// A command passes the time up to its own instant first. Not safe for use from several threads.
/// </summary>
internal sealed class Run
{
    private readonly Recorder recorder;
    private readonly Dispatcher dispatcher;
    private readonly Rescheduler rescheduler;
    private readonly FailureSource failures;

    /// <param name="journal">Receives each event; null records none.</param>
    /// <param name="lastSequence">Where the numbering goes on from, when a run starts again.</param>
    public Run(RunSetup setup, Schedule firstPlan, Action<RunEvent>? journal = null, long lastSequence = 0)
    {
        Setup = setup;
        Clock = setup.Clock;
        FirstPlan = setup.Objective.Totals(Shop, firstPlan);
        Floor = new Floor(setup.Net);
        FaultLog = new FaultLog(setup.FaultsKept);
        recorder = new Recorder(setup.Net, lastSequence, journal);
        dispatcher = new Dispatcher(Floor, recorder, firstPlan);
        rescheduler = new Rescheduler(Floor, dispatcher, recorder, setup.Objective, setup.Settings.Seed);
        failures = new FailureSource(setup.Failures, [.. Shop.Machines.Select(machine => machine.Id)], setup.Settings.Seed, failure => recorder.Drawn(failure, Now));

        var created = new RunEvent { Kind = EventKind.Created, Clock = Clock, Failures = setup.Failures.Settings, Totals = FirstPlan };
        recorder.PlanChanged(created, null, firstPlan, Now);
        failures.Follow(setup.Failures, Now, SimTime.FromUnits(FirstPlan.Makespan));
        foreach (var failure in setup.Script)
        {
            failures.Script(failure);
        }

        Settle();
    }

    public RunSetup Setup { get; }

    public Shop Shop => Setup.Shop;

    public Floor Floor { get; }

    public FaultLog FaultLog { get; }

    public SimTime Now { get; private set; }

    public ClockSettings Clock { get; private set; }

    public bool IsFinished { get; private set; }

    public long Sequence => recorder.Sequence;

    /// <summary>What has been done, what is running and what is to come.</summary>
    public Schedule Plan => dispatcher.Plan;

    public PlanTotals FirstPlan { get; }

    public PlanTotals Totals => Setup.Objective.Totals(Shop, Plan);

    public FailureModel Failures => failures.Model;

    public IReadOnlyList<Reschedule> Reschedules => rescheduler.Stories;

    public int? WantedSearch => rescheduler.WantedSearch;

    /// <summary>In virtual time and while paused, nothing starts and no time passes until the search is answered.</summary>
    public bool WaitsForSearch => WantedSearch is not null && (Clock.Paused || Clock.Mode == ClockMode.Virtual);

    public SimTime NextEventAt => IsFinished || WaitsForSearch ? SimTime.Never : SimTime.Min(dispatcher.NextAt, failures.NextAt);

    /// <summary>Goes to the next instant at which something happens. False if there is none to go to.</summary>
    public bool Step()
    {
        if (NextEventAt == SimTime.Never)
        {
            return false;
        }

        Now = NextEventAt;
        Settle();
        return true;
    }

    public void AdvanceTo(SimTime instant)
    {
        PassTimeBefore(instant);
        Settle();
    }

    /// <param name="repair">Null draws one from the run's model.</param>
    public Fault Break(SimTime at, int machine, SimTime? repair)
    {
        BeginCommand(at);
        var fault = Fail(machine, repair ?? failures.DrawManualRepair(machine));
        Settle();
        return fault;
    }

    /// <summary>Breaks a machine drawn from those at work, or from all if none is.</summary>
    public Fault BreakAny(SimTime at)
    {
        BeginCommand(at);
        var all = Enumerable.Range(0, Shop.Machines.Length).ToList();
        var busy = all.FindAll(machine => Floor.StateOf(machine) == MachineState.Busy);
        return Break(Now, failures.DrawVictim(busy.Count > 0 ? busy : all), repair: null);
    }

    /// <summary>Nothing happens to a machine that is up.</summary>
    public void Repair(SimTime at, int machine)
    {
        BeginCommand(at);
        if (Floor.StateOf(machine) == MachineState.Down)
        {
            var id = Shop.Machines[machine].Id;
            recorder.Fired(Floor.Repair(machine, Now), Now);
            FaultLog.CutShort(id, Now);
            rescheduler.Disturb(new Disturbance(RescheduleCause.EarlyRepair, id), Now);
        }

        Settle();
    }

    public void Reschedule(SimTime at)
    {
        BeginCommand(at);
        rescheduler.Disturb(new Disturbance(RescheduleCause.Request), Now);
        Settle();
    }

    /// <summary>A scenario's faults are drawn anew, over what is left of the plan.</summary>
    public void SetFailures(SimTime at, FailureModel model)
    {
        BeginCommand(at);
        recorder.Record(Now, new RunEvent { Kind = EventKind.FailuresChanged, Failures = model.Settings });
        failures.Follow(model, Now, SimTime.FromUnits(Totals.Makespan));
        Settle();
    }

    /// <summary>A finished run takes a clock too: it holds when the run starts again.</summary>
    public void SetClock(SimTime at, ClockSettings clock)
    {
        OpenRound(at);
        if (clock != Clock)
        {
            Clock = clock;
            recorder.Record(Now, new RunEvent { Kind = EventKind.ClockChanged, Clock = clock });
        }

        Settle();
    }

    public SearchRequest PrepareSearch(SimTime hold = default) => rescheduler.Prepare(Now, hold);

    /// <summary>The answer to a search that a newer disturbance has overtaken is dropped.</summary>
    /// <param name="result">Null if the search failed.</param>
    public void ConcludeSearch(SimTime at, int id, SearchResult? result)
    {
        OpenRound(at);
        if (WantedSearch == id)
        {
            rescheduler.Conclude(result, Now);
        }

        Settle();
    }

    public void RequireUnfinished()
    {
        if (IsFinished)
        {
            throw new RefusalException(Refusal.Conflict, $"The run finished at {Now}, and takes no more changes.");
        }
    }

    private void BeginCommand(SimTime at)
    {
        OpenRound(at);
        RequireUnfinished();
    }

    private void OpenRound(SimTime at)
    {
        PassTimeBefore(at);
        FireTimed();
    }

    private void PassTimeBefore(SimTime instant)
    {
        while (NextEventAt < instant)
        {
            Step();
        }

        if (!IsFinished && !WaitsForSearch)
        {
            Now = SimTime.Max(Now, instant);
        }
    }

    private void Settle()
    {
        while (NextEventAt <= Now)
        {
            FireTimed();
            if (!WaitsForSearch)
            {
                dispatcher.FireStarts(Now);
            }
        }
    }

    private void FireTimed()
    {
        if (IsFinished)
        {
            return;
        }

        dispatcher.FireEnds(Now);
        dispatcher.FireRepairs(Now);
        if (Floor.OperationsLeft == 0)
        {
            IsFinished = true;
            rescheduler.Abandon();
            recorder.Record(Now, new RunEvent { Kind = EventKind.Finished, Totals = Totals });
            return;
        }

        while (failures.NextAt <= Now)
        {
            var failure = failures.TakeNext();
            Fail(failure.Machine, failure.Repair);
        }
    }

    private Fault Fail(int machine, SimTime repair)
    {
        var operation = Floor.OperationOn(machine);
        var interrupted = operation == Floor.None ? null : Plan.Slots[operation].ToOperation(Shop, operation);
        var fault = FaultLog.Add(Shop.Machines[machine].Id, Now, repair, interrupted);
        recorder.Failed(Floor.Fail(machine, Now, repair), fault, Now);
        rescheduler.Disturb(new Disturbance(RescheduleCause.Fault, fault.Machine, fault.Repair), Now);
        return fault;
    }
}

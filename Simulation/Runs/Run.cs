using System.Collections.Immutable;
using PetNMA.Shared.Plans;
using PetNMA.Shared.Runs;
using PetNMA.Simulation.Failures;
using PetNMA.Simulation.Runs.Shadow;
using PetNMA.Simulation.Scheduling;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Runs;

/// <summary>
/// A run as a pure state machine: a command or the passing of time goes in, and events come out. A round at one
/// instant takes ends, repairs, shift changes, overdue work, failures, new orders, a command and starts in that order,
/// and rounds repeat until nothing is due. Not safe for use from several threads.
/// </summary>
/// <remarks>This file passes the time; the disturbances are in Run.Surprises.cs, Run.Commands.cs, Run.Orders.cs and Run.Reports.cs, and Run.Saving.cs saves and restores.</remarks>
internal sealed partial class Run
{
    private const int MostSilentRounds = 1000;

    private readonly Recorder recorder;
    private readonly Dispatcher dispatcher;
    private readonly Rescheduler rescheduler;
    private readonly FailureSource failures;
    private readonly BusyWear wear;
    private readonly PinBoard pins;
    private readonly OrderStream? orders;
    private readonly SimTime[] downSince;
    private int machinesGivenUp;

    /// <param name="journal">Receives each event; null records none.</param>
    /// <param name="lastSequence">Where the numbering goes on from, when a run starts again.</param>
    /// <param name="by">The operator who starts it.</param>
    public Run(RunSetup setup, Schedule firstPlan, Action<RunEvent>? journal = null, long lastSequence = 0, string? by = null)
        : this(setup, new Floor(setup.Net), firstPlan, SimTime.Zero, lastSequence, journal)
    {
        recorder.By = by;
        var created = new RunEvent { Kind = EventKind.Created, Clock = Clock, Failures = setup.Failures.Settings, Totals = FirstPlan };
        recorder.PlanChanged(created, null, firstPlan, Now);
        failures.Follow(setup.Failures, Now, setup.ScenarioEnd ?? SimTime.FromUnits(FirstPlan.Makespan));
        foreach (var failure in setup.Script)
        {
            failures.Script(failure);
        }

        Settle();
    }

    private Run(RunSetup setup, Floor floor, Schedule plan, SimTime now, long lastSequence, Action<RunEvent>? journal)
    {
        var seed = setup.Settings.Seed;
        (Setup, Clock, Floor, Now) = (setup, setup.Clock, floor, now);
        FirstPlan = setup.Objective.Totals(Shop, plan);
        downSince = new SimTime[Shop.Machines.Length];
        recorder = new Recorder(Floor, setup.FaultsKept, lastSequence, journal);
        dispatcher = new Dispatcher(Floor, recorder, setup.WorkTimes ?? new WorkTimes(seed), plan, now, setup.Settings.Shadow);
        if (setup.Settings.Shadow)
        {
            dispatcher.Lookout = lookout = new Lookout(Floor, dispatcher);
            lookout.Follow(now);
        }

        pins = new PinBoard(Floor);
        rescheduler = new Rescheduler(Floor, dispatcher, recorder, pins, setup.Objective, seed) { Edition = setup.Edition };
        failures = new FailureSource(setup.Failures, ImmutableArray.CreateRange(Shop.Machines, machine => machine.Id), seed, failure => recorder.Drawn(failure, Now));
        wear = new BusyWear(Floor, failures);
        dispatcher.MachineChanged = Shop.Machines.Any(machine => machine.Failures is { CountsBusyTime: true }) ? wear.Enter : null;
        orders = setup.Settings.Arrivals is { } arrivals ? new OrderStream(arrivals, setup.Shop, seed) : null;
    }

    public RunSetup Setup { get; }

    /// <summary>As it stands now: jobs come and go, and stops are added.</summary>
    public Shop Shop => Floor.Shop;

    public Floor Floor { get; }

    public FaultLog FaultLog => recorder.Faults;

    public IReadOnlyList<Activity> Activities => recorder.Work.Activities;

    public IReadOnlyList<Pin> Pins => pins.Pins;

    public OrderTotals? Orders => orders?.Totals;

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

    /// <summary>Virtual time would race on for ever past a machine that only a report can bring back, so in the end it stands still.</summary>
    public bool WaitsForReport => machinesGivenUp > 0 && Clock is { Mode: ClockMode.Virtual, Paused: false } && !IsShadow;

    public SimTime NextEventAt
    {
        get
        {
            var next = NextDueAt;
            return IsFinished || WaitsForSearch || (WaitsForReport && next > Now) ? SimTime.Never : next;
        }
    }

    private SimTime NextDueAt => SimTime.Min(SimTime.Min(dispatcher.NextAt, wear.NextAt), SimTime.Min(failures.NextAt, orders?.NextAt ?? SimTime.Never));

    /// <summary>An operation of the plan, with its pieces.</summary>
    public PlannedOperation Describe(int operation) => recorder.Describe(operation, Plan.Slots[operation], Now);

    /// <summary>Goes to the next instant at which something happens. False if there is none to go to.</summary>
    public bool Step()
    {
        var next = NextEventAt;
        if (next == SimTime.Never)
        {
            return false;
        }

        Now = next;
        PlayRound();
        Settle();
        return true;
    }

    public void AdvanceTo(SimTime instant)
    {
        PassTimeBefore(instant);
        Settle();
    }

    public SearchRequest PrepareSearch(SimTime hold = default) => rescheduler.Prepare(Now, hold);

    /// <summary>The answer to a search that a newer disturbance has overtaken is dropped.</summary>
    /// <param name="result">Null if the search failed.</param>
    public void ConcludeSearch(SimTime at, int id, SearchResult? result, RulesEdition edition = RunSetup.LatestEdition)
    {
        OpenRound(at);
        if (WantedSearch == id)
        {
            rescheduler.Edition = edition;
            if (IsShadow)
            {
                CatchUpPlan();
            }

            rescheduler.Conclude(result, Now);
            SweepFinishedJobs();
        }

        Settle();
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

        if (!IsFinished && !WaitsForSearch && !WaitsForReport)
        {
            Now = SimTime.Max(Now, instant);
        }
    }

    private void Settle()
    {
        var silentRounds = 0;
        while (NextDueAt <= Now && !IsFinished && !WaitsForSearch)
        {
            var before = Sequence;
            PlayRound();

            // Only a damaged or forged checkpoint has something due that no round fires.
            if (Sequence == before && ++silentRounds == MostSilentRounds)
            {
                throw new InvalidDataException($"It is stuck at time {Now}.");
            }
        }
    }

    private void PlayRound()
    {
        FireTimed();
        if (!WaitsForSearch && !IsFinished)
        {
            dispatcher.FireStarts(Now);
            lookout?.Follow(Now);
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
        if (FinishIfDone())
        {
            return;
        }

        dispatcher.Shifts.Ring(Now);
        dispatcher.FindOverdue(Now);
        pins.DropSpent(Now);
        if (dispatcher.Surprises.Count > 0 || failures.NextAt <= Now || wear.NextAt <= Now)
        {
            AnswerSurprises();
            TakeFailures();
        }

        if (lookout is not null)
        {
            lookout.Follow(Now);
            AnswerSilence();
        }
        else if (orders is not null)
        {
            TakeOrders();
            SweepFinishedJobs();
        }
    }

    private bool FinishIfDone()
    {
        if (Floor.OperationsLeft == 0 && orders is null)
        {
            Finish();
        }

        return IsFinished;
    }

    private void Finish()
    {
        AnswerSurprises();
        IsFinished = true;
        pins.DropSpent(SimTime.Never);
        rescheduler.Abandon();
        recorder.Record(Now, new RunEvent { Kind = EventKind.Finished, Totals = Totals });
    }
}

using System.Collections.Immutable;
using PetNMA.Shared;
using PetNMA.Shared.Plans;
using PetNMA.Shared.Runs;
using PetNMA.Simulation.Failures;
using PetNMA.Simulation.Runs.Commands;
using PetNMA.Simulation.Runs.Resources;
using PetNMA.Simulation.Runs.Shadow;
using PetNMA.Simulation.Scheduling;
using PetNMA.Simulation.Shops;
using PetNMA.Simulation.Timing;

namespace PetNMA.Simulation.Runs;

/// <summary>
/// A run as a pure state machine: a command or the passing of time goes in, and events come out. A round at one
/// instant takes ends, repairs, shift changes, overdue work, failures, new orders, a command and starts in that order,
/// and rounds repeat until nothing is due. Not safe for use from several threads.
/// </summary>
/// <remarks>It passes the time, and its parts do the rest. From outside, only <see cref="Take"/> and the passing of time may change it.</remarks>
internal sealed class Run
{
    private const int MostSilentRounds = 1000;

    private bool isFinished;

    /// <param name="journal">Receives each event; null records none.</param>
    /// <param name="lastSequence">Where the numbering goes on from, when a run starts again.</param>
    /// <param name="by">The operator who starts it.</param>
    public Run(RunSetup setup, Schedule firstPlan, Action<RunEvent>? journal = null, long lastSequence = 0, string? by = null)
        : this(setup, new Floor(setup.Net), firstPlan, SimTime.Zero, lastSequence, journal)
    {
        Recorder.By = by;
        var created = new RunEvent { Kind = EventKind.Created, Clock = Clock, Failures = setup.Failures.Settings, Totals = FirstPlan };
        Recorder.PlanChanged(created, null, firstPlan, Now);
        Breakdowns.Source.Follow(setup.Failures, Now, setup.ScenarioEnd ?? SimTime.FromUnits(FirstPlan.Makespan));
        foreach (var failure in setup.Script)
        {
            Breakdowns.Source.Script(failure);
        }

        Settle();
    }

    /// <summary>A run at any instant, whose parts are still to be filled in.</summary>
    public Run(RunSetup setup, Floor floor, Schedule plan, SimTime now, long lastSequence, Action<RunEvent>? journal)
    {
        var seed = setup.Settings.Seed;
        (Setup, Clock, Floor, Now) = (setup, setup.Clock, floor, now);
        (FirstPlan, floor.IsReported, Absences) = (setup.Objective.Totals(Shop, plan), setup.Settings.Shadow, new Absences(this));
        Recorder = new Recorder(Floor, setup.FaultsKept, lastSequence, journal);
        Dispatcher = new Dispatcher(Floor, Recorder, setup.WorkTimes ?? new WorkTimes(seed), plan, now, setup.Settings.Shadow);
        Dispatcher.OverdueReports = setup.Settings.Shadow ? new OverdueReports(Floor, Dispatcher) : null;
        Dispatcher.OverdueReports?.Follow(now);
        Reports = Dispatcher.OverdueReports is { } overdue ? new FloorReports(this, overdue) : null;
        PinBoard = new PinBoard(Floor);
        Rescheduler = new Rescheduler(Floor, Dispatcher, Recorder, PinBoard, setup.Objective, seed) { Edition = setup.Edition };
        var machineIds = ImmutableArray.CreateRange(Shop.Machines, machine => machine.Id);
        Breakdowns = new Breakdowns(this, new FailureSource(setup.Failures, machineIds, seed, failure => Recorder.Drawn(failure, Now)));
        Dispatcher.MachineChanged = Shop.Machines.Any(machine => machine.Failures is { CountsBusyTime: true }) ? Breakdowns.Wear.Enter : null;
        var orders = setup.Settings.Arrivals is { } arrivals ? new OrderStream(arrivals, setup.Shop, seed, setup.LastOrder) : null;
        (Deviations, OrderBook) = (new Deviations(this), new OrderBook(this, orders));
    }

    public RunSetup Setup { get; }

    /// <summary>As it stands now: jobs come and go, and stops are added.</summary>
    public Shop Shop => Floor.Shop;

    public Floor Floor { get; }

    public Recorder Recorder { get; }

    public Dispatcher Dispatcher { get; }

    public Rescheduler Rescheduler { get; }

    public PinBoard PinBoard { get; }

    public Breakdowns Breakdowns { get; }

    public Absences Absences { get; }

    public Deviations Deviations { get; }

    public OrderBook OrderBook { get; }

    /// <summary>Set in a shadow run.</summary>
    public FloorReports? Reports { get; }

    public FaultLog FaultLog => Recorder.Faults;

    public IReadOnlyList<Activity> Activities => Recorder.Work.Activities;

    public IReadOnlyList<Pin> Pins => PinBoard.Pins;

    public OrderTotals? Orders => OrderBook.Arrivals?.Totals;

    public ImmutableList<JobStatus>? WithdrawnJobs => OrderBook.WithdrawnJobs;

    public ImmutableList<RefusedReport> RefusedReports => Reports?.Refused.Listed ?? [];

    public bool IsShadow => Reports is not null;

    public SimTime Now { get; private set; }

    public ClockSettings Clock { get; private set; }

    public bool IsFinished { get => isFinished; init => isFinished = value; }

    public long Sequence => Recorder.Sequence;

    /// <summary>What has been done, what is running and what is to come.</summary>
    public Schedule Plan => Dispatcher.Plan;

    public PlanTotals FirstPlan { get; init; }

    public PlanTotals Totals => Setup.Objective.Totals(Shop, Plan);

    public FailureModel Failures => Breakdowns.Source.Model;

    public IReadOnlyList<Reschedule> Reschedules => Rescheduler.Stories;

    public int? WantedSearch => Rescheduler.WantedSearch;

    /// <summary>In virtual time and while paused, nothing starts and no time passes until the search is answered.</summary>
    public bool WaitsForSearch => WantedSearch is not null && (Clock.Paused || Clock.Mode == ClockMode.Virtual);

    /// <summary>Virtual time would race on for ever past a machine or a worker that only a report can bring back, so in the end it stands still.</summary>
    public bool WaitsForReport =>
        (Breakdowns.MachinesGivenUp > 0 || Absences.IsGivenUp) && Clock is { Mode: ClockMode.Virtual, Paused: false } && !IsShadow;

    public SimTime NextEventAt
    {
        get
        {
            var next = NextDueAt;
            return IsFinished || WaitsForSearch || (WaitsForReport && next > Now) ? SimTime.Never : next;
        }
    }

    private SimTime NextDueAt =>
        SimTime.Min(SimTime.Min(Dispatcher.NextAt, Breakdowns.NextAt), SimTime.Min(Absences.NextAt, OrderBook.Arrivals?.NextAt ?? SimTime.Never));

    /// <summary>An operation of the plan, with its pieces.</summary>
    public PlannedOperation Describe(int operation) => Recorder.Describe(operation, Plan, Now);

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

    /// <param name="hold">The time that will pass during the search. A shadow run starts nothing by itself, so it need not hold its work.</param>
    public SearchRequest PrepareSearch(SimTime hold = default) =>
        Rescheduler.Prepare(Now, SimTime.Max(IsShadow ? SimTime.Zero : hold, SimTime.FromUnits(Setup.Settings.KeepNext)), Outlook.Of(this, Now));

    /// <param name="result">Null if the search failed.</param>
    public void ConcludeSearch(SimTime at, int id, SearchResult? result, RulesEdition edition = RunSetup.LatestEdition) =>
        Take(at, new RunCommand.Conclude(id, result, edition));

    /// <summary>Passes the time up to the command's instant, and makes its change there. Gives the fault, if it made one.</summary>
    public Fault? Take(SimTime at, RunCommand command)
    {
        if (CommandHandlers.ChangeFor(this, command) is not { } change)
        {
            return null;
        }

        PassTimeBefore(at);
        FireTimed();
        try
        {
            // A finished run still takes a clock, which holds when it starts again.
            if (command is not (RunCommand.SetClock or RunCommand.DismissReport or RunCommand.Conclude))
            {
                RequireUnfinished();
            }

            Recorder.By = command.By;
            var fault = change();
            CloseRound();
            return fault;
        }
        catch (RefusalException)
        {
            CloseRound();
            throw;
        }

        void CloseRound()
        {
            Recorder.By = null;
            Settle();
        }
    }

    public void RequireUnfinished()
    {
        if (IsFinished)
        {
            throw CommandChecks.Conflict($"The run finished at {Shop.InstantText(Now)}, and takes no more changes.");
        }
    }

    /// <summary>Refuses what only a simulated floor can do.</summary>
    public void RequireSimulated(string what)
    {
        if (IsShadow)
        {
            throw CommandChecks.Conflict($"A shadow run follows the floor, so it cannot {what}.");
        }
    }

    public ReportJudge Judge(MachineReport report) => new(Floor, Plan, FaultLog, report, Now);

    public bool IsCancelled(string job) => OrderBook.Cancelled.Contains(job);

    public void Record(RunEvent happening) => Recorder.Record(Now, happening);

    public void Disturb(Disturbance disturbance) => Rescheduler.Disturb(disturbance, Now);

    public void ChangeClock(ClockSettings clock)
    {
        if (clock != Clock)
        {
            Clock = clock;
            Record(new RunEvent { Kind = EventKind.ClockChanged, Clock = clock });
        }
    }

    /// <summary>All of a round that comes before a command. A change that may have made something due calls it again.</summary>
    public void FireTimed()
    {
        if (IsFinished)
        {
            return;
        }

        Dispatcher.FireEnds(Now);
        Dispatcher.FireRepairs(Now);
        if (FinishIfDone())
        {
            return;
        }

        Dispatcher.Shifts.FireChanges(Now);
        Dispatcher.FindOverdue(Now);
        PinBoard.DropSpent(Now);
        if (Dispatcher.Surprises.Count > 0 || Breakdowns.NextAt <= Now || Absences.NextAt <= Now)
        {
            Deviations.Answer();
            Absences.RenewEstimates();
            Breakdowns.TakeFailures();
        }

        Reports?.Overdue.Follow(Now);
        Reports?.AnswerSilence();
        if (OrderBook.Arrivals is not null)
        {
            OrderBook.TakeOrders();
            OrderBook.SweepFinishedJobs();
        }

        if (Dispatcher.Freed is { } freed)
        {
            Dispatcher.Freed = null;
            Rescheduler.Review(freed, Now);
        }
    }

    public bool FinishIfDone()
    {
        if (Floor.OperationsLeft == 0 && OrderBook.Arrivals is null or { HasStopped: true })
        {
            Deviations.Answer();
            Dispatcher.Roster?.DismissIdle(Now);
            isFinished = true;
            PinBoard.DropSpent(SimTime.Never);
            Rescheduler.Abandon();
            Record(new RunEvent { Kind = EventKind.Finished, Totals = Totals });
        }

        return IsFinished;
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
            Dispatcher.FireStarts(Now);
            Reports?.Overdue.Follow(Now);
        }
    }
}

using PetNMA.Shared;
using PetNMA.Shared.Runs;
using PetNMA.Simulation.Calendars;
using PetNMA.Simulation.Failures;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Runs;

// The commands about machines and the plan. Each passes the time up to its own instant first; a refusal changes nothing else.
internal sealed partial class Run
{
    public const int MostStopsAhead = 1000;

    // Who gave the command that is being taken.
    private string? commander;

    /// <param name="repair">Null draws one from the run's model, and in a shadow run leaves it unknown.</param>
    /// <param name="untilRepaired">Only a report ends it, and the repair time is an estimate: by default the model's mean.</param>
    public Fault Break(SimTime at, int machine, SimTime? repair, bool untilRepaired = false) => Command(at, () =>
        untilRepaired || (IsShadow && repair is null) ? Fail(machine, null, repair ?? Failures.RepairsOf(machine).Mean)
        : repair is not null ? Fail(machine, repair, null)
        : FailForDrawnTime(machine));

    /// <summary>Breaks a machine drawn from those at work, or from all if none is.</summary>
    public Fault BreakAny(SimTime at) => Command(at, () =>
    {
        RequireSimulated("break a machine at random");
        var all = Enumerable.Range(0, Shop.Machines.Length).ToList();
        var busy = all.FindAll(machine => Floor.StateOf(machine) == MachineState.Busy);
        return FailForDrawnTime(failures.DrawVictim(busy.Count > 0 ? busy : all));
    });

    /// <summary>Nothing happens to a machine that is up.</summary>
    public void Repair(SimTime at, int machine) => Command(at, () =>
    {
        if (Floor[machine].Duty == Duty.Repair)
        {
            dispatcher.Repair(machine, Now);
            AnswerSurprises();
        }
    });

    /// <summary>Says how much of a repair is left. With none the machine is back now.</summary>
    /// <param name="left">Null only with no known end, and then the model's mean.</param>
    public void CorrectRepair(SimTime at, int machine, SimTime? left, bool untilRepaired) => Command(at, () =>
    {
        var id = Shop.Machines[machine].Id;
        if (Floor[machine].Duty != Duty.Repair)
        {
            throw Conflict($"{UserText.Quote(id)} is not down, so it has no repair time to correct.");
        }

        var expected = left ?? Failures.RepairsOf(machine).Mean;
        SimTime? backAt = untilRepaired ? null : Now + expected;
        Floor.CorrectRepair(machine, backAt ?? SimTime.Indefinite, Now + expected);
        FaultLog.Correct(id, backAt);
        CountMachinesGivenUp();
        var known = untilRepaired ? (double?)null : expected.Units;
        recorder.Record(Now, new RunEvent { Kind = EventKind.RepairCorrected, Machine = id, Repair = known, Until = (Now + expected).Units });
        var released = untilRepaired ? pins.ReleaseFrom(id) : [];
        rescheduler.Disturb(new Disturbance(RescheduleCause.RepairCorrected, id) { Repair = expected.Units, IsEstimate = untilRepaired, Released = released }, Now);
        FireTimed();
    });

    public void Reschedule(SimTime at) => Command(at, () => rescheduler.Disturb(new Disturbance(RescheduleCause.Request), Now));

    /// <summary>Says how much work a running operation has left. With none it ends now.</summary>
    public void ReportWorkLeft(SimTime at, string job, int index, SimTime work) => Command(at, () =>
    {
        var operation = OperationNamed(job, index);
        var (machine, _, expected) = Plan.Slots[operation];
        if (Floor[machine].Operation != operation)
        {
            throw Conflict($"{Words(job, index)} is not running: it {(Floor.IsOpen(operation) ? "has not started" : "is done")}.");
        }

        Floor.SetWorkLeft(machine, Now, work);
        var end = Floor.ExpectedEndOfOperation(machine, Now);
        recorder.Estimated(machine, operation, end, Now);
        rescheduler.Disturb(Deviation(machine, operation, expected, end) with { IsSlight = end == expected, ExpectedEnd = end > Now || IsShadow ? end : null }, Now);
        FireTimed();
    });

    /// <summary>Work pauses over the stop. The part of it that lies in the past is passed over.</summary>
    /// <param name="machine">Null stops them all.</param>
    /// <param name="from">Null begins it now.</param>
    public void AddStop(SimTime at, int? machine, SimTime? from, SimTime length) => Command(at, () =>
    {
        var stop = new Interval(SimTime.Max(from ?? Now, Now), (from ?? Now) + length);
        if (stop.End <= stop.Start)
        {
            throw Conflict($"The stop would end at {Shop.InstantText(stop.End)}, and it is {Shop.InstantText(Now)} already.");
        }

        var machines = Shop.Machines.Select((each, number) => (machine ?? number) == number ? each with { Calendar = WithStop(each, stop) } : each);
        var (shop, id) = (Shop.With([.. machines], Shop.Jobs), machine is null ? null : Shop.Machines[machine.Value].Id);
        recorder.Record(Now, new RunEvent { Kind = EventKind.StopAdded, Machine = id, At = stop.Start.Units, Until = stop.End.Units });
        rescheduler.Disturb(new Disturbance(RescheduleCause.Maintenance, id) { Shop = shop }, Now);
        FireTimed();
    });

    /// <summary>Gives the stops that begin at an instant another length. What has passed of them stays.</summary>
    /// <param name="machine">Null means each that has such a stop.</param>
    /// <param name="until">Their present end. Null means any.</param>
    public void ChangeStop(SimTime at, int? machine, SimTime from, SimTime? until, SimTime length) => Command(at, () =>
    {
        var (id, end) = (machine is null ? null : Shop.Machines[machine.Value].Id, SimTime.Max(from + length, Now));
        if (!Shop.Machines.Any(HasIt))
        {
            var period = $"from {Shop.InstantText(from)}{(until is { } to ? $" to {Shop.InstantText(to)}" : "")}";
            throw Conflict($"{(id is null ? "No machine has a" : $"{UserText.Quote(id)} has no")} stop {period} that is still to end.");
        }

        // An empty stop keeps the machine's shift transitions in the net, so that one which is off can still open.
        var changed = end > from ? new Interval(from, end) : new Interval(Now, Now);
        var shop = Shop.With([.. Shop.Machines.Select(each => HasIt(each) ? each with { Calendar = Changed(each.Calendar) } : each)], Shop.Jobs);
        recorder.Record(Now, new RunEvent { Kind = EventKind.StopChanged, Machine = id, At = from.Units, Until = end.Units });
        rescheduler.Disturb(new Disturbance(RescheduleCause.StopChanged, id) { Shop = shop }, Now);
        FireTimed();

        bool IsMeant(Interval stop) => stop.Start == from && stop.End == (until ?? stop.End) && stop.End > Now;

        bool HasIt(Machine each) => each.Id == (id ?? each.Id) && each.Calendar.Stops.Any(IsMeant);

        Calendar Changed(Calendar calendar) => new(calendar.Shifts, calendar.Stops.RemoveAll(stop => IsMeant(stop) || stop.End == stop.Start).Add(changed));
    });

    /// <summary>Holds an operation on a machine.</summary>
    /// <param name="machine">Null means the one where it is planned.</param>
    public void Pin(SimTime at, string job, int index, int? machine) => Command(at, () =>
    {
        var operation = OperationNamed(job, index);
        var target = machine ?? Plan.Slots[operation].Machine;
        var id = Shop.Machines[target].Id;
        if (Shop.Operations[operation].PositionOf(target) < 0)
        {
            throw InputErrors.Only("machine", $"{UserText.Quote(id)} cannot do step {index + 1} of job {UserText.Quote(job)}");
        }

        if (!Floor.IsOpen(operation) || Floor.RealEnd(target) == SimTime.Indefinite)
        {
            throw Conflict(Floor.IsOpen(operation) ? $"{UserText.Quote(id)} is down with no known end." : $"{Words(job, index)} has started already.");
        }

        SetPin(new Pin { Job = job, Index = index, Machine = id });
        if (target != Plan.Slots[operation].Machine || WantedSearch is not null)
        {
            rescheduler.Disturb(new Disturbance(RescheduleCause.Pin, id, job), Now);
        }
    });

    /// <summary>Keeps all that starts within this time as it is planned.</summary>
    public void Freeze(SimTime at, SimTime length) => Command(at, () =>
    {
        SetPin(new Pin { Until = (Now + length).Units });
        if (WantedSearch is not null)
        {
            rescheduler.Disturb(new Disturbance(RescheduleCause.Pin), Now);
        }
    });

    /// <summary>Without a job it ends the frozen stretch. Nothing happens where there is no pin.</summary>
    public void Unpin(SimTime at, string? job, int? index) => Command(at, () =>
    {
        if (job is not null)
        {
            OperationNamed(job, index.GetValueOrDefault(-1));
        }

        if (pins.Remove(job, index) is { } pin)
        {
            recorder.Record(Now, new RunEvent { Kind = EventKind.Unpinned, Pin = pin });
            rescheduler.Disturb(new Disturbance(RescheduleCause.Pin, Job: job), Now);
        }
    });

    /// <summary>A scenario's faults are drawn anew, over what is left of the plan.</summary>
    public void SetFailures(SimTime at, FailureModel model, SimTime? planEnd = null) => Command(at, () =>
    {
        RequireSimulated("draw failures");
        recorder.Record(Now, new RunEvent { Kind = EventKind.FailuresChanged, Failures = model.Settings });
        failures.Follow(model, Now, SimTime.Max(Now, planEnd ?? SimTime.FromUnits(Totals.Makespan)), machine => wear.BusyTimeOf(machine, Now));
        dispatcher.Follow(Plan, Now);
    });

    /// <summary>A finished run takes a clock too: it holds when the run starts again.</summary>
    public void SetClock(SimTime at, ClockSettings clock)
    {
        OpenRound(at);
        if (clock != Clock)
        {
            (Clock, recorder.By) = (clock, commander);
            recorder.Record(Now, new RunEvent { Kind = EventKind.ClockChanged, Clock = clock });
        }

        Settle();
    }

    public void RequireUnfinished()
    {
        if (IsFinished)
        {
            throw Conflict($"The run finished at {Shop.InstantText(Now)}, and takes no more changes.");
        }
    }

    private static RefusalException Conflict(string message) => new(Refusal.Conflict, message);

    private static string Words(string job, int index) => $"Step {index + 1} of job {UserText.Quote(job)}";

    private Fault FailForDrawnTime(int machine) =>
        Fail(machine, failures.DrawManualRepair(machine), Failures.Settings.HideRepairs == true ? Failures.RepairsOf(machine).Mean : null);

    private void SetPin(Pin pin)
    {
        pins.Add(pin);
        recorder.Record(Now, new RunEvent { Kind = EventKind.Pinned, Pin = pin });
    }

    /// <summary>Stops from before the oldest work in the plan are dropped, so that an endless run does not gather them.</summary>
    private Calendar WithStop(Machine machine, Interval stop)
    {
        var oldest = Plan.Slots.Select(slot => slot.SetupStart).Append(Now).Min();
        return machine.Calendar.Stops.Count(other => other.End > Now) < MostStopsAhead
            ? new Calendar(machine.Calendar.Shifts, machine.Calendar.Stops.RemoveAll(other => other.End < oldest).Add(stop))
            : throw new RefusalException(Refusal.TooLarge, $"{UserText.Quote(machine.Id)} has {MostStopsAhead} stops ahead, which is the limit.");
    }

    private int OperationNamed(string id, int index)
    {
        var job = JobNamed(id);
        return index >= 0 && index < Shop.Jobs[job].Route.Length
            ? Shop.FirstOperationOf(job) + index
            : throw InputErrors.Only("index", $"job {UserText.Quote(id)} has the operations 0 to {Shop.Jobs[job].Route.Length - 1}");
    }

    private void Command(SimTime at, Action change) => Command(at, () =>
    {
        change();
        return true;
    });

    private T Command<T>(SimTime at, Func<T> change)
    {
        OpenRound(at);
        try
        {
            RequireUnfinished();
            recorder.By = commander;
            var answer = change();
            recorder.By = null;
            Settle();
            return answer;
        }
        catch (RefusalException)
        {
            recorder.By = null;
            Settle();
            throw;
        }
    }
}

using System.Collections.Immutable;
using PetNMA.Shared;
using PetNMA.Shared.Runs;
using PetNMA.Simulation.Runs.Shadow;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Runs;

// A shadow run: the floor's reports start and end its work.
internal sealed partial class Run
{
    public const int RefusedReportsKept = 50;

    // Set in a shadow run.
    private readonly Lookout? lookout;

    public bool IsShadow => lookout is not null;

    /// <summary>Those that nobody has put right or dismissed, oldest first.</summary>
    public ImmutableList<RefusedReport> RefusedReports { get; private set; } = [];

    /// <summary>Gives the fault, if the report made one. A report that the run knows already changes nothing.</summary>
    /// <param name="at">When it arrived. Its own time may lie before that.</param>
    public Fault? Report(SimTime at, MachineReport report)
    {
        RequireSound(report);
        return IsFinished && Judge(report).Judge() is Verdict.Repeated ? null : Command(at, () => Judge(report).Judge() switch
        {
            Verdict.Taken taken => TakeReport(report, taken),
            Verdict.Refused refused => throw Refuse(report, refused),
            _ => Resolve(report, null),
        });
    }

    /// <summary>Takes a refused report off the list. Nothing happens if it is not there.</summary>
    public void DismissReport(SimTime at, long id)
    {
        OpenRound(at);
        recorder.By = commander;
        Dismiss(refused => refused.Id == id);
        recorder.By = null;
        Settle();
    }

    /// <summary>Refuses what only a simulated floor can do.</summary>
    public void RequireSimulated(string what)
    {
        if (IsShadow)
        {
            throw Conflict($"A shadow run follows the floor, so it cannot {what}.");
        }
    }

    public ReportJudge Judge(MachineReport report) => new(Floor, Plan, FaultLog, report, Now);

    private void RequireSound(MachineReport report)
    {
        if (!IsShadow)
        {
            throw Conflict("This run simulates its floor, and takes no report of a start or an end. Create a run with \"shadow\": true.");
        }

        var errors = new InputErrors();
        foreach (var (field, cause) in new[]
        {
            ("machine", InputValues.CheckId(report.Machine)),
            ("state", Enum.IsDefined(report.State) ? null : "is not known"),
            ("job", report is { Job: null, State: ReportedState.Down or ReportedState.Up } ? null : InputValues.CheckId(report.Job)),
            ("time", report.Time is { } time ? InputValues.CheckAmount(Math.Abs(time), 1000 * SimTime.MaxUnits) : null),
            ("repair", report.Repair is { } repair ? InputValues.CheckTime(repair) : null),
        }.Where(check => check.Item2 is not null))
        {
            errors.Add(field, cause!);
        }

        errors.ThrowIfAny();
    }

    private Fault? TakeReport(MachineReport report, Verdict.Taken taken)
    {
        var (machine, operation, at) = taken;
        Fault? fault = null;
        recorder.NotBefore = Now;
        lookout!.HeardFrom(machine);
        switch (report.State)
        {
            case ReportedState.Started:
                TakeStart(machine, operation, at);
                break;
            case ReportedState.Ended:
                TakeEnd(machine, operation, at);
                break;
            case ReportedState.Down:
                fault = TakeDown(machine, report.Repair, at);
                break;
            default:
                TakeUp(machine, at);
                break;
        }

        Resolve(report, fault);
        FireTimed();
        return fault;
    }

    private void TakeStart(int machine, int operation, SimTime at)
    {
        var (planned, isInOrder) = (Plan.Slots[operation], dispatcher.NextOn(machine) == operation);
        var (id, job) = (Shop.Machines[machine].Id, Shop.Jobs[Shop.JobOf(operation)].Id);
        var pin = pins.Machines.GetValueOrDefault(operation, machine) == machine ? null : pins.Remove(job, Shop.IndexOf(operation));
        dispatcher.Follow(ReportedStart.Fire(Floor, recorder, Plan, operation, machine, at), Now);
        if (!isInOrder)
        {
            rescheduler.Disturb(new Disturbance(RescheduleCause.OutOfOrder, id, job) { HappenedAt = at, Released = pin is null ? [] : [pin] }, Now);
        }
        else if (at != planned.Start)
        {
            // An early start frees time, as an early end does.
            var cause = at < planned.Start ? RescheduleCause.EndedEarly : RescheduleCause.LateStart;
            rescheduler.Disturb(new Disturbance(cause, id, job) { HappenedAt = at, IsSlight = at - planned.Start < lookout!.Grace }, Now);
        }
    }

    private void TakeEnd(int machine, int operation, SimTime at)
    {
        var planned = Plan.Slots[operation].End;
        Floor.ReadyMachine(machine, at);
        if (Floor[machine].IsSuspended)
        {
            recorder.Resumed(Floor.AsOf(machine, at, () => Floor.Resume(machine, at)), at);
            Floor.ReadyMachine(machine, at);
        }

        var expected = Floor[machine].ExpectedEnd;
        recorder.Fired(Floor.End(machine, at), at);
        dispatcher.Follow(Plan.WithEnd(operation, at), Now);
        if (at != planned)
        {
            rescheduler.Disturb(Deviation(machine, operation, planned, at) with { HappenedAt = at, IsSlight = IsSlight(at - expected) }, Now);
        }
    }

    private Fault TakeDown(int machine, double? repair, SimTime at)
    {
        if (Floor[machine].Duty == Duty.Free)
        {
            Floor.ReadyMachine(machine, at);
        }

        NoteSignalledFault(machine, repair is null ? null : SimTime.FromUnits(repair.Value));
        return repair is { } known ? Fail(machine, SimTime.FromUnits(known), null, at) : Fail(machine, null, Failures.RepairsOf(machine).Mean, at);
    }

    private void TakeUp(int machine, SimTime at)
    {
        var expected = Floor[machine].ExpectedEnd;
        signalled = signalled.Remove(machine);
        recorder.Repaired(Floor.Repair(machine, at), machine, at);
        CountMachinesGivenUp();
        rescheduler.Disturb(new Disturbance(RescheduleCause.EarlyRepair, Shop.Machines[machine].Id) { HappenedAt = at, IsSlight = expected <= Now }, Now);
    }

    /// <summary>Running work gets half of its time so far again, and a late start moves up to now.</summary>
    private void AnswerSilence()
    {
        var disturbances = lookout!.TakeSilent(Now).ConvertAll(machine =>
        {
            var (operation, id) = (Floor[machine].Operation, Shop.Machines[machine].Id);
            if (operation == Floor.None)
            {
                return new Disturbance(RescheduleCause.LateStart, id, Shop.Jobs[Shop.JobOf(dispatcher.NextOn(machine))].Id);
            }

            var worked = Shop.Machines[machine].Calendar.WorkBetween(Plan.Slots[operation].Start, Now);
            Floor.SetWorkLeft(machine, Now, SimTime.Max(lookout.Grace, new SimTime(worked.Ticks / 2)));
            recorder.Estimated(machine, operation, Floor[machine].ExpectedEnd, Now);
            return new Disturbance(RescheduleCause.RanLong, id, Shop.Jobs[Shop.JobOf(operation)].Id) { ExpectedEnd = Floor[machine].ExpectedEnd, IsEstimate = true };
        });
        disturbances.ForEach(disturbance => rescheduler.Disturb(disturbance, Now));
    }

    /// <summary>Between reports the plan may have work in the past that has not happened. This moves it up to now.</summary>
    private void CatchUpPlan()
    {
        if (!IsFinished && Plan.Slots.Index().Any(entry => Floor.IsOpen(entry.Index) ? entry.Item.Start < Now : entry.Item.End < Now && Floor[entry.Item.Machine].Operation == entry.Index))
        {
            ShiftPlan();
        }
    }

    private void ShiftPlan() => rescheduler.Disturb(new Disturbance(RescheduleCause.RanLong) { IsSlight = true }, Now);

    /// <summary>In a simulating copy of a shadow run: overdue work is about to end, and late work starts.</summary>
    private void HandOverToTimers()
    {
        for (var machine = 0; machine < Shop.Machines.Length; machine++)
        {
            if (Floor[machine] is { Duty: Duty.Work } view && view.ExpectedEnd <= Now)
            {
                Floor.SetWorkLeft(machine, Now, SimTime.Tick);
            }
        }

        ShiftPlan();
    }

    private RefusalException Refuse(MachineReport report, Verdict.Refused verdict)
    {
        // A machine that keeps sending the same report is listed once.
        if (!RefusedReports.Exists(listed => IsSame(listed.Report, report) && listed.Advice == verdict.Advice && IsSame(listed.Remedy, verdict.Remedy)))
        {
            var refused = new RefusedReport(Sequence + 1, Now.Units, report, verdict.Reason, verdict.Advice) { Remedy = verdict.Remedy };
            var others = RefusedReports.RemoveAll(listed => IsSame(listed.Report, report));
            RefusedReports = (others.Count < RefusedReportsKept ? others : others.RemoveAt(0)).Add(refused);
            recorder.Record(Now, new RunEvent { Kind = EventKind.ReportRefused, Refused = refused });
        }

        return new RefusalException(verdict.Kind, $"{verdict.Reason} {verdict.Advice}");

        static bool IsSame(MachineReport? a, MachineReport? b) => a is null || b is null ? a == b : a with { Time = b.Time } == b;
    }

    /// <summary>A report that the run now knows settles its earlier refusals.</summary>
    private Fault? Resolve(MachineReport report, Fault? fault)
    {
        Dismiss(refused => refused.Report is var earlier && (earlier.Machine, earlier.State, earlier.Job) == (report.Machine, report.State, report.Job)
            && (earlier.Index ?? report.Index) == (report.Index ?? earlier.Index));
        return fault;
    }

    private void Dismiss(Predicate<RefusedReport> isSettled)
    {
        foreach (var refused in RefusedReports.FindAll(isSettled))
        {
            RefusedReports = RefusedReports.Remove(refused);
            recorder.Record(Now, new RunEvent { Kind = EventKind.ReportDismissed, Refused = refused });
        }
    }
}

using PetNMA.Shared.Runs;
using PetNMA.Simulation.Nets;
using PetNMA.Simulation.Runs.Resources;

namespace PetNMA.Simulation.Runs.Shadow;

/// <summary>The part of a shadow run that starts and ends its work by the floor's reports, and answers their absence.</summary>
internal sealed class FloorReports(Run run, OverdueReports overdue)
{
    public OverdueReports Overdue => overdue;

    public RefusedReports Refused { get; } = new(run);

    /// <summary>Gives the fault, if the report made one. A report that the run knows already changes nothing.</summary>
    public Fault? Take(MachineReport report)
    {
        var verdict = run.Judge(report).Judge();
        if (verdict is not Verdict.Taken(var machine, var operation, var at))
        {
            Refused.Resolve(verdict is Verdict.Refused refused ? throw Refused.Refuse(report, refused) : report);
            return null;
        }

        Fault? fault = null;
        run.Recorder.NotBefore = run.Now;
        overdue.HeardFrom(machine);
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

        Refused.Resolve(report);
        run.Dispatcher.Freed = report.State is ReportedState.Ended or ReportedState.Up ? machine : null;
        run.FireTimed();
        return fault;
    }

    /// <summary>Running work gets half of its time so far again, and a late start moves up to now.</summary>
    public void AnswerSilence()
    {
        var disturbances = overdue.TakeSilent(run.Now).ConvertAll(machine =>
        {
            var (operation, id) = (OverdueReports.FirstToEnd(run.Floor, machine), run.Shop.Machines[machine].Id);
            if (operation == Floor.None)
            {
                return new Disturbance(RescheduleCause.LateStart, id, run.Shop.Jobs[run.Shop.JobOf(run.Dispatcher.NextOn(machine))].Id);
            }

            var worked = run.Shop.Machines[machine].Calendar.WorkBetween(run.Plan.Slots[operation].Start, run.Now);
            run.Floor.SetWorkLeft(operation, machine, run.Now, SimTime.Max(overdue.Grace, new SimTime(worked.Ticks / 2)));
            var end = run.Floor.EndsOf(operation, machine).Expected;
            run.Recorder.Estimated(machine, operation, end, run.Now);
            var job = run.Shop.Jobs[run.Shop.JobOf(operation)].Id;
            return new Disturbance(RescheduleCause.RanLong, id, job) { ExpectedEnd = end, IsEstimate = true };
        });
        disturbances.ForEach(run.Disturb);
    }

    /// <summary>Between reports the plan may have work in the past that has not happened. This moves it up to now.</summary>
    public void CatchUpPlan()
    {
        if (!run.IsFinished && run.Plan.Slots.Index().Any(entry => run.Floor.IsOpen(entry.Index)
            ? entry.Item.Start < run.Now
            : entry.Item.End < run.Now && !run.Floor.IsDone(entry.Index)))
        {
            run.Disturb(Disturbance.TimePassed);
        }
    }

    private void TakeStart(int machine, int operation, SimTime at)
    {
        var (planned, isInOrder) = (run.Plan.Slots[operation], run.Dispatcher.NextOn(machine) == operation);
        isInOrder |= planned.Machine == machine && run.Shop.Machines[machine].IsShared;
        var (id, job) = (run.Shop.Machines[machine].Id, run.Shop.Jobs[run.Shop.JobOf(operation)].Id);
        var pin = run.PinBoard.Machines.GetValueOrDefault(operation, machine) == machine ? null : run.PinBoard.Remove(job, run.Shop.IndexOf(operation));
        run.Dispatcher.Follow(ReportedStart.Fire(run.Floor, run.Recorder, run.Dispatcher, operation, machine, at), run.Now);
        if (!isInOrder)
        {
            run.Disturb(new Disturbance(RescheduleCause.OutOfOrder, id, job) { HappenedAt = at, Released = pin is null ? [] : [pin] });
        }
        else if (at != planned.Start)
        {
            // An early start frees time, as an early end does.
            var cause = at < planned.Start ? RescheduleCause.EndedEarly : RescheduleCause.LateStart;
            run.Disturb(new Disturbance(cause, id, job) { HappenedAt = at, IsSlight = at - planned.Start < overdue.Grace });
        }
        else if (run.Floor.Net.HasResources)
        {
            // It may have other workers than the plan gave it, or have made a load longer.
            run.Disturb(Disturbance.TimePassed);
        }
    }

    private void TakeEnd(int machine, int operation, SimTime at)
    {
        var planned = run.Plan.Slots[operation].End;
        var expected = run.Shop.Machines[machine].IsShared ? EndShared(machine, operation, at) : EndAlone(machine, operation, at);
        if (at != planned)
        {
            run.Disturb(run.Deviations.OfWork(machine, operation, planned, at) with { HappenedAt = at, IsSlight = run.Deviations.IsSlight(at - expected) });
        }
    }

    /// <summary>Gives when it was expected to end.</summary>
    private SimTime EndAlone(int machine, int operation, SimTime at)
    {
        run.Floor.ReadyMachine(machine, at);
        if (run.Floor[machine].IsSuspended)
        {
            run.Floor.AsOf(machine, at, () => run.Recorder.Resumed(run.Floor.Resume(operation, machine, at), at));
            run.Floor.ReadyMachine(machine, at);
        }

        var (expected, crew) = (run.Floor[machine].ExpectedEnd, run.Floor.Crews?[machine]);
        run.Recorder.Fired(run.Floor.End(machine, at), at);
        run.Dispatcher.Follow(run.Plan.WithRun(operation, at, crew), run.Now);
        return expected;
    }

    /// <summary>One report empties an oven.</summary>
    private SimTime EndShared(int machine, int operation, SimTime at)
    {
        var (loads, plan) = (run.Dispatcher.Loads!, run.Plan);
        run.Floor.ReadyMachine(machine, at);
        run.Floor.AsOf(machine, at, () => loads.Resume(machine, at));
        var expected = run.Floor.EndsOf(operation, machine).Expected;
        foreach (var ending in run.Shop.Machines[machine].IsUnlimited ? [operation] : run.Floor[machine].Operations.ToList())
        {
            loads.End(ending, machine, at);
            plan = plan.WithEnd(ending, at);
        }

        run.Dispatcher.Follow(plan, run.Now);
        return expected;
    }

    private Fault TakeDown(int machine, double? repair, SimTime at)
    {
        if (run.Floor[machine].Duty == Duty.Free)
        {
            run.Floor.ReadyMachine(machine, at);
        }

        run.Breakdowns.NoteSignalledFault(machine, repair is null ? null : SimTime.FromUnits(repair.Value));
        return repair is { } known
            ? run.Breakdowns.Fail(machine, SimTime.FromUnits(known), null, at)
            : run.Breakdowns.Fail(machine, null, run.Failures.RepairsOf(machine).Mean, at);
    }

    private void TakeUp(int machine, SimTime at)
    {
        var expected = run.Floor[machine].ExpectedEnd;
        run.Breakdowns.Signalled = run.Breakdowns.Signalled.Remove(machine);
        run.Recorder.Repaired(run.Floor.Repair(machine, at), machine, at);
        run.Breakdowns.CountMachinesGivenUp();
        run.Disturb(new Disturbance(RescheduleCause.EarlyRepair, run.Shop.Machines[machine].Id) { HappenedAt = at, IsSlight = expected <= run.Now });
    }
}

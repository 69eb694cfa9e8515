using PetNMA.Shared.Runs;

namespace PetNMA.Simulation.Runs;

/// <summary>Answers work and repairs that do not end when they were expected to.</summary>
internal sealed class Deviations(Run run)
{
    /// <summary>All expectations are put right before any plan is mended, since each mending reads them all.</summary>
    public void Answer()
    {
        if (run.Dispatcher.Surprises.Count > 0)
        {
            var disturbances = run.Dispatcher.Surprises.ConvertAll(Reassess);
            run.Dispatcher.Surprises.Clear();
            run.Breakdowns.CountMachinesGivenUp();

            // The first mending moves the plan for them all, so one that may release a frozen stretch must come first.
            foreach (var disturbance in disturbances.OrderByDescending(disturbance => disturbance.CanBreakFreeze))
            {
                run.Disturb(disturbance);
            }
        }
    }

    public bool IsSlight(SimTime difference) => 4 * Math.Abs(difference.Ticks) < run.Shop.MeanOperationTime.Ticks;

    public Disturbance OfWork(int machine, int operation, SimTime expected, SimTime end) =>
        new(end < expected ? RescheduleCause.EndedEarly : RescheduleCause.RanLong, run.Shop.Machines[machine].Id, run.Shop.Jobs[run.Shop.JobOf(operation)].Id);

    private Disturbance Reassess(Surprise surprise)
    {
        var (machine, operation, expected) = surprise;
        var id = run.Shop.Machines[machine].Id;
        if (operation != Floor.None)
        {
            // Once it overruns, the floor can say how much is left.
            var end = expected > run.Now ? run.Now : run.Floor.EndsOf(operation, machine).Real;
            if (end > run.Now)
            {
                run.Floor.SetWorkLeft(operation, machine, run.Now, run.Floor.WorkLeft(operation, machine, run.Now).Real);
                end = run.Floor.EndsOf(operation, machine).Expected;
                run.Recorder.Estimated(machine, operation, end, run.Now);
            }

            return OfWork(machine, operation, expected, end) with { IsSlight = IsSlight(end - expected), ExpectedEnd = end > run.Now ? end : null };
        }

        if (expected > run.Now)
        {
            return new Disturbance(RescheduleCause.EarlyRepair, id);
        }

        var more = Breakdowns.FurtherRepair(run.Failures.RepairsOf(machine).Mean, run.Now - run.Breakdowns.DownSince[machine]);
        run.Floor.ExpectRepairAt(machine, run.Now + more);
        run.Recorder.Estimated(machine, Floor.None, run.Now + more, run.Now);
        return new Disturbance(RescheduleCause.RepairOverdue, id) { Repair = more.Units, IsEstimate = true };
    }
}

using PetNMA.Shared.Runs;

namespace PetNMA.Simulation.Runs;

// Faults, and work or repairs that do not end when they were expected to.
internal sealed partial class Run
{
    // Each new estimate adds half of the time so far, so this many reach about 25 times the first.
    private const int EstimatesInVirtualTime = 8;

    /// <summary>How much longer a repair is expected to last, once it has outlasted its estimate.</summary>
    public static SimTime FurtherRepair(SimTime mean, SimTime soFar) => new(Math.Max(1, Math.Max(mean.Ticks, soFar.Ticks) / 2));

    /// <summary>All expectations are put right before any plan is mended, since each mending reads them all.</summary>
    private void AnswerSurprises()
    {
        if (dispatcher.Surprises.Count > 0)
        {
            var disturbances = dispatcher.Surprises.ConvertAll(Reassess);
            dispatcher.Surprises.Clear();
            CountMachinesGivenUp();

            // The first mending moves the plan for them all, so one that may release a frozen stretch must come first.
            foreach (var disturbance in disturbances.OrderByDescending(disturbance => disturbance.CanBreakFreeze))
            {
                rescheduler.Disturb(disturbance, Now);
            }
        }
    }

    private void CountMachinesGivenUp() =>
        machinesGivenUp = Enumerable.Range(0, downSince.Length).Count(machine => Floor[machine].Tally.Overdue >= EstimatesInVirtualTime && Floor.RealEnd(machine) == SimTime.Indefinite);

    private void TakeFailures()
    {
        while (!IsFinished && (failures.NextAt <= Now ? failures.TakeNext() : wear.TakeDue(Now)) is { } failure)
        {
            Fail(failure.Machine, failure.Repair, failure.IsDrawn && Failures.Settings.HideRepairs == true ? Failures.RepairsOf(failure.Machine).Mean : null);
        }
    }

    private Disturbance Reassess(Surprise surprise)
    {
        var (machine, operation, expected) = surprise;
        var id = Shop.Machines[machine].Id;
        if (operation != Floor.None)
        {
            // Once it overruns, the floor can say how much is left.
            var end = expected > Now ? Now : Floor.RealEnd(machine);
            if (end > Now)
            {
                Floor.SetWorkLeft(machine, Now, Shop.Machines[machine].Calendar.WorkBetween(Now, end));
                recorder.Estimated(machine, operation, end, Now);
            }

            return Deviation(machine, operation, expected, end) with { IsSlight = IsSlight(end - expected), ExpectedEnd = end > Now ? end : null };
        }

        if (expected > Now)
        {
            return new Disturbance(RescheduleCause.EarlyRepair, id);
        }

        var more = FurtherRepair(Failures.RepairsOf(machine).Mean, Now - downSince[machine]);
        Floor.ExpectRepairAt(machine, Now + more);
        recorder.Estimated(machine, Floor.None, Now + more, Now);
        return new Disturbance(RescheduleCause.RepairOverdue, id) { Repair = more.Units, IsEstimate = true };
    }

    private bool IsSlight(SimTime difference) => 4 * Math.Abs(difference.Ticks) < Shop.MeanOperationTime.Ticks;

    private Disturbance Deviation(int machine, int operation, SimTime expected, SimTime end) =>
        new(end < expected ? RescheduleCause.EndedEarly : RescheduleCause.RanLong, Shop.Machines[machine].Id, Shop.Jobs[Shop.JobOf(operation)].Id);

    /// <param name="repair">Null if only a report can end it.</param>
    /// <param name="estimate">What the plan goes by, if it may not know the repair.</param>
    /// <param name="since">When it failed, if a report says that this was before now.</param>
    private Fault Fail(int machine, SimTime? repair, SimTime? estimate, SimTime? since = null)
    {
        var (expected, operation, at) = (estimate ?? repair!.Value, Floor[machine].Operation, since ?? Now);
        downSince[machine] = Floor[machine].Duty == Duty.Repair ? downSince[machine] : at;
        var transition = Floor.Fail(machine, at, SimTime.Max(Now, at + repair ?? SimTime.Indefinite), SimTime.Max(Now, at + expected));
        var fault = recorder.Failed(transition, machine, repair, isKnown: estimate is null, Plan, at);
        rescheduler.Disturb(
            new Disturbance(RescheduleCause.Fault, fault.Machine)
            {
                HappenedAt = since,
                Repair = expected.Units,
                IsEstimate = estimate is not null,
                Released = repair is null ? pins.ReleaseFrom(fault.Machine) : [],
            },
            Now);
        if (operation != Floor.None && Floor.IsOpen(operation) && IsCancelled(Shop.Jobs[Shop.JobOf(operation)].Id))
        {
            // Nobody wants the lost work of a cancelled order done again.
            DropOpenWork(Shop.JobOf(operation));
        }

        return fault;
    }
}

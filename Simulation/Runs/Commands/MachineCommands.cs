using PetNMA.Shared.Runs;
using PetNMA.Simulation.Failures;
using PetNMA.Simulation.Nets;
using PetNMA.Simulation.Shops;
using static PetNMA.Simulation.Runs.Commands.CommandChecks;

namespace PetNMA.Simulation.Runs.Commands;

/// <summary>Faults and repairs.</summary>
internal static class MachineCommands
{
    /// <summary>A missing repair time is drawn, or in a shadow run unknown. Until repaired, the time is an estimate: by default the mean.</summary>
    public static Func<Fault?> Break(Run run, FaultRequest request)
    {
        var (machine, repair) = (run.MachineNamed(request.Machine), Time("repair", request.Repair));
        return () => request.UntilRepaired || (run.IsShadow && repair is null)
            ? run.Breakdowns.Fail(machine, null, repair ?? run.Failures.RepairsOf(machine).Mean)
            : repair is not null ? run.Breakdowns.Fail(machine, repair, null)
            : run.Breakdowns.FailForDrawnTime(machine);
    }

    /// <summary>Breaks a machine drawn from those at work, or from all if none is.</summary>
    public static Func<Fault?> BreakAny(Run run) => () =>
    {
        run.RequireSimulated("break a machine at random");
        var all = Enumerable.Range(0, run.Shop.Machines.Length).ToList();
        var busy = all.FindAll(machine => run.Floor.StateOf(machine) == MachineState.Busy);
        return run.Breakdowns.FailForDrawnTime(run.Breakdowns.Source.DrawVictim(busy.Count > 0 ? busy : all));
    };

    /// <summary>
    /// A down makes a fault, unless a signal holds the machine down already, or an old signal has had its fault. An up ends any fault, and
    /// no stop. An old up may be older than an operator's fault, so it ends only a signal's.
    /// </summary>
    public static Func<Fault?> Signal(Run run, MachineReport level, bool isOld)
    {
        var (machine, breakdowns, isDown) = (run.MachineNamed(level.Machine), run.Breakdowns, level.State == ReportedState.Down);
        var repair = isDown ? Time("repair", level.Repair) : null;
        return () =>
        {
            if (!isDown && (isOld ? breakdowns.IsHeldBySignal(machine) : run.Floor[machine].Duty == Duty.Repair))
            {
                breakdowns.Signalled = breakdowns.Signalled.Remove(machine);
                BringBack(run, machine);
            }

            if (!isDown || breakdowns.IsHeldBySignal(machine)
                || (isOld && breakdowns.Signalled.TryGetValue(machine, out var earlier) && earlier.Repair == repair))
            {
                return null;
            }

            breakdowns.NoteSignalledFault(machine, repair);
            return breakdowns.Fail(machine, repair, repair is null ? run.Failures.RepairsOf(machine).Mean : null);
        };
    }

    public static Action Repair(Run run, string id)
    {
        var machine = run.MachineNamed(id);
        return () => BringBack(run, machine);
    }

    /// <summary>Says how much of a repair is left. With none the machine is back now.</summary>
    public static Action CorrectRepair(Run run, Intervention.CorrectRepair correction)
    {
        var (id, remaining, untilRepaired) = correction;
        Require("remaining", remaining is null && !untilRepaired ? "is missing; give it, or \"untilRepaired\": true" : null);
        Require("remaining", remaining == 0 && untilRepaired ? "must be more than 0 for an estimate" : null);
        var (machine, left) = (run.MachineNamed(id), Time("remaining", remaining));
        return () =>
        {
            if (run.Floor[machine].Duty != Duty.Repair)
            {
                throw Conflict($"{UserText.Quote(id)} is not down, so it has no repair time to correct.");
            }

            var expected = left ?? run.Failures.RepairsOf(machine).Mean;
            SimTime? backAt = untilRepaired ? null : run.Now + expected;
            run.Floor.CorrectRepair(machine, backAt ?? SimTime.Indefinite, run.Now + expected);
            run.FaultLog.Correct(id, backAt);
            run.Breakdowns.CountMachinesGivenUp();
            var known = untilRepaired ? (double?)null : expected.Units;
            run.Record(new RunEvent { Kind = EventKind.RepairCorrected, Machine = id, Repair = known, Until = (run.Now + expected).Units });
            var released = untilRepaired ? run.PinBoard.ReleaseFrom(id) : [];
            run.Disturb(new Disturbance(RescheduleCause.RepairCorrected, id) { Repair = expected.Units, IsEstimate = untilRepaired, Released = released });
            run.FireTimed();
        };
    }

    /// <summary>A scenario's faults are drawn anew, over what is left of the plan.</summary>
    public static Action SetFailures(Run run, FailureSettings settings, SimTime? planEnd)
    {
        var model = FailureModel.For(run.Shop, settings);
        return () =>
        {
            run.RequireSimulated("draw failures");
            run.Record(new RunEvent { Kind = EventKind.FailuresChanged, Failures = model.Settings });
            run.Breakdowns.Source.Follow(model, run.Now, SimTime.Max(run.Now, planEnd ?? SimTime.FromUnits(run.Totals.Makespan)),
                machine => run.Breakdowns.Wear.BusyTimeOf(machine, run.Now));
            run.Dispatcher.Follow(run.Plan, run.Now);
        };
    }

    /// <summary>Nothing happens to a machine that is up.</summary>
    private static void BringBack(Run run, int machine)
    {
        if (run.Floor[machine].Duty == Duty.Repair)
        {
            run.Dispatcher.Repair(machine, run.Now);
            run.Deviations.Answer();
        }
    }
}

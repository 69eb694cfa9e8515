using System.Runtime.CompilerServices;
using PetNMA.Simulation.Scheduling.Memetic.Limits;
using PetNMA.Simulation.Scheduling.Memetic.Model;

namespace PetNMA.Simulation.Scheduling.Memetic.Stability;

/// <summary>
/// The search does not care which of two like machines does a piece of work. Between two instants when both are free
/// they can trade all of it with no change of times, and here they do wherever that puts more back where it was.
/// </summary>
internal static class MachineRelabelling
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Individual Relabel(FlatProblem problem, Individual plan, int[] baselineMachine, WorkQuota quota)
    {
        var (modes, tried) = (plan.Modes.AsSpan().ToArray(), new HashSet<int>());
        for (var gained = true; gained; tried.Clear())
        {
            gained = false;
            for (var operation = 0; operation < modes.Length; operation++)
            {
                var (machine, old) = (problem.Modes[modes[operation]].Machine, baselineMachine[operation]);
                if (machine != old && TwinMode(problem, operation, modes[operation], old) >= 0
                    && tried.Add((Math.Min(machine, old) * problem.MachineCount) + Math.Max(machine, old)) && quota.Spend(2 * modes.Length))
                {
                    gained |= TradeStretches(problem, plan, modes, baselineMachine, machine, old);
                }
            }
        }

        // Like machines may still differ in their setups, their sites or their breaks.
        var traded = new Individual(problem, plan.Order, modes);
        return FlatProblem.Cheaper(plan.Cost, traded.Cost) || problem.OtherFigure?.Excess(traded.Ends) > problem.OtherFigure?.Excess(plan.Ends) ? plan : traded;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool TradeStretches(FlatProblem problem, Individual plan, int[] modes, int[] baselineMachine, int one, int other)
    {
        var stretch = new List<(int Operation, int Twin)>();
        var (busyUntil, gain, canTrade, gained) = (Math.Max(problem.MachineFreeAt(one), problem.MachineFreeAt(other)), 0, false, false);
        foreach (var operation in plan.Order)
        {
            var machine = problem.Modes[modes[operation]].Machine;
            if (machine != one && machine != other)
            {
                continue;
            }

            if (plan.Starts[operation] >= busyUntil)
            {
                EndStretch();
            }

            stretch.Add((operation, TwinMode(problem, operation, modes[operation], one + other - machine)));
            canTrade &= stretch[^1].Twin >= 0;
            gain += baselineMachine[operation] == machine ? -1 : baselineMachine[operation] == one + other - machine ? 1 : 0;
            busyUntil = Math.Max(busyUntil, plan.Ends[operation]);
        }

        EndStretch();
        return gained;

        void EndStretch()
        {
            for (var index = 0; canTrade && gain > 0 && index < stretch.Count; index++)
            {
                (modes[stretch[index].Operation], gained) = (stretch[index].Twin, true);
            }

            stretch.Clear();
            (gain, canTrade) = (0, true);
        }
    }

    /// <summary>The operation's mode on a machine if it takes just as long there, and else -1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int TwinMode(FlatProblem problem, int operation, int mode, int machine) =>
        problem.ModeOn(operation, machine) is >= 0 and var twin && problem.Modes[twin].Duration == problem.Modes[mode].Duration ? twin : -1;
}

using System.Runtime.CompilerServices;
using PetNMA.Simulation.Scheduling.Memetic.Model;

namespace PetNMA.Simulation.Scheduling.Memetic.Stability;

/// <summary>Random edits of a list, which lean towards the machines and starts of the previous plan.</summary>
internal static class BaselineMoves
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Propose(FlatProblem problem, BaselineTiming timing, ref RandomStream random)
    {
        var (list, baselineMachine, keptStarts) = (timing.List, timing.BaselineMachine, timing.KeptStarts);
        var operation = random.Next(problem.Count);
        for (var tries = random.Next(8); tries > 0 && IsAtBaseline(operation); tries--)
        {
            operation = random.Next(problem.Count);
        }

        var (machine, rank) = (list.MachineOf(operation), list.Rank[operation]);
        var mode = machine != baselineMachine[operation] && random.Next(4) > 0 ? problem.ModeOn(operation, baselineMachine[operation]) : -1;
        if (mode < 0)
        {
            var first = problem.FirstMode[operation];
            mode = random.Next(2) == 0 ? list.Modes[operation] : first + random.Next(problem.FirstMode[operation + 1] - first);
        }

        var other = problem.Modes[mode].Machine;
        if (other != machine && random.Next(2) == 0)
        {
            var from = list.RankAt(keptStarts[operation] - (long)(random.NextUniform() * problem.MeanDuration * random.Next(3)), keptStarts);
            list.Trade(machine, other, Math.Min(from, rank), random.Next(4) == 0 ? problem.Count : 2 + random.Next(6));
            return;
        }

        var time = random.Next(4) == 0
            ? timing.BaselineStart[operation]
            : keptStarts[operation] + (long)((random.NextUniform() - 0.5) * problem.MeanDuration * (1 + random.Next(6)));
        list.Assign(operation, mode);
        list.Shift(operation, Math.Min(list.RankAt(time, keptStarts), problem.Count - 1));

        bool IsAtBaseline(int operation) =>
            list.MachineOf(operation) == baselineMachine[operation] && (!problem.PricesChange || keptStarts[operation] == timing.BaselineStart[operation]);
    }
}

using System.Runtime.CompilerServices;

namespace PetNMA.Simulation.Scheduling.Memetic;

/// <summary>Random edits of a list, which lean towards the machines and starts of the previous plan.</summary>
internal static class HomeMoves
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Propose(FlatProblem problem, HomeTiming timing, ref RandomStream random)
    {
        var (list, homeMachine, keptStarts) = (timing.List, timing.HomeMachine, timing.KeptStarts);
        var operation = random.Next(problem.Count);
        for (var tries = random.Next(8); tries > 0 && IsAtHome(operation); tries--)
        {
            operation = random.Next(problem.Count);
        }

        var (machine, rank) = (list.MachineOf(operation), list.Rank[operation]);
        var mode = machine != homeMachine[operation] && random.Next(4) > 0 ? problem.ModeOn(operation, homeMachine[operation]) : -1;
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

        var time = random.Next(4) == 0 ? timing.HomeStart[operation] : keptStarts[operation] + (long)((random.NextUniform() - 0.5) * problem.MeanDuration * (1 + random.Next(6)));
        list.Assign(operation, mode);
        list.Shift(operation, Math.Min(list.RankAt(time, keptStarts), problem.Count - 1));

        bool IsAtHome(int operation) =>
            list.MachineOf(operation) == homeMachine[operation] && (!problem.PricesChange || keptStarts[operation] == timing.HomeStart[operation]);
    }
}

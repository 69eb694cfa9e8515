using System.Runtime.CompilerServices;

namespace PetNMA.Simulation.Scheduling.Memetic;

/// <summary>Lowers any cost that counts tardiness, by simulated annealing on the critical paths of the late jobs.</summary>
internal sealed class Annealing(FlatProblem problem) : ILocalSearch
{
    private readonly FlowGraph graph = new(problem);
    private readonly int[] bestOrder = new int[problem.Count];
    private readonly double costOfAnOperation = problem.MeanDuration * (problem.Jobs.Average(job => job.Weight) + (problem.MakespanWeight / 4));
    private RandomStream random;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Individual Improve(Individual start, Stint stint, RandomStream stream)
    {
        random = stream;
        graph.Load(start);
        start.Order.CopyTo(bestOrder, 0);
        var (bestCost, bestModes) = (start.Cost, start.Modes.AsSpan().ToArray());
        var heat = costOfAnOperation * 0.5;
        for (var work = 0; !stint.Reached(bestCost) && !graph.Critical.IsEmpty && stint.Spend(work);)
        {
            Propose();
            work = 20;
            if (graph.List.IsEdited)
            {
                var left = 1 - stint.Fraction;
                graph.TryEdits(Metropolis.Tolerance(heat * (0.05 + left), ref random));
                work = graph.Work;
            }

            if (graph.Cost < bestCost)
            {
                bestCost = graph.Cost;
                graph.List.Order.CopyTo(bestOrder, 0);
                graph.List.Modes.CopyTo(bestModes, 0);
            }
        }

        var best = new Individual(problem, bestOrder, bestModes);
        best.AssertCosts(problem, bestCost);
        return best;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Propose()
    {
        var operation = random.Next(100) < 10 ? random.Next(problem.Count) : graph.Critical[random.Next(graph.Critical.Length)];
        var others = problem.FirstMode[operation + 1] - problem.FirstMode[operation] - 1;
        if (others > 0 && random.Next(100) < 60)
        {
            var mode = problem.FirstMode[operation] + random.Next(others);
            ChangeMachine(operation, mode < graph.List.Modes[operation] ? mode : mode + 1);
        }
        else
        {
            Overtake(operation);
        }
    }

    /// <summary>Brings an operation before some that it waits for, or sends one of those behind it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Overtake(int operation)
    {
        var ahead = graph.MachinePrevious(operation);
        if (ahead >= problem.Count || graph.End(ahead) < graph.Starts[operation])
        {
            return;
        }

        while (random.Next(100) < 40 && graph.MachinePrevious(ahead) < problem.Count)
        {
            ahead = graph.MachinePrevious(ahead);
        }

        var (moved, passed) = random.Next(2) == 0 ? (operation, ahead) : (ahead, operation);
        graph.List.Shift(moved, graph.List.Rank[passed]);
    }

    /// <summary>Moves an operation to another machine, alone or in trade for some of that machine's work.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ChangeMachine(int operation, int mode)
    {
        var list = graph.List;
        var (from, to) = (list.MachineOf(operation), problem.Modes[mode].Machine);
        var ready = graph.End(graph.JobPrevious(operation)) - (long)(problem.MeanDuration / 2);
        var time = ready + (long)(random.NextUniform() * (graph.End(operation) - ready));
        var rank = Math.Min(list.RankAt(time, graph.Starts), problem.Count - 1);
        var kind = random.Next(100);
        if (kind < 20)
        {
            list.Trade(from, to, Math.Min(rank, list.Rank[operation]), 2 + random.Next(8));
            return;
        }

        if (kind < 60)
        {
            while (rank < problem.Count - 1 && list.MachineOf(list.Order[rank]) != to)
            {
                rank++;
            }

            var other = list.Order[rank];
            if (list.MachineOf(other) == to && problem.ModeOn(other, from) is >= 0 and var otherMode)
            {
                var vacated = list.Rank[operation];
                list.Assign(other, otherMode);
                list.Shift(operation, rank);
                list.Shift(other, vacated);
                list.Assign(operation, mode);
                return;
            }
        }

        list.Assign(operation, mode);
        list.Shift(operation, rank);
    }
}

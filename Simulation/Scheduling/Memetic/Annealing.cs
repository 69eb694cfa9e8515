using System.Runtime.CompilerServices;

namespace PetNMA.Simulation.Scheduling.Memetic;

/// <summary>
/// Lowers any objective under any constraints, by simulated annealing on the critical paths of the late jobs and of the
/// last. It takes the problems that <see cref="ListAnnealing"/> cannot.
/// </summary>
internal sealed class Annealing(FlatProblem problem) : ILocalSearch
{
    // The temperature follows whatever makes this share of the trials go uphill at first, so it fits any scale of cost.
    private const double UphillShare = 0.04;

    // Taking a slower machine seems free until that machine is needed, so a mean duration of added work costs this many temperatures.
    private const double PriceOfWork = 2;

    private readonly FlowGraph graph = new(problem);
    private readonly int[] bestOrder = new int[problem.Count];
    private readonly double costOfAnOperation = (problem.MeanDuration * (problem.MeanWeight + (problem.MakespanWeight / 4))) + ((problem.Price?.PerMove ?? 0) / 4);
    private RandomStream random;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Individual Improve(Individual start, Stint stint, RandomStream stream)
    {
        random = stream;
        graph.Load(start);
        start.Order.CopyTo(bestOrder, 0);
        var (bestCost, bestModes) = (start.Cost, start.Modes.AsSpan().ToArray());

        // A shop too large to cool in time must not be heated. A short stint hardly steers its temperature, so they start apart.
        var boldness = Math.Min(1, stint.Work * 10 / problem.Count / problem.Count / problem.Count);
        var temperature = boldness * costOfAnOperation * 0.25 * (1 << random.Next(5));
        for (var work = 0; !stint.Reached(bestCost) && !graph.Critical.IsEmpty && stint.Spend(work);)
        {
            Propose();
            work = 20 + (problem.Count / 64);
            if (!graph.List.IsEdited)
            {
                continue;
            }

            var before = graph.Cost;
            var toll = temperature * PriceOfWork * Math.Clamp(graph.List.AddedWork / problem.MeanDuration, -1, 1);
            graph.TryEdits(Metropolis.Tolerance(temperature, ref random) - toll);
            work += graph.Work;
            var shortfall = (boldness * UphillShare * (1.05 - stint.Fraction)) - (graph.Cost > before ? 1 : 0);
            temperature = Math.Min(temperature * (1 + (shortfall / 100)), costOfAnOperation * 20);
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

    /// <summary>Mostly for a critical operation; moving the others makes room for those.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Propose()
    {
        var operation = Chance(20) ? random.Next(problem.Count) : graph.Critical[random.Next(graph.Critical.Length)];
        var others = problem.FirstMode[operation + 1] - problem.FirstMode[operation] - 1;
        if (others > 0 && Chance(60))
        {
            var mode = problem.FirstMode[operation] + random.Next(others);
            ChangeMachine(operation, mode < graph.List.Modes[operation] ? mode : mode + 1);
        }
        else
        {
            Overtake(operation);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Chance(int percent) => random.Next(100) < percent;

    /// <summary>Brings an operation before some that it waits for, or sends one of those behind it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Overtake(int operation)
    {
        var ahead = graph.MachinePrevious(operation);
        if (ahead >= problem.Count || (!graph.WaitsForMachine(operation) && !Chance(15)))
        {
            return;
        }

        while (Chance(60) && graph.MachinePrevious(ahead) < problem.Count)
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
        if (Chance(35))
        {
            list.Trade(from, to, Math.Min(rank, list.Rank[operation]), 2 + random.Next(8));
            return;
        }

        if (Chance(75))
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

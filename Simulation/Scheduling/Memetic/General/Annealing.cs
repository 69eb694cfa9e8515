using System.Runtime.CompilerServices;
using PetNMA.Simulation.Scheduling.Memetic.Limits;
using PetNMA.Simulation.Scheduling.Memetic.Model;

namespace PetNMA.Simulation.Scheduling.Memetic.General;

/// <summary>
/// The general search: simulated annealing on a list of the operations and their modes, mostly along the critical paths of the late
/// jobs and of the last. All its times come from the kernel, so it is right for every feature and every objective.
/// </summary>
internal sealed class Annealing(FlatProblem problem) : ILocalSearch
{
    // With workers, tools or loads.
    private const int AcceptedBetweenSorts = 10;
    private const int PercentWithNamedWorker = 30;
    private const int PercentJostled = 30;

    // Taking a slower machine seems free until that machine is needed, so a mean duration of added work costs this many temperatures.
    // Among a few operations there is no such crowding, and the price would only bar the way.
    private readonly double priceOfWork = Math.Min(6, problem.Count / 10.0);

    private readonly FlowGraph graph = new(problem);
    private readonly double costOfAnOperation = problem.CostOfAnOperation + ((problem.Price?.PerMove ?? 0) / 4);
    private int cursor;
    private RandomStream random;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Individual Improve(Individual start, WorkQuota quota, RandomStream stream)
    {
        (random, cursor) = (stream, 0);
        graph.Load(start);
        var bestCost = start.Cost;

        // A shop too large to cool in time must not be heated.
        var scale = costOfAnOperation * Math.Min(1, quota.Work * 10 / problem.Count / problem.Count / problem.Count);
        var heat = 0.6 * Metropolis.Heat(problem.Count, random.NextUniform());
        for (var (work, accepted) = (0, 0); !quota.Reached(bestCost) && (graph.HasCriticalPath || problem.SetupWeight > 0) && quota.Spend(work);)
        {
            if (problem.HasResources && accepted >= AcceptedBetweenSorts)
            {
                graph.List.Sort(graph.Starts);
                accepted = 0;
            }
            else
            {
                Propose();
            }

            work = 20 + (problem.Count / 64);
            if (!graph.List.IsEdited)
            {
                continue;
            }

            var temperature = scale * (0.02 + (heat * (1 - quota.Fraction)));
            var toll = temperature * priceOfWork * Math.Clamp(graph.List.AddedWork / problem.MeanDuration, -1, 1);
            accepted += graph.TryEdits(Metropolis.Tolerance(temperature, ref random) - toll) ? 1 : 0;
            work += graph.Work;
            if (graph.Cost < bestCost)
            {
                bestCost = graph.Cost;
                graph.List.KeepAsBest();
            }
        }

        return graph.List.Best();
    }

    /// <summary>Mostly for a critical operation; moving the others makes room for those. It sweeps the list, so the kernel never goes far back.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Propose()
    {
        var takesAny = Chance(20) || !graph.HasCriticalPath;
        for (var step = random.Next(4); step > 0 || !(takesAny || graph.IsCritical(graph.List.Order[cursor])); step--)
        {
            cursor = cursor + 1 == problem.Count ? 0 : cursor + 1;
        }

        var operation = graph.List.Order[takesAny ? Math.Min(cursor + random.Next(16), problem.Count - 1) : cursor];
        var others = problem.FirstMode[operation + 1] - problem.FirstMode[operation] - 1;
        if (others > 0 && Chance(60))
        {
            var mode = problem.FirstMode[operation] + random.Next(others);
            mode += mode < graph.List.Modes[operation] ? 0 : 1;
            ChangeMachine(operation, problem.HasResources && !Chance(PercentWithNamedWorker) ? problem.ModeOn(operation, problem.Modes[mode].Machine) : mode);
        }
        else if (problem.HasResources && (!graph.WaitsForMachine(operation) || Chance(PercentJostled)))
        {
            Jostle(operation);
        }
        else
        {
            Overtake(operation);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Chance(int percent) => random.Next(100) < percent;

    /// <summary>The order of the list also decides who gets a worker, a tool or a place in a load.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Jostle(int operation)
    {
        var (list, rival) = (graph.List, graph.Awaited(operation));
        if (rival < problem.Count && problem.JobOf[rival] != problem.JobOf[operation] && Chance(50))
        {
            var (moved, passed) = random.Next(2) == 0 ? (operation, rival) : (rival, operation);
            list.Shift(moved, list.Rank[passed]);
        }
        else
        {
            var reach = 1 + random.Next(2 * problem.MachineCount);
            list.Shift(operation, Math.Clamp(list.Rank[operation] + (random.Next(2) == 0 ? reach : -reach), 0, problem.Count - 1));
        }
    }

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
        var ready = problem.Constraints.Arrival(operation, to, list.Modes, graph.Ends) - (long)(problem.MeanDuration / 2);
        var time = ready + (long)(random.NextUniform() * (graph.Ends[operation] - ready));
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

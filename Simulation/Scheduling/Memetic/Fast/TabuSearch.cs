using System.Numerics;
using System.Runtime.CompilerServices;
using PetNMA.Simulation.Scheduling.Memetic.Limits;
using PetNMA.Simulation.Scheduling.Memetic.Model;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Scheduling.Memetic.Fast;

/// <summary>
/// Shortens the makespan. Each step takes one critical path and makes the best move that is not tabu: an operation to
/// or from an end of its block, or to a cycle-free place on another machine. Moves are estimated from heads and tails.
/// It is blind to breaks and to the price of change, so there each new best plan is costed in full, and the cheapest wins.
/// </summary>
internal sealed class TabuSearch<TArcs>(FlatProblem problem) : ILocalSearch
    where TArcs : struct, IArcs
{
    // A move passes about this many operations at most, and of a longer critical path only a stretch may change
    // machines, so that a step stays linear in the size of the shop.
    private const int Reach = 24;
    private const int Stretch = 64;

    private readonly Constraints rules = problem.Constraints;
    private readonly DisjunctiveGraph graph = new(problem);
    private readonly int[] path = new int[problem.Count];
    private readonly int[] bestOrder = new int[problem.Count];
    private readonly int[] bestModes = new int[problem.Count];
    private readonly int[] modeTabuUntil = new int[problem.Modes.Length];

    // Hashed by pair of operations. A collision only forbids one move too many.
    private readonly int[] arcTabuUntil = new int[Math.Min(1 << 14, BitOperations.RoundUpToPowerOf2((uint)problem.Count * 64))];
    private readonly CheapestPlan? cheapest = problem.Constraints.HasBreaks || problem.PricesChange ? new(problem) : null;
    private RandomStream random;
    private int tenure;
    private int step;
    private int work;
    private long bestMakespan;
    private Choice allowed;
    private Choice forbidden;

    public static bool Suits(FlatProblem problem) =>
        problem.Suits(ShopFeatures.Setups | ShopFeatures.Transport | ShopFeatures.Calendars) && !problem.CountsTardiness
            && problem.Constraints.Held.Length == 0;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Individual Improve(Individual start, WorkQuota quota, RandomStream stream)
    {
        random = stream;

        // A short tenure digs deepest but cycles on some shops, so each quota draws its own.
        tenure = 1 + random.Next(3);
        graph.Load(start);
        Array.Clear(modeTabuUntil);
        Array.Clear(arcTabuUntil);
        Keep();
        cheapest?.StartFrom(start);
        var firstMakespan = bestMakespan;
        for (step = 1; !quota.Reached(cheapest?.Cost ?? problem.CostOfMakespan(bestMakespan)); step++)
        {
            work = 100 + (2 * problem.Count);
            var length = FindCriticalPath();
            var move = ChooseMove(path.AsSpan(path.Length - length));

            // With breaks the budget counts in dearer units, which these steps do not take.
            if (move.Ties == 0 || !quota.Spend(work))
            {
                break;
            }

            Forbid(move, length);
            graph.Move(move.Operation, move.Mode, move.After);
            if (graph.Makespan < bestMakespan)
            {
                Keep();
                if (cheapest is not null)
                {
                    quota.Charge(3 * problem.Count);
                    cheapest.Offer(bestOrder, bestModes);
                }
            }
        }

        return cheapest?.ToIndividual() ?? (bestMakespan < firstMakespan ? new Individual(problem, bestOrder, [.. bestModes]) : start);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long TripInto(int node) => TArcs.HaveLags ? graph.Trips[node] : 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long SetupInto(int node) => TArcs.HaveLags ? graph.Setups[node] : 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long Setup(int machine, int before, int after) => TArcs.HaveLags ? rules.Setup(machine, before, after) : 0;

    private void Keep()
    {
        bestMakespan = graph.Makespan;
        graph.Order.CopyTo(bestOrder, 0);
        graph.Modes.CopyTo(bestModes, 0);
    }

    /// <summary>Fills the end of <see cref="path"/> with one of the longest paths, and returns its length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int FindCriticalPath()
    {
        var nodes = graph.Nodes;
        var (operation, ties, length) = (0, 0, 0);
        foreach (ref readonly var job in problem.Jobs.AsSpan())
        {
            if (nodes[job.Last].End == graph.Makespan && random.Next(++ties) == 0)
            {
                operation = job.Last;
            }
        }

        while (operation < path.Length)
        {
            path[^++length] = operation;
            ref var node = ref nodes[operation];
            var lead = nodes[node.JobPrevious].End + TripInto(operation) - nodes[node.MachinePrevious].End - SetupInto(operation);
            operation = lead > 0 || (lead == 0 && random.Next(2) == 0) ? node.JobPrevious : node.MachinePrevious;
        }

        return length;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Choice ChooseMove(ReadOnlySpan<int> critical)
    {
        var nodes = graph.Nodes;
        (allowed, forbidden) = (new Choice { Estimate = long.MaxValue }, default);
        for (int from = 0, to = 0; to < critical.Length; to++)
        {
            if (to + 1 == critical.Length || nodes[critical[to]].MachineNext != critical[to + 1])
            {
                TryBlock(critical[from], critical[to], isLast: to + 1 == critical.Length);
                from = to + 1;
            }
        }

        var skipped = critical.Length > Stretch ? random.Next(critical.Length) : 0;
        for (var index = skipped; index < skipped + Math.Min(Stretch, critical.Length) || (index < skipped + critical.Length && allowed.Ties == 0); index++)
        {
            var operation = critical[index < critical.Length ? index : index - critical.Length];
            if (problem.FirstMode[operation + 1] - problem.FirstMode[operation] > 1)
            {
                TryOtherMachines(operation);
            }

            if (TArcs.HaveLags && rules.HasSetups && SetupInto(operation) + SetupInto(nodes[operation].MachineNext) > 0)
            {
                TryShorterSetups(operation);
            }
        }

        return allowed.Ties > 0 ? allowed : forbidden;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TryBlock(int firstOperation, int lastOperation, bool isLast)
    {
        var nodes = graph.Nodes;
        var sequence = graph.Sequence(nodes[firstOperation].Machine);
        var (first, last) = (nodes[firstOperation].Place, nodes[lastOperation].Place);

        // A new first operation cannot help a block that starts when its machine is free, nor a new last one the last block.
        // With setups both can.
        var hasSetups = TArcs.HaveLags && rules.HasSetups;
        var frontMatters = hasSetups || first > 1 || nodes[nodes[firstOperation].JobPrevious].End + TripInto(firstOperation) > nodes[sequence[0]].End;
        for (var place = first + 1; frontMatters && place <= Math.Min(last, first + Reach); place++)
        {
            TryEarlier(sequence, place, first);
            if (place > first + 1)
            {
                TryLater(sequence, first, place);
            }
        }

        for (var place = last - 1; (hasSetups || !isLast) && place >= Math.Max(frontMatters ? first + 1 : first, last - Reach); place--)
        {
            TryLater(sequence, place, last);
            if (place < last - 1)
            {
                TryEarlier(sequence, last, place);
            }
        }
    }

    /// <summary>A move inside a block can only help by saving setup time, so just those are estimated.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TryShorterSetups(int operation)
    {
        ref var node = ref graph.Nodes[operation];
        var (machine, place) = (node.Machine, node.Place);
        var sequence = graph.Sequence(machine);
        var saved = SetupInto(operation) + SetupInto(node.MachineNext) - Setup(machine, node.MachinePrevious, node.MachineNext);
        if (saved <= 0)
        {
            return;
        }

        // Passing an operation that is done before this one is ready would only hold that one up, and likewise behind.
        var (nodes, ready, rest) = (graph.Nodes, graph.Nodes[node.JobPrevious].End, graph.Nodes[node.JobNext].Rest);
        for (var to = place - 1; to >= Math.Max(1, place - (Reach / 2)) && nodes[sequence[to]].End > ready; to--, work += 4)
        {
            if (AddedSetup(machine, sequence[to - 1], operation, sequence[to]) < saved)
            {
                TryEarlier(sequence, place, to);
            }
        }

        for (var to = place + 1; to < Math.Min(sequence.Length - 1, place + (Reach / 2)) && nodes[sequence[to]].Rest > rest; to++, work += 4)
        {
            if (AddedSetup(machine, sequence[to], operation, sequence[to + 1]) < saved)
            {
                TryLater(sequence, place, to);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long AddedSetup(int machine, int after, int operation, int before) =>
        Setup(machine, after, operation) + Setup(machine, operation, before) - SetupInto(before);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TryEarlier(ReadOnlySpan<int> sequence, int from, int to)
    {
        var (nodes, operation) = (graph.Nodes, sequence[from]);
        ref var moved = ref nodes[operation];
        if (!graph.CannotReach(sequence[to], moved.JobPrevious))
        {
            return;
        }

        var after = sequence[to - 1];
        var end = Ticks.Max(nodes[moved.JobPrevious].End + TripInto(operation), nodes[after].End + Setup(moved.Machine, after, operation)) + moved.Duration;
        var (estimate, tabuUntil) = (end + TripInto(moved.JobNext) + nodes[moved.JobNext].Rest, 0L);
        work += 15 + (2 * (from - to));
        end += TArcs.HaveLags ? Setup(moved.Machine, operation, sequence[to]) - SetupInto(sequence[to]) : 0;
        foreach (var passed in sequence[to..from])
        {
            ref var node = ref nodes[passed];
            end = Ticks.Max(end + SetupInto(passed), nodes[node.JobPrevious].End + TripInto(passed)) + node.Duration;
            estimate = Ticks.Max(estimate, end + TripInto(node.JobNext) + nodes[node.JobNext].Rest);
            if (estimate > allowed.Estimate)
            {
                return;
            }

            tabuUntil = Ticks.Max(tabuUntil, ArcTabuUntil(operation, passed));
        }

        end += Setup(moved.Machine, moved.MachinePrevious, moved.MachineNext);
        Offer(operation, graph.Modes[operation], after, Ticks.Max(estimate, end + nodes[moved.MachineNext].Rest), tabuUntil);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TryLater(ReadOnlySpan<int> sequence, int from, int to)
    {
        var (nodes, operation) = (graph.Nodes, sequence[from]);
        ref var moved = ref nodes[operation];
        if (!graph.CannotReach(moved.JobNext, sequence[to]))
        {
            return;
        }

        var (end, estimate, tabuUntil) = (nodes[moved.MachinePrevious].End, 0L, 0L);
        work += 15 + (2 * (to - from));
        end += Setup(moved.Machine, moved.MachinePrevious, moved.MachineNext) - SetupInto(moved.MachineNext);
        foreach (var passed in sequence.Slice(from + 1, to - from))
        {
            ref var node = ref nodes[passed];
            end = Ticks.Max(end + SetupInto(passed), nodes[node.JobPrevious].End + TripInto(passed)) + node.Duration;
            estimate = Ticks.Max(estimate, end + TripInto(node.JobNext) + nodes[node.JobNext].Rest);
            tabuUntil = Ticks.Max(tabuUntil, ArcTabuUntil(passed, operation));
        }

        var (after, before) = (sequence[to], sequence[to + 1]);
        end = Ticks.Max(end + Setup(moved.Machine, after, operation), nodes[moved.JobPrevious].End + TripInto(operation)) + moved.Duration;
        estimate = Ticks.Max(
            estimate, end + Ticks.Max(TripInto(moved.JobNext) + nodes[moved.JobNext].Rest, Setup(moved.Machine, operation, before) + nodes[before].Rest));
        Offer(operation, graph.Modes[operation], after, estimate, tabuUntil);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TryOtherMachines(int operation)
    {
        var nodes = graph.Nodes;
        ref var moved = ref nodes[operation];
        var (ready, rest) = (nodes[moved.JobPrevious].End, nodes[moved.JobNext].Rest);
        work += 8;
        for (var mode = problem.FirstMode[operation]; mode < problem.FirstMode[operation + 1]; mode++)
        {
            var (machine, duration) = problem.Modes[mode];
            if (machine == moved.Machine)
            {
                continue;
            }

            if (TArcs.HaveLags)
            {
                ready = nodes[moved.JobPrevious].End + rules.Trip(nodes[moved.JobPrevious].Machine, machine);
                rest = moved.JobNext < path.Length ? rules.Trip(machine, nodes[moved.JobNext].Machine) + nodes[moved.JobNext].Rest : 0;
            }

            if (ready + duration + rest - 1 > allowed.Estimate)
            {
                continue;
            }

            // The best place lies between the last operation that ends before this one is ready, and the first with a shorter rest.
            var sequence = graph.Sequence(machine);
            var (place, from) = (0, Ticks.Max(ready, moved.End - (long)(Reach * problem.MeanDuration)));
            for (var span = sequence.Length - 1; span > 1; span -= span / 2)
            {
                place += (span / 2) & (int)((nodes[sequence[place + (span / 2)]].End - from - 1) >> 63);
            }

            var (bestEstimate, bestAfter, last) = (Math.Min(allowed.Estimate, FlatProblem.Never) + 2, -1, Math.Min(sequence.Length - 1, place + (2 * Reach)));
            for (work += 25; place < last; place++, work += 3)
            {
                var (after, before) = (sequence[place], sequence[place + 1]);
                var estimate = Ticks.Max(ready, nodes[after].End) + duration + Ticks.Max(rest, nodes[before].Rest);
                if (TArcs.HaveLags && estimate < bestEstimate)
                {
                    estimate = Ticks.Max(ready, nodes[after].End + Setup(machine, after, operation)) + duration
                        + Ticks.Max(rest, Setup(machine, operation, before) + nodes[before].Rest);
                }

                if (estimate < bestEstimate && graph.CannotReach(moved.JobNext, after) && graph.CannotReach(before, moved.JobPrevious))
                {
                    (bestEstimate, bestAfter) = (estimate, after);
                }

                if (nodes[before].Rest <= rest)
                {
                    break;
                }
            }

            if (bestAfter >= 0)
            {
                // One tick breaks ties in favour of a faster machine.
                Offer(operation, mode, bestAfter, bestEstimate + Math.Sign(duration - moved.Duration), modeTabuUntil[mode]);
            }
        }
    }

    /// <summary>Keeps the best allowed move, and a random tabu one in case none is allowed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Offer(int operation, int mode, int after, long estimate, long tabuUntil)
    {
        if (estimate > allowed.Estimate)
        {
            return;
        }

        ref var choice = ref tabuUntil > step && (estimate >= bestMakespan || mode != graph.Modes[operation]) ? ref forbidden : ref allowed;
        choice.Ties = estimate < choice.Estimate ? 1 : choice.Ties + 1;
        if (choice.Ties == 1 || random.Next(choice.Ties) == 0)
        {
            (choice.Operation, choice.Mode, choice.After, choice.Estimate) = (operation, mode, after, estimate);
            forbidden.Estimate = long.MinValue;
        }
    }

    /// <summary>Makes it tabu to undo a move: to go back to the old machine, or to restore any arc that it turns round.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Forbid(Choice move, int pathLength)
    {
        var operation = move.Operation;
        if (move.Mode != graph.Modes[operation])
        {
            modeTabuUntil[graph.Modes[operation]] = step + (2 * tenure) + random.Next(tenure * (3 + (Math.Min(pathLength, Stretch) / 3)));
            return;
        }

        var until = step + 2 + tenure + random.Next(2 + (tenure * (1 + (pathLength / 10))));
        var sequence = graph.Sequence(graph.Nodes[operation].Machine);
        var (from, to) = (graph.Nodes[operation].Place, move.After < problem.Count ? graph.Nodes[move.After].Place : 0);
        for (var place = from + 1; place <= to; place++)
        {
            ArcTabuUntil(operation, sequence[place]) = until;
        }

        for (var place = to + 1; place < from; place++)
        {
            ArcTabuUntil(sequence[place], operation) = until;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref int ArcTabuUntil(int earlier, int later) => ref arcTabuUntil[((earlier * 7919) + later) & (arcTabuUntil.Length - 1)];

    private record struct Choice(int Operation, int Mode, int After, long Estimate, int Ties);
}

namespace PetNMA.Simulation.Scheduling.Dispatch.Bottleneck;

/// <param name="Longest">The greatest sum of an operation's end and its tail.</param>
internal sealed record CentreSequence(Turn[] Turns, long Longest);

/// <summary>One centre alone, with the heads and tails that the rest of the plan gives its operations.</summary>
internal sealed class CentreProblem(Problem problem, PartialPlan plan, WorkCentre centre, Allowance allowance)
{
    private const int MostRetries = 30;

    // What one operation costs to list, against one visit in a pass over the plan.
    private const int ListingWork = 4;

    private readonly int[] operations = centre.Operations;
    private readonly long[] heads = Array.ConvertAll(centre.Operations, operation => plan.Head[operation]);

    /// <summary>
    /// Schrage's sequence never closes a cycle: an operation that leads to another has no later head, no shorter
    /// tail and an earlier position, so it is listed first.
    /// </summary>
    public CentreSequence Plain() => List().Sequence;

    /// <summary>After Potts: hold back the operation that got in the critical one's way, and list again. It may close a cycle.</summary>
    public CentreSequence Improved()
    {
        var (best, holdBack) = List();
        for (var retry = 0; retry < MostRetries && holdBack is var (index, until) && !allowance.IsHalfSpent; retry++)
        {
            heads[index] = until;
            (var sequence, holdBack) = List();
            best = sequence.Longest < best.Longest ? sequence : best;
        }

        return best;
    }

    /// <summary>Whenever a machine is free, it takes the waiting operation with the longest tail.</summary>
    private (CentreSequence Sequence, (int Index, long Until)? HoldBack) List()
    {
        allowance.Spend(ListingWork * operations.Length);
        int[] byHead = [.. Enumerable.Range(0, operations.Length)];
        Array.Sort([.. heads], byHead);
        var machines = new PriorityQueue<int, (long FreeAt, int Machine)>(
            centre.Machines.Select(machine => (machine, (problem.MachineFreeAt[machine].Ticks, machine))));
        var waiting = new PriorityQueue<int, (long, int)>();
        var (turns, listed, starts) = (new Turn[operations.Length], new int[operations.Length], new long[operations.Length]);
        var (now, arrived, longest, critical) = (0L, 0, -1L, 0);
        for (var turn = 0; turn < turns.Length && machines.TryDequeue(out var machine, out var free); turn++)
        {
            now = Math.Max(Math.Max(now, free.FreeAt), waiting.Count == 0 ? heads[byHead[arrived]] : 0);
            for (; arrived < byHead.Length && heads[byHead[arrived]] <= now; arrived++)
            {
                var arrival = operations[byHead[arrived]];
                waiting.Enqueue(byHead[arrived], (-plan.Tail[arrival], plan.Position[arrival]));
            }

            (listed[turn], starts[turn]) = (waiting.Dequeue(), now);
            var operation = operations[listed[turn]];
            var end = now + plan.Length[operation];
            turns[turn] = new Turn(operation, machine);
            machines.Enqueue(machine, (end, machine));
            (longest, critical) = end + plan.Tail[operation] > longest ? (end + plan.Tail[operation], turn) : (longest, critical);
        }

        return (new CentreSequence(turns, longest), Obstacle(listed, starts, critical));
    }

    /// <summary>The last operation with a shorter tail among those that kept the critical one waiting.</summary>
    private (int Index, long Until)? Obstacle(int[] listed, long[] starts, int critical)
    {
        var firstHead = heads[listed[critical]];
        for (var turn = critical - 1; turn >= 0; turn--)
        {
            var operation = operations[listed[turn]];
            if (starts[turn] + plan.Length[operation] <= firstHead)
            {
                continue;
            }

            if (plan.Tail[operation] < plan.Tail[operations[listed[critical]]])
            {
                return (listed[turn], heads[listed[critical]]);
            }

            firstHead = Math.Min(firstHead, heads[listed[turn]]);
        }

        return null;
    }
}

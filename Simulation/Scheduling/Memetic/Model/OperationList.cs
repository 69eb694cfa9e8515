using System.Runtime.CompilerServices;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Scheduling.Memetic.Model;

/// <summary>A plan as a list that can be edited on trial. All edits since the last verdict lie between two ranks.</summary>
internal sealed class OperationList(FlatProblem problem)
{
    private readonly Precedence graph = problem.Source.Shop.Precedence;
    private readonly int[] carried = new int[problem.Count];

    // By operation: the last shift that would take it along.
    private readonly long[] tiedIn = new long[problem.Count + 1];
    private readonly int[] bestOrder = new int[problem.Count];
    private readonly int[] bestModes = new int[problem.Count];
    private long shifts;

    public int[] Order { get; } = new int[problem.Count];

    /// <summary>By node; an anchor's is 0.</summary>
    public int[] Rank { get; } = new int[problem.NodeCount];

    public int[] Modes { get; } = new int[problem.Count];

    public int[] KeptOrder { get; } = new int[problem.Count];

    public int[] KeptModes { get; } = new int[problem.Count];

    public int FirstEdited { get; private set; }

    public int LastEdited { get; private set; }

    /// <summary>How much longer the machines work in all after the edits.</summary>
    public long AddedWork { get; private set; }

    public bool IsEdited => LastEdited >= 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int MachineOf(int operation) => problem.Modes[Modes[operation]].Machine;

    public void Load(Individual plan)
    {
        plan.Order.CopyTo(KeptOrder, 0);
        plan.Modes.CopyTo(KeptModes, 0);
        (FirstEdited, LastEdited) = (0, Order.Length - 1);
        Undo();
        KeepAsBest();
    }

    public void KeepAsBest()
    {
        Order.CopyTo(bestOrder, 0);
        Modes.CopyTo(bestModes, 0);
    }

    public Individual Best() => new(problem, bestOrder, [.. bestModes]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Assign(int operation, int mode)
    {
        AddedWork += problem.Modes[mode].Duration - problem.Modes[Modes[operation]].Duration;
        Modes[operation] = mode;
        Edited(Rank[operation], Rank[operation]);
    }

    /// <summary>Moves an operation to a rank, and takes along those that it would pass and is linked to.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Shift(int operation, int to)
    {
        var (order, ranks, from, count) = (Order, Rank, Rank[operation], 0);
        var (step, free, shift) = (to > from ? 1 : -1, from, tiedIn[operation] = ++shifts);
        for (var rank = from; rank != to + step; rank += step)
        {
            var other = order[rank];
            if (tiedIn[other] != shift)
            {
                order[ranks[other] = free] = other;
                free += step;
                continue;
            }

            carried[count++] = other;
            foreach (var link in step > 0 ? graph.OutputsOf(problem.ShopOperation[other]) : [])
            {
                tiedIn[problem.NumberOf[graph.Links[link].To + 1]] = shift;
            }

            foreach (var link in step < 0 ? graph.LinksTo(problem.ShopOperation[other]) : [])
            {
                tiedIn[problem.NumberOf[link.From + 1]] = shift;
            }
        }

        foreach (var other in carried.AsSpan(0, count))
        {
            order[ranks[other] = free] = other;
            free += step;
        }

        Edited(Math.Min(from, to), Math.Max(from, to));
    }

    /// <summary>Sorts by start as an edit, for a list that <see cref="Keep"/> does not sort.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Sort(long[] starts)
    {
        var order = Order;
        for (var rank = 1; rank < order.Length; rank++)
        {
            var (operation, place) = (order[rank], rank);
            for (; place > 0 && starts[order[place - 1]] > starts[operation]; place--)
            {
                Rank[order[place] = order[place - 1]] = place;
            }

            if (place < rank)
            {
                order[Rank[operation] = place] = operation;
                Edited(place, rank);
            }
        }
    }

    /// <summary>Two machines trade what they can of their work from a rank on, for at most so many operations.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Trade(int one, int other, int rank, int count)
    {
        for (; rank < Order.Length && count > 0; rank++)
        {
            var (operation, machine) = (Order[rank], MachineOf(Order[rank]));
            if (machine == one || machine == other)
            {
                count--;
                if (problem.ModeOn(operation, one + other - machine) is >= 0 and var mode)
                {
                    Assign(operation, mode);
                }
            }
        }
    }

    /// <summary>The rank of the first operation that starts at this time or later, while the list is sorted by start.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int RankAt(long time, long[] starts)
    {
        var rank = -1;
        for (var span = Order.Length + 1; span > 1; span -= span / 2)
        {
            rank += (span / 2) & (int)((starts[KeptOrder[rank + (span / 2)]] - time) >> 63);
        }

        return rank + 1;
    }

    /// <summary>
    /// Accepts the edits, and sorts by start again where that keeps the times. Starts have changed no further than the given rank. Gives the
    /// first rank that changed.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Keep(long[] starts, int lastChanged)
    {
        var (order, first) = (Order, Math.Min(FirstEdited, Order.Length));
        var rank = problem.HasResources ? LastEdited + 1 : first;
        for (; rank < order.Length && !problem.HasResources; rank++)
        {
            var (operation, place) = (order[rank], rank);
            for (var start = starts[operation]; place > 0 && starts[order[place - 1]] > start; place--)
            {
                order[place] = order[place - 1];
            }

            if (place == rank && rank > lastChanged)
            {
                break;
            }

            (order[place], first) = (operation, Math.Min(first, place));
        }

        while (--rank >= first)
        {
            var operation = KeptOrder[rank] = order[rank];
            (Rank[operation], KeptModes[operation]) = (rank, Modes[operation]);
        }

        (FirstEdited, LastEdited, AddedWork) = (int.MaxValue, -1, 0);
        return first;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Undo()
    {
        for (var rank = FirstEdited; rank <= LastEdited; rank++)
        {
            var operation = Order[rank] = KeptOrder[rank];
            (Rank[operation], Modes[operation]) = (rank, KeptModes[operation]);
        }

        (FirstEdited, LastEdited, AddedWork) = (int.MaxValue, -1, 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Edited(int first, int last) => (FirstEdited, LastEdited) = (Math.Min(FirstEdited, first), Math.Max(LastEdited, last));
}

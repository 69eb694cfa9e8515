using System.Runtime.CompilerServices;
using PetNMA.Simulation.Scheduling.Memetic.Model;

namespace PetNMA.Simulation.Scheduling.Memetic.Fast;

/// <summary>A plan as a list of operations, each with a pool, that can be edited on trial. Timing it picks the machines.</summary>
internal sealed class PooledList(PooledProblem problem)
{
    /// <summary>In one trial.</summary>
    public const int MaxAssignments = 10;

    private readonly FlatProblem flat = problem.Flat;
    private readonly PooledTimer timer = new(problem);
    private readonly int[] keptOrder = new int[problem.Flat.Count];
    private readonly (int Operation, int Choice)[] undoings = new (int, int)[MaxAssignments];
    private readonly bool hasTrips = problem.Flat.Source.Shop.Rules.Transport is not null;
    private int undoingCount;
    private int firstEdited = int.MaxValue;
    private int lastEdited = -1;

    public int[] Order { get; } = new int[problem.Flat.Count];

    /// <summary>By operation.</summary>
    public int[] Choices { get; } = new int[problem.Flat.Count];

    /// <summary>By operation.</summary>
    public Step[] Steps { get; } = new Step[problem.Flat.Count];

    /// <summary>How much longer the machines work in all after the edits, in the problem's units.</summary>
    public int AddedWork { get; private set; }

    public bool IsEdited => lastEdited >= 0;

    /// <summary>What the last <see cref="Cost"/> took, in the units of a work quota.</summary>
    public int Work => (3 * timer.Timed / 2) + flat.Jobs.Length;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(Individual plan)
    {
        var choices = new int[Steps.Length];
        for (var operation = 0; operation < choices.Length; operation++)
        {
            choices[operation] = problem.ChoiceOf(operation, problem.PoolOf[flat.Modes[plan.Modes[operation]].Machine]);
        }

        Load(plan.Order, choices);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(int[] order, int[] choices)
    {
        order.CopyTo(Order, 0);
        for (var operation = 0; operation < Steps.Length; operation++)
        {
            Steps[operation] = new Step { Job = flat.JobOf[operation], SetupRow = problem.SetupRow(problem.FamilyOf(operation)) };
            Choose(operation, choices[operation]);
        }

        Edited(0, Order.Length - 1);
        Keep();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int PoolAt(int rank) => Steps[Order[rank]].Pool;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int RankOf(int operation) => Order.AsSpan().IndexOf(operation);

    /// <summary>The objective with the edits, in ticks.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Cost() => timer.Cost(Order, Steps, Math.Min(firstEdited, Order.Length - 1));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Assign(int rank, int choice)
    {
        var operation = Order[rank];
        undoings[undoingCount++] = (operation, Choices[operation]);
        AddedWork += problem.Choices[choice].Duration - Steps[operation].Duration;
        Choose(operation, choice);
        Edited(rank, rank);
    }

    /// <summary>Moves an operation to another rank, and takes along those of its job that it would pass.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Shift(int from, int to)
    {
        var (order, operation) = (Order, Order[from]);
        ref var job = ref flat.Jobs[Steps[operation].Job];
        var (step, free, first, length) = (to > from ? 1 : -1, from, job.First, (uint)(job.Last - job.First));
        for (var rank = from; rank != to + step; rank += step)
        {
            var other = order[free] = order[rank];
            free += step & (int)((length - (long)(uint)(other - first)) >> 63);
        }

        for (; free != to + step; free += step, operation += step)
        {
            order[free] = operation;
        }

        Edited(Math.Min(from, to), Math.Max(from, to));
    }

    /// <summary>An insertion sort, since the list is nearly in order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SortBy(int[] starts)
    {
        var order = Order;
        for (var rank = 1; rank < order.Length; rank++)
        {
            var (operation, place) = (order[rank], rank);
            for (var start = starts[operation]; place > 0 && starts[order[place - 1]] > start; place--)
            {
                order[place] = order[place - 1];
            }

            order[place] = operation;
        }

        Edited(0, order.Length - 1);
        Keep();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Keep()
    {
        timer.Forget(firstEdited);
        EndTrial(Order, keptOrder);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Undo()
    {
        while (undoingCount > 0)
        {
            var (operation, choice) = undoings[--undoingCount];
            Choose(operation, choice);
        }

        EndTrial(keptOrder, Order);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void EndTrial(int[] winner, int[] loser)
    {
        winner.AsSpan(firstEdited..(lastEdited + 1)).CopyTo(loser.AsSpan(firstEdited));
        (firstEdited, lastEdited, undoingCount, AddedWork) = (int.MaxValue, -1, 0, 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Choose(int operation, int choice)
    {
        ref var step = ref Steps[operation];
        (step.Pool, step.Duration, step.SetupColumn) = problem.Choices[Choices[operation] = choice];
        if (hasTrips)
        {
            var (job, site) = (flat.Jobs[step.Job], problem.Pools[step.Pool][0]);
            step.Trip =
                Trip(operation == job.First ? flat.Constraints.SiteOf(flat.JobAnchor(step.Job), []) : problem.Pools[Steps[operation - 1].Pool][0], site);
            if (operation < job.Last)
            {
                Steps[operation + 1].Trip = Trip(site, problem.Pools[Steps[operation + 1].Pool][0]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Trip(int fromMachine, int toMachine) => (int)(flat.Constraints.Trip(fromMachine, toMachine) / problem.Unit);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Edited(int first, int last) => (firstEdited, lastEdited) = (Math.Min(firstEdited, first), Math.Max(lastEdited, last));
}

using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace PetNMA.Simulation.Scheduling.Memetic;

/// <summary>
/// A plan as the population holds it: a mode for each operation, and a list of the operations by start. Any list that
/// keeps each job's order is a valid plan, so nothing that works on lists can make a cycle.
/// </summary>
internal sealed class Individual
{
    /// <summary>Starts everything as early as the list allows. Keeps <paramref name="modes"/>. Making a held operation late costs infinity.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Individual(FlatProblem problem, ReadOnlySpan<int> order, int[] modes)
    {
        var ends = problem.NewEnds();
        var starts = new long[order.Length];
        var isValid = problem.IsPlain || problem.Constraints.Time(order, modes, [], starts, ends, new int[problem.MachineCount]);
        for (var rank = 0; problem.IsPlain && rank < order.Length; rank++)
        {
            var operation = order[rank];
            var (machine, duration) = problem.Modes[modes[operation]];
            ref var machineFreeAt = ref ends[problem.MachineAnchor(machine)];
            starts[operation] = Math.Max(machineFreeAt, ends[problem.JobPrevious(operation)]);
            ends[operation] = machineFreeAt = starts[operation] + duration;
        }

        (Modes, Starts, Ends, Order) = (modes, starts, ends, StableSort.By(starts, order));
        Cost = isValid ? problem.Cost(ends) + (problem.Price?.Of(problem, modes, starts) ?? 0) : double.PositiveInfinity;
    }

    public int[] Order { get; }

    public int[] Modes { get; }

    public long[] Starts { get; }

    public long[] Ends { get; }

    public double Cost { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Individual From(FlatProblem problem, Schedule schedule)
    {
        var (order, modes) = (new int[problem.Count], new int[problem.Count]);
        var numberOf = new int[schedule.Slots.Length];
        Array.Fill(numberOf, -1);
        for (var operation = 0; operation < problem.Count; operation++)
        {
            numberOf[problem.ShopOperation[operation]] = operation;
            modes[operation] = problem.ModeOn(operation, schedule.Slots[problem.ShopOperation[operation]].Machine);
        }

        var rank = 0;
        foreach (var operation in schedule.Order)
        {
            if (numberOf[operation] >= 0)
            {
                order[rank++] = numberOf[operation];
            }
        }

        return new Individual(problem, order, modes);
    }

    /// <param name="starts">By operation, where the plan should wait; by default only held operations do.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Schedule ToSchedule(FlatProblem problem, long[]? starts = null)
    {
        var order = new int[problem.Count];
        var wishes = new Slot[problem.Source.Shop.Operations.Length];
        for (var rank = 0; rank < order.Length; rank++)
        {
            var operation = Order[rank];
            order[rank] = problem.ShopOperation[operation];
            wishes[order[rank]] = new Slot(problem.Modes[Modes[operation]].Machine, new SimTime(starts?[operation] ?? problem.Constraints.HeldAt(operation)), default);
        }

        return Timetable.Build(problem.Source, order, wishes, keepStarts: true);
    }

    /// <summary>How far apart two plans are in time. Which of two like machines does the work makes no difference.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double DistanceTo(Individual other)
    {
        var distance = 0.0;
        for (var operation = 0; operation < Order.Length; operation++)
        {
            distance += Math.Abs(Ends[operation] - other.Ends[operation]);
        }

        return distance;
    }

    [Conditional("DEBUG")]
    public void AssertCosts(FlatProblem problem, double fastCost)
    {
        var slowCost = problem.Source.Totals(ToSchedule(problem)).Objective * SimTime.TicksPerUnit;
        slowCost += problem.Price?.Of(problem, Modes, Starts) ?? 0;
        Debug.Assert(Math.Abs(slowCost - fastCost) <= 0.01 + (slowCost * 1e-9), "A fast evaluation differs from the timetable's.");
    }
}

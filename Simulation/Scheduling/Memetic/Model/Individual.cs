using System.Runtime.CompilerServices;
using PetNMA.Simulation.Timing;

namespace PetNMA.Simulation.Scheduling.Memetic.Model;

/// <summary>
/// A plan as the population holds it: a mode for each operation, and a list of the operations by start. Any list that
/// has each after those that lead to it is a valid plan, so nothing that works on lists can make a cycle.
/// </summary>
internal sealed class Individual
{
    /// <summary>Starts everything as early as the list allows. Keeps <paramref name="modes"/>. Making a held operation late costs infinity.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Individual(FlatProblem problem, ReadOnlySpan<int> order, int[] modes)
    {
        (Modes, Starts, Ends) = (modes, new long[order.Length], new long[order.Length]);
        Cost = problem.Time(order, modes, Starts, Ends) + (problem.Price?.Of(problem, modes, Starts) ?? 0);
        Order = problem.HasResources ? order.ToArray() : StableSort.By(Starts, order);
    }

    public int[] Order { get; }

    public int[] Modes { get; }

    public long[] Starts { get; }

    public long[] Ends { get; }

    public double Cost { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Individual From(FlatProblem problem, Schedule schedule)
    {
        var (order, modes, rank) = (new int[problem.Count], new int[problem.Count], 0);
        foreach (var step in schedule.Order)
        {
            if (problem.NumberOf[step + 1] is var operation && operation < problem.Count)
            {
                (order[rank++], modes[operation]) = (operation, problem.ModeOn(operation, schedule.Slots[step].Machine));
                modes[operation] = schedule.CrewOf(step) is [.., var last] ? problem.WithWorker(operation, modes[operation], last.Worker) : modes[operation];
            }
        }

        return new Individual(problem, order, modes);
    }

    /// <param name="starts">By operation, where the plan should wait; by default only held operations do.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Schedule ToSchedule(FlatProblem problem, long[]? starts = null)
    {
        var decoder = new ListDecoder(problem);
        decoder.Time(Order, Modes, starts, new long[Order.Length], new long[Order.Length]);
        return decoder.Timeline.Finish();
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
}

using System.Collections.Immutable;
using System.Runtime.InteropServices;

namespace PetNMA.Simulation.Scheduling;

/// <summary>
/// Gives times to an order of work, in one pass. This is the plain evaluator: what it says is what a plan costs, and
/// the searches' fast evaluations are checked against it.
/// </summary>
internal static class Timetable
{
    /// <summary>Keeps the plan's machines and order, and delays what must be delayed. Nothing starts earlier.</summary>
    public static Schedule RightShift(Problem problem, Schedule plan) =>
        Build(problem, plan.Order.AsSpan(), plan.Slots.AsSpan(), keepStarts: true);

    /// <summary>Keeps the plan's machines and order, and starts everything as early as it can.</summary>
    public static Schedule Compact(Problem problem, Schedule plan) =>
        Build(problem, plan.Order.AsSpan(), plan.Slots.AsSpan(), keepStarts: false);

    /// <summary>A whole schedule from a policy's choices for the open operations.</summary>
    /// <param name="order">Every open operation, each after its job's earlier ones. Fixed ones are passed over.</param>
    /// <param name="wishes">By operation number: its machine, and with <paramref name="keepStarts"/> its earliest start.</param>
    public static Schedule Build(Problem problem, ReadOnlySpan<int> order, ReadOnlySpan<Slot> wishes, bool keepStarts)
    {
        var shop = problem.Shop;
        var slots = new Slot[shop.Operations.Length];
        var wholeOrder = new int[slots.Length];
        var placed = 0;
        if (problem.Current is { } current)
        {
            foreach (var operation in current.Order)
            {
                if (!problem.IsOpen(operation))
                {
                    slots[operation] = current.Slots[operation];
                    wholeOrder[placed++] = operation;
                }
            }
        }

        var jobFreeAt = problem.JobFreeAt.ToArray();
        var machineFreeAt = problem.MachineFreeAt.ToArray();
        foreach (var operation in order)
        {
            if (problem.IsOpen(operation))
            {
                var job = shop.JobOf(operation);
                var (machine, wishedStart, _) = wishes[operation];
                var start = SimTime.Max(SimTime.Max(jobFreeAt[job], machineFreeAt[machine]), keepStarts ? wishedStart : SimTime.Zero);
                var end = jobFreeAt[job] = machineFreeAt[machine] = start + shop.Operations[operation].DurationOn(machine);
                slots[operation] = new Slot(machine, start, end);
                wholeOrder[placed++] = operation;
            }
        }

        return new Schedule(Freeze(slots), Freeze(wholeOrder));
    }

    private static ImmutableArray<T> Freeze<T>(T[] array) => ImmutableCollectionsMarshal.AsImmutableArray(array);
}

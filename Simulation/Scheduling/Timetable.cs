using PetNMA.Simulation.Shops;
using PetNMA.Simulation.Timing;

namespace PetNMA.Simulation.Scheduling;

/// <summary>
/// Gives times to an order of work, in one pass. This is the plain evaluator: what it says is what a plan costs, and
/// the searches' fast evaluations are checked against it.
/// </summary>
internal static class Timetable
{
    /// <summary>Keeps the plan's machines and order, and delays what must be delayed. Nothing starts earlier.</summary>
    public static Schedule RightShift(Problem problem, Schedule plan) =>
        problem.HasResources ? Retiming.RightShift(problem, plan) : Build(problem, plan.Order.AsSpan(), plan.Slots.AsSpan(), keepStarts: true);

    /// <summary>Keeps the plan's machines and order, and starts everything as early as it can.</summary>
    public static Schedule Compact(Problem problem, Schedule plan) =>
        problem.HasResources ? Retiming.Compact(problem, plan) : Build(problem, plan.Order.AsSpan(), plan.Slots.AsSpan(), keepStarts: false);

    /// <summary>The current plan, with the operations at the end of its order each on the machine where it ends first.</summary>
    public static Schedule AppendGreedily(Problem problem, Func<int, bool> isAppended)
    {
        var (plan, timeline) = (problem.Current!, problem.NewTimeline());
        if (problem.HasResources)
        {
            Retiming.Place(problem, timeline, plan, operation => !isAppended(operation), movesUp: false);
        }

        foreach (var operation in plan.Order.Where(operation => problem.IsOpen(operation) && (!problem.HasResources || isAppended(operation))))
        {
            timeline.Place(operation, isAppended(operation)
                ? problem.AlternativesOf(operation).Select(choice => timeline.Try(operation, choice.Machine)).MinBy(slot => slot.End)
                : timeline.Try(operation, plan.Slots[operation].Machine, plan.Slots[operation].Start));
        }

        return timeline.Finish();
    }

    /// <summary>A whole schedule from a policy's choices for the open operations.</summary>
    /// <param name="order">Every open operation, each after those that lead to it. Fixed ones are passed over.</param>
    /// <param name="wishes">By operation number: its machine, and with <paramref name="keepStarts"/> its earliest start.</param>
    public static Schedule Build(Problem problem, ReadOnlySpan<int> order, ReadOnlySpan<Slot> wishes, bool keepStarts)
    {
        var timeline = problem.NewTimeline();
        foreach (var operation in order)
        {
            if (problem.IsOpen(operation))
            {
                var (machine, start, _) = wishes[operation];
                timeline.Append(operation, new Alternative(machine, problem.Net.Duration(operation, machine)), keepStarts ? start : SimTime.Zero);
            }
        }

        return timeline.Finish();
    }
}

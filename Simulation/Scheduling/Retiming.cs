using PetNMA.Simulation.Timing;

namespace PetNMA.Simulation.Scheduling;

/// <summary>
/// Gives new times to a plan with workers, tools or loads, and keeps its machines, their order, its crews and its loads. A plan that
/// still holds comes back as it is.
/// </summary>
internal static class Retiming
{
    public static Schedule RightShift(Problem problem, Schedule plan)
    {
        var timeline = problem.NewTimeline();
        Place(problem, timeline, plan, _ => true, movesUp: false);
        return timeline.Finish();
    }

    /// <summary>Each operation moves up while all others keep their workers and tools, so none gets later by it.</summary>
    public static Schedule Compact(Problem problem, Schedule plan)
    {
        for (plan = RightShift(problem, plan); ;)
        {
            var timeline = (problem with { Current = plan }).NewTimeline();
            timeline.Reserve(plan, plan.Order.Where(problem.IsOpen));
            Place(problem, timeline, plan, _ => true, movesUp: true);
            var (gains, loses) = (false, false);
            for (var operation = 0; operation < plan.Slots.Length; operation++)
            {
                var (old, now) = (plan.Slots[operation], timeline.Slots[operation]);
                (gains, loses) = (gains || now.End < old.End, loses || now.End > old.End);
            }

            if (!gains || loses)
            {
                return plan;
            }

            plan = timeline.Finish();
        }
    }

    /// <summary>Places some of the open operations by their starts, and each load as one.</summary>
    /// <param name="takes">Holds for all that lead to one that it holds for.</param>
    public static void Place(Problem problem, Timeline timeline, Schedule plan, Func<int, bool> takes, bool movesUp)
    {
        var (shop, isPlaced) = (problem.Shop, new bool[plan.Slots.Length]);
        var (order, nextOnMachine) = ByStart(problem, plan, takes);
        foreach (var operation in order.Where(operation => !isPlaced[operation]))
        {
            var slot = plan.Slots[operation];
            if (shop.Machines[slot.Machine].Batch is null)
            {
                timeline.Retime(operation, plan, movesUp);
                isPlaced[operation] = true;
                continue;
            }

            List<int> load = [operation];
            for (var other = nextOnMachine[operation]; other != Timeline.None && plan.Slots[other] == slot && IsAvailable(other); other = nextOnMachine[other])
            {
                load.Add(other);
            }

            var ready = load.Max(member => timeline.ArrivalAt(member, slot.Machine));
            foreach (var member in load.OrderByDescending(member => shop.Operations[member].DurationOn(slot.Machine)))
            {
                timeline.Retime(member, plan, movesUp, ready);
                isPlaced[member] = true;
            }
        }

        bool IsAvailable(int operation) => shop.Precedence.LinksTo(operation).ToArray().All(link => problem.Start.Holds(link) || isPlaced[link.From]);
    }

    /// <summary>A caller may have changed the order and left the times, so none counts as earlier than what it follows.</summary>
    private static (int[] Order, int[] NextOnMachine) ByStart(Problem problem, Schedule plan, Func<int, bool> takes)
    {
        var (shop, order) = (problem.Shop, plan.Order.Where(operation => problem.IsOpen(operation) && takes(operation)).ToArray());
        var (starts, next, last) = (new SimTime[plan.Slots.Length], new int[plan.Slots.Length], new int[shop.Machines.Length]);
        Array.Fill(last, Timeline.None);
        foreach (var operation in order)
        {
            var (machine, start, _) = plan.Slots[operation];
            foreach (var link in shop.Precedence.LinksTo(operation))
            {
                start = problem.Start.Holds(link) ? start : SimTime.Max(start, starts[link.From]);
            }

            if (last[machine] != Timeline.None && !shop.Machines[machine].IsUnlimited)
            {
                (start, next[last[machine]]) = (SimTime.Max(start, starts[last[machine]]), operation);
            }

            (starts[operation], next[operation], last[machine]) = (start, Timeline.None, operation);
        }

        return ([.. order.OrderBy(operation => starts[operation])], next);
    }
}

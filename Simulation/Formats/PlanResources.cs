using System.Collections.Immutable;
using PetNMA.Simulation.Shops;
using PetNMA.Simulation.Timing;

namespace PetNMA.Simulation.Formats;

/// <summary>Holds a user's plan to the rules for workers, tools, loads and begun work, and says in words where it breaks one.</summary>
internal static class PlanResources
{
    /// <param name="plan">Its routes are sound. An unattended setup is taken as done just in time.</param>
    /// <param name="report">Takes the first operation that cannot be done as planned, and the cause.</param>
    public static Schedule Check(Shop shop, Schedule plan, Action<int, string> report)
    {
        var start = StartState.Of(shop);
        var running = start.Begun.Select(begun => begun.Operation).ToHashSet();
        var timeline = new Timeline(shop, start with { Begun = [] });

        // The longest of a load opens it, and running work is first on its machine also where others take no time.
        var order = plan.Order.OrderBy(operation => (plan.Slots[operation].Start, plan.Slots[operation].End, !running.Contains(operation)))
            .ThenByDescending(operation =>
                plan.Slots[operation] is var slot && slot.End > slot.Start ? shop.Operations[operation].DurationOn(slot.Machine) : default);
        var (first, slots) = (new Dictionary<int, Slot>(), plan.Slots.ToBuilder());
        foreach (var operation in order)
        {
            var (slot, crew) = (plan.Slots[operation], plan.CrewOf(operation));
            first.TryAdd(slot.Machine, slot);
            var cause = Misplaced(shop, operation, slot, first[slot.Machine]) ?? Unstaffed(shop, timeline, operation, slot, crew);
            if (cause is null)
            {
                var (free, setup) = (timeline.MachineFreeAt(slot.Machine), timeline.SetupFor(operation, slot.Machine));
                timeline.Retime(operation, plan, movesUp: false);
                slots[operation] = timeline.Slots[operation];
                cause = Moved(shop, operation, slot, slots[operation], free, setup);
            }

            if (cause is not null)
            {
                report(operation, cause);
                return plan;
            }
        }

        return plan with { Slots = slots.DrainToImmutable(), Order = [.. timeline.Order] };
    }

    private static string? Misplaced(Shop shop, int operation, Slot slot, Slot first) =>
        shop.Operations[operation].RunningOn is { } machine && (slot.Machine != machine || (slot != first && !shop.Machines[machine].IsUnlimited))
            ? $"is running on {UserText.Quote(shop.Machines[machine].Id)} at the start, and must come first there"
            : null;

    private static string? Unstaffed(Shop shop, Timeline timeline, int operation, Slot slot, ImmutableArray<Turn> crew)
    {
        var setup = timeline.SetupFor(operation, slot.Machine);
        return shop.AttendanceOf(operation, slot.Machine) == Attendance.Never
            ? crew.IsEmpty ? null : $"has a crew, but {UserText.Quote(shop.Machines[slot.Machine].Id)} is not attended"
            : timeline.Check(operation, slot, crew) switch
            {
                CrewFault.Unable => "has a worker who cannot do it",
                CrewFault.OutOfHours => "has a turn outside the hours of its worker or its machine",
                CrewFault.Busy => "has a worker who is at another machine at that time",
                CrewFault.OutsideItsTime => "has turns that overlap, or lie outside the time for which it is attended",
                CrewFault.WalksAway => "has a worker who leaves it before their hours end or the machine closes",
                CrewFault.WrongSetup => $"needs its \"crew\" for a setup of {setup} before its start",
                CrewFault.WrongRun => $"does not run for its time from {slot.Start} to {slot.End}, by its \"crew\" and its machine's hours",
                _ => null,
            };
    }

    private static string? Moved(Shop shop, int operation, Slot planned, Slot timed, SimTime free, SimTime setup)
    {
        var (machine, step) = (shop.Machines[planned.Machine], shop.Operations[operation]);
        var starts = $"starts on {UserText.Quote(machine.Id)} at {planned.Start}";
        return (timed.Start, timed.End) == (planned.Start, planned.End) ? null
            : timed.Start == planned.Start ? $"{starts}, so it ends at {timed.End}, not at {planned.End}"
            : step.Release > planned.Start ? $"{starts}, before its release at {step.Release}"
            : free > planned.Start && machine.Batch is not null
                ? $"{starts}, but is of another family than the load that ends at {free}, is too large for it, or has other times"
            : free > planned.SetupStart ? $"{starts}, and overlaps other work there, which ends at {free}"
            : machine.Calendar.EndOf(free, setup) > planned.Start ? $"{starts}, before its setup of {setup} is done"
            : step.Tools.IsEmpty ? $"{starts}, but cannot start before {timed.Start}"
            : $"{starts}, while others hold the tools that it needs";
    }
}

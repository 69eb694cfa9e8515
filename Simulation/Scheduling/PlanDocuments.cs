using PetNMA.Shared.Plans;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Scheduling;

/// <summary>Turns schedules on indices into plans that name things by id.</summary>
internal static class PlanDocuments
{
    public static Plan ToPlan(this Schedule schedule, Shop shop, Objective objective, TimeSpan elapsed)
    {
        var totals = objective.Totals(shop, schedule);
        return new Plan
        {
            Makespan = totals.Makespan,
            TotalWeightedTardiness = totals.TotalWeightedTardiness,
            Objective = totals.Objective,
            ElapsedMs = Milliseconds(elapsed),
            Operations = [.. schedule.Slots.Select((slot, operation) => slot.ToOperation(shop, operation))],
        };
    }

    public static PlannedOperation ToOperation(this Slot slot, Shop shop, int operation) =>
        new(shop.Jobs[shop.JobOf(operation)].Id, shop.IndexOf(operation), shop.Machines[slot.Machine].Id, slot.Start.Units, slot.End.Units);

    public static double Milliseconds(TimeSpan elapsed) => Math.Round(elapsed.TotalMilliseconds, 1);
}

using System.Collections.Immutable;
using PetNMA.Shared.Plans;
using PetNMA.Simulation.Calendars;
using PetNMA.Simulation.Objectives;
using PetNMA.Simulation.Shops;
using PetNMA.Simulation.Timing;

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
            Operations = [.. schedule.Slots.Select((slot, operation) => slot.ToOperation(shop, operation, crew: schedule.CrewOf(operation)))],
        };
    }

    /// <param name="outages">The repairs that the operation waited out, in order, if it resumed.</param>
    public static PlannedOperation ToOperation(
        this Slot slot, Shop shop, int operation, IReadOnlyList<Interval>? outages = null, ImmutableArray<Turn> crew = default) =>
        new(shop.Jobs[shop.JobOf(operation)].Id, shop.IndexOf(operation), shop.Machines[slot.Machine].Id, slot.Start.Units, slot.End.Units)
        {
            SetupStart = slot.SetupLead > SimTime.Zero ? slot.SetupStart.Units : null,
            Segments = !shop.Uses(ShopFeatures.Calendars) && outages is null ? null
                : Pieces(slot, shop.Machines[slot.Machine].Calendar, [.. outages ?? [], .. Unattended(slot, shop, operation, crew)]),
            Crew = crew.IsDefaultOrEmpty ? null : [.. crew.Select(turn => new CrewTurn(shop.Workers[turn.Worker].Id, turn.Start.Units, turn.End.Units))],
        };

    public static double Milliseconds(TimeSpan elapsed) => Math.Round(elapsed.TotalMilliseconds, 1);

    /// <summary>The pauses of a run in which it waits for its next worker.</summary>
    private static IEnumerable<Interval> Unattended(Slot slot, Shop shop, int operation, ImmutableArray<Turn> crew) =>
        crew.IsDefaultOrEmpty || shop.AttendanceOf(operation, slot.Machine) != Attendance.Always
            ? []
            : crew.Zip(crew.Skip(1), (turn, next) => new Interval(turn.End, next.Start)).Where(pause => pause.End > pause.Start && pause.End > slot.Start);

    /// <summary>Null for work in one piece.</summary>
    private static List<Period>? Pieces(Slot slot, Calendar calendar, IReadOnlyList<Interval> outages)
    {
        var pauses = calendar.Breaks(slot.Start, slot.End).Concat(outages).OrderBy(pause => pause.Start).ToList();
        return pauses.Count == 0 || slot.End == slot.Start
            ? null
            : Pauses.Cut(slot.Start.Units, slot.End.Units, pauses.Select(pause => new Period(pause.Start.Units, pause.End.Units)));
    }
}

using PetNMA.Simulation.Timing;

namespace PetNMA.Simulation.Runs.Resources;

internal static class RunPlans
{
    /// <summary>The plan with an operation's end, and with this crew for its run. That of its setup stays.</summary>
    public static Schedule WithRun(this Schedule plan, int operation, SimTime end, Crew? crew)
    {
        plan = plan.WithEnd(operation, end);
        if (crew is null)
        {
            return plan;
        }

        var (start, was) = (plan.Slots[operation].Start, plan.CrewOf(operation));
        var turns = Crew.Join(Turn.Within(was, plan.Slots[operation].SetupStart, start), Turn.Within(crew.Turns, start, end));
        return turns.SequenceEqual(was) ? plan
            : plan with { Crews = (plan.Crews.IsEmpty ? [.. plan.Slots.Select(_ => was)] : plan.Crews).SetItem(operation, turns) };
    }

    public static bool HasOtherCrews(this Schedule plan, Schedule old) =>
        !(plan.Crews.IsEmpty && old.Crews.IsEmpty) && plan.Order.Any(operation => plan.HasOtherCrew(old, operation));

    public static bool HasOtherCrew(this Schedule plan, Schedule old, int operation) =>
        !(plan.Crews.IsEmpty && old.Crews.IsEmpty) && !plan.CrewOf(operation).AsSpan().SequenceEqual(old.CrewOf(operation).AsSpan());
}

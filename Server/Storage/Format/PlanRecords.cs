using PetNMA.Shared.Runs;
using PetNMA.Simulation;
using PetNMA.Simulation.Scheduling;
using PetNMA.Simulation.Timing;

namespace PetNMA.Server.Storage.Format;

/// <param name="Slots">Plans are most of what is stored, so a slot is four bare numbers: machine, start, end and setup lead.</param>
internal sealed record PlanRecord(long[][] Slots, int[] Order)
{
    public static PlanRecord Of(Schedule plan) =>
        new([.. plan.Slots.Select(slot => new[] { slot.Machine, slot.Start.Ticks, slot.End.Ticks, slot.SetupLead.Ticks })], [.. plan.Order]);

    public Schedule ToEngine() =>
        new([.. Slots.Select(slot => new Slot((int)slot[0], new(slot[1]), new(slot[2])) { SetupLead = new SimTime(slot[3]) })], [.. Order]);
}

/// <summary>A search's answer.</summary>
/// <param name="Basis">Absent for a plan that was chosen by its objective at the planned times.</param>
internal sealed record ResultRecord(PlanRecord Schedule, bool Optimal, IReadOnlyList<SearchPoint>? Trace, long Steps, TimeSpan Elapsed, string? Basis = null)
{
    public static ResultRecord Of(SearchResult result) => new(
        PlanRecord.Of(result.Schedule),
        result.Optimal,
        result.Trace,
        result.Steps,
        result.Elapsed,
        result.Basis switch { PlanBasis.Sequenced => "sequenced", PlanBasis.Dispatched => "dispatched", _ => null });

    public SearchResult ToEngine() => new(Schedule.ToEngine())
    {
        Optimal = Optimal,
        Trace = Trace ?? [],
        Steps = Steps,
        Elapsed = Elapsed,
        Basis = Basis switch { "sequenced" => PlanBasis.Sequenced, "dispatched" => PlanBasis.Dispatched, _ => PlanBasis.Exact },
    };
}

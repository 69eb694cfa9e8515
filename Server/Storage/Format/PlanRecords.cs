using System.Collections.Immutable;
using PetNMA.Shared.Runs;
using PetNMA.Simulation;
using PetNMA.Simulation.Scheduling;
using PetNMA.Simulation.Timing;

namespace PetNMA.Server.Storage.Format;

/// <param name="Slots">Plans are most of what is stored, so a slot is four bare numbers: machine, start, end and setup lead.</param>
internal sealed record PlanRecord(long[][] Slots, int[] Order)
{
    /// <summary>By operation, if the shop has workers.</summary>
    public long[][][]? Crews { get; init; }

    public static PlanRecord Of(Schedule plan) =>
        new([.. plan.Slots.Select(slot => new[] { slot.Machine, slot.Start.Ticks, slot.End.Ticks, slot.SetupLead.Ticks })], [.. plan.Order])
        {
            Crews = plan.Crews.IsEmpty ? null : [.. plan.Crews.Select((_, operation) => TurnsOf(plan.CrewOf(operation)))],
        };

    public Schedule ToEngine() =>
        new([.. Slots.Select(slot => new Slot((int)slot[0], new(slot[1]), new(slot[2])) { SetupLead = new SimTime(slot[3]) })], [.. Order])
        {
            Crews = [.. Crews?.Select(ToTurns) ?? []],
        };

    /// <summary>A turn is three bare numbers: worker, start and end.</summary>
    public static long[][] TurnsOf(ImmutableArray<Turn> turns) => [.. turns.Select(turn => new[] { turn.Worker, turn.Start.Ticks, turn.End.Ticks })];

    public static ImmutableArray<Turn> ToTurns(long[][] turns) => [.. turns.Select(turn => new Turn((int)turn[0], new(turn[1]), new(turn[2])))];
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

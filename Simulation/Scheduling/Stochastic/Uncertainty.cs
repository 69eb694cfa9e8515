using System.Collections.Immutable;
using PetNMA.Shared.Runs;
using PetNMA.Simulation.Failures;

namespace PetNMA.Simulation.Scheduling.Stochastic;

/// <summary>What a planner knows of how the floor will depart from a plan. It holds nothing that a run has drawn in secret.</summary>
internal sealed record Uncertainty(SimTime Now)
{
    /// <summary>By machine: the share of the time that it is expected to be down.</summary>
    public required ImmutableArray<double> Downtime { get; init; }

    public ImmutableArray<Underway> Underway { get; init; } = [];

    /// <summary>All that starts before this instant is fixed.</summary>
    public SimTime HeldUntil { get; init; }

    /// <summary>Orders come that nobody has announced.</summary>
    public bool HasArrivals { get; init; }

    /// <summary>It follows a real floor, which will get such orders even if it has had none yet.</summary>
    public bool IsRealFloor { get; init; }

    public Steadiness Steadiness { get; init; }

    /// <summary>The plan in force was dispatched, and not sequenced by the search.</summary>
    public bool IsDispatched { get; init; }

    /// <summary>Nothing has happened but the usual scatter of times.</summary>
    public bool IsRoutine { get; init; }

    /// <summary>Machines start their next work without waiting for the search, so it must be chosen before they are free.</summary>
    public bool ChoosesAhead { get; init; }
}

/// <summary>Work or a repair whose end is not known.</summary>
/// <param name="Operation">-1 for a repair.</param>
/// <param name="Time">Of the whole.</param>
internal readonly record struct Underway(int Machine, int Operation, LogNormalTime Time, SimTime Elapsed);

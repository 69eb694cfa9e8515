using System.Collections.Immutable;

namespace PetNMA.Simulation.Timing;

/// <summary>A stretch without a pause in which one worker attends an operation: its setup, its run, or the one and then the other.</summary>
internal readonly record struct Turn(int Worker, SimTime Start, SimTime End)
{
    /// <summary>The parts of the turns that lie in a span.</summary>
    public static ImmutableArray<Turn> Within(ImmutableArray<Turn> turns, SimTime from, SimTime until) =>
    [
        .. turns.Select(turn => turn with { Start = SimTime.Max(turn.Start, from), End = SimTime.Min(turn.End, until) }).Where(turn => turn.End > turn.Start),
    ];
}

using System.Collections.Immutable;
using PetNMA.Simulation.Calendars;
using PetNMA.Simulation.Timing;

namespace PetNMA.Simulation.Runs.Resources;

/// <summary>Who attends one setup, or one operation's run, from its beginning to its expected end.</summary>
internal sealed class Crew(ImmutableArray<Turn> turns)
{
    public ImmutableArray<Turn> Turns => turns;

    public SimTime End => turns.IsEmpty ? SimTime.Zero : turns[^1].End;

    /// <summary>When the work goes on. After the last turn it always does, so that an overrun which nobody expects yet has a length.</summary>
    public Calendar Hours => field ??=
        new Calendar(null, [.. turns.Select((turn, position) => new Interval(position == 0 ? SimTime.Zero : turns[position - 1].End, turn.Start))]);

    /// <summary>One list after the other. A worker who simply goes on has one turn.</summary>
    public static ImmutableArray<Turn> Join(ImmutableArray<Turn> first, ImmutableArray<Turn> then) =>
        first is [.. var earlier, var last] && then is [var next, .. var later] && (last.Worker, last.End) == (next.Worker, next.Start)
            ? [.. earlier, last with { End = next.End }, .. later]
            : first.AddRange(then);

    /// <summary>The turn under way at an instant, or else the next.</summary>
    public static Turn? From(ImmutableArray<Turn> turns, SimTime instant)
    {
        foreach (var turn in turns)
        {
            if (turn.End > instant)
            {
                return turn;
            }
        }

        return null;
    }
}

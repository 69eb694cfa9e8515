using PetNMA.Shared.Plans;

namespace PetNMA.Simulation.Calendars;

internal static class Pauses
{
    /// <summary>The pieces of a stretch that its pauses leave.</summary>
    /// <param name="pauses">In the order of their starts. They may overlap, and lie outside the stretch.</param>
    public static List<Period> Cut(double start, double end, IEnumerable<Period> pauses)
    {
        var (pieces, from) = (new List<Period>(), start);
        foreach (var pause in pauses.Append(new Period(end, end)))
        {
            if (Math.Min(pause.Start, end) is var until && until > from)
            {
                pieces.Add(new Period(from, until));
            }

            from = Math.Max(from, pause.End);
        }

        return pieces;
    }
}

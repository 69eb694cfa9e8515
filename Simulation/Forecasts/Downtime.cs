using PetNMA.Shared.Forecasts;
using PetNMA.Simulation.Calendars;
using PetNMA.Simulation.Runs;

namespace PetNMA.Simulation.Forecasts;

/// <summary>When one machine could not work, or is expected not to: its repairs, its stops and its breaks.</summary>
internal sealed class Downtime
{
    private readonly Calendar calendar;
    private readonly Calendar stops;
    private readonly Calendar repairs;

    public Downtime(Run run, int machine)
    {
        var about = run.Shop.Machines[machine];
        (calendar, stops) = (about.Calendar, new Calendar(null, about.Calendar.Stops));
        repairs = new Calendar(null,
        [
            .. run.FaultLog.Faults.Where(fault => fault.Machine == about.Id).Select(fault =>
                new Interval(SimTime.FromUnits(fault.At), fault.Repair is { } repair ? SimTime.FromUnits(fault.At + repair) : run.Floor[machine].ExpectedEnd)),
        ]);
    }

    /// <summary>Cuts a span into what the machine was kept from working by, and the rest, which gets the given kind.</summary>
    public IEnumerable<(LinkKind Kind, Interval Span)> Split(Interval span, LinkKind kind) =>
        Cut(span, calendar).SelectMany(part => part.IsClosed
            ? Cut(part.Span, stops).Select(closed => (closed.IsClosed ? LinkKind.Stop : LinkKind.Break, closed.Span))
            : Cut(part.Span, repairs).Select(open => (open.IsClosed ? LinkKind.Repair : kind, open.Span)));

    private static IEnumerable<(bool IsClosed, Interval Span)> Cut(Interval span, Calendar by)
    {
        var from = span.Start;
        foreach (var closed in span.End > span.Start ? by.Breaks(span.Start, span.End) : [])
        {
            if (closed.Start > from)
            {
                yield return (false, new Interval(from, closed.Start));
            }

            yield return (true, new Interval(SimTime.Max(from, closed.Start), from = SimTime.Min(span.End, closed.End)));
        }

        if (from < span.End || span.Start == span.End)
        {
            yield return (false, new Interval(from, span.End));
        }
    }
}

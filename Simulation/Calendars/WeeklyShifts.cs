using System.Collections.Immutable;

namespace PetNMA.Simulation.Calendars;

/// <param name="From">The clock time, after midnight of its day.</param>
/// <param name="To">Later than <paramref name="From"/>, and past 24 hours for a shift that runs into the next day.</param>
internal readonly record struct Shift(DayOfWeek Day, TimeSpan From, TimeSpan To);

/// <summary>The shifts of every week, by the clock on the shop's wall. There is at least one.</summary>
internal sealed record WeeklyShifts(ImmutableArray<Shift> Shifts, Epoch Epoch)
{
    /// <summary>Shifts that begin on these dates do not happen.</summary>
    public ImmutableHashSet<DateOnly> Holidays { get; init; } = [];

    /// <summary>Windows that are open beside the shifts, in any order.</summary>
    public ImmutableArray<Interval> Overtime { get; init; } = [];

    /// <summary>The gaps between shifts, in order, up to the end of so many days. Gives the instant to which they are complete.</summary>
    public SimTime AddBreaks(int days, List<Interval> breaks)
    {
        var firstDay = Epoch.ClockAt(SimTime.Zero)!.Value.Date;
        var byDay = Shifts.OrderBy(shift => shift.From).ToLookup(shift => shift.Day);
        var (openUntil, overtime) = (SimTime.Zero, new Queue<Interval>(Overtime.OrderBy(window => window.Start)));
        for (var day = firstDay.AddDays(-1); day < firstDay.AddDays(days); day = day.AddDays(1))
        {
            foreach (var shift in Holidays.Contains(DateOnly.FromDateTime(day)) ? [] : byDay[day.DayOfWeek])
            {
                var (from, to) = (Epoch.TimeOf(day + shift.From), Epoch.TimeOf(day + shift.To));
                while (overtime.TryPeek(out var window) && window.Start <= from)
                {
                    Open(overtime.Dequeue());
                }

                Open(new Interval(from, to));
            }
        }

        return openUntil;

        void Open(Interval window)
        {
            if (window.End > window.Start)
            {
                if (window.Start > openUntil)
                {
                    breaks.Add(new Interval(openUntil, window.Start));
                }

                openUntil = SimTime.Max(openUntil, window.End);
            }
        }
    }
}

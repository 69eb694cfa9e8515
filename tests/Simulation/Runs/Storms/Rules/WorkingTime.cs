using System.Globalization;
using PetNMA.Shared.Shops;

namespace PetNMA.Simulation.Tests.Runs.Storms.Rules;

/// <summary>When a machine can work, as a plain list of open stretches in order.</summary>
internal sealed class WorkingTime(IReadOnlyList<(decimal From, decimal To)> open)
{
    private const decimal EndOfTime = 1e12m;

    /// <summary>For a shop that counts in hours, and whose shifts neither overlap nor change while the clocks do.</summary>
    public static WorkingTime OfShifts(ShopDocument shop, MachineDocument machine, double horizon)
    {
        if ((machine.Shifts ?? shop.Shifts) is not [_, ..] shifts)
        {
            return new([(0, EndOfTime)]);
        }

        var (zone, start) = (TimeZoneInfo.FindSystemTimeZoneById(shop.TimeZone ?? "UTC"), DateTime.Parse(shop.Start!, CultureInfo.InvariantCulture));
        return new(
        [
            .. from day in Enumerable.Range(-1, ((int)horizon / 24) + 16).Select(days => start.Date.AddDays(days))
               from shift in shifts
               where shift.Days.Contains(day.DayOfWeek.ToString()[..3], StringComparer.OrdinalIgnoreCase)
               let begin = day + TimeSpan.Parse(shift.From, CultureInfo.InvariantCulture)
               let end = day + TimeSpan.Parse(shift.To, CultureInfo.InvariantCulture)
               orderby begin
               select (Hours(begin), Hours(end > begin ? end : end.AddDays(1))),
        ]);

        decimal Hours(DateTime local) => (decimal)(TimeZoneInfo.ConvertTimeToUtc(local, zone) - TimeZoneInfo.ConvertTimeToUtc(start, zone)).TotalHours;
    }

    public WorkingTime Without(StopDocument stop) => new(
    [
        .. open.SelectMany(stretch => new[] { stretch with { To = Math.Min(stretch.To, (decimal)stop.From) }, stretch with { From = Math.Max(stretch.From, (decimal)stop.To) } })
            .Where(stretch => stretch.To > stretch.From),
    ]);

    public bool IsOpen(decimal instant) => NextOpen(instant) == instant;

    public decimal NextOpen(decimal instant) => Math.Max(instant, open.First(stretch => stretch.To > instant).From);

    public decimal Work(double from, double to) => Work((decimal)from, (decimal)to);

    public decimal Work(decimal from, decimal to) =>
        open.TakeWhile(stretch => stretch.From < to).Where(stretch => stretch.To > from).Sum(stretch => Math.Max(0, Math.Min(to, stretch.To) - Math.Max(from, stretch.From)));

    public decimal EndOf(decimal start, decimal work)
    {
        foreach (var (from, to) in open.Where(stretch => stretch.To > start).TakeWhile(_ => work > 0))
        {
            var part = Math.Min(work, to - Math.Max(from, start));
            (start, work) = (Math.Max(from, start) + part, work - part);
        }

        return start;
    }
}

using System.Collections.Immutable;
using System.Globalization;
using PetNMA.Shared.Shops;
using PetNMA.Simulation.Calendars;
using Calendar = PetNMA.Simulation.Calendars.Calendar;

namespace PetNMA.Simulation.Shops;

/// <summary>
/// Turns a shop's start, shifts, stops, overtime and holidays into calendars. Machines and workers with nothing of their own share the shop's.
/// </summary>
internal sealed class CalendarValidator
{
    // In the order of DayOfWeek.
    private static readonly string[] Days = ["sun", "mon", "tue", "wed", "thu", "fri", "sat"];

    private readonly ShopCheck check;
    private readonly ImmutableArray<Shift> shopShifts;
    private readonly ImmutableArray<Interval> shopStops;
    private readonly ImmutableArray<Interval> shopOvertime;
    private readonly ImmutableHashSet<DateOnly> holidays;
    private readonly Calendar shopCalendar;
    private int entries;

    public CalendarValidator(ShopCheck check)
    {
        this.check = check;
        var document = check.Document;
        Epoch = ShopDates.EpochOf(document.Start, document.TimeZone, document.TimeUnit);
        CheckStart(document);
        (shopShifts, shopStops) = (Shifts(document.Shifts, owner: default), Windows(document.Stops, new(Field: "stops")));
        (shopOvertime, holidays) = (Windows(document.Overtime, new(Field: "overtime")), Holidays(document));
        shopCalendar = Build(shopShifts, shopStops, shopOvertime, owner: default);
    }

    public Epoch? Epoch { get; }

    /// <param name="owner">A machine or a worker.</param>
    public Calendar Of(ShopPlace owner, IReadOnlyList<ShiftDocument>? shifts, IReadOnlyList<StopDocument>? stops, IReadOnlyList<StopDocument>? overtime) =>
        (shifts, stops, overtime) is (null, null or [], null or []) ? shopCalendar : Build(
            shifts is null ? shopShifts : Shifts(shifts, owner),
            [.. shopStops, .. Windows(stops, owner with { Field = "stops" })],
            [.. shopOvertime, .. Windows(overtime, owner with { Field = "overtime" })],
            owner);

    private ImmutableHashSet<DateOnly> Holidays(ShopDocument document)
    {
        var list = new ShopPlace(Field: "holidays");
        check.Report(list, document is { Holidays: [_, ..], Start: null } ? $"holidays need the shop's \"start\", such as {ShopDates.Example}" : null);
        return [.. check.Bounded(list, document.Holidays, "holidays", ShopLimits.Holidays).Select((text, item) =>
        {
            var valid = DateOnly.TryParseExact(text, "yyyy-MM-dd", CultureInfo.InvariantCulture, DateTimeStyles.None, out var day);
            check.Report(list with { Item = item }, valid ? null : $"{UserText.Quote(text)} is not a date in the form 2026-04-03");
            return day;
        })];
    }

    private void CheckStart(ShopDocument document)
    {
        var zone = ShopDates.FindZone(document.TimeZone);
        if (zone is null)
        {
            var near = UserText.Nearest(document.TimeZone!, TimeZoneInfo.GetSystemTimeZones(skipSorting: true).Select(known => known.Id));
            var advice = near is null ? "give an IANA name such as Europe/Berlin, or UTC" : $"did you mean {UserText.Quote(near)}?";
            check.Report(new(Field: "timeZone"), $"unknown time zone {UserText.Quote(document.TimeZone)}; {advice}");
        }

        if (document.Start is { } start)
        {
            check.Report(new(Field: "start"), ShopDates.Parse(start, zone ?? TimeZoneInfo.Utc) switch
            {
                null => ShopDates.NoDate(start),
                { Offset.Ticks: not 0 } when document.TimeZone is null =>
                    "has an offset, which does not tell when the clocks change; name the time zone too, such as Europe/Berlin",
                _ => null,
            });
        }
    }

    private Calendar Build(ImmutableArray<Shift> shifts, ImmutableArray<Interval> stops, ImmutableArray<Interval> overtime, ShopPlace owner)
    {
        entries += shifts.Length + stops.Length + overtime.Length;
        return entries > ShopLimits.CalendarEntries
            ? throw check.TooMany(owner, "weekly shifts and stops, counted for each machine that has its own and each such worker", ShopLimits.CalendarEntries)
            : check.Errors.Count > 0 || (shifts.IsEmpty && stops.IsEmpty) ? Calendar.Always
            : new Calendar(shifts.IsEmpty ? null : new WeeklyShifts(shifts, Epoch!) { Holidays = holidays, Overtime = overtime }, stops);
    }

    private ImmutableArray<Shift> Shifts(IReadOnlyList<ShiftDocument>? given, ShopPlace owner)
    {
        var list = owner with { Field = "shifts" };
        check.Report(list, given is [_, ..] && check.Document.Start is null
            ? $"shifts need the shop's \"start\", such as {ShopDates.Example}, to tell the day and hour of time 0" : null);
        var shifts = new List<Shift>();
        foreach (var (item, shift) in check.Bounded(list, given, "shifts", ShopLimits.Shifts).Index())
        {
            var place = list with { Item = item };
            var (from, to) = (Clock(shift.From, place with { Part = "from" }), Clock(shift.To, place with { Part = "to" }));
            check.Report(place with { Part = "from" }, from.Days == 1 ? "is the end of the day; write 00:00 and the next day" : null);
            place = place with { Part = "days" };
            check.Report(place, shift.Days.Count == 0 ? "is empty; name the days on which the shift begins" : null);
            foreach (var (day, times) in check.Bounded(place, shift.Days, "days", Days.Length).CountBy(day => day))
            {
                check.Report(
                    place,
                    !Days.Contains(day) ? $"unknown day {UserText.Quote(day)}; list each one from mon, tue, wed, thu, fri, sat, sun"
                    : times > 1 ? $"{UserText.Quote(day)} is repeated"
                    : null);
                shifts.Add(new Shift((DayOfWeek)Array.IndexOf(Days, day), from, to > from ? to : to + TimeSpan.FromDays(1)));
            }
        }

        return [.. shifts];
    }

    private TimeSpan Clock(string text, ShopPlace place)
    {
        if (text == "24:00")
        {
            return TimeSpan.FromDays(1);
        }

        var valid = TimeOnly.TryParseExact(text, "H:mm", CultureInfo.InvariantCulture, DateTimeStyles.None, out var time);
        check.Report(place, valid ? null : $"{UserText.Quote(text)} is not a clock time from 00:00 to 24:00");
        return time.ToTimeSpan();
    }

    private ImmutableArray<Interval> Windows(IReadOnlyList<StopDocument>? given, ShopPlace list)
    {
        var stops = new List<Interval>();
        foreach (var (item, stop) in check.Bounded(list, given, list.Field == "stops" ? "stops" : "windows of overtime", ShopLimits.Stops).Index())
        {
            var place = list with { Item = item };
            var (from, to) = (check.Time(place with { Part = "from" }, stop.From), check.Time(place with { Part = "to" }, stop.To));
            check.Report(place, to < from && to >= SimTime.Zero ? $"ends at {to}, before it begins at {from}" : null);
            if (to > from)
            {
                stops.Add(new Interval(from, to));
            }
        }

        return [.. stops];
    }
}

using System.Collections.Immutable;
using System.Globalization;
using PetNMA.Shared.Shops;
using PetNMA.Simulation.Calendars;
using Calendar = PetNMA.Simulation.Calendars.Calendar;

namespace PetNMA.Simulation.Shops;

/// <summary>Turns a shop's start, shifts and stops into calendars. Machines with nothing of their own share the shop's.</summary>
internal sealed class CalendarValidator
{
    // In the order of DayOfWeek.
    private static readonly string[] Days = ["sun", "mon", "tue", "wed", "thu", "fri", "sat"];

    private readonly ShopCheck check;
    private readonly ImmutableArray<Shift> shopShifts;
    private readonly ImmutableArray<Interval> shopStops;
    private readonly Calendar shopCalendar;
    private int entries;

    public CalendarValidator(ShopCheck check)
    {
        this.check = check;
        var document = check.Document;
        Epoch = ShopDates.EpochOf(document.Start, document.TimeZone, document.TimeUnit);
        CheckStart(document);
        (shopShifts, shopStops) = (Shifts(document.Shifts, machine: null), Stops(document.Stops, machine: null));
        shopCalendar = Build(shopShifts, shopStops, machine: null);
    }

    public Epoch? Epoch { get; }

    public Calendar Of(int position) => check.Document.Machines[position] is var machine && machine is { Shifts: null, Stops: null or [] }
        ? shopCalendar
        : Build(machine.Shifts is null ? shopShifts : Shifts(machine.Shifts, position), [.. shopStops, .. Stops(machine.Stops, position)], position);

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
                { Offset.Ticks: not 0 } when document.TimeZone is null => "has an offset, which does not tell when the clocks change; name the time zone too, such as Europe/Berlin",
                _ => null,
            });
        }
    }

    private Calendar Build(ImmutableArray<Shift> shifts, ImmutableArray<Interval> stops, int? machine)
    {
        entries += shifts.Length + stops.Length;
        return entries > ShopLimits.CalendarEntries ? throw check.TooMany(new(Machine: machine), "weekly shifts and stops, counted for each machine that has its own", ShopLimits.CalendarEntries)
            : check.Errors.Count > 0 || (shifts.IsEmpty && stops.IsEmpty) ? Calendar.Always
            : new Calendar(shifts.IsEmpty ? null : new WeeklyShifts(shifts, Epoch!), stops);
    }

    private ImmutableArray<Shift> Shifts(IReadOnlyList<ShiftDocument>? given, int? machine)
    {
        var list = new ShopPlace(Machine: machine, Field: "shifts");
        check.Report(list, given is [_, ..] && check.Document.Start is null ? $"shifts need the shop's \"start\", such as {ShopDates.Example}, to tell the day and hour of time 0" : null);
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

    private ImmutableArray<Interval> Stops(IReadOnlyList<StopDocument>? given, int? machine)
    {
        var list = new ShopPlace(Machine: machine, Field: "stops");
        var stops = new List<Interval>();
        foreach (var (item, stop) in check.Bounded(list, given, "stops", ShopLimits.Stops).Index())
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

using PetNMA.Shared.Shops;
using PetNMA.Simulation.Calendars;
using PetNMA.Simulation.Tests.Runs;
using static PetNMA.Simulation.Tests.Sketch;

namespace PetNMA.Simulation.Tests.Calendars;

public class CalendarTests
{
    // With a tick of one hour, this is well past the first table of breaks and holds both changes of the clocks.
    private const int Ticks = 300 * 24;

    private static readonly TimeZoneInfo Berlin = TimeZoneInfo.FindSystemTimeZoneById("Europe/Berlin");

    [Fact]
    public void A_calendar_agrees_with_counting_tick_by_tick()
    {
        var random = new Random(1);
        for (var trial = 0; trial < 30; trial++)
        {
            var epoch = Epoch.AtLocal(new DateTime(2026, 2, 1).AddHours(random.Next(500)), Berlin, secondsPerUnit: 3600 * SimTime.TicksPerUnit);
            Shift[] shifts = [.. Enumerable.Range(0, random.Next(12)).Select(_ => random.Next(24)).Select(from =>
                new Shift((DayOfWeek)random.Next(7), TimeSpan.FromHours(from), TimeSpan.FromHours(from + random.Next(4, 25))))];
            Interval[] stops = [.. Enumerable.Range(0, random.Next(40)).Select(_ => random.Next(Ticks)).Select(from => new Interval(new(from), new(from + random.Next(1, 80))))];
            var calendar = new Calendar(shifts.Length == 0 ? null : new WeeklyShifts([.. shifts], epoch), [.. stops]);
            bool[] isOpen = [.. Enumerable.Range(0, 2 * Ticks).Select(tick => IsOnShift(shifts, epoch.Start.AddHours(tick)) && !stops.Any(stop => stop.Start.Ticks <= tick && tick < stop.End.Ticks))];

            for (var from = 0; from < Ticks; from += random.Next(1, 100))
            {
                var (start, work) = (new SimTime(from), random.Next(1, 20));
                int[] worked = [.. Enumerable.Range(from, Ticks).Where(tick => isOpen[tick]).Take(work)];
                var end = new SimTime(worked[^1] + 1);

                Assert.Equal((isOpen[from], new SimTime(worked[0]), end), (calendar.IsOpen(start), calendar.NextOpen(start), calendar.EndOf(start, new(work))));
                Assert.Equal((work, worked[0]), (calendar.WorkBetween(start, end).Ticks, calendar.LatestStart(end, new(work)).Ticks));
                Assert.Equal(
                    Enumerable.Range(from, (int)end.Ticks - from).Except(worked),
                    calendar.Breaks(start, end).SelectMany(pause => Enumerable.Range((int)pause.Start.Ticks, (int)(pause.End - pause.Start).Ticks)).Where(tick => tick >= from));
                var close = Array.IndexOf(isOpen, false, worked[0]);
                Assert.Equal(close < 0 ? SimTime.Never : new SimTime(close), calendar.NextClose(new(worked[0])));
            }
        }
    }

    // From 22:00 to 06:00 is 7 hours when the clocks go forward, and 9 when they go back. The day off after it has its usual 16.
    [Theory]
    [InlineData("2026-03-21T22:00", "M1:0-8+24-26")]
    [InlineData("2026-03-28T22:00", "M1:0-7+23-26")]
    [InlineData("2026-10-24T22:00", "M1:0-9+25-26")]
    public void A_night_shift_follows_the_clock_on_the_wall(string start, string tenHours)
    {
        ShiftDocument[] nights = [new(["sat", "sun"], "22:00", "06:00")];

        var rig = Rig.Of(Document("M1:10") with { TimeUnit = "h", Start = start, TimeZone = Berlin.Id, Shifts = nights }, "M1@0");

        Assert.Equal(tenHours, rig.WorkDone());
    }

    // On 29 March the clocks jump at 02:00, two hours after midnight. On 25 October 02:30 comes after 2.5 hours and after 3.5.
    [Theory]
    [InlineData(3, 29, 2)]
    [InlineData(10, 25, 2.5)]
    public void A_skipped_clock_time_means_the_jump_and_a_repeated_one_the_first(int month, int day, double hours)
    {
        var midnight = new DateTime(2026, month, day);

        Assert.Equal(At(hours), Epoch.AtLocal(midnight, Berlin, 3600).TimeOf(midnight.AddHours(2.5)));
    }

    private static bool IsOnShift(Shift[] shifts, DateTimeOffset instant)
    {
        var clock = TimeZoneInfo.ConvertTime(instant, Berlin).DateTime;
        return shifts.Length == 0 || shifts.Any(shift => new[] { clock.Date, clock.Date.AddDays(-1) }
            .Any(day => day.DayOfWeek == shift.Day && day + shift.From <= clock && clock < day + shift.To));
    }
}

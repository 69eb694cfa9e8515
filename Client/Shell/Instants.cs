using System.Globalization;
using PetNMA.Shared.Runs;
using PetNMA.Shared.Shops;

namespace PetNMA.Client.Shell;

/// <summary>
/// A run's instants as the pages write them: clock times in the shop's zone if it has a date, else plain numbers.
/// Two are equal while they write the same, so a steady component lists one among what it shows.
/// js/live/instants.js follows the same rules.
/// </summary>
public sealed record Instants
{
    /// <summary>Up to this many days from today, a weekday can mean only one date.</summary>
    private const int NearDays = 3;

    private readonly DateTimeOffset start;
    private readonly TimeZoneInfo? zone;
    private readonly DateTime? today;

    private Instants(string unit, DateTimeOffset? date, string? zoneName, double now)
    {
        Unit = unit;
        if (date is { } zero && zoneName is not null && TimeZoneInfo.TryFindSystemTimeZoneById(zoneName, out zone))
        {
            start = zero;
            today = ClockAt(now)?.Date;
        }
    }

    internal string Unit { get; }

    internal bool AreClockTimes => zone is not null;

    /// <summary>For a heading: "min" or "Europe/Berlin time".</summary>
    internal string Scale => zone is null ? Unit : $"{zone.Id} time";

    internal static Instants Of(RunSnapshot run) => new(run.TimeUnit, run.Start, run.TimeZone, run.Time);

    internal static Instants Of(RunSummary run) => new(run.TimeUnit, run.Start, run.TimeZone, run.Time);

    internal static Instants Of(ShopSummary shop) => new(shop.TimeUnit, shop.Start, shop.TimeZone, 0);

    internal static double SecondsIn(string unit) => unit switch { "s" => 1, "h" => 3600, _ => 60 };

    /// <summary>"12.5", or "14:05" today, "Tue 14:05" on a near day and "27 Oct 14:05" on any other.</summary>
    internal string Text(double time)
    {
        if (ClockAt(time) is not { } clock)
        {
            return Numbers.Short(time);
        }

        var day = Math.Abs((clock.Date - today)?.Days ?? int.MaxValue) switch
        {
            0 => "",
            <= NearDays => "ddd ",
            _ => clock.Year == today?.Year ? "d MMM " : "d MMM yyyy ",
        };

        // When the clocks go back an hour comes twice, and only its offset tells which is meant.
        var offset = zone!.IsAmbiguousTime(clock) ? clock.Offset.Minutes == 0 ? " 'UTC'z" : " 'UTC'zzz" : "";
        return clock.ToString($"{day}{(Unit == "s" ? "HH:mm:ss" : "HH:mm")}{offset}", CultureInfo.InvariantCulture);
    }

    /// <summary>"Tue 27 Oct 2026 14:05", for a reader who has no today to go by. Null without a date.</summary>
    internal string? InFull(double time) => ClockAt(time)?.ToString("ddd d MMM yyyy HH:mm", CultureInfo.InvariantCulture);

    /// <summary>As <see cref="Text"/>, and a plain number gets its unit.</summary>
    internal string WithUnit(double time) => ClockAt(time) is null ? Numbers.Time(time, Unit) : Text(time);

    /// <summary>Null for a shop without a date, and outside the years 1900 to 9000.</summary>
    internal DateTimeOffset? ClockAt(double time) =>
        zone is not null && time * SecondsIn(Unit) is var seconds && start.Year + (seconds / (365 * 86400)) is > 1900 and < 9000
            ? TimeZoneInfo.ConvertTime(start.AddSeconds(RoundedSeconds(seconds)), zone)
            : null;

    /// <summary>The run's time at a clock time of the shop. One that comes twice means the second. Null without a date.</summary>
    internal double? TimeOf(DateTime local) => zone is null
        ? null
        : (new DateTimeOffset(local.Ticks, zone.GetUtcOffset(new DateTime(local.Ticks))) - start).TotalSeconds / SecondsIn(Unit);

    // A thousandth of an hour is 3.6 s, so 14:20 may be held as 14:19:58.8.
    private double RoundedSeconds(double seconds) => Unit == "h" ? Math.Round(seconds / 5) * 5 : Math.Round(seconds, 3);
}

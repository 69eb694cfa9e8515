namespace PetNMA.Simulation.Calendars;

/// <summary>The date of a shop's time 0. Simulated time counts real seconds from it, so a day may have 23 or 25 hours.</summary>
internal sealed record Epoch(DateTimeOffset Start, TimeZoneInfo Zone, double SecondsPerUnit)
{
    public static Epoch AtLocal(DateTime start, TimeZoneInfo zone, double secondsPerUnit) => new(InstantOf(start, zone), zone, secondsPerUnit);

    /// <summary>Negative before the start.</summary>
    public SimTime TimeOf(DateTime local) => TimeOf(InstantOf(local, Zone));

    public SimTime TimeOf(DateTimeOffset instant) => SimTime.FromUnits((instant - Start).TotalSeconds / SecondsPerUnit);

    /// <summary>Null outside the years 1900 to 9000.</summary>
    public DateTimeOffset? ClockAt(SimTime time)
    {
        // A thousandth of an hour is 3.6 s, so 03:50 is held as 03:49:58.8. The pages round alike.
        var (seconds, grainMs) = (time.Units * SecondsPerUnit, SecondsPerUnit < 3600 ? 1 : 5000);
        return Start.Year + (seconds / (365 * 86400)) is > 1900 and < 9000
            ? TimeZoneInfo.ConvertTime(Start.AddMilliseconds(Math.Round(seconds * 1000 / grainMs) * grainMs), Zone)
            : null;
    }

    /// <summary>A clock time that comes twice means the first; one that the clocks skip means the instant when they jump.</summary>
    private static DateTimeOffset InstantOf(DateTime local, TimeZoneInfo zone)
    {
        local = DateTime.SpecifyKind(local, DateTimeKind.Unspecified);
        while (zone.IsInvalidTime(local))
        {
            local = local.AddTicks(TimeSpan.TicksPerMinute - (local.Ticks % TimeSpan.TicksPerMinute));
        }

        return new DateTimeOffset(local, zone.IsAmbiguousTime(local) ? zone.GetAmbiguousTimeOffsets(local).Max() : zone.GetUtcOffset(local));
    }
}

using System.Globalization;
using PetNMA.Simulation.Calendars;

namespace PetNMA.Simulation.Shops;

/// <summary>Dates and time zones as a shop's document writes them.</summary>
internal static class ShopDates
{
    public const string Example = "2026-03-02T06:00";

    private static readonly string[] Clocks = ["yyyy-MM-dd'T'HH:mm", "yyyy-MM-dd'T'HH:mm:ss.FFFFFFF", "yyyy-MM-dd H:mm", "yyyy-MM-dd H:mm:ss.FFFFFFF"];
    private static readonly string[] Local = ["yyyy-MM-dd", .. Clocks];
    private static readonly string[] WithOffset = [.. Clocks.Select(clock => clock + "zzz"), .. Clocks.Select(clock => clock + "'Z'")];

    /// <summary>Null if the zone is unknown. Abbreviations such as EST are, since they do not follow summer time.</summary>
    public static TimeZoneInfo? FindZone(string? name) =>
        name is null || name.Equals("UTC", StringComparison.OrdinalIgnoreCase) ? TimeZoneInfo.Utc
        : name is [not '/', ..] && name.Length < 64 && name.Contains('/') && name.All(letter => char.IsAsciiLetterOrDigit(letter) || "/_+-".Contains(letter))
            && TimeZoneInfo.TryFindSystemTimeZoneById(name, out var zone) ? zone
        : null;

    /// <summary>Null if the text is no date. A date alone means its midnight, and one without an offset is on the zone's clock.</summary>
    public static DateTimeOffset? Parse(string text, TimeZoneInfo zone)
    {
        if (DateTime.TryParseExact(text, Local, CultureInfo.InvariantCulture, DateTimeStyles.None, out var local))
        {
            return IsSane(local.Year) ? Epoch.AtLocal(local, zone, 1).Start : null;
        }

        return DateTimeOffset.TryParseExact(text, WithOffset, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var instant) && IsSane(instant.Year) ? instant : null;
    }

    /// <summary>Null if any part is missing or wrong.</summary>
    public static Epoch? EpochOf(string? start, string? timeZone, string timeUnit) =>
        start is not null && FindZone(timeZone) is { } zone && Parse(start, zone) is { } instant && TimeUnit.All.FirstOrDefault(known => known.Symbol == timeUnit) is { } unit
            ? new Epoch(TimeZoneInfo.ConvertTime(instant, zone), zone, unit.Seconds)
            : null;

    public static string NoDate(string text) => $"{UserText.Quote(text)} is not a date from 1970 to 2999 in the form {Example}";

    private static bool IsSane(int year) => year is >= 1970 and <= 2999;
}

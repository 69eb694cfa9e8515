using System.Globalization;

namespace PetNMA.Simulation.Shops;

internal static class ShopInstants
{
    /// <summary>An instant for a message: "2026-03-03 06:00" on the shop's clock if it has a date, else the number.</summary>
    public static string InstantText(this Shop shop, SimTime time)
    {
        if (shop.Rules.Epoch is not { } epoch || time.Units * epoch.SecondsPerUnit < -epoch.Start.ToUnixTimeSeconds() || epoch.ClockAt(time) is not { } clock)
        {
            return time.ToString();
        }

        // A thousandth of an hour is 3.6 s, so 14:20 may be held as 14:19:58.8.
        clock = TimeZoneInfo.ConvertTime(clock.AddSeconds(epoch.SecondsPerUnit / 2000), epoch.Zone);
        var (seconds, offset) = (epoch.SecondsPerUnit < 60 ? ":ss" : "", epoch.Zone.IsAmbiguousTime(clock) ? "zzz" : "");
        return clock.ToString($"yyyy-MM-dd HH:mm{seconds}{offset}", CultureInfo.InvariantCulture);
    }
}

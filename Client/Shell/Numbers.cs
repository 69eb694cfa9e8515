using System.Globalization;

namespace PetNMA.Client.Shell;

/// <summary>Numbers as the pages write them, whatever the server's culture.</summary>
internal static class Numbers
{
    /// <summary>For reading: small values keep more decimals.</summary>
    public static string Short(double value) => value.ToString(
        Math.Abs(value) switch { < 1 => "0.###", < 10 => "0.##", _ => "#,0.#" },
        CultureInfo.InvariantCulture);

    public static string Signed(double change) => $"{(change < 0 ? "−" : "+")}{Short(Math.Abs(change))}";

    public static string Percent(double share) => $"{(share * 100).ToString("0", CultureInfo.InvariantCulture)}%";

    public static string Time(double value, string unit) => $"{Short(value)} {unit}";

    public static string Count(int count, string noun) => $"{Short(count)} {noun}{(count == 1 ? "" : "s")}";

    /// <summary>For an attribute that a script or SVG reads.</summary>
    public static string Exact(double value) => value.ToString("R", CultureInfo.InvariantCulture);

    /// <summary>Routes count from 0 on the wire and from 1 for people.</summary>
    public static string Step(int? index) => $"step {Short(index.GetValueOrDefault() + 1)}";
}

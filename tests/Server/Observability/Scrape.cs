using System.Globalization;

namespace PetNMA.Server.Tests.Observability;

internal static class Scrape
{
    /// <summary>Each series, with its labels as written, to its value.</summary>
    public static async Task<Dictionary<string, double>> ScrapeAsync(this TestHost host) => (await host.Http.GetStringAsync("/metrics"))
        .Replace("{}", "", StringComparison.Ordinal)
        .Split('\n', StringSplitOptions.RemoveEmptyEntries)
        .Where(line => !line.StartsWith('#'))
        .ToDictionary(line => line[..line.LastIndexOf(' ')], line => double.Parse(line[line.LastIndexOf(' ')..], CultureInfo.InvariantCulture));

    public static Task ShowsAsync(this TestHost host, string series, double value) =>
        Eventually.Async(async () => (await host.ScrapeAsync()).GetValueOrDefault(series, double.NaN), shown => shown == value);
}

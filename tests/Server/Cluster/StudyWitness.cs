using System.Globalization;
using System.Text.RegularExpressions;
using PetNMA.Server.Tests.Cli;
using PetNMA.Server.Tests.Storage;

namespace PetNMA.Server.Tests.Cluster;

/// <summary>A study too long to end before a mishap, whose runs are then held to those of the command line.</summary>
internal sealed partial class StudyWitness(string id)
{
    private const int ReplicationsAfterMishap = 10;

    /// <summary>Returns once each of the servers plays it, and shows some of it.</summary>
    public static async Task<StudyWitness> SpreadOverAsync(params RealServer[] servers)
    {
        const string Body = """{"shop": "fms05", "policies": ["memetic", "spt"], "iterations": 1, "replications": 10000, "failures": {"scenario": 4}}""";
        var id = (string)(await servers[^1].CallAsync("POST", "studies", Body))["id"]!;
        using var browser = new HttpClient(new HttpClientHandler { UseProxy = false });
        await browser.GetStringAsync(new Uri(servers[0].Http.BaseAddress!, $"signin?key={RealServer.Key}"));
        foreach (var server in servers)
        {
            await SlowlyAsync(() => browser.GetStringAsync(new Uri(server.Http.BaseAddress!, "status")), HasPlayed().IsMatch);
            await SlowlyAsync(() => server.CallAsync("GET", $"studies/{id}"), study => (int)study["played"]! > 0);
        }

        return new StudyWitness(id);
    }

    public async Task CheckAsync(RealServer server)
    {
        var count = (await RowsAsync()).Skip(1).Max(NumberOf) + ReplicationsAfterMishap;
        await SlowlyAsync(RowsAsync, rows => !Enumerable.Range(1, count).Except(rows.Skip(1).Select(NumberOf)).Any());
        Assert.Equal("cancelled", (string?)(await server.CallAsync("POST", $"studies/{id}/cancel"))["state"]);

        using var folder = new ScratchFolder();
        var file = Path.Combine(Directory.CreateDirectory(folder.Path).FullName, "runs.csv");
        await Shell.Run("study", "fms05", "--policies", "memetic,spt", "--iterations", "1", "--scenario", "4", "--replications", $"{count}", "--out-runs", file);
        var alone = WithoutSearchTime(await File.ReadAllTextAsync(file));
        Assert.Equal(1 + (2 * count), alone.Count);
        Assert.Equal(alone, (await RowsAsync()).Take(alone.Count));

        async Task<List<string>> RowsAsync() => WithoutSearchTime((await server.SendAsync("GET", $"studies/{id}/runs.csv")).Text);
    }

    private static int NumberOf(string row) => int.Parse(row.Split(',')[1], CultureInfo.InvariantCulture);

    private static List<string> WithoutSearchTime(string csv)
    {
        var rows = csv.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries).Select(row => row.Split(',')).ToList();
        var column = Array.FindIndex(rows[0], heading => heading.StartsWith("search", StringComparison.Ordinal));
        return rows.ConvertAll(cells => string.Join(',', cells.Where((_, place) => place != column)));
    }

    private static Task<T> SlowlyAsync<T>(Func<Task<T>> read, Func<T, bool> holds) => Eventually.Async(
        async () =>
        {
            await Task.Delay(200);
            return await read();
        },
        holds);

    [GeneratedRegex(@"Replications begun on this server</dt>\s*<dd[^>]*>[1-9]")]
    private static partial Regex HasPlayed();
}

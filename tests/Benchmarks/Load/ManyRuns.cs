namespace PetNMA.Benchmarks.Load;

/// <summary>How late events are while a hundred real-time runs meet failures and search.</summary>
internal static class ManyRuns
{
    private const int Runs = 100;

    public static async Task RunAsync(string objective)
    {
        await using var server = await LoadedServer.StartAsync();
        var runs = await server.CreateRunsAsync(Runs, seed => new { shop = "fms10", objective, seed, clock = new { paused = true }, failures = new { mtbf = 200 } });
        var timed = new List<TimedRun>();
        foreach (var run in runs)
        {
            timed.Add(await TimedRun.StartAsync(server, run, speed: 60));
        }

        var cores = await server.CoresDuringAsync(TimeSpan.FromSeconds(20));
        Console.WriteLine($"{Runs} real-time runs of fms10 for {objective}, {cores:0.0} cores, {server.Megabytes():0} MB. {TimedRun.Report(timed)}");

        var searches = (await Task.WhenAll(runs.Select(server.SnapshotAsync))).SelectMany(run => run.GetProperty("reschedules").EnumerateArray()).ToList();
        var outcomes = searches.CountBy(search => search.GetProperty("outcome").GetString()!).Select(outcome => $"{outcome.Value} {outcome.Key}");
        var lengths = searches.Where(search => search.TryGetProperty("elapsedMs", out _)).Select(search => search.GetProperty("elapsedMs").GetDouble()).ToList();
        Console.WriteLine($"{searches.Count} searches: {string.Join(", ", outcomes)}. They ran for: {lengths.Spread()}");
    }
}

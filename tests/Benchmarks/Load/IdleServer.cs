namespace PetNMA.Benchmarks.Load;

/// <summary>What a server costs while nobody uses it. The three are measured side by side.</summary>
internal static class IdleServer
{
    public static async Task RunAsync()
    {
        await using var paused = await LoadedServer.StartAsync();
        await paused.CreateRunsAsync(100, seed => new { shop = "fms10", seed, clock = new { paused = true } });
        await using var demo = await LoadedServer.StartAsync(withDemo: true);
        await using var empty = await LoadedServer.StartAsync();

        // The runtime goes on optimising code for a while after the last request.
        await Task.Delay(TimeSpan.FromSeconds(4));
        var rows = await Task.WhenAll(MeasureAsync("No runs", empty), MeasureAsync("100 paused runs of fms10", paused), MeasureAsync("The demo, running", demo));
        MarkdownTable.Print(["Server", "% of a core", "MB"], rows);
    }

    private static async Task<string[]> MeasureAsync(string name, ServerProcess server) =>
        [name, $"{100 * await server.CoresDuringAsync(TimeSpan.FromSeconds(15)):0.0}", $"{server.Megabytes():0}"];
}

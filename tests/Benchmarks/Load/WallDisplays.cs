namespace PetNMA.Benchmarks.Load;

/// <summary>What a wall display costs the server, and whether the run that a hundred of them show keeps time.</summary>
internal static class WallDisplays
{
    private const int Displays = 100;

    public static async Task RunAsync()
    {
        await using var server = await LoadedServer.StartAsync();
        var run = await server.CreateRunAsync(new { shop = "fms10", clock = new { paused = true }, failures = new { mtbf = 400 } });
        using var browser = new HttpClient(new SocketsHttpHandler { UseProxy = false });

        // The first page loads code that the others share.
        using var first = await OpenAsync();
        var before = server.Megabytes();
        var circuits = new List<Circuit>();
        while (circuits.Count < Displays)
        {
            circuits.Add(await OpenAsync());
        }

        var timed = await TimedRun.StartAsync(server, run, speed: 300);
        var cores = await server.CoresDuringAsync(TimeSpan.FromSeconds(18));
        var after = server.Megabytes();
        Assert.All(circuits, circuit => Assert.True(circuit.IsAlive));
        Console.WriteLine(
            $"{Displays} wall displays: {before:0} MB before and {after:0} MB with them, so {(after - before) / Displays:0.00} MB each; {cores:0.0} cores; "
            + $"at least {circuits.Min(circuit => circuit.RenderBatches)} render batches each. {TimedRun.Report([timed])}");
        circuits.ForEach(circuit => circuit.Dispose());

        Task<Circuit> OpenAsync() => Circuit.OpenAsync(browser, server.Address, $"runs/{run}/display");
    }
}

namespace PetNMA.Benchmarks.Dashboard;

/// <summary>The size of the DOM and of the heap in a control room and a wall display, over 1,000 faults in one run.</summary>
internal static class FaultSoak
{
    private const int Faults = 1000;
    private const int Stride = 200;

    public static async Task RunAsync()
    {
        await using var stage = await Stage.StartAsync();
        var run = await stage.Server.CreateRunAsync(new { shop = "fms10", clock = new { speed = 200 } });
        IPage[] pages = [await stage.OpenAsync($"/runs/{run}", asOperator: true), await stage.OpenAsync($"/runs/{run}/display")];
        var machines = await stage.MachinesAsync(run);
        var random = new Random(1);
        Console.WriteLine("Faults | control room: nodes, heap | wall display: nodes, heap");
        for (var fault = 0; fault <= Faults; fault++)
        {
            if (fault % Stride == 0)
            {
                await Task.Delay(1500);
                Console.WriteLine($"{fault} | {await SizeAsync(pages[0])} | {await SizeAsync(pages[1])}");
            }

            await stage.PostAsync($"runs/{run}/faults", new { machine = machines[random.Next(machines.Length)], repair = random.Next(1, 4) });
            await Task.Delay(80);
        }
    }

    /// <summary>After a collection, and with detached nodes counted, so that a leak shows.</summary>
    private static async Task<string> SizeAsync(IPage page)
    {
        await using var devTools = await page.Context.NewCDPSessionAsync(page);
        await devTools.SendAsync("HeapProfiler.collectGarbage");
        var nodes = (await devTools.SendAsync("Memory.getDOMCounters"))!.Value.GetProperty("nodes").GetInt32();
        var heap = (await devTools.SendAsync("Runtime.getHeapUsage"))!.Value.GetProperty("usedSize").GetDouble();
        return $"{nodes}, {heap / (1 << 20):0.0} MB";
    }
}

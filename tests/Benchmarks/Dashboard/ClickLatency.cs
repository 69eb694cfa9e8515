namespace PetNMA.Benchmarks.Dashboard;

/// <summary>From a click on Break in one window to the next frame with the red tile in another.</summary>
internal static class ClickLatency
{
    private const int Clicks = 40;

    public static async Task RunAsync()
    {
        await using var stage = await Stage.StartAsync();
        var run = await stage.Server.CreateRunAsync(new { shop = "fms10" });
        var (clicker, watcher) = (await stage.OpenAsync($"/runs/{run}", asOperator: true), await stage.OpenAsync($"/runs/{run}"));
        await clicker.EvaluateAsync("addEventListener('click', () => window.clickedAt = Date.now(), true)");
        var machines = await stage.MachinesAsync(run);
        var latencies = new List<double>();
        for (var click = 0; click < Clicks; click++)
        {
            var machine = machines[click % machines.Length];
            await Task.Delay(700);
            await watcher.EvaluateAsync(
                """
                machine => void (window.redAt = new Promise(resolve => new MutationObserver((_, observer) => {
                  if (!document.querySelector(`[data-machine="${machine}"][data-state=down]`)) return;
                  observer.disconnect();
                  requestAnimationFrame(() => resolve(Date.now()));
                }).observe(document.body, { subtree: true, childList: true, attributeFilter: ["data-state"] })))
                """,
                machine);
            await clicker.GetByLabel($"Break {machine}", new() { Exact = true }).ClickAsync();
            latencies.Add(await watcher.EvaluateAsync<double>("window.redAt") - await clicker.EvaluateAsync<double>("window.clickedAt"));
            await Task.Delay(700);
            await stage.PostAsync($"runs/{run}/repairs", new { machine });
        }

        Console.WriteLine(
            $"Click to red tile in another window, fms10, {Clicks} clicks: first {latencies[0]} ms, median {latencies.Percentile(50)} ms, "
            + $"95th percentile {latencies.Percentile(95)} ms, worst {latencies.Max()} ms");
    }
}

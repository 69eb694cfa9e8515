namespace PetNMA.Benchmarks.Dashboard;

/// <summary>How soon the control room of 2,000 operations on 60 machines is usable, and how smoothly it pans.</summary>
internal static class LargeShop
{
    private const int Loads = 5;

    // One wheel step in every frame, back and forth for five seconds.
    private const string Pan = """
        async () => {
          const surface = document.querySelector(".gantt-scroll");
          const firstBar = () => surface.querySelector("[data-kind=planned]").getBoundingClientRect().x;
          const frames = [await new Promise(requestAnimationFrame)];
          const places = new Set();
          while (frames.at(-1) - frames[0] < 5000) {
            surface.dispatchEvent(new WheelEvent("wheel", { deltaX: frames.length % 80 < 40 ? 12 : -12, bubbles: true, cancelable: true }));
            frames.push(await new Promise(requestAnimationFrame));
            if (frames.length % 7 === 0) places.add(firstBar());
          }
          if (places.size < 3) throw new Error("The Gantt did not move.");
          return 1000 * (frames.length - 1) / (frames.at(-1) - frames[0]);
        }
        """;

    public static async Task RunAsync()
    {
        await using var stage = await Stage.StartAsync();
        var run = await stage.Server.CreateRunAsync(new { shop = Shop() });
        var (loads, rates) = (new List<double>(), new List<double>());
        for (var load = 0; load < Loads; load++)
        {
            var page = await stage.OpenAsync($"/runs/{run}", asOperator: true);
            loads.Add(await page.EvaluateAsync<double>("window.usableAt"));
            rates.Add(await page.EvaluateAsync<double>(Pan));
            await page.Context.CloseAsync();
        }

        Console.WriteLine(
            $"2,000 operations on 60 machines, {Loads} loads with an empty cache: usable after {loads[0]:0} ms on a cold server, "
            + $"median {loads.Percentile(50):0} ms; panning at {rates.Percentile(50):0} frames a second, at worst {rates.Min():0}");
    }

    /// <summary>100 jobs that each visit 20 stations of 3 machines.</summary>
    private static object Shop()
    {
        var random = new Random(1);
        return new
        {
            name = "Plant",
            machines = Enumerable.Range(0, 60).Select(machine => new { id = $"M{machine + 1}", station = $"S{(machine / 3) + 1}" }),
            jobs = Enumerable.Range(1, 100).Select(job => new
            {
                id = $"J{job}",
                due = random.Next(1200, 2200),
                operations = Enumerable.Range(1, 20).OrderBy(_ => random.Next()).Select(station => new { station = $"S{station}", duration = random.Next(1, 100) }),
            }),
        };
    }
}

using System.Diagnostics;
using System.Text.Json;

namespace PetNMA.Benchmarks.Load;

/// <summary>A run of a million events: its memory on the way, its size on disk, coming back from a kill, and replay.</summary>
internal static class EndlessRun
{
    private const int Events = 1_000_000;
    private const int Kills = 3;
    private const int Replays = 100;
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(5);

    public static async Task RunAsync()
    {
        await using var server = await LoadedServer.StartAsync();
        var run = await server.CreateRunAsync(new
        {
            shop = "fms10",
            algorithm = "spt",
            arrivals = new { every = 60 },
            failures = new { mtbf = 5000 },
            clock = new { mode = "virtual" },
        });
        await GrowAsync(server, run);
        var head = await server.SnapshotAsync(run);
        await ComeBackAsync(server, run, SequenceOf(head));
        await ReplayAsync(server, run, head.GetProperty("time").GetDouble());
    }

    private static long SequenceOf(JsonElement snapshot) => snapshot.GetProperty("sequence").GetInt64();

    private static async Task GrowAsync(ServerProcess server, string run)
    {
        var (took, memory) = (Stopwatch.StartNew(), new List<double>());
        for (var mark = Events / 5; mark <= Events; mark += Events / 5)
        {
            while (SequenceOf(await server.SnapshotAsync(run)) < mark)
            {
                Assert.True(took.Elapsed < Patience, $"The run did not reach {mark} events.");
                await Task.Delay(200);
            }

            memory.Add(Math.Round(server.Megabytes()));
        }

        await server.SetClockAsync(run, new { mode = "real" });
        Console.WriteLine($"{Events} events in {took.Elapsed.TotalSeconds:0} s; memory after each fifth: {string.Join(", ", memory)} MB; {server.MegabytesOnDisk():0} MB on disk");
    }

    private static async Task ComeBackAsync(ServerProcess server, string run, long seen)
    {
        var seconds = new List<string>();
        while (seconds.Count < Kills)
        {
            await server.StopAsync();
            var took = Stopwatch.StartNew();
            await server.StartAsync();
            Assert.True(SequenceOf(await server.SnapshotAsync(run)) >= seen, "The run lost events.");
            seconds.Add($"{took.Elapsed.TotalSeconds:0.00}");
        }

        Console.WriteLine($"From starting the process after a kill to the run's snapshot: {string.Join(", ", seconds)} s");
    }

    private static async Task ReplayAsync(ServerProcess server, string run, double end)
    {
        var (random, delays) = (new Random(1), new List<double>());
        while (delays.Count < Replays)
        {
            var (time, took) = (Math.Round(random.NextDouble() * end), Stopwatch.StartNew());
            var body = await server.Api.GetByteArrayAsync($"runs/{run}?time={time}");
            delays.Add(took.Elapsed.TotalMilliseconds);
            Assert.Equal(time, JsonSerializer.Deserialize<JsonElement>(body).GetProperty("time").GetDouble());
        }

        Console.WriteLine($"{Replays} random instants replayed: {delays.Spread()}; the first {delays[0]:0} ms");
    }
}

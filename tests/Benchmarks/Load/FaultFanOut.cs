using System.Diagnostics;
using System.Net.Http.Json;
using System.Text.Json;

namespace PetNMA.Benchmarks.Load;

/// <summary>From sending a fault until each of many hub clients has its frame, while the fault's search runs.</summary>
internal sealed class FaultFanOut(ServerProcess server, string run, string[] machines)
{
    private const int StalledClients = 20;

    // Their frames are several times what the system buffers for a connection.
    private const int FaultsToFillBuffers = 400;

    public static async Task RunAsync(int clients, int faults, double secondsApart)
    {
        await using var server = await LoadedServer.StartAsync();
        await (await CreateAsync(server)).MeasureAsync(clients, faults, secondsApart);
    }

    public static async Task RunWithStalledAsync()
    {
        await using var server = await LoadedServer.StartAsync();
        var fanOut = await CreateAsync(server);
        await fanOut.MeasureBesideStalledAsync();
    }

    private static async Task<FaultFanOut> CreateAsync(ServerProcess server)
    {
        var run = await server.CreateRunAsync(new { shop = "fms10" });
        var machines = (await server.SnapshotAsync(run)).GetProperty("machines").EnumerateArray().Select(machine => machine.GetProperty("id").GetString()!);
        return new FaultFanOut(server, run, [.. machines]);
    }

    private async Task MeasureBesideStalledAsync()
    {
        var stalled = await Task.WhenAll(Enumerable.Range(0, StalledClients).Select(_ => HubViewer.StallAsync(server, run)));
        var memory = new List<double>();
        for (var fault = 1; fault <= FaultsToFillBuffers; fault++)
        {
            await BreakAsync(fault, repair: 1 + (fault / 10.0));
            if (fault % 100 == 0)
            {
                memory.Add(Math.Round(server.Megabytes()));
            }
        }

        Console.WriteLine($"{StalledClients} clients have stopped reading. Memory after each 100 faults: {string.Join(", ", memory)} MB");
        await MeasureAsync(clients: 1000, faults: 12, secondsApart: 1);
        var head = (await server.SnapshotAsync(run)).GetProperty("sequence").GetInt64();
        var caughtUp = await Task.WhenAll(stalled.Select(viewer => viewer.ReadUntilAsync(head)));
        Console.WriteLine($"The server had dropped {caughtUp.Count(isOpen => !isOpen)} of the {StalledClients} by then");
        Array.ForEach(stalled, viewer => viewer.Dispose());
    }

    private async Task MeasureAsync(int clients, int faults, double secondsApart)
    {
        var viewers = new HubViewer[clients];
        await Parallel.ForAsync(0, clients, new ParallelOptions { MaxDegreeOfParallelism = 16 }, async (number, _) => viewers[number] = await HubViewer.WatchAsync(server, run));
        var (before, sentAt) = ((await server.SnapshotAsync(run)).GetProperty("sequence").GetInt64(), new List<long>());
        using var pace = new PeriodicTimer(TimeSpan.FromSeconds(secondsApart));
        while (await pace.WaitForNextTickAsync() && sentAt.Count < faults)
        {
            sentAt.Add(Stopwatch.GetTimestamp());
            await BreakAsync(sentAt.Count, repair: 90);
        }

        var memory = server.Megabytes();
        var failures = await FailuresAfterAsync(before);
        Assert.Equal(faults, failures.Count);

        // A client that never got a fault has no such arrival, which fails the benchmark.
        var delays = failures.Zip(sentAt, (sequence, sent) =>
            viewers.Select(viewer => Stopwatch.GetElapsedTime(sent, viewer.Arrivals.First(frame => frame.Sequence >= sequence).Timestamp).TotalMilliseconds).ToList()).ToList();
        Console.WriteLine(
            $"{faults} faults to {clients} hub clients: {delays.SelectMany(fault => fault).ToList().Spread()}; the first fault's worst {delays[0].Max():0} ms; {memory:0} MB");
        Array.ForEach(viewers, viewer => viewer.Dispose());
    }

    private async Task BreakAsync(int number, double repair)
    {
        using var answer = await server.Api.PostAsJsonAsync($"runs/{run}/faults", new { machine = machines[number % machines.Length], repair });
        answer.EnsureSuccessStatusCode();
    }

    private async Task<List<long>> FailuresAfterAsync(long sequence) =>
    [
        .. from happening in (await server.Api.GetFromJsonAsync<JsonElement>($"runs/{run}/events?after={sequence}")).GetProperty("events").EnumerateArray()
           where happening.GetProperty("kind").ValueEquals("failed")
           select happening.GetProperty("sequence").GetInt64(),
    ];
}

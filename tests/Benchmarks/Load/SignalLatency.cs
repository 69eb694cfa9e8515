using System.Diagnostics;
using System.Net.Http.Json;
using System.Text.Json;
using MQTTnet;
using MQTTnet.Protocol;
using PetNMA.Server.Tests.Integrations.Mqtt;

namespace PetNMA.Benchmarks.Load;

/// <summary>From a machine's publishing a signal, through Mosquitto and the disk, until a hub client has the frame with its event.</summary>
internal static class SignalLatency
{
    // So many that no machine fails often enough to count as flapping.
    private const int Runs = 10;
    private const int FaultsPerRun = 15;

    private static readonly TimeSpan Apart = TimeSpan.FromMilliseconds(150);

    public static async Task RunAsync(bool noDelay)
    {
        using var broker = new Mosquitto();
        await broker.StartAsync($"allow_anonymous true\nset_tcp_nodelay {(noDelay ? "true" : "false")}");
        await using var server = new ServerProcess();
        server.Environment["PetNMA__Demo__Enabled"] = "false";
        server.Environment["PetNMA__Mqtt__Broker"] = broker.Address;
        await server.StartAsync();
        var runs = await server.CreateRunsAsync(Runs, _ => new { shop = "fms10" });
        var viewers = await Task.WhenAll(runs.Select(run => HubViewer.WatchAsync(server, run)));
        var machines = (await server.SnapshotAsync(runs[0])).GetProperty("machines").EnumerateArray().Select(machine => machine.GetProperty("id").GetString()!).ToList();
        using var client = new MqttClientFactory().CreateMqttClient();
        await client.ConnectAsync(broker.ClientOptions().Build());
        await Task.Delay(TimeSpan.FromSeconds(2));

        var delays = new List<double>();
        foreach (var (run, viewer) in runs.Zip(viewers))
        {
            var sentAt = new List<long>();
            for (var signal = 0; signal < 2 * FaultsPerRun; signal++)
            {
                var (topic, state) = ($"petnma/{run}/machines/{machines[signal / 2 % machines.Count]}/report", signal % 2 == 0 ? "down" : "up");
                sentAt.Add(Stopwatch.GetTimestamp());
                await Task.WhenAll(client.PublishStringAsync(topic, $$"""{"state": "{{state}}"}""", MqttQualityOfServiceLevel.AtLeastOnce), Task.Delay(Apart));
            }

            var events = await SignalledEventsAsync(server, run);
            Assert.Equal(sentAt.Count, events.Count);
            delays.AddRange(events.Zip(sentAt, (sequence, sent) => Stopwatch.GetElapsedTime(sent, viewer.Arrivals.First(frame => frame.Sequence >= sequence).Timestamp).TotalMilliseconds));
            viewer.Dispose();
        }

        Console.WriteLine($"{delays.Count} signals to a hub client, set_tcp_nodelay {noDelay}: {delays.Spread()}; the first took {delays[0]:0} ms");
    }

    private static async Task<List<long>> SignalledEventsAsync(ServerProcess server, string run) =>
    [
        .. (await server.Api.GetFromJsonAsync<JsonElement>($"runs/{run}/events")).GetProperty("events").EnumerateArray()
            .Where(happening => happening.GetProperty("kind").GetString() is "failed" or "repaired")
            .Select(happening => happening.GetProperty("sequence").GetInt64()),
    ];
}

using MQTTnet;
using MQTTnet.Protocol;
using PetNMA.Server.Tests.Integrations.Mqtt;
using PetNMA.Server.Tests.Storage;

namespace PetNMA.Server.Tests.Cluster;

/// <summary>A broker that every server is told of, and machines that go down and come up through it, each machine once.</summary>
internal sealed class MqttWitness : IDisposable
{
    private const int Machines = 20;

    private readonly Mosquitto broker = new();
    private readonly IMqttClient client = new MqttClientFactory().CreateMqttClient();
    private readonly List<string> expected = [];
    private string run = "";

    public string Setting => $"--PetNMA:Mqtt:Broker={broker.Address}";

    private int ServerConnections => broker.Log.Count(line => line.Contains(" as petnma ", StringComparison.Ordinal));

    public async Task StartAsync()
    {
        await broker.StartAsync();
        await client.ConnectAsync(broker.ClientOptions().Build());
    }

    /// <summary>Makes the run that the reports go to, and waits until a server listens.</summary>
    public async Task JoinAsync(RealServer server)
    {
        var machines = string.Join(',', Enumerable.Range(0, Machines).Select(number => $$"""{"id": "M{{number}}"}"""));
        var body = $$"""{"clock": {"speed": 1}, "algorithm": "spt", "shop": {"machines": [{{machines}}], "jobs": [{"id": "A", "operations": [{"machines": {"M0": 100000} }]}]} }""";
        run = (string)(await server.CallAsync("POST", "runs", body))["id"]!;
        await Eventually.Async(() => broker.Log.Any(line => line.EndsWith("Sending SUBACK to petnma", StringComparison.Ordinal)));
    }

    /// <summary>A signal is a level, so only a pair that is applied twice shows in the journal.</summary>
    public async Task ReportAsync(int machines)
    {
        foreach (var number in Enumerable.Range(expected.Count / 2, machines))
        {
            await client.PublishStringAsync($"petnma/{run}/machines/M{number}/report", Plant.Down, MqttQualityOfServiceLevel.AtLeastOnce);
            await client.PublishStringAsync($"petnma/{run}/machines/M{number}/report", Plant.Up, MqttQualityOfServiceLevel.AtLeastOnce);
            expected.AddRange([$"failed M{number}", $"repaired M{number}"]);
        }
    }

    /// <param name="lostListeners">Only then may another server connect.</param>
    public async Task CheckAsync(RealServer server, int lostListeners)
    {
        await Eventually.Async(AppliedAsync, applied => applied.Contains(expected[^1]));
        Assert.Equal(expected, await AppliedAsync());
        Assert.Equal(1 + lostListeners, ServerConnections);

        async Task<List<string>> AppliedAsync()
        {
            await Task.Delay(200);
            return [.. (await server.JournalAsync(run)).Where(happening => (string?)happening["kind"] is "failed" or "repaired").Select(happening => $"{happening["kind"]} {happening["machine"]}")];
        }
    }

    public void Dispose()
    {
        client.Dispose();
        broker.Dispose();
    }
}

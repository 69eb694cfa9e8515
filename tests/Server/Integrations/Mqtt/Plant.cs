using System.Collections.Concurrent;
using System.Globalization;
using System.Text.Json.Nodes;
using Microsoft.Extensions.DependencyInjection;
using MQTTnet;
using MQTTnet.Protocol;
using PetNMA.Server.Observability;
using PetNMA.Shared.Dashboard;

namespace PetNMA.Server.Tests.Integrations.Mqtt;

/// <summary>A broker, a server with one paused run, and a client that speaks for the machines and hears all that is published.</summary>
internal sealed class Plant : IAsyncDisposable
{
    public const string Down = """{"state": "down"}""";
    public const string Up = """{"state": "up"}""";

    private readonly ConcurrentDictionary<string, string> heard = [];
    private IMqttClient? client;
    private TestHost? host;
    private string[] settings = [];

    public Mosquitto Broker { get; } = new();

    public TestHost Host => host!;

    public string Run { get; set; } = "";

    public ConnectionStatus Status => Host.Services.GetServices<IConnectionHealth>().SelectMany(health => health.Report()).Single(status => status.Kind == "MQTT");

    /// <summary>The last message of each topic.</summary>
    public IReadOnlyDictionary<string, string> Heard => heard;

    public async Task StartAllAsync(params string[] more)
    {
        await Broker.StartAsync();
        await StartServerAsync(more);
        await ListenAsync();
        await UntilPresenceAsync("online");
    }

    public async Task StartServerAsync(params string[] more)
    {
        host = await TestHost.StartAsync(settings = [$"--PetNMA:Mqtt:Broker={Broker.Address}", .. more]);
        Run = await Host.CreateAsync();
    }

    public async Task RestartServerAsync(Func<Task> whileDown)
    {
        await Host.RestartAsync(
            () => Task.Run(async () =>
            {
                await Eventually.Async(() => (string?)Last("petnma/status")?["state"] == "offline");
                await whileDown();
            }).Wait(),
            settings);
        await UntilPresenceAsync("online");
    }

    /// <summary>As a new client, which at first hears only what is retained.</summary>
    public async Task ListenAsync(MqttClientOptionsBuilder? options = null)
    {
        client?.Dispose();
        heard.Clear();
        client = new MqttClientFactory().CreateMqttClient();
        client.ApplicationMessageReceivedAsync += packet => Task.FromResult(heard[packet.ApplicationMessage.Topic] = packet.ApplicationMessage.ConvertPayloadToString() ?? "");
        Assert.Equal(MqttClientConnectResultCode.Success, (await client.ConnectAsync((options ?? Broker.ClientOptions()).Build())).ResultCode);
        await client.SubscribeAsync("#");
    }

    public Task PublishAsync(string topic, string payload, bool retain = false, MqttQualityOfServiceLevel quality = MqttQualityOfServiceLevel.AtLeastOnce) =>
        client!.PublishStringAsync(topic, payload, quality, retain);

    public Task ReportAsync(string machine, string payload, bool retain = false) => PublishAsync(Topic(machine, "report"), payload, retain);

    public string Topic(string machine, string leaf = "state") => $"petnma/{Run}/machines/{machine}/{leaf}";

    /// <summary>The server's clock moves meanwhile, for its retries and its look at the list of runs.</summary>
    public Task UntilAsync(Func<bool> holds) => Eventually.Async(
        () =>
        {
            Host.Wall.Advance(TimeSpan.FromSeconds(0.25));
            return Task.FromResult((Holds: holds(), Errors: string.Join('\n', Status.Errors)));
        },
        seen => seen.Holds);

    public async Task<JsonNode> UntilStateAsync(string machine, string state)
    {
        await UntilAsync(() => (string?)Last(Topic(machine))?["state"] == state);
        return Last(Topic(machine))!;
    }

    public Task UntilPresenceAsync(string state) => UntilAsync(() => (string?)Last("petnma/status")?["state"] == state);

    public Task UntilErrorAsync(string part) => UntilAsync(() => Status.Errors.Any(error => error.Message.Contains(part, StringComparison.Ordinal)));

    /// <summary>The server's clock stands still meanwhile.</summary>
    public Task UntilTakenAsync(int messages) => Eventually.Async(() => Task.FromResult(Count("taken")), taken => taken == messages);

    public int Count(string fate) => int.Parse(Status.Facts.Single(fact => fact.Key == $"Messages {fate}").Value, NumberStyles.AllowThousands, CultureInfo.InvariantCulture);

    public async Task<JsonArray> FaultsAsync() => (await Host.ReadAsync(Run))["faults"]!.AsArray();

    public async ValueTask DisposeAsync()
    {
        client?.Dispose();
        await (host?.DisposeAsync() ?? ValueTask.CompletedTask);
        Broker.Dispose();
    }

    private JsonNode? Last(string topic) => heard.GetValueOrDefault(topic) is { Length: > 0 } text ? JsonNode.Parse(text) : null;
}

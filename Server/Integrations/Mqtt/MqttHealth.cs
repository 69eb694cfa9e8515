using System.Diagnostics.Metrics;
using PetNMA.Server.Observability;
using PetNMA.Shared;
using PetNMA.Shared.Dashboard;
using PetNMA.Simulation.Shops;

namespace PetNMA.Server.Integrations.Mqtt;

internal enum MessageFate
{
    /// <summary>A run has it, whether or not it changed anything.</summary>
    Taken,

    /// <summary>A later one took its place, or it had come before.</summary>
    Outdated,
    Refused,

    /// <summary>Too many were waiting.</summary>
    Dropped,
}

/// <summary>What the status page, the metrics and the log learn of the broker and its messages.</summary>
internal sealed partial class MqttHealth : IConnectionHealth
{
    private const int ErrorsKept = 20;
    private const int LongestError = 500;

    private readonly Lock gate = new();
    private readonly string address;
    private readonly ILogger logger;
    private readonly Counter<long> messageCounter;
    private readonly Counter<long> publishedCounter;
    private readonly long[] messages = new long[Enum.GetValues<MessageFate>().Length];
    private readonly RecentErrors errors;
    private long published;
    private long connections;
    private bool isOnDuty;
    private bool isConnected;
    private string? trouble;

    public MqttHealth(MqttSettings settings, TimeProvider wall, IMeterFactory meters, ILogger<MqttHealth> logger)
    {
        (address, errors, this.logger) = (settings.Address, new RecentErrors(ErrorsKept, wall), logger);
        var meter = meters.Create(Telemetry.MeterName);
        messageCounter = meter.CreateCounter<long>("petnma.mqtt.messages", "{message}", "Messages from the broker, by what became of them");
        publishedCounter = meter.CreateCounter<long>("petnma.mqtt.published", "{message}", "Messages that the broker has taken");
        meter.CreateObservableCounter("petnma.mqtt.connections", () => connections, "{connection}", "Connections made to the broker");
        meter.CreateObservableGauge("petnma.mqtt.connected", () => isConnected ? 1 : 0, description: "1 while this server is connected to the broker");
    }

    public IEnumerable<ConnectionStatus> Report()
    {
        lock (gate)
        {
            var state = !isOnDuty ? "Standing by" : !isConnected ? "Not connected" : trouble is null ? "Connected" : "Connected, but the broker refuses a topic";
            return
            [
                new ConnectionStatus("MQTT", address, !isOnDuty || (isConnected && trouble is null))
                {
                    Facts =
                    [
                        new("State", state),
                        StatusFact.Count("Connections made", connections),
                        .. Enum.GetValues<MessageFate>().Select(fate => StatusFact.Count($"Messages {NameOf(fate)}", messages[(int)fate])),
                        StatusFact.Count("Messages published", published),
                    ],
                    Errors = errors.List,
                },
            ];
        }
    }

    public void SetOnDuty(bool onDuty)
    {
        lock (gate)
        {
            (isOnDuty, isConnected, trouble) = (onDuty, false, null);
        }
    }

    public void Connected()
    {
        lock (gate)
        {
            (isConnected, trouble, connections) = (true, null, connections + 1);
        }
    }

    public void Disconnected(string reason)
    {
        lock (gate)
        {
            isConnected = false;
            Trouble(reason);
        }
    }

    /// <summary>Lasts until the next connection. The log gets it once, however often it is met in a row.</summary>
    public void Trouble(string reason)
    {
        lock (gate)
        {
            if (Remember(reason) is var printable && trouble != printable)
            {
                LogTrouble(logger, address, trouble = printable);
            }
        }
    }

    public void Count(MessageFate fate)
    {
        Interlocked.Increment(ref messages[(int)fate]);
        messageCounter.Add(1, new KeyValuePair<string, object?>("outcome", NameOf(fate)));
    }

    public void CountPublished()
    {
        Interlocked.Increment(ref published);
        publishedCounter.Add(1);
    }

    public void Refuse(string topic, Exception cause)
    {
        var reason = (cause as RefusalException)?.Message ?? "The server met an error, which its log shows.";
        if (cause is not RefusalException)
        {
            LogFailure(logger, cause);
        }

        lock (gate)
        {
            Remember($"{Shorten(topic, LongestError / 2)}: {reason.ReplaceLineEndings("; ")}");
            Count(MessageFate.Refused);
        }
    }

    private static string NameOf(MessageFate fate) => fate.ToString().ToLowerInvariant();

    private static string Shorten(string text, int longest) => text.Length <= longest ? text : $"{text[..(char.IsLowSurrogate(text[longest]) ? longest - 1 : longest)]}...";

    [LoggerMessage(LogLevel.Warning, "MQTT broker {Broker}: {Reason}")]
    private static partial void LogTrouble(ILogger logger, string broker, string reason);

    [LoggerMessage(LogLevel.Error, "An MQTT message met an error, and is passed over.")]
    private static partial void LogFailure(ILogger logger, Exception failure);

    private string Remember(string text)
    {
        var message = UserText.Printable(Shorten(text, LongestError));
        errors.Add(message);
        return message;
    }
}

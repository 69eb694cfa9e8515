using System.Buffers;
using MQTTnet;
using PetNMA.Server.Api;
using PetNMA.Server.Clock;
using PetNMA.Simulation.Shops;

namespace PetNMA.Server.Integrations.Mqtt;

/// <summary>Turns a message into commands, and tells the health what it cannot understand.</summary>
internal sealed class MessageReader(MqttSettings settings, MqttHealth health)
{
    public const int MostBytes = 64 * 1024;

    private const string Sender = "MQTT";

    /// <summary>One message may speak of several machines, each by a map of its own.</summary>
    public List<Delivery> Read(MqttApplicationMessage message)
    {
        // An empty message only takes a retained one off the broker.
        if (message.Payload.IsEmpty || message.Topic == settings.Topics.Presence)
        {
            return [];
        }

        var maps = settings.Signals.Where(map => map.Covers(message.Topic)).ToList<SignalMap?>();
        return [.. maps.DefaultIfEmpty().Select(map => TryRead(message, map)).OfType<Delivery>()];
    }

    private static ReadOnlyMemory<byte> PayloadOf(MqttApplicationMessage message)
    {
        var payload = message.Payload.Length <= MostBytes ? message.Payload.ToArray().AsMemory() : throw InputErrors.TooMany("message", "bytes", MostBytes);

        // A PLC may send the whole buffer of a string, with its padding.
        return payload[(payload.Span.StartsWith("\uFEFF"u8) ? 3 : 0)..].TrimEnd((byte)0);
    }

    private Delivery? TryRead(MqttApplicationMessage message, SignalMap? map)
    {
        try
        {
            if (map is not null)
            {
                return To(map.Run, new ClockCommand.ReceiveReport(map.Read(message.Topic, PayloadOf(message))));
            }

            var (run, machine) = settings.Topics.Parse(message.Topic, Topics.Report)
                ?? throw InputErrors.Only("topic", "no setting names it any more; a new PetNMA:Mqtt:ClientId ends the old subscription");
            return To(run, ReportBodies.Read(PayloadOf(message), machine));
        }
        catch (Exception failure)
        {
            // MQTTnet would swallow it, and the message would never be acknowledged.
            health.Refuse(message.Topic, failure);
            return null;
        }

        // The broker sets the retain flag only on what it had kept from before the subscription.
        Delivery To(string run, ClockCommand.ReceiveReport report) =>
            new(message.Topic, run, report with { By = Sender, IsOld = message.Retain }) { MayNameRun = map is not null };
    }
}

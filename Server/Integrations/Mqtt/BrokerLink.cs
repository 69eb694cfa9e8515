using System.Threading.Channels;
using MQTTnet;
using MQTTnet.Exceptions;
using MQTTnet.Formatter;
using MQTTnet.Protocol;

namespace PetNMA.Server.Integrations.Mqtt;

/// <summary>One connection to the broker. It is never used again, so no late acknowledgement can reach the next one.</summary>
internal sealed class BrokerLink(MqttSettings settings, MqttHealth health) : IDisposable
{
    private const uint SessionSeconds = 24 * 60 * 60;
    private const uint LargestPacket = 1024 * 1024;
    private const int MostPublishedAtOnce = 20;

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(15);
    private static readonly TimeSpan PatienceToLeave = TimeSpan.FromSeconds(2);
    private static readonly byte[] Online = """{"state":"online"}"""u8.ToArray();
    private static readonly byte[] Offline = """{"state":"offline"}"""u8.ToArray();

    private readonly IMqttClient client = new MqttClientFactory().CreateMqttClient();
    private readonly TaskCompletionSource<string> lost = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Channel<(MqttApplicationMessageReceivedEventArgs Packet, Task Settled)> unacknowledged =
        Channel.CreateUnbounded<(MqttApplicationMessageReceivedEventArgs, Task)>();

    // MQTTnet leaves it to its user to keep within the broker's Receive Maximum.
    private readonly SemaphoreSlim quota = new(0);

    /// <param name="receive">Gets each message with its packet number, and gives a task that its acknowledgement waits for.</param>
    public async Task ConnectAsync(Func<MqttApplicationMessage, ushort, Task> receive, CancellationToken cancellation)
    {
        // Before connecting, since a kept session's messages come at once.
        client.ApplicationMessageReceivedAsync += packet =>
        {
            var settled = receive(packet.ApplicationMessage, packet.PacketIdentifier);
            packet.AutoAcknowledge = false;
            if (packet.ApplicationMessage.QualityOfServiceLevel != MqttQualityOfServiceLevel.AtMostOnce)
            {
                unacknowledged.Writer.TryWrite((packet, settled));
            }

            return Task.CompletedTask;
        };
        client.DisconnectedAsync += end => Task.FromResult(lost.TrySetResult(
            end.Reason == MqttClientDisconnectReason.SessionTakenOver ? "Another client has the same PetNMA:Mqtt:ClientId." : end.Exception?.GetBaseException().Message ?? "The broker closed it."));

        // A refusal comes as a result, not as an exception.
        var answer = await AskAsync(patient => client.ConnectAsync(Options(), patient), cancellation);
        if (answer.ResultCode != MqttClientConnectResultCode.Success)
        {
            throw new MqttCommunicationException($"It refused the connection: {answer.ResultCode}." + answer.ResultCode switch
            {
                MqttClientConnectResultCode.NotAuthorized or MqttClientConnectResultCode.BadUserNameOrPassword => " Check PetNMA:Mqtt:UserName and Password.",
                MqttClientConnectResultCode.UnsupportedProtocolVersion => " Check PetNMA:Mqtt:Version.",
                _ => "",
            });
        }

        quota.Release(answer.ReceiveMaximum is > 0 and < MostPublishedAtOnce ? answer.ReceiveMaximum.Value : MostPublishedAtOnce);
    }

    public Task AnnounceAsync(CancellationToken cancellation) => RetainAsync(settings.Topics.Presence, Online, cancellation);

    /// <summary>Fails when the connection ends.</summary>
    public async Task WatchAsync(CancellationToken cancellation) => throw new MqttCommunicationException(await lost.Task.WaitAsync(cancellation));

    /// <summary>In the order of arrival, as MQTT requires.</summary>
    public async Task AcknowledgeAsync(CancellationToken cancellation)
    {
        await foreach (var (packet, settled) in unacknowledged.Reader.ReadAllAsync(cancellation))
        {
            await settled.WaitAsync(cancellation);
            await packet.AcknowledgeAsync(cancellation);
        }
    }

    /// <summary>The broker sends the retained messages each time, also for a subscription that it has already.</summary>
    public async Task SubscribeAsync(IEnumerable<string> filters, CancellationToken cancellation)
    {
        foreach (var filter in filters.Distinct())
        {
            var answer = await AskAsync(patient => client.SubscribeAsync(filter, MqttQualityOfServiceLevel.AtLeastOnce, patient), cancellation);
            if (answer.Items.Single().ResultCode is > MqttClientSubscribeResultCode.GrantedQoS2 and var refusal)
            {
                health.Trouble($"It refused the subscription to {filter}: {refusal}.");
            }
        }
    }

    /// <summary>Asks for what is retained. At QoS 0, so that the broker queues nothing of it for the session.</summary>
    public Task PeekAsync(string filter, CancellationToken cancellation) =>
        AskAsync(patient => client.SubscribeAsync(filter, MqttQualityOfServiceLevel.AtMostOnce, patient), cancellation);

    public Task UnsubscribeAsync(string filter, CancellationToken cancellation) => AskAsync(patient => client.UnsubscribeAsync(filter, patient), cancellation);

    /// <param name="payload">An empty one clears the topic.</param>
    public async Task RetainAsync(string topic, byte[] payload, CancellationToken cancellation)
    {
        await quota.WaitAsync(cancellation);
        try
        {
            var answer = await AskAsync(patient => client.PublishAsync(Retained(topic, payload), patient), cancellation);
            if (answer.IsSuccess)
            {
                health.CountPublished();
            }
            else
            {
                health.Trouble($"It refused a message under {settings.Topics.Prefix}/: {answer.ReasonCode}.");
            }
        }
        finally
        {
            quota.Release();
        }
    }

    /// <summary>A broker drops the will of a client that says goodbye, unless MQTT 5 lets it ask otherwise.</summary>
    public async Task LeaveAsync()
    {
        if (settings.IsVersion5 && client.IsConnected)
        {
            using var brief = new CancellationTokenSource(PatienceToLeave);
            var goodbye = new MqttClientDisconnectOptions { Reason = MqttClientDisconnectOptionsReason.DisconnectWithWillMessage, SessionExpiryInterval = SessionSeconds };
            await client.DisconnectAsync(goodbye, brief.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    public void Dispose()
    {
        client.Dispose();
        quota.Dispose();
    }

    private static MqttApplicationMessage Retained(string topic, byte[] payload) =>
        new() { Topic = topic, PayloadSegment = payload, Retain = true, QualityOfServiceLevel = MqttQualityOfServiceLevel.AtLeastOnce };

    /// <summary>MQTTnet's own timeout does not apply to a call that is given a token.</summary>
    private static async Task<T> AskAsync<T>(Func<CancellationToken, Task<T>> ask, CancellationToken cancellation)
    {
        using var patient = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        patient.CancelAfter(Patience);
        try
        {
            return await ask(patient.Token);
        }
        catch (Exception) when (patient.IsCancellationRequested && !cancellation.IsCancellationRequested)
        {
            throw new MqttCommunicationException($"It gave no answer in {Patience.TotalSeconds} s.");
        }
    }

    private MqttClientOptions Options()
    {
        var options = new MqttClientOptionsBuilder()
            .WithTcpServer(settings.Broker.IdnHost, settings.Port)
            .WithProtocolVersion(settings.IsVersion5 ? MqttProtocolVersion.V500 : MqttProtocolVersion.V311)
            .WithClientId(settings.ClientId)
            .WithCleanStart(false)
            .WithKeepAlivePeriod(Patience)
            .WithTimeout(Patience)
            .WithWillTopic(settings.Topics.Presence)
            .WithWillPayload(Offline)
            .WithWillQualityOfServiceLevel(MqttQualityOfServiceLevel.AtLeastOnce)
            .WithWillRetain();
        if (settings.IsVersion5)
        {
            // Without an expiry, an MQTT 5 session ends with its connection.
            options.WithSessionExpiryInterval(SessionSeconds).WithReceiveMaximum(Inbox.Window).WithMaximumPacketSize(LargestPacket);
        }

        if (settings.UserName is not null)
        {
            options.WithCredentials(settings.UserName, settings.Password);
        }

        return (settings.Tls is null ? options : options.WithTlsOptions(settings.Tls.Options())).Build();
    }
}

using System.Buffers;
using System.Security.Cryptography;
using System.Threading.Channels;
using MQTTnet;
using MQTTnet.Protocol;
using PetNMA.Server.Clock;
using PetNMA.Shared;
using PetNMA.Shared.Runs;
using PetNMA.Simulation.Shops;
using Polly;
using Polly.Retry;

namespace PetNMA.Server.Integrations.Mqtt;

/// <summary>Takes messages to their runs, one at a time and in the order of their arrival. It outlives a connection.</summary>
internal sealed class Inbox
{
    /// <summary>How many messages the broker may send ahead of the acknowledgements.</summary>
    public const ushort Window = 1024;

    private const int Capacity = 20_000;
    private const int TriesAfterAnError = 3;

    private readonly RunHost runs;
    private readonly MqttHealth health;
    private readonly TimeProvider wall;
    private readonly MessageReader reader;
    private readonly FlapGuard flaps;
    private readonly ResiliencePipeline untilStored;
    private readonly Received?[] received = new Received?[Window];

    // Null only wakes the reader.
    private readonly Channel<Delivery?> waiting;

    public Inbox(MqttSettings settings, RunHost runs, MqttHealth health, TimeProvider wall)
    {
        (this.runs, this.health, this.wall) = (runs, health, wall);
        (reader, flaps) = (new MessageReader(settings, health), new FlapGuard(settings.Steady, wall));
        waiting = Channel.CreateBounded<Delivery?>(
            new BoundedChannelOptions(Capacity) { FullMode = BoundedChannelFullMode.DropOldest }, oldest => Settle(oldest, MessageFate.Dropped));
        untilStored = new ResiliencePipelineBuilder { TimeProvider = wall }.AddRetry(new RetryStrategyOptions
        {
            MaxRetryAttempts = int.MaxValue,
            Delay = TimeSpan.FromSeconds(0.5),
            ShouldHandle = attempt => ValueTask.FromResult(attempt.Outcome.Exception switch
            {
                null or OperationCanceledException => false,
                RefusalException refusal => refusal.Reason is Refusal.Busy or Refusal.Unavailable,
                _ => attempt.AttemptNumber < TriesAfterAnError,
            }),
        }).Build();
    }

    /// <summary>Never waits. The task completes when the message may be acknowledged.</summary>
    public Task Post(MqttApplicationMessage message, ushort packet)
    {
        if (message.QualityOfServiceLevel == MqttQualityOfServiceLevel.AtMostOnce)
        {
            return Enqueue(message);
        }

        // The broker sends again what a lost connection left unacknowledged, under the same packet number.
        var mark = (packet, message.Topic, Convert.ToHexString(SHA256.HashData(message.Payload.ToArray())));
        if (message.Dup && received[packet % Window] is { } earlier && earlier.Mark == mark)
        {
            health.Count(MessageFate.Outdated);
            return earlier.Settled;
        }

        return (received[packet % Window] = new Received(mark, Enqueue(message))).Settled;
    }

    public async Task RunAsync(CancellationToken stopping)
    {
        using var alarm = wall.CreateTimer(_ => waiting.Writer.TryWrite(null), null, Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
        await foreach (var delivery in waiting.Reader.ReadAllAsync(stopping))
        {
            foreach (var due in flaps.ReleaseDue())
            {
                await DeliverAsync(due, stopping);
            }

            if (delivery is not null)
            {
                await TakeAsync(delivery, stopping);
            }

            if (flaps.UntilDue is { } wait)
            {
                alarm.Change(TimeSpan.FromMilliseconds(Math.Max(1, Math.Ceiling(wait.TotalMilliseconds))), Timeout.InfiniteTimeSpan);
            }
        }
    }

    private Task Enqueue(MqttApplicationMessage message)
    {
        var deliveries = reader.Read(message);
        deliveries.ForEach(delivery => waiting.Writer.TryWrite(delivery));
        return Task.WhenAll(deliveries.Select(delivery => delivery.Settled.Task));
    }

    private async Task TakeAsync(Delivery delivery, CancellationToken stopping)
    {
        if (delivery.IsSignal && flaps.TryHold(delivery, out var outdated))
        {
            Settle(outdated, MessageFate.Outdated);
            return;
        }

        // Work may start only on a machine that is up, so a report must not overtake the signal that says so.
        if (flaps.Release(delivery) is { } held)
        {
            await DeliverAsync(held, stopping);
        }

        await DeliverAsync(delivery, stopping);
    }

    private async Task DeliverAsync(Delivery delivery, CancellationToken stopping)
    {
        try
        {
            var receipt = await untilStored.ExecuteAsync(async _ => await (await RunOfAsync(delivery)).ExecuteAsync(delivery.Command), stopping);

            // In virtual time a shadow run is being told a history, whose faults only seem to come fast.
            if (receipt is { Fault: not null, Snapshot: not { Settings.Shadow: true, Clock.Mode: ClockMode.Virtual } })
            {
                flaps.NoteFault(delivery);
            }

            Settle(delivery, MessageFate.Taken);
        }
        catch (Exception failure) when (!stopping.IsCancellationRequested)
        {
            health.Refuse(delivery.Topic, failure);
            delivery.Settled.SetResult();
        }
    }

    /// <summary>A name means the newest run of that name that has not finished.</summary>
    private async Task<IRun> RunOfAsync(Delivery delivery)
    {
        if (!delivery.MayNameRun)
        {
            return runs.Find(delivery.Run);
        }

        var all = await runs.ListAsync();
        var run = all.FirstOrDefault(run => run.Id == delivery.Run) ?? all.LastOrDefault(run => run.Name == delivery.Run && run.State != RunState.Finished);
        return runs.Find(run?.Id ?? throw new RefusalException(Refusal.NotFound, $"No run that is going on has the id or the name {UserText.Quote(delivery.Run)}."));
    }

    private void Settle(Delivery? delivery, MessageFate fate)
    {
        if (delivery is not null)
        {
            health.Count(fate);
            delivery.Settled.SetResult();
        }
    }

    private sealed record Received((ushort Packet, string Topic, string PayloadHash) Mark, Task Settled);
}

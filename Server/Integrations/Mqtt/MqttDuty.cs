using MQTTnet.Exceptions;
using PetNMA.Server.Clock;
using PetNMA.Server.Duties;
using Polly;
using Polly.Retry;

namespace PetNMA.Server.Integrations.Mqtt;

/// <summary>Keeps a connection to the broker for as long as this server has the duty.</summary>
internal sealed class MqttDuty(MqttSettings settings, RunHost runs, MqttHealth health, TimeProvider wall) : IDuty
{
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(5);

    // A connection that ends sooner counts as a failed attempt, so a broker that keeps hanging up is not hammered.
    private static readonly TimeSpan SoundConnection = TimeSpan.FromSeconds(30);

    public static ResiliencePipeline Reconnection(TimeProvider wall) => new ResiliencePipelineBuilder { TimeProvider = wall }.AddRetry(new RetryStrategyOptions
    {
        MaxRetryAttempts = int.MaxValue,
        BackoffType = DelayBackoffType.Exponential,
        Delay = TimeSpan.FromSeconds(0.25),
        MaxDelay = LongestWait,
        UseJitter = true,
        ShouldHandle = attempt => ValueTask.FromResult(attempt.Outcome.Exception is not null && !attempt.Context.CancellationToken.IsCancellationRequested),
    }).Build();

    public async Task RunAsync(CancellationToken stopping)
    {
        var inbox = new Inbox(settings, runs, health, wall);
        health.SetOnDuty(true);
        try
        {
            await TogetherAsync(stopping, inbox.RunAsync, cancellation => StayConnectedAsync(inbox, cancellation));
        }
        catch (Exception) when (stopping.IsCancellationRequested)
        {
            // MQTTnet wraps a cancellation in exceptions of its own.
        }
        finally
        {
            health.SetOnDuty(false);
        }
    }

    /// <summary>The first to end takes the others with it, and gives the outcome.</summary>
    private static async Task TogetherAsync(CancellationToken stopping, params Func<CancellationToken, Task>[] parts)
    {
        using var ending = CancellationTokenSource.CreateLinkedTokenSource(stopping);
        var tasks = Array.ConvertAll(parts, part => part(ending.Token));
        var first = await Task.WhenAny(tasks);
        await ending.CancelAsync();
        await Task.WhenAll(tasks).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await first;
    }

    private async Task StayConnectedAsync(Inbox inbox, CancellationToken stopping)
    {
        var reconnection = Reconnection(wall);
        while (!stopping.IsCancellationRequested)
        {
            await reconnection.ExecuteAsync(async cancellation => await ConnectOnceAsync(inbox, cancellation), stopping);
        }
    }

    private async Task ConnectOnceAsync(Inbox inbox, CancellationToken stopping)
    {
        using var link = new BrokerLink(settings, health);
        var states = new StatePublisher(settings, link, runs, wall);
        long? connectedAt = null;
        try
        {
            await link.ConnectAsync((message, packet) => states.Recognises(message) ? Task.CompletedTask : inbox.Post(message, packet), stopping);
            connectedAt = wall.GetTimestamp();
            health.Connected();
            await TogetherAsync(stopping, link.WatchAsync, link.AcknowledgeAsync, async cancellation =>
            {
                await link.SubscribeAsync([settings.Topics.All(Topics.Report), .. settings.Signals.Select(map => map.Filter)], cancellation);
                await link.AnnounceAsync(cancellation);
                await states.RunAsync(cancellation);
            });
        }
        catch (Exception failure) when (!stopping.IsCancellationRequested)
        {
            var cause = failure.GetBaseException();
            health.Disconnected(connectedAt is null ? $"Cannot connect. {cause.Message}"
                : cause is MqttClientDisconnectedException or MqttClientNotConnectedException ? "The connection was lost."
                : $"The connection was lost. {cause.Message}");
            if (connectedAt is null || wall.GetElapsedTime(connectedAt.Value) < SoundConnection)
            {
                throw;
            }
        }
        finally
        {
            await link.LeaveAsync();
        }
    }
}

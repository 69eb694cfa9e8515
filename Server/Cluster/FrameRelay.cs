using System.Runtime.CompilerServices;
using PetNMA.Server.Feed;
using PetNMA.Shared;
using PetNMA.Shared.Runs;

namespace PetNMA.Server.Cluster;

/// <summary>
/// Brings a run's frames to this server once, for as long as it has viewers of the run, and feeds them all. When the run
/// moves they keep their connections, and get a new snapshot.
/// </summary>
internal sealed class FrameRelay(string id, IRunGrain grain, RunCalls calls, TimeProvider wall)
{
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(100);

    private readonly Lock gate = new();
    private Subscription? current;

    public async IAsyncEnumerable<FeedItem> WatchAsync(Pace pace, [EnumeratorCancellation] CancellationToken cancellation)
    {
        var subscription = Join();
        try
        {
            await subscription.HasSnapshot.Task.WaitAsync(cancellation);
            await foreach (var item in subscription.Feed.FollowAsync(subscription.Feed.Join(subscription.Feed.Latest), pace, cancellation))
            {
                yield return item;
            }
        }
        finally
        {
            Leave(subscription);
        }
    }

    private Subscription Join()
    {
        lock (gate)
        {
            if (current is not { Viewers: > 0, Pump.IsCompleted: false })
            {
                var fresh = current = new Subscription();
                using var detached = ExecutionContext.SuppressFlow();
                fresh.Pump = Task.Run(() => PumpAsync(fresh));
            }

            current.Viewers++;
            return current;
        }
    }

    private void Leave(Subscription subscription)
    {
        lock (gate)
        {
            if (--subscription.Viewers == 0)
            {
                current = current == subscription ? null : current;
                _ = subscription.Stop.CancelAsync();
            }
        }
    }

    private async Task PumpAsync(Subscription subscription)
    {
        try
        {
            while (true)
            {
                await FollowOwnerAsync(subscription);
                await Task.Delay(Pause, wall, subscription.Stop.Token);
            }
        }
        catch (Exception end)
        {
            // The run is deleted or damaged, or the last viewer has left.
            subscription.HasSnapshot.TrySetException(end);
            subscription.Feed.End();
        }
    }

    private async Task FollowOwnerAsync(Subscription subscription)
    {
        try
        {
            // The stream carries no refusals, and does not wake the run. This does both.
            await calls.CallAsync<RunSnapshot>(() => grain.ReadAsync(id));
            await foreach (var packed in grain.WatchAsync(id, subscription.Stop.Token))
            {
                var frame = Wire.Unpack<Frame>(packed);
                subscription.Feed.Publish(frame.Snapshot ?? subscription.Feed.Latest.After(frame), frame.Snapshot is null ? frame : null);
                subscription.HasSnapshot.TrySetResult();
            }
        }
        catch (Exception failure) when (failure is not RefusalException { Reason: Refusal.NotFound or Refusal.Conflict } && subscription.HasSnapshot.Task.IsCompleted)
        {
            // The run is on its way to another server.
        }
    }

    private sealed class Subscription
    {
        public RunFeed Feed { get; } = new();

        public TaskCompletionSource HasSnapshot { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public CancellationTokenSource Stop { get; } = new();

        public Task? Pump { get; set; }

        public int Viewers { get; set; }
    }
}

using System.Runtime.CompilerServices;
using PetNMA.Server.Observability;
using PetNMA.Shared.Runs;

namespace PetNMA.Server.Feed;

/// <summary>One publication: the run as it stands, and the frame that brings a viewer there from the item before.</summary>
internal sealed record FeedItem(long Number, RunSnapshot Snapshot, Frame Frame)
{
    public static FeedItem Whole(long number, RunSnapshot snapshot) =>
        new(number, snapshot, new Frame { Sequence = snapshot.Sequence, Time = snapshot.Time, Snapshot = snapshot });
}

internal enum Pace
{
    EveryFrame,

    /// <summary>For a viewer that draws from snapshots, and gains nothing from the ones it was too slow for.</summary>
    LatestOnly,
}

/// <summary>
/// A run's latest publications, in a ring that all viewers share. A viewer's outbox is its place in the ring, so
/// publishing costs the same for any number of them and waits for none. One that the ring overtakes gets a snapshot.
/// </summary>
internal sealed class RunFeed(Telemetry? telemetry = null)
{
    public const int Backlog = 32;

    private readonly Lock gate = new();
    private readonly FeedItem[] ring = new FeedItem[Backlog];
    private long newest = -1;
    private FeedItem? whole;
    private bool ended;
    private TaskCompletionSource changed = NewSignal();

    public RunSnapshot Latest
    {
        get
        {
            lock (gate)
            {
                return ring[newest % Backlog].Snapshot;
            }
        }
    }

    /// <param name="changes">Null sends the snapshot itself.</param>
    public void Publish(RunSnapshot snapshot, Frame? changes) => Signal(() =>
    {
        (newest, whole) = (newest + 1, null);
        ring[newest % Backlog] = changes is null ? FeedItem.Whole(newest, snapshot) : new FeedItem(newest, snapshot, changes);
    });

    public void End() => Signal(() => ended = true);

    /// <summary>A new viewer's first item: the last publication, with the present time if nothing has happened since.</summary>
    public FeedItem Join(RunSnapshot present)
    {
        lock (gate)
        {
            return FeedItem.Whole(newest, (present.Sequence, present.Trouble) == (Latest.Sequence, Latest.Trouble) ? present : Latest);
        }
    }

    public async IAsyncEnumerable<FeedItem> FollowAsync(FeedItem first, Pace pace, [EnumeratorCancellation] CancellationToken cancellation)
    {
        for (var item = first; item is not null; item = await NextAsync(item.Number, pace, cancellation))
        {
            yield return item;
        }
    }

    private static TaskCompletionSource NewSignal() => new(TaskCreationOptions.RunContinuationsAsynchronously);

    private async ValueTask<FeedItem?> NextAsync(long seen, Pace pace, CancellationToken cancellation)
    {
        while (true)
        {
            cancellation.ThrowIfCancellationRequested();
            Task signal;
            lock (gate)
            {
                if (newest > seen)
                {
                    if (pace == Pace.EveryFrame && newest - seen > Backlog)
                    {
                        telemetry?.Resynced();
                    }

                    // All that were overtaken share one frame, so that it is serialised once.
                    return newest - seen <= (pace == Pace.EveryFrame ? Backlog : 1) ? ring[(seen + 1) % Backlog] : whole ??= FeedItem.Whole(newest, Latest);
                }

                if (ended)
                {
                    return null;
                }

                signal = changed.Task;
            }

            await signal.WaitAsync(cancellation);
        }
    }

    private void Signal(Action change)
    {
        TaskCompletionSource waiting;
        lock (gate)
        {
            change();
            (waiting, changed) = (changed, NewSignal());
        }

        waiting.SetResult();
    }
}

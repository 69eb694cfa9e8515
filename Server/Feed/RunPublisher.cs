using PetNMA.Server.Storage;
using PetNMA.Shared.Runs;
using PetNMA.Simulation.Runs;

namespace PetNMA.Server.Feed;

/// <summary>
/// Takes a run's events to the journal, and from there to the feed: batched to ten frames a second, at once for a
/// failure or a new plan, and as a heartbeat when nothing happens. Only the run's loop calls it.
/// </summary>
internal sealed class RunPublisher(string runId, MemoryJournal journal, TimeProvider wall)
{
    public const int EventsInSnapshot = 200;

    private static readonly TimeSpan BatchInterval = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan HeartbeatInterval = TimeSpan.FromSeconds(1);

    private readonly List<RunEvent> unpublished = [];
    private readonly Queue<RunEvent> recent = [];
    private RunEvent[]? recentAsList;
    private RunProjection? projection;
    private TimeSpan firstSearchTime;
    private RunSnapshot? published;
    private long publishedAt;
    private bool urgent;

    public RunFeed Feed { get; } = new();

    /// <summary>The next frame is a snapshot of this run.</summary>
    public void Begin(Run run, TimeSpan firstSearch) =>
        (projection, firstSearchTime, published) = (new RunProjection(runId, run), firstSearch, null);

    public void Record(RunEvent happening)
    {
        journal.Append(happening);
        if (happening.Kind == EventKind.Created)
        {
            recent.Clear();
        }

        // A frame lists the changed operations itself.
        var light = happening is { Operations: null, Order: null } ? happening : happening with { Operations = null, Order = null };
        unpublished.Add(light);
        recent.Enqueue(light);
        recentAsList = null;
        if (recent.Count > EventsInSnapshot)
        {
            recent.Dequeue();
        }

        urgent |= happening.Kind == EventKind.Failed || happening.Reschedule is not null;
    }

    public RunSnapshot Look() => projection!.Take(recentAsList ??= [.. recent], firstSearchTime);

    /// <summary>Gives the time until a frame may be due.</summary>
    public TimeSpan PublishIfDue()
    {
        var wait = (unpublished.Count > 0 ? BatchInterval : HeartbeatInterval) - wall.GetElapsedTime(publishedAt);
        if (!urgent && wait > TimeSpan.Zero)
        {
            return wait;
        }

        Send(Look());
        return HeartbeatInterval;
    }

    /// <summary>Sends what is waiting now, as after a command.</summary>
    public RunSnapshot Publish()
    {
        var snapshot = Look();
        if (unpublished.Count > 0)
        {
            Send(snapshot);
        }

        return snapshot;
    }

    private void Send(RunSnapshot snapshot)
    {
        Feed.Publish(snapshot, published is null ? null : Frames.Between(published, snapshot, [.. unpublished]));
        (published, publishedAt, urgent) = (snapshot, wall.GetTimestamp(), false);
        unpublished.Clear();
    }
}

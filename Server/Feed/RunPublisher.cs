using PetNMA.Server.Observability;
using PetNMA.Shared.Runs;
using PetNMA.Simulation.Runs;

namespace PetNMA.Server.Feed;

/// <summary>
/// Takes a run's events to the feed: batched to ten frames a second, at once for a failure, a new plan or a command, and
/// as a heartbeat when nothing happens. Only the run's loop calls it, and stores the events before it publishes them.
/// </summary>
internal sealed class RunPublisher(string runId, TimeProvider wall, IReadOnlyList<RaceLane>? race = null, Telemetry? telemetry = null)
{
    private static readonly TimeSpan BatchInterval = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan HeartbeatInterval = TimeSpan.FromSeconds(1);

    private readonly List<RunEvent> unpublished = [];
    private RecentEvents recent = new([]);
    private Run? shown;
    private RunProjection? projection;
    private TimeSpan firstSearchTime;
    private RunSnapshot? frozen;
    private RunSnapshot? published;
    private long publishedAt;

    // Counted from the last frame. One frame may come early, so two events close together need not wait after a quiet spell.
    private TimeSpan nextBatch = -BatchInterval;
    private bool isAsked;
    private bool hasNews;

    public string RunId => runId;

    public RunFeed Feed { get; } = new(telemetry);

    public IReadOnlyList<RunEvent> Recent => recent.List;

    /// <summary>Zero or less once a frame is due.</summary>
    public TimeSpan UntilFrame => isAsked || (hasNews && !Races)
        ? TimeSpan.Zero
        : (unpublished.Count > 0 ? nextBatch : NextHeartbeat) - wall.GetElapsedTime(publishedAt);

    // Runs that stand still beat on the same whole second, so that an idle server wakes once for them all.
    private TimeSpan NextHeartbeat => published?.State == RunState.Running
        ? HeartbeatInterval
        : HeartbeatInterval - wall.GetElapsedTime(0, publishedAt % wall.TimestampFrequency);

    // Virtual time can meet thousands of failures a second, and each frame costs a flush to disk.
    private bool Races => shown is { Clock: { Mode: ClockMode.Virtual, Paused: false }, IsFinished: false };

    /// <summary>The next frame is a snapshot of this run.</summary>
    /// <param name="earlier">The latest events of a run that is taken up again.</param>
    public void Show(Run run, TimeSpan firstSearch, IReadOnlyList<RunEvent>? earlier = null)
    {
        (shown, projection, firstSearchTime) = (run, new RunProjection(runId, run, race), firstSearch);
        (frozen, published, isAsked) = (null, null, true);
        recent = earlier is null ? recent : new RecentEvents(earlier);
    }

    /// <summary>Forgets what was not published, and shows this snapshot until a run is shown again.</summary>
    public void Freeze(RunSnapshot snapshot)
    {
        (frozen, published, isAsked) = (snapshot, null, true);
        unpublished.Clear();
    }

    public void Record(RunEvent happening)
    {
        unpublished.Add(recent.Add(happening));
        hasNews |= happening.Kind == EventKind.Failed || happening is { Reschedule: not null, Quiet: null };
    }

    /// <summary>What is waiting goes out now, as after a command.</summary>
    public void Hurry() => isAsked |= unpublished.Count > 0;

    public RunSnapshot Look() => frozen ?? projection!.Take(recent.List, firstSearchTime);

    public void Publish()
    {
        var snapshot = Look();
        Feed.Publish(snapshot, published is null ? null : Frames.Between(published, snapshot, [.. unpublished]));
        telemetry?.Published(runId, unpublished);
        var owed = Math.Clamp((nextBatch - wall.GetElapsedTime(publishedAt)).Ticks, -BatchInterval.Ticks, 0);
        nextBatch = TimeSpan.FromTicks(owed) + (unpublished.Count > 0 ? BatchInterval : TimeSpan.Zero);
        (published, publishedAt, isAsked, hasNews) = (snapshot, wall.GetTimestamp(), false, false);
        unpublished.Clear();
    }
}

using PetNMA.Shared;
using PetNMA.Shared.Dashboard;
using PetNMA.Shared.Runs;

namespace PetNMA.Client.Replay;

/// <summary>Reads a run's timeline again after a fault or a restart, and now and then, since old history may be trimmed.</summary>
internal sealed class TimelineWatch(string runId, IRunHistory history, TimeProvider wall)
{
    private static readonly TimeSpan LeastRest = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan LongestRest = TimeSpan.FromSeconds(30);

    private (Fault? Fault, RunEvent? Beginning, double Time) seen;
    private long? readAt;
    private bool isOutdated;
    private bool isReading;

    public RunTimeline? Latest { get; private set; }

    public bool IsDue(RunSnapshot live)
    {
        var (fault, beginning) = (live.Faults is [.., var last] ? last : null, live.Events.LastOrDefault(entry => entry.Kind == EventKind.Created));
        isOutdated |= fault != seen.Fault || beginning?.Sequence > seen.Beginning?.Sequence || live.Time < seen.Time;
        seen = (fault, beginning ?? seen.Beginning, live.Time);
        return !isReading && (readAt is not { } then || wall.GetElapsedTime(then) >= (isOutdated ? LeastRest : LongestRest));
    }

    public async Task ReadAsync(CancellationToken cancellation)
    {
        (isReading, isOutdated) = (true, false);
        try
        {
            Latest = await history.GetTimelineAsync(runId, null, cancellation);
        }
        catch (RefusalException)
        {
            // Nobody asked for this read. The old marks stay, and a replay would give the reason.
            isOutdated = true;
        }

        (isReading, readAt) = (false, wall.GetTimestamp());
    }
}

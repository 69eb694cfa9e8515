using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using PetNMA.Server.Clock;
using PetNMA.Server.Feed;
using PetNMA.Shared;
using PetNMA.Shared.Dashboard;
using PetNMA.Shared.Forecasts;
using PetNMA.Shared.Runs;

namespace PetNMA.Server.Forecasts;

/// <summary>Shares each run's latest forecast among all who ask. A new one is made only while somebody waits for it.</summary>
internal sealed class ForecastService(RunHost host, ForecastWorker worker, TimeProvider wall)
{
    /// <summary>Watchers leave a forecast standing for this many times what it took, and after a disturbance for a quarter of that.</summary>
    private const int RestPerWork = 12;

    private static readonly TimeSpan LeastRest = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan KeptFor = TimeSpan.FromMinutes(5);

    private readonly ConcurrentDictionary<string, Shelf> shelves = new();

    /// <summary>Of the run with all that had happened to it when the call began.</summary>
    public async Task<Forecast> GetAsync(string runId, CancellationToken cancellation)
    {
        var run = host.Find(runId);
        var seen = await run.ReadAsync();
        var made = await FindAsync(runId, run, old => old.Sequence >= seen.Sequence && (old.Time >= seen.Time || wall.GetElapsedTime(old.At) < LeastRest), cancellation);
        return made.Forecast ?? throw new RefusalException(made.Refusal!.Reason, made.Refusal.Message);
    }

    public async IAsyncEnumerable<Finding<Forecast>> WatchAsync(string runId, [EnumeratorCancellation] CancellationToken cancellation)
    {
        var run = host.Find(runId);
        Made? told = null;
        await foreach (var item in run.WatchAsync(Pace.LatestOnly, cancellation))
        {
            Finding<Forecast> finding;
            try
            {
                var made = await FindAsync(runId, run, old => StillServes(old, item.Snapshot), cancellation);
                if (ReferenceEquals(made, told))
                {
                    continue;
                }

                (told, finding) = (made, new(made.Forecast, made.Refusal?.Message));
            }
            catch (RefusalException refusal) when (refusal.Reason == Refusal.Busy)
            {
                (told, finding) = (null, new(null, refusal.Message));
            }

            yield return finding;
        }
    }

    private bool StillServes(Made old, RunSnapshot run)
    {
        var isDisturbed = run.State != RunState.Running || run.Time < old.Time || run.Reschedules.LastOrDefault(story => !story.IsQuiet)?.At >= old.Time;
        var rest = TimeSpan.FromTicks(Math.Max(LeastRest.Ticks, RestPerWork * old.Took.Ticks) / (isDisturbed ? 4 : 1));
        return old.Sequence > run.Sequence || (old.Sequence == run.Sequence && old.Time >= run.Time) || wall.GetElapsedTime(old.At) < rest;
    }

    private async Task<Made> FindAsync(string runId, IRun run, Func<Made, bool> serves, CancellationToken cancellation)
    {
        var shelf = shelves.GetOrAdd(runId, _ => new Shelf());
        shelf.AskedAt = wall.GetTimestamp();
        await shelf.Turn.WaitAsync(cancellation);
        try
        {
            if (shelf.Latest is not { } old || !serves(old))
            {
                shelf.Latest = await worker.MakeAsync(run, cancellation);
                ForgetUnasked();
            }

            return shelf.Latest;
        }
        finally
        {
            shelf.Turn.Release();
        }
    }

    private void ForgetUnasked()
    {
        foreach (var entry in shelves.Where(entry => entry.Value.Latest is not null && wall.GetElapsedTime(entry.Value.AskedAt) > KeptFor))
        {
            shelves.TryRemove(entry);
        }
    }

    private sealed class Shelf
    {
        public SemaphoreSlim Turn { get; } = new(1);

        public Made? Latest { get; set; }

        public long AskedAt { get; set; }
    }
}

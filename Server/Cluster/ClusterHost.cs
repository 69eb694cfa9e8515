using System.Collections.Concurrent;
using Orleans;
using PetNMA.Server.Clock;
using PetNMA.Server.Settings;
using PetNMA.Server.Storage;
using PetNMA.Shared;
using PetNMA.Shared.Runs;

namespace PetNMA.Server.Cluster;

/// <summary>The host of a server in a cluster. The journal says which runs there are, and Orleans where they are.</summary>
internal sealed class ClusterHost(IGrainFactory grains, Members members, RunServices services, EngineSettings settings, IHostApplicationLifetime lifetime)
    : RunHost(services, settings)
{
    private const int CallsAtOnce = 64;

    private readonly ConcurrentDictionary<string, RemoteRun> known = [];
    private readonly RunCalls calls = new(services.Wall, lifetime.ApplicationStopping);
    private readonly JournalReader journal = services.Journal;
    private readonly TimeProvider wall = services.Wall;

    protected override int Room => (MostRunsPerServer * members.Active.Count) - StoredIds().Count;

    public override IRun Find(string id) => Remote(id);

    public override IRun Resume(StoredLoop stored) => Known(stored.Ids[0]);

    public override async Task DeleteAsync(string id)
    {
        await Remote(id).DeleteAsync();
        known.TryRemove(id, out _);
    }

    // The loop that was made here is dropped. Whichever server gets the grain reads the run from the store.
    protected override async Task<IRun> BeginAsync(RunLoop created)
    {
        var run = Resume(created.Stored);
        await run.SummariseAsync();
        return run;
    }

    protected override async Task<IEnumerable<RunSummary>> SummariseAllAsync()
    {
        var summaries = new ConcurrentBag<RunSummary>();
        await Parallel.ForEachAsync(StoredIds(), new ParallelOptions { MaxDegreeOfParallelism = CallsAtOnce }, async (id, _) =>
        {
            try
            {
                summaries.Add(await Known(id).SummariseAsync());
            }
            catch (RefusalException refusal) when (refusal.Reason == Refusal.NotFound)
            {
                known.TryRemove(id, out var _);
            }
        });
        return summaries;
    }

    /// <summary>While the database is away, the runs that this server knows of can still say so themselves.</summary>
    private List<string> StoredIds()
    {
        try
        {
            var before = known.Keys;
            List<string> ids = [.. journal.List().SelectMany(stored => stored.Ids)];
            RecallOnDisplay();
            foreach (var deleted in before.Except(ids))
            {
                known.TryRemove(deleted, out _);
            }

            return ids;
        }
        catch (RefusalException refusal) when (refusal.Reason == Refusal.Unavailable)
        {
            return [.. known.Keys];
        }
    }

    private RemoteRun Remote(string id)
    {
        if (!known.ContainsKey(id))
        {
            // Refuses an id that the store does not have, so that no grain is made for it.
            journal.Head(id);
        }

        return Known(id);
    }

    private RemoteRun Known(string id) => known.GetOrAdd(id, _ => new RemoteRun(id, grains.GetGrain<IRunGrain>(RaceEntry.RaceOf(id)), calls, journal, wall));
}

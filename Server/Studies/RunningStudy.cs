using System.Collections.Concurrent;
using PetNMA.Shared.Studies;
using PetNMA.Simulation.Studies;

namespace PetNMA.Server.Studies;

/// <summary>Hands a study's replications out, and gathers their outcomes. It may be read at any time, from any thread.</summary>
internal sealed class RunningStudy(StudySetup setup)
{
    private readonly ConcurrentQueue<ReplicationOutcome> outcomes = [];
    private StudyResult? latest;

    public StudySetup Setup => setup;

    public int Played => outcomes.Count;

    public IEnumerable<ReplicationOutcome> Outcomes => outcomes;

    public StudyResult Result => latest is { } known && known.Played == Played ? known : latest = StudyStatistics.Summarise(setup, outcomes);

    /// <summary>Outcomes that were played elsewhere, or earlier.</summary>
    public void Add(List<ReplicationOutcome> played) => played.ForEach(outcomes.Enqueue);

    /// <summary>Plays the replications that it does not have.</summary>
    /// <param name="progress">Told how many are played. Calls do not overlap.</param>
    /// <param name="cancellation">Ends it without throwing. The replications that were under way are left out.</param>
    public async Task PlayAsync(IReplicator replicator, Action<int>? progress, CancellationToken cancellation)
    {
        var gate = new Lock();
        try
        {
            while (Played < setup.Planned)
            {
                // When a cluster grows, a wider round begins.
                var width = replicator.Width;
                var missing = setup.Keys.Except([.. outcomes.Select(outcome => outcome.Key)]).TakeWhile(_ => replicator.Width <= width);
                await Parallel.ForEachAsync(missing, new ParallelOptions { MaxDegreeOfParallelism = width, CancellationToken = cancellation }, async (key, _) =>
                {
                    var outcome = await AttemptAsync(replicator, key, cancellation);
                    lock (gate)
                    {
                        outcomes.Enqueue(outcome);
                        progress?.Invoke(outcomes.Count);
                    }
                });
            }
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            // What was played stands.
        }
    }

    private async Task<ReplicationOutcome> AttemptAsync(IReplicator replicator, ReplicationKey key, CancellationToken cancellation)
    {
        try
        {
            return await replicator.PlayAsync(setup.Description, key, cancellation);
        }
        catch (Exception failure)
        {
            cancellation.ThrowIfCancellationRequested();
            return new ReplicationOutcome(key, [.. setup.Settings.Policies.Select(_ => new RunOutcome(null, Failure: failure.Message))]);
        }
    }
}

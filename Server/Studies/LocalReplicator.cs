using System.Runtime.CompilerServices;
using PetNMA.Simulation.Studies;

namespace PetNMA.Server.Studies;

/// <summary>Plays replications in this process, on so many threads for all studies together.</summary>
internal sealed class LocalReplicator(int threads, TimeProvider wall) : IReplicator, IDisposable
{
    private readonly ConditionalWeakTable<StudyDescription, StudySetup> setups = [];
    private readonly SemaphoreSlim turns = new(threads);

    public int Width => threads;

    public async Task<ReplicationOutcome> PlayAsync(StudyDescription study, ReplicationKey key, CancellationToken cancellation)
    {
        await turns.WaitAsync(cancellation);
        try
        {
            // A thread of its own leaves the pool to the runs' loops and the feed.
            return await Task.Factory.StartNew(
                () => Replication.Play(setups.GetValue(study, description => new StudySetup(description)), key, wall, cancellation),
                cancellation,
                TaskCreationOptions.LongRunning,
                TaskScheduler.Default);
        }
        finally
        {
            turns.Release();
        }
    }

    public void Dispose() => turns.Dispose();
}

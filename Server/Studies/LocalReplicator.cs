using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using PetNMA.Simulation.Studies;

namespace PetNMA.Server.Studies;

/// <summary>Plays replications in this process, on so many threads for all studies together. Threads of its own leave the pool to the runs' loops and the feed.</summary>
internal sealed class LocalReplicator(int threads, TimeProvider wall) : IReplicator, IDisposable
{
    private readonly ConditionalWeakTable<StudyDescription, StudySetup> setups = [];
    private readonly SemaphoreSlim turns = new(threads);
    private readonly BlockingCollection<Action> queue = [];
    private long asked;

    public int Width => threads;

    /// <summary>How many it has begun.</summary>
    public long Begun => Interlocked.Read(ref asked);

    public async Task<ReplicationOutcome> PlayAsync(StudyDescription study, ReplicationKey key, CancellationToken cancellation)
    {
        await turns.WaitAsync(cancellation);
        try
        {
            if (Interlocked.Increment(ref asked) <= threads)
            {
                new Thread(Work) { IsBackground = true, Name = "Study" }.UnsafeStart();
            }

            // The caller goes on in the thread that played, so that its next replication is queued before that thread could sleep.
            var played = new TaskCompletionSource<ReplicationOutcome>();
            queue.Add(() => Play(study, key, played, cancellation), cancellation);
            return await played.Task;
        }
        finally
        {
            turns.Release();
        }
    }

    /// <summary>The threads end once they have played what is under way.</summary>
    public void Dispose() => queue.CompleteAdding();

    private void Work()
    {
        foreach (var play in queue.GetConsumingEnumerable())
        {
            play();
        }
    }

    private void Play(StudyDescription study, ReplicationKey key, TaskCompletionSource<ReplicationOutcome> played, CancellationToken cancellation)
    {
        try
        {
            played.SetResult(Replication.Play(setups.GetValue(study, description => new StudySetup(description)), key, wall, cancellation));
        }
        catch (Exception failure)
        {
            played.SetException(failure);
        }
    }
}

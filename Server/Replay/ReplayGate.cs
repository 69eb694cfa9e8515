using System.Data.Common;
using System.Threading.RateLimiting;
using PetNMA.Shared;

namespace PetNMA.Server.Replay;

/// <summary>All work on the past goes through here. It gets half of the cores at most, so that live runs keep their time.</summary>
internal sealed class ReplayGate : IDisposable
{
    public const int MostWaiting = 64;

    public static readonly int MostAtOnce = Math.Max(1, Environment.ProcessorCount / 2);

    private readonly ConcurrencyLimiter turns = new(new ConcurrencyLimiterOptions { PermitLimit = MostAtOnce, QueueLimit = MostWaiting });

    /// <summary>Never on the caller's thread, which may be a page's.</summary>
    public async Task<T> RunAsync<T>(Func<T> work, CancellationToken cancellation)
    {
        // A turn ends without waiting for a busy page to take its answer.
        using var turn = await turns.AcquireAsync(cancellationToken: cancellation).ConfigureAwait(false);
        if (!turn.IsAcquired)
        {
            throw new RefusalException(Refusal.Busy, $"{MostWaiting} replays are waiting, which is the limit; try again in a moment.");
        }

        try
        {
            return await Task.Run(work, cancellation).ConfigureAwait(false);
        }
        catch (InvalidDataException damage)
        {
            throw new RefusalException(Refusal.Conflict, $"This part of the run's history is damaged. {damage.Message}");
        }
        catch (DbException failure)
        {
            throw new RefusalException(Refusal.Unavailable, $"The run's history cannot be read now. {failure.Message}");
        }
    }

    public void Dispose() => turns.Dispose();
}

using System.Collections.Concurrent;
using System.Diagnostics;
using Microsoft.EntityFrameworkCore;
using PetNMA.Server.Observability;
using PetNMA.Shared;
using PetNMA.Shared.Dashboard;
using Polly;
using Polly.Retry;

namespace PetNMA.Server.Storage.Database;

/// <summary>
/// The one writer of the database. All writes that wait go into one transaction, so many runs share one flush.
/// When the retries are spent it refuses writes at once, and probes until the database takes them again.
/// </summary>
internal sealed partial class StoreWriter : IDisposable
{
    private const int WritesPerTransaction = 256;

    // More than most commits, so that a disk with one free page does not count as mended.
    private const int ProbeBytes = 256 * 1024;

    // Outlasts a restart of the database server.
    private const int ProbesToSettleDoubt = 30;
    private const string NeverSettled = "The database went away before it said whether this change was stored. Look once it is back, or repeat the change with its Idempotency-Key.";
    private static readonly TimeSpan ProbeInterval = TimeSpan.FromSeconds(1);

    private readonly BlockingCollection<Write> waiting = [];
    private readonly IStoreDatabase database;
    private readonly WriterConnection connection;
    private readonly ILogger logger;
    private readonly TimeProvider wall;
    private readonly Telemetry? telemetry;
    private readonly ResiliencePipeline retry;
    private readonly ITimer probeTimer;
    private readonly Thread thread;
    private volatile string? trouble;

    // The writes whose commit is in doubt.
    private List<Write> unsettled = [];
    private int failedProbes;

    public StoreWriter(IStoreDatabase database, TimeProvider wall, ILogger<StoreWriter> logger, Telemetry? telemetry = null)
    {
        (this.database, this.logger, this.wall, this.telemetry) = (database, logger, wall, telemetry);
        connection = new WriterConnection(database);
        retry = new ResiliencePipelineBuilder { TimeProvider = wall }.AddRetry(new RetryStrategyOptions
        {
            ShouldHandle = attempt => ValueTask.FromResult(database.TroubleOf(attempt.Outcome.Exception) is not null),
            MaxRetryAttempts = 2,
            Delay = TimeSpan.FromMilliseconds(100),
            BackoffType = DelayBackoffType.Exponential,
        }).Build();
        probeTimer = wall.CreateTimer(_ => Enqueue(change: null), null, database is IRemoteDatabase ? ProbeInterval : Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);

        // A flush blocks its thread, and the pool's few are needed for the feed.
        thread = new Thread(WriteUntilDisposed) { IsBackground = true, Name = "Store writer" };
        thread.Start();
    }

    /// <summary>Why nothing can be stored now, as a sentence for users. Null while all is well.</summary>
    public string? Trouble => trouble;

    /// <summary>Stays when the trouble is over.</summary>
    public ConnectionError? LastTrouble { get; private set; }

    /// <summary>Completes once the change is on disk. It may be tried several times, so it must only touch the context.</summary>
    public Task WriteAsync(Action<StoreContext> change) => trouble is { } why ? Task.FromException(Unavailable(why)) : Enqueue(change);

    public void Dispose()
    {
        probeTimer.Dispose();
        waiting.CompleteAdding();
        thread.Join();
        connection.Dispose();
    }

    private static RefusalException Unavailable(string why) => new(Refusal.Unavailable, why);

    [LoggerMessage(LogLevel.Error, "{Trouble}")]
    private static partial void LogTrouble(ILogger logger, string trouble, Exception cause);

    [LoggerMessage(LogLevel.Warning, "The store takes writes again, and the runs go on.")]
    private static partial void LogMended(ILogger logger);

    /// <param name="change">Null asks for a probe.</param>
    private Task Enqueue(Action<StoreContext>? change)
    {
        var write = new Write(change);
        try
        {
            waiting.Add(write);
        }
        catch (InvalidOperationException)
        {
            write.Done.SetException(Unavailable("The server is stopping."));
        }

        return write.Done.Task;
    }

    private void WriteUntilDisposed()
    {
        foreach (var first in waiting.GetConsumingEnumerable())
        {
            List<Write> group = [first];
            while (group.Count < WritesPerTransaction && waiting.TryTake(out var next))
            {
                group.Add(next);
            }

            var isProbeDue = group.RemoveAll(write => write.Change is null) > 0;
            if (isProbeDue && trouble is not null)
            {
                Probe();
            }

            WriteAll(group);

            // A database server is watched also while all is well, since its claim ends with the connection.
            if (isProbeDue && (trouble is not null || database is IRemoteDatabase))
            {
                probeTimer.Change(ProbeInterval, Timeout.InfiniteTimeSpan);
            }
        }

        Release(Unavailable(NeverSettled));
    }

    private void WriteAll(List<Write> group)
    {
        if (trouble is { } why)
        {
            group.ForEach(write => write.Done.SetException(Unavailable(why)));
            return;
        }

        try
        {
            retry.Execute(() =>
            {
                if (!connection.HasLandedAfterAll())
                {
                    connection.Commit(group.ConvertAll(write => write.Change!));
                }
            });
            group.ForEach(write => telemetry?.Stored(write.QueuedAt));
            group.ForEach(write => write.Done.SetResult());
        }
        catch (Exception failure) when ((database.TroubleOf(failure) ?? (connection.IsInDoubt ? "the database does not answer" : null)) is { } cause)
        {
            LastTrouble = new ConnectionError(wall.GetUtcNow(), $"Nothing could be stored, because {cause}.");
            trouble = $"Nothing can be stored, because {cause}. Runs are paused and changes are refused until that is mended; they then go on by themselves.";
            LogTrouble(logger, trouble, failure);
            probeTimer.Change(ProbeInterval, Timeout.InfiniteTimeSpan);
            (unsettled, failedProbes) = (group, 0);
            if (!connection.IsInDoubt)
            {
                Release(Unavailable(trouble));
            }
        }
        catch (Exception) when (group.Count > 1)
        {
            // One run's bad write must not fail the others.
            group.ForEach(write => WriteAll([write]));
        }
        catch (Exception failure)
        {
            group.ForEach(write => write.Done.SetException(failure));
        }
    }

    private void Probe()
    {
        try
        {
            Release(connection.HasLandedAfterAll() ? null : Unavailable(trouble!));
            connection.Commit([context => context.Probes.Add(new ProbeRow { Id = Guid.NewGuid().ToString(), Ballast = new byte[ProbeBytes] })]);
            connection.Commit([context => context.Probes.ExecuteDelete()]);
            trouble = null;
            LogMended(logger);
        }
        catch (Exception)
        {
            if (++failedProbes == ProbesToSettleDoubt)
            {
                Release(Unavailable(NeverSettled));
            }
        }
    }

    private void Release(RefusalException? refusal)
    {
        unsettled.ForEach(write => _ = refusal is null ? write.Done.TrySetResult() : write.Done.TrySetException(refusal));
        unsettled = [];
    }

    private sealed record Write(Action<StoreContext>? Change)
    {
        public long QueuedAt { get; } = Stopwatch.GetTimestamp();

        public TaskCompletionSource Done { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
    }
}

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
    private static readonly TimeSpan ProbeInterval = TimeSpan.FromSeconds(1);

    private readonly BlockingCollection<Write> waiting = [];
    private readonly SqliteDatabase database;
    private readonly ILogger logger;
    private readonly TimeProvider wall;
    private readonly Telemetry? telemetry;
    private readonly ResiliencePipeline retry;
    private readonly ITimer probeTimer;
    private readonly Thread thread;
    private StoreContext? store;
    private volatile string? trouble;

    public StoreWriter(SqliteDatabase database, TimeProvider wall, ILogger<StoreWriter> logger, Telemetry? telemetry = null)
    {
        (this.database, this.logger, this.wall, this.telemetry) = (database, logger, wall, telemetry);
        retry = new ResiliencePipelineBuilder { TimeProvider = wall }.AddRetry(new RetryStrategyOptions
        {
            ShouldHandle = attempt => ValueTask.FromResult(SqliteDatabase.TroubleOf(attempt.Outcome.Exception) is not null),
            MaxRetryAttempts = 2,
            Delay = TimeSpan.FromMilliseconds(100),
            BackoffType = DelayBackoffType.Exponential,
        }).Build();
        probeTimer = wall.CreateTimer(_ => Enqueue(change: null), null, Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);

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
        store?.Dispose();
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

            if (group.RemoveAll(write => write.Change is null) > 0)
            {
                Probe();
            }

            WriteAll(group);
        }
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
            retry.Execute(() => Commit(group.Select(write => write.Change!)));
            group.ForEach(write => telemetry?.Stored(write.QueuedAt));
            group.ForEach(write => write.Done.SetResult());
        }
        catch (Exception failure) when (SqliteDatabase.TroubleOf(failure) is { } cause)
        {
            LastTrouble = new ConnectionError(wall.GetUtcNow(), $"Nothing could be stored, because {cause}.");
            trouble = $"Nothing can be stored, because {cause}. Runs are paused and changes are refused until that is mended; they then go on by themselves.";
            LogTrouble(logger, trouble, failure);
            probeTimer.Change(ProbeInterval, Timeout.InfiniteTimeSpan);
            WriteAll(group);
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
            Commit([context => context.Probes.Add(new ProbeRow { Id = Guid.NewGuid().ToString(), Ballast = new byte[ProbeBytes] })]);
            Commit([context => context.Probes.ExecuteDelete()]);
            trouble = null;
            LogMended(logger);
        }
        catch (Exception)
        {
            probeTimer.Change(ProbeInterval, Timeout.InfiniteTimeSpan);
        }
    }

    private void Commit(IEnumerable<Action<StoreContext>> changes)
    {
        store ??= database.ConnectToWrite();
        try
        {
            using var transaction = store.Database.BeginTransaction();
            foreach (var change in changes)
            {
                change(store);
            }

            store.SaveChanges();
            transaction.Commit();
            store.ChangeTracker.Clear();
        }
        catch
        {
            // After a failure, neither the connection nor what the context tracks can be trusted.
            store.Dispose();
            store = null;
            throw;
        }
    }

    private sealed record Write(Action<StoreContext>? Change)
    {
        public long QueuedAt { get; } = Stopwatch.GetTimestamp();

        public TaskCompletionSource Done { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
    }
}

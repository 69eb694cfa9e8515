using System.Collections.Concurrent;
using PetNMA.Server.Storage;
using PetNMA.Shared;

namespace PetNMA.Server.Clock;

/// <summary>The loops that run in this process, by the ids of their runs.</summary>
internal sealed partial class RunLoops(RunServices services, ILogger<RunLoops> logger)
{
    private readonly ConcurrentDictionary<string, Hosted> runs = [];

    public int Count => runs.Count;

    public int Damaged => Runs.Count(run => run is DamagedRun);

    public IEnumerable<IRun> Runs => runs.Values.Select(hosted => hosted.Run);

    public IRun? Find(string id) => runs.GetValueOrDefault(id)?.Run;

    /// <summary>A run that cannot be read is listed as damaged.</summary>
    /// <param name="mayRefuse">While the database is away, refuses instead, because the caller will try again.</param>
    public IRun Resume(StoredLoop stored, bool mayRefuse = false)
    {
        try
        {
            return Start(RunLoop.Resume(stored, services));
        }
        catch (Exception failure) when (mayRefuse && services.Journal.IsOutage(failure))
        {
            throw failure as RefusalException ?? new RefusalException(Refusal.Unavailable, "The database went away while the run was read.");
        }
        catch (Exception failure)
        {
            return SetAside(stored, failure);
        }
    }

    public LoopedRun Start(RunLoop loop)
    {
        // The loop outlives the request or circuit that made it, and must not keep its context alive.
        using var detached = ExecutionContext.SuppressFlow();
        var running = new Task<Task>(() => RunAsync(loop));

        // Listed before it starts, so that a failure in its first turn is not overwritten.
        foreach (var run in loop.Runs)
        {
            runs[run.Id] = new Hosted(run, loop.Stored, loop, running.Unwrap());
        }

        running.Start(TaskScheduler.Default);
        return loop.Runs[0];
    }

    /// <summary>Stores where the loop stands, ends it, and forgets its runs.</summary>
    public async Task StopAsync(string id)
    {
        if (runs.GetValueOrDefault(id) is { } hosted)
        {
            await StopAsync(hosted);
            Forget(hosted.Stored);
        }
    }

    public Task StopAllAsync() => Task.WhenAll(runs.Values.Select(StopAsync));

    public async Task DeleteAsync(string id)
    {
        var hosted = runs.GetValueOrDefault(id) ?? throw RunHost.Unknown(id);
        if (services.Store.Trouble is { } trouble)
        {
            throw new RefusalException(Refusal.Unavailable, trouble);
        }

        if (!runs.TryRemove(hosted.Stored.Ids[0], out _))
        {
            throw RunHost.Unknown(id);
        }

        await StopAsync(hosted);
        try
        {
            await services.Store.DeleteAsync(hosted.Stored.Ids);
            Forget(hosted.Stored);
        }
        catch (RefusalException)
        {
            Resume(hosted.Stored);
            throw;
        }
    }

    private static Task StopAsync(Hosted hosted)
    {
        hosted.Loop?.Dispose();
        return hosted.Running;
    }

    [LoggerMessage(LogLevel.Error, "Run {RunId} cannot go on. It stays in the store, and the other runs go on.")]
    private static partial void LogSetAside(ILogger logger, string runId, Exception cause);

    [LoggerMessage(LogLevel.Warning, "Run {RunId} has another owner now, so this server has let go of it.")]
    private static partial void LogFenced(ILogger logger, string runId);

    private async Task RunAsync(RunLoop loop)
    {
        try
        {
            await loop.RunAsync();
        }
        catch (FencedException)
        {
            LogFenced(logger, loop.Stored.Ids[0]);
        }
        catch (Exception failure)
        {
            SetAside(loop.Stored, failure);
        }
    }

    private void Forget(StoredLoop stored)
    {
        foreach (var id in stored.Ids)
        {
            runs.TryRemove(id, out _);
        }
    }

    private IRun SetAside(StoredLoop stored, Exception cause)
    {
        LogSetAside(logger, stored.Ids[0], cause);
        foreach (var id in stored.Ids)
        {
            runs[id] = new Hosted(new DamagedRun(id, stored.CreatedAt, cause, services.Journal), stored, Loop: null, Task.CompletedTask);
        }

        return runs[stored.Ids[0]].Run;
    }

    private sealed record Hosted(IRun Run, StoredLoop Stored, RunLoop? Loop, Task Running);
}

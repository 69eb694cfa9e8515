using System.Collections.Concurrent;
using System.Security.Cryptography;
using PetNMA.Server.Access;
using PetNMA.Server.Hosting;
using PetNMA.Server.Storage;
using PetNMA.Shared;
using PetNMA.Shared.Runs;
using PetNMA.Simulation.Runs;
using PetNMA.Simulation.Scheduling.Memetic;
using PetNMA.Simulation.Shops;

namespace PetNMA.Server.Clock;

internal sealed record NewRun(Shop Shop, RunSettings Settings, ClockSettings Clock, FailureSettings Failures)
{
    /// <summary>The operator's name, for the journal.</summary>
    public string? By { get; init; }
}

/// <summary>The hosted service in which every run's loop lives.</summary>
internal sealed partial class RunHost(RunMeans means, ServerSettings settings, ILogger<RunHost> logger) : BackgroundService
{
    public const int MostRuns = 1000;

    private readonly ConcurrentDictionary<string, Hosted> runs = [];
    private readonly StartingRuns starting = new();

    public int DamagedRuns => runs.Values.Count(hosted => hosted.Run is DamagedRun);

    public static string NewId() => RandomNumberGenerator.GetString("abcdefghjkmnpqrstuvwxyz23456789", 10);

    /// <summary>Every stored run is back before the server listens. The demo is taken up by whoever wants one.</summary>
    public override Task StartAsync(CancellationToken cancellationToken)
    {
        Parallel.ForEach(means.Journal.List().Where(run => run.Id != Demo.RunId), run => Resume(run.Id, run.CreatedAt));
        return base.StartAsync(cancellationToken);
    }

    /// <summary>Makes the first plan, stores the run, and starts its clock.</summary>
    public async Task<IRun> CreateAsync(NewRun request, string? id = null, CancellationToken cancellation = default)
    {
        RequireRoom();
        using var place = starting.Enter(room: MostRuns - runs.Count);
        var setup = new RunSetup(request.Shop, request.Settings, settings.WithDefaults(request.Failures)) { Clock = RunClock.Checked(request.Clock) };
        SearchLimit.Require(setup);
        var limit = request.Clock.Mode == ClockMode.Real ? means.Guard.Budget : (TimeSpan?)null;
        var firstPlan = await means.Guard.SearchAsync(setup.Policy, setup.FirstSearch, limit, cancellation)
            ?? throw new RefusalException(Refusal.Busy, "The search for the first plan failed; the server's log says why.");
        cancellation.ThrowIfCancellationRequested();

        id ??= NewId();
        return Host(id, await RunLoop.CreateAsync(id, setup, firstPlan, request.By, means));
    }

    /// <summary>Takes up the stored run of this id if it is sound and has the same shop. Otherwise a new one takes its place.</summary>
    public async Task ResumeOrReplaceAsync(string id, NewRun request, CancellationToken cancellation)
    {
        if (means.Journal.List().Find(run => run.Id == id) is { Id: not null } found)
        {
            if (Resume(id, found.CreatedAt) is RunLoop && StoredJson.Pack(means.Journal.Run(id).Origin.Shop).SequenceEqual(StoredJson.Pack(request.Shop.Document)))
            {
                return;
            }

            await DeleteAsync(id);
        }

        await CreateAsync(request, id, cancellation);
    }

    /// <summary>Starts the loop of a run that is in the store. One that cannot be read is listed as damaged.</summary>
    public IRun Resume(string id, DateTimeOffset createdAt)
    {
        try
        {
            return Host(id, RunLoop.Resume(id, createdAt, means));
        }
        catch (Exception failure)
        {
            return SetAside(id, createdAt, failure);
        }
    }

    public void RequireRoom()
    {
        if (runs.Count >= MostRuns)
        {
            throw new RefusalException(Refusal.Busy, $"The server holds {MostRuns} runs, which is the limit; delete one first.");
        }
    }

    public IRun Find(string id) => runs.TryGetValue(id, out var hosted) ? hosted.Run : throw Unknown(id);

    /// <summary>Oldest first.</summary>
    public async Task<IReadOnlyList<RunSummary>> ListAsync() =>
        [.. (await Task.WhenAll(runs.Values.Select(hosted => hosted.Run.SummariseAsync()))).OrderBy(run => run.CreatedAt).ThenBy(run => run.Id, StringComparer.Ordinal)];

    public async Task DeleteAsync(string id)
    {
        var createdAt = (await Find(id).SummariseAsync()).CreatedAt;
        if (means.Store.Trouble is { } trouble)
        {
            throw new RefusalException(Refusal.Unavailable, trouble);
        }

        await StopAsync(runs.TryRemove(id, out var hosted) ? hosted : throw Unknown(id));
        try
        {
            await means.Store.DeleteAsync(id);
            runs.TryRemove(id, out _);
        }
        catch (RefusalException)
        {
            Resume(id, createdAt);
            throw;
        }
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        WarmUp.Run(means.Wall);
        await Task.Delay(Timeout.Infinite, stoppingToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await Task.WhenAll(runs.Values.Select(StopAsync));
    }

    private static Task StopAsync(Hosted hosted)
    {
        (hosted.Run as RunLoop)?.Dispose();
        return hosted.Running;
    }

    private static RefusalException Unknown(string id) => new(Refusal.NotFound, $"There is no run {UserText.Quote(id)}.");

    [LoggerMessage(LogLevel.Error, "Run {RunId} cannot go on. It stays in the store, and the other runs go on.")]
    private static partial void LogSetAside(ILogger logger, string runId, Exception cause);

    private DamagedRun SetAside(string id, DateTimeOffset createdAt, Exception cause)
    {
        LogSetAside(logger, id, cause);
        var damaged = new DamagedRun(id, createdAt, cause, means.Journal);
        runs[id] = new Hosted(damaged, Task.CompletedTask);
        return damaged;
    }

    private RunLoop Host(string id, RunLoop loop)
    {
        // The loop outlives the request or circuit that made it, and must not keep its context alive.
        using var detached = ExecutionContext.SuppressFlow();
        var running = new Task<Task>(async () =>
        {
            try
            {
                await loop.RunAsync();
            }
            catch (Exception failure)
            {
                SetAside(id, (await loop.SummariseAsync()).CreatedAt, failure);
            }
        });

        // Listed before it starts, so that a failure in its first turn is not overwritten.
        runs[id] = new Hosted(loop, running.Unwrap());
        running.Start(TaskScheduler.Default);
        return loop;
    }

    private sealed record Hosted(IRun Run, Task Running);
}

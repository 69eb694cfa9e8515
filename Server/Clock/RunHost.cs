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

    /// <summary>The policies of a race. The settings' algorithm then only makes the first plan.</summary>
    public IReadOnlyList<string>? Race { get; init; }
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
        Parallel.ForEach(means.Journal.List().Where(stored => stored.Ids[0] != Demo.RunId), stored => Resume(stored));
        return base.StartAsync(cancellationToken);
    }

    /// <summary>Makes the first plan, stores the run, and starts its clock.</summary>
    public async Task<IRun> CreateAsync(NewRun request, string? id = null, CancellationToken cancellation = default)
    {
        RequireRoom();
        using var place = starting.Enter(room: MostRuns - runs.Count);
        var setup = new RunSetup(request.Shop, request.Settings, settings.WithDefaults(request.Failures)) { Clock = RunClock.Checked(request.Clock) };
        SearchLimit.Require(setup);
        List<RunSetup> lanes = request.Race is null
            ? [setup]
            : RaceEntry.SettingsOfLanes(request.Settings, request.Race).ConvertAll(own => new RunSetup(request.Shop, own, setup.Failures.Settings) { Clock = setup.Clock });
        var limit = request.Clock.Mode == ClockMode.Real ? means.Guard.Budget : (TimeSpan?)null;
        var firstPlan = await means.Guard.SearchAsync(setup.Policy, setup.FirstSearch, limit, cancellation)
            ?? throw new RefusalException(Refusal.Busy, "The search for the first plan failed; the server's log says why.");
        cancellation.ThrowIfCancellationRequested();

        return Host(await RunLoop.CreateAsync(id ?? NewId(), lanes, firstPlan, request.By, means));
    }

    /// <summary>Takes up the stored run of this id if it is sound and has the same shop. Otherwise a new one takes its place.</summary>
    public async Task ResumeOrReplaceAsync(string id, NewRun request, CancellationToken cancellation)
    {
        if (means.Journal.List().Find(stored => stored.Ids[0] == id) is { } found)
        {
            if (Resume(found) is LoopedRun && StoredJson.Pack(means.Journal.Run(id).Origin.Shop).SequenceEqual(StoredJson.Pack(request.Shop.Document)))
            {
                return;
            }

            await DeleteAsync(id);
        }

        await CreateAsync(request, id, cancellation);
    }

    /// <summary>Starts the loop of a run that is in the store. One that cannot be read is listed as damaged.</summary>
    public IRun Resume(StoredLoop stored)
    {
        try
        {
            return Host(RunLoop.Resume(stored, means));
        }
        catch (Exception failure)
        {
            return SetAside(stored, failure);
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

    /// <summary>A lane takes its whole race with it.</summary>
    public async Task DeleteAsync(string id)
    {
        var hosted = runs.GetValueOrDefault(id) ?? throw Unknown(id);
        if (means.Store.Trouble is { } trouble)
        {
            throw new RefusalException(Refusal.Unavailable, trouble);
        }

        if (!runs.TryRemove(hosted.Stored.Ids[0], out _))
        {
            throw Unknown(id);
        }

        await StopAsync(hosted);
        try
        {
            await means.Store.DeleteAsync(hosted.Stored.Ids);
            foreach (var lane in hosted.Stored.Ids)
            {
                runs.TryRemove(lane, out _);
            }
        }
        catch (RefusalException)
        {
            Resume(hosted.Stored);
            throw;
        }
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        // After a restart, the cores first go to the viewers that are coming back.
        await Task.Delay(TimeSpan.FromSeconds(runs.IsEmpty ? 0 : 1), means.Wall, stoppingToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (!stoppingToken.IsCancellationRequested)
        {
            WarmUp.Run(means.Wall);
        }

        await Task.Delay(Timeout.Infinite, stoppingToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await Task.WhenAll(runs.Values.Select(StopAsync));
    }

    private static Task StopAsync(Hosted hosted)
    {
        hosted.Loop?.Dispose();
        return hosted.Running;
    }

    private static RefusalException Unknown(string id) => new(Refusal.NotFound, $"There is no run {UserText.Quote(id)}.");

    [LoggerMessage(LogLevel.Error, "Run {RunId} cannot go on. It stays in the store, and the other runs go on.")]
    private static partial void LogSetAside(ILogger logger, string runId, Exception cause);

    private IRun SetAside(StoredLoop stored, Exception cause)
    {
        LogSetAside(logger, stored.Ids[0], cause);
        foreach (var id in stored.Ids)
        {
            runs[id] = new Hosted(new DamagedRun(id, stored.CreatedAt, cause, means.Journal), stored, Loop: null, Task.CompletedTask);
        }

        return runs[stored.Ids[0]].Run;
    }

    private LoopedRun Host(RunLoop loop)
    {
        // The loop outlives the request or circuit that made it, and must not keep its context alive.
        using var detached = ExecutionContext.SuppressFlow();
        var stored = new StoredLoop([.. loop.Runs.Select(run => run.Id)], loop.CreatedAt);
        var running = new Task<Task>(async () =>
        {
            try
            {
                await loop.RunAsync();
            }
            catch (Exception failure)
            {
                SetAside(stored, failure);
            }
        });

        // Listed before it starts, so that a failure in its first turn is not overwritten.
        foreach (var run in loop.Runs)
        {
            runs[run.Id] = new Hosted(run, stored, loop, running.Unwrap());
        }

        running.Start(TaskScheduler.Default);
        return loop.Runs[0];
    }

    private sealed record Hosted(IRun Run, StoredLoop Stored, RunLoop? Loop, Task Running);
}

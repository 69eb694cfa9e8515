using System.Collections.Concurrent;
using System.Security.Cryptography;
using PetNMA.Server.Hosting;
using PetNMA.Shared;
using PetNMA.Shared.Runs;
using PetNMA.Simulation.Runs;
using PetNMA.Simulation.Scheduling.Memetic;
using PetNMA.Simulation.Shops;

namespace PetNMA.Server.Clock;

internal sealed record NewRun(Shop Shop, RunSettings Settings, ClockSettings Clock, FailureSettings Failures);

/// <summary>The hosted service in which every run's loop lives.</summary>
internal sealed partial class RunHost(GuardedSearch guard, TimeProvider wall, ServerSettings settings, ILogger<RunHost> logger) : BackgroundService
{
    public const int MostRuns = 1000;

    private readonly ConcurrentDictionary<string, (RunLoop Loop, Task Running)> runs = [];

    /// <summary>Makes the first plan, then starts the run's clock.</summary>
    public async Task<IRun> CreateAsync(NewRun request, string? id = null, CancellationToken cancellation = default)
    {
        if (runs.Count >= MostRuns)
        {
            throw new RefusalException(Refusal.Busy, $"The server holds {MostRuns} runs, which is the limit; delete one first.");
        }

        var setup = new RunSetup(request.Shop, request.Settings, settings.WithDefaults(request.Failures)) { Clock = RunClock.Checked(request.Clock) };
        var limit = request.Clock.Mode == ClockMode.Real ? guard.Budget : (TimeSpan?)null;
        var firstPlan = await guard.SearchAsync(setup.Policy, setup.FirstSearch, limit, cancellation)
            ?? throw new RefusalException(Refusal.Busy, "The search for the first plan failed; the server's log says why.");
        cancellation.ThrowIfCancellationRequested();

        id ??= RandomNumberGenerator.GetString("abcdefghjkmnpqrstuvwxyz23456789", 10);
        var loop = new RunLoop(id, setup, firstPlan, guard, wall);
        runs[id] = (loop, Host(id, loop));
        return loop;
    }

    public IRun Find(string id) => runs.TryGetValue(id, out var run) ? run.Loop : throw Unknown(id);

    /// <summary>Oldest first.</summary>
    public async Task<IReadOnlyList<RunSummary>> ListAsync() =>
        [.. (await Task.WhenAll(runs.Values.Select(run => run.Loop.SummariseAsync()))).OrderBy(run => run.CreatedAt)];

    public Task DeleteAsync(string id) => runs.TryRemove(id, out var run) ? Stop(run) : throw Unknown(id);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        WarmUp.Run(wall);
        await Task.Delay(Timeout.Infinite, stoppingToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await Task.WhenAll(runs.Values.Select(Stop));
    }

    private static Task Stop((RunLoop Loop, Task Running) run)
    {
        run.Loop.Dispose();
        return run.Running;
    }

    private static RefusalException Unknown(string id) => new(Refusal.NotFound, $"There is no run {UserText.Quote(id)}.");

    [LoggerMessage(LogLevel.Error, "Run {RunId} met an error and has stopped. The other runs go on.")]
    private static partial void LogStopped(ILogger logger, string runId, Exception cause);

    private Task Host(string id, RunLoop loop)
    {
        // The loop outlives the request or circuit that made it, and must not keep its context alive.
        using var detached = ExecutionContext.SuppressFlow();
        return Task.Run(async () =>
        {
            try
            {
                await loop.RunAsync();
            }
            catch (Exception failure)
            {
                LogStopped(logger, id, failure);
                runs.TryRemove(id, out _);
            }
        });
    }
}

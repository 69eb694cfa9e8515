using Microsoft.EntityFrameworkCore;
using PetNMA.Server.Clock;
using PetNMA.Server.Duties;
using PetNMA.Server.Feed;
using PetNMA.Shared;
using PetNMA.Shared.Runs;
using PetNMA.Simulation.Shops;

namespace PetNMA.Server.Demos;

/// <summary>The run that a new server shows: paced for a watcher, with a failure every so often, and started again when it ends.</summary>
internal sealed class Demo(Shop shop, RunHost host, TimeProvider wall) : IHostedService, IDuty
{
    public const string RunId = RunHost.DemoId;
    public const string DefaultShop = "workshop";

    private static readonly TimeSpan TimeOnFinishedRun = TimeSpan.FromSeconds(5);

    /// <summary>The run is there before the server listens, so the first page is never empty. A stored demo of the same shop goes on.</summary>
    public async Task StartAsync(CancellationToken cancellationToken)
    {
        var (speed, mtbf) = Pacing.Of(shop);
        var demo = new NewRun(shop, new RunSettings(), new ClockSettings(Speed: speed), new FailureSettings { Mtbf = mtbf }) { CountsFirstSearch = true };
        try
        {
            await host.ResumeOrReplaceAsync(RunId, demo, cancellationToken);
        }
        catch (DbUpdateException)
        {
            // Another server of the cluster, started at the same moment, has just made it.
        }
    }

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public async Task RunAsync(CancellationToken stopping)
    {
        try
        {
            var run = host.Find(RunId);
            long? finishedAt = null;
            await foreach (var item in run.WatchAsync(Pace.LatestOnly, stopping))
            {
                finishedAt = item.Snapshot.State == RunState.Finished ? finishedAt ?? wall.GetTimestamp() : null;
                if (finishedAt is { } since && wall.GetElapsedTime(since) >= TimeOnFinishedRun)
                {
                    finishedAt = null;
                    await StartAgainAsync(run, item.Snapshot.Settings.Seed + 1);
                }
            }
        }
        catch (Exception end) when (end is RefusalException { Reason: Refusal.NotFound or Refusal.Conflict } or OperationCanceledException)
        {
            // An operator deleted the demo, it is damaged, or the server stops or could not start.
        }
    }

    private static async Task StartAgainAsync(IRun run, long seed)
    {
        try
        {
            // Left in virtual time, the demo would search without end.
            await run.ExecuteAsync(new ClockCommand.ChangeClock(new ClockChange(ClockMode.Real)));
            await run.ExecuteAsync(new ClockCommand.Restart(seed));
        }
        catch (RefusalException refusal) when (refusal.Reason is Refusal.Unavailable or Refusal.Busy)
        {
            // It is still finished, so it is tried again.
        }
    }
}

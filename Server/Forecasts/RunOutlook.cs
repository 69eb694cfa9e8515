using System.Runtime.CompilerServices;
using PetNMA.Server.Access;
using PetNMA.Server.Clock;
using PetNMA.Server.Feed;
using PetNMA.Shared;
using PetNMA.Shared.Dashboard;
using PetNMA.Shared.Forecasts;
using PetNMA.Simulation.Forecasts;

namespace PetNMA.Server.Forecasts;

/// <summary>A circuit's way to forecasts and chains.</summary>
internal sealed class RunOutlook(RunHost host, ForecastService forecasts, TimeProvider wall, CircuitAccess access) : IRunOutlook
{
    private static readonly TimeSpan BetweenChains = TimeSpan.FromMilliseconds(500);

    public IAsyncEnumerable<Finding<Forecast>> WatchForecastAsync(string runId, CancellationToken cancellation = default) =>
        access.WhileViewerAsync(() => forecasts.WatchAsync(runId, cancellation), cancellation);

    public IAsyncEnumerable<Finding<JobChain>> WatchChainAsync(string runId, string job, CancellationToken cancellation = default) =>
        access.WhileViewerAsync(() => ChainsAsync(host.Find(runId), job, cancellation), cancellation);

    private static async Task<Finding<JobChain>> TraceAsync(IRun run, string job)
    {
        try
        {
            return new(ChainTracer.Trace(await run.ForkAsync(), job));
        }
        catch (RefusalException refusal)
        {
            return new(null, refusal.Message);
        }
    }

    private async IAsyncEnumerable<Finding<JobChain>> ChainsAsync(IRun run, string job, [EnumeratorCancellation] CancellationToken cancellation)
    {
        long? told = null;
        await foreach (var item in run.WatchAsync(Pace.LatestOnly, cancellation))
        {
            if (told != item.Snapshot.Sequence)
            {
                told = item.Snapshot.Sequence;
                yield return await TraceAsync(run, job);
                await Task.Delay(BetweenChains, wall, cancellation);
            }
        }
    }
}

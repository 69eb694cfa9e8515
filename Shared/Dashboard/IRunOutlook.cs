using PetNMA.Shared.Forecasts;

namespace PetNMA.Shared.Dashboard;

/// <summary>What lies ahead of a run, and why. Each stream gives its answer again as the run goes on, and ends when the run is deleted.</summary>
internal interface IRunOutlook
{
    IAsyncEnumerable<Finding<Forecast>> WatchForecastAsync(string runId, CancellationToken cancellation = default);

    IAsyncEnumerable<Finding<JobChain>> WatchChainAsync(string runId, string job, CancellationToken cancellation = default);
}

/// <summary>An answer, or why there is none for now.</summary>
public sealed record Finding<T>(T? Value, string? Problem = null)
    where T : class;

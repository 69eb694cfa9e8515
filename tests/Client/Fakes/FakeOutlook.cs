using System.Threading.Channels;
using PetNMA.Shared.Dashboard;
using PetNMA.Shared.Forecasts;

namespace PetNMA.Client.Tests.Fakes;

internal sealed class FakeOutlook : IRunOutlook
{
    public Channel<Finding<Forecast>> Forecasts { get; } = Channel.CreateUnbounded<Finding<Forecast>>();

    public Channel<Finding<JobChain>> Chains { get; } = Channel.CreateUnbounded<Finding<JobChain>>();

    public IAsyncEnumerable<Finding<Forecast>> WatchForecastAsync(string runId, CancellationToken cancellation = default) => Forecasts.Reader.ReadAllAsync(cancellation);

    public IAsyncEnumerable<Finding<JobChain>> WatchChainAsync(string runId, string job, CancellationToken cancellation = default) => Chains.Reader.ReadAllAsync(cancellation);
}

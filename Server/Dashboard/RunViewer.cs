using System.Runtime.CompilerServices;
using PetNMA.Server.Clock;
using PetNMA.Server.Feed;
using PetNMA.Shared.Dashboard;
using PetNMA.Shared.Nets;
using PetNMA.Shared.Runs;

namespace PetNMA.Server.Dashboard;

/// <summary>Pages follow the feed inside the process, and all share the same snapshot objects.</summary>
internal sealed class RunViewer(RunHost host) : IRunViewer
{
    public Task<IReadOnlyList<RunSummary>> ListAsync(CancellationToken cancellation = default) => host.ListAsync();

    public async Task<RunSnapshot> GetAsync(string runId, CancellationToken cancellation = default) => await host.Find(runId).ReadAsync();

    public async IAsyncEnumerable<RunSnapshot> WatchAsync(string runId, [EnumeratorCancellation] CancellationToken cancellation = default)
    {
        await foreach (var item in host.Find(runId).WatchAsync(Pace.LatestOnly, cancellation))
        {
            yield return item.Snapshot;
        }
    }

    public async Task<NetDescription> GetNetAsync(string runId, CancellationToken cancellation = default) => await host.Find(runId).DescribeNetAsync();
}

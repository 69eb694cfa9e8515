using PetNMA.Server.Access;
using PetNMA.Server.Clock;
using PetNMA.Server.Demos;
using PetNMA.Server.Feed;
using PetNMA.Server.Settings;
using PetNMA.Shared.Dashboard;
using PetNMA.Shared.Nets;
using PetNMA.Shared.Runs;
using PetNMA.Simulation.Failures;
using PetNMA.Simulation.Formats;
using PetNMA.Simulation.Scheduling;
using PetNMA.Simulation.Shops;

namespace PetNMA.Server.Dashboard;

/// <summary>Pages follow the feed inside the process, and all share the same snapshot objects.</summary>
internal sealed class RunViewer(RunHost host, EngineSettings settings, CircuitAccess access) : IRunViewer
{
    public RunChoices Choices => field ??= new(
        [.. BuiltInShops.Names.OrderBy(name => name != Demo.DefaultShop)],
        [.. Policies.Catalog.All.Select(policy => new PolicyChoice(policy.Name, policy.Description) { TakesActive = policy.TakesActive, Parameters = policy.Parameters })],
        [.. Scenario.All.Select((scenario, index) => new ScenarioChoice(index + 1, scenario.Half, scenario.G1, scenario.G2))],
        settings.WithDefaults(new FailureSettings()),
        ShopLimits.FileBytes);

    public async Task<IReadOnlyList<RunSummary>> ListAsync(CancellationToken cancellation = default)
    {
        await access.RequireViewerAsync();
        return await host.ListAsync();
    }

    public async Task<RunSnapshot> GetAsync(string runId, CancellationToken cancellation = default) => await (await FindAsync(runId)).ReadAsync();

    public IAsyncEnumerable<RunSnapshot> WatchAsync(string runId, CancellationToken cancellation = default) =>
        access.WhileViewerAsync(() => host.Find(runId).WatchAsync(Pace.LatestOnly, cancellation).Select(item => item.Snapshot), cancellation);

    public async Task<NetDescription> GetNetAsync(string runId, CancellationToken cancellation = default) => await (await FindAsync(runId)).DescribeNetAsync();

    private async Task<IRun> FindAsync(string runId)
    {
        await access.RequireViewerAsync();
        return host.Find(runId);
    }
}

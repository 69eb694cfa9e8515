using System.Diagnostics.Metrics;
using System.Text.Json;
using PetNMA.Server.Access;
using PetNMA.Server.Api;
using PetNMA.Server.Clock;
using PetNMA.Server.Observability;
using PetNMA.Shared.Runs;

namespace PetNMA.Server.Status;

/// <summary>The figures that are looked up at a scrape, and cost nothing between two.</summary>
internal sealed class Gauges(IMeterFactory meters, RunLoops loops, ConnectionLimit open, IEnumerable<IConnectionHealth> connections)
{
    public void Publish()
    {
        var meter = meters.Create(Telemetry.MeterName);
        meter.CreateObservableGauge("petnma.viewers", Viewers, description: "Open hub connections and open pages.");
        meter.CreateObservableGauge("petnma.runs", RunsByState, description: "Runs on this server.");
        meter.CreateObservableGauge("petnma.machines.down", () => Runs().Sum(run => run.MachinesDown), description: "Machines that are down, in this server's runs.");
        meter.CreateObservableGauge("petnma.connections.failing", FailingConnections, description: "Connections to other systems that the status page shows as failing.");
    }

    private static Measurement<int> Labelled(int value, string label, string text) => new(value, new KeyValuePair<string, object?>(label, text));

    // Only this server's, so that the figures of a cluster add up.
    private RunSummary[] Runs() => Task.WhenAll(loops.Runs.Select(run => run.SummariseAsync())).GetAwaiter().GetResult();

    private IEnumerable<Measurement<int>> Viewers() => [Labelled(open.Count(hub => hub == typeof(LiveHub)), "via", "hub"), Labelled(open.Count(hub => hub != typeof(LiveHub)), "via", "page")];

    private IEnumerable<Measurement<int>> RunsByState()
    {
        var runs = Runs();
        return Enum.GetValues<RunState>().Select(state => Labelled(runs.Count(run => run.State == state), "state", JsonNamingPolicy.CamelCase.ConvertName(state.ToString())));
    }

    private IEnumerable<Measurement<int>> FailingConnections() => connections.SelectMany(connection => connection.Report()).GroupBy(status => status.Kind)
        .Select(kind => Labelled(kind.Count(status => !status.IsHealthy), "kind", kind.Key.ToLowerInvariant()));
}

using PetNMA.Shared.Nets;
using PetNMA.Shared.Runs;
using PetNMA.Shared.Shops;

namespace PetNMA.Simulation.Tests.Runs.Storms.Rules;

/// <summary>A command that the run accepted, as the wire has it.</summary>
internal sealed record Order(double Time, object Request);

/// <summary>All that a client could have seen of one run.</summary>
internal sealed class History(
    ShopDocument shop, NetDescription net, IReadOnlyList<Order> orders, IReadOnlyList<RunEvent> events, IReadOnlyList<RunSnapshot> snapshots)
{
    public ShopDocument Shop => shop;

    public NetDescription Net => net;

    public IReadOnlyList<Order> Orders => orders;

    public IReadOnlyList<RunEvent> Events => events;

    public IReadOnlyList<RunSnapshot> Snapshots => snapshots;

    public IReadOnlyList<Attempt> Attempts => field ??= Attempt.AllIn(events);

    public IReadOnlyList<Outage> Outages => field ??= Outage.AllIn(events);

    public JobDocument Job(string id) => shop.Jobs.Single(job => job.Id == id);

    /// <summary>Null if the machine cannot do the operation.</summary>
    public decimal? Duration(string job, int index, string machine) => Job(job).Operations[index] switch
    {
        { Machines: { } times } => times.TryGetValue(machine, out var time) ? (decimal)time : null,
        var operation => shop.Machines.Any(member => member.Id == machine && member.Station == operation.Station) ? (decimal?)operation.Duration : null,
    };

    /// <summary>The run as it stood when the snapshot was taken.</summary>
    public History Until(RunSnapshot snapshot) =>
        new(shop, net, orders, [.. events.TakeWhile(happening => happening.Sequence <= snapshot.Sequence)], [snapshot]);

    /// <summary>Each snapshot with the run as it stood then.</summary>
    public IReadOnlyList<(RunSnapshot Snapshot, History SoFar)> Moments => field ??= [.. snapshots.Select(snapshot => (snapshot, Until(snapshot)))];
}

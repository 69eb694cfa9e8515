using PetNMA.Simulation.Shops;
using SimSharp;

namespace PetNMA.Benchmarks.Engine;

/// <summary>A shop as Sim# has it: a process for each job, and for each station a resource that serves the shortest operation first.</summary>
internal sealed class SimSharpShop
{
    private readonly int[] capacities;
    private readonly (double Release, (int Station, double Duration)[] Route)[] jobs;
    private int done;

    public SimSharpShop(Shop shop)
    {
        var stations = StationsOf(shop);
        capacities = [.. stations.Select(machines => machines.Length)];
        jobs = [.. shop.Jobs.Select(job => (job.Release.Units, job.Route.Select(StepOf).ToArray()))];

        (int, double) StepOf(Operation operation) =>
            (stations.FindIndex(machines => machines.Contains(operation.Alternatives[0].Machine)), operation.Alternatives[0].Duration.Units);
    }

    /// <summary>Whether the shop is only stations of identical machines, which is all that this model knows.</summary>
    public static bool Fits(Shop shop) => shop is { Features: ShopFeatures.None, Rules.Variation: 0 }
        && shop.Operations.All(operation => operation.Alternatives.DistinctBy(choice => choice.Duration).Count() == 1)
        && StationsOf(shop).SelectMany(machines => machines).CountBy(machine => machine).All(uses => uses.Value == 1);

    public (int Operations, double Makespan) Play()
    {
        var simulation = new SimSharp.Simulation(randomSeed: 1);
        var stations = Array.ConvertAll(capacities, capacity => new PriorityResource(simulation, capacity));
        done = 0;
        foreach (var (release, route) in jobs)
        {
            simulation.Process(Job(simulation, stations, release, route));
        }

        simulation.Run();
        return (done, simulation.NowD);
    }

    private static List<int[]> StationsOf(Shop shop) =>
        [.. shop.Operations.Select(operation => operation.Alternatives.Select(choice => choice.Machine).Order().ToArray()).DistinctBy(machines => string.Join(' ', machines))];

    private IEnumerable<Event> Job(SimSharp.Simulation simulation, PriorityResource[] stations, double release, (int Station, double Duration)[] route)
    {
        if (release > 0)
        {
            yield return simulation.TimeoutD(release);
        }

        foreach (var (station, duration) in route)
        {
            using var request = stations[station].Request(priority: duration);
            yield return request;
            yield return simulation.TimeoutD(duration);
            done++;
        }
    }
}

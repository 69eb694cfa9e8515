using PetNMA.Shared.Plans;
using PetNMA.Simulation.Nets;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Scheduling.Memetic;

/// <summary>Has the whole search compiled on a made-up shop, so that the first real one does not spend its limit on that.</summary>
internal static class WarmUp
{
    private const int Jobs = 8;
    private const int Machines = 6;

    public static void Run(TimeProvider clock)
    {
        var net = new PetriNet(MakeShop());
        var options = new SearchOptions { Clock = clock, Effort = TimeSpan.FromMilliseconds(2) };
        foreach (var kind in (ReadOnlySpan<ObjectiveKind>)[ObjectiveKind.Makespan, ObjectiveKind.Weighted])
        {
            var first = Problem.FromStart(net, new Objective(kind));
            var plan = Planner.Plan(new MemeticPolicy(), first, options).Schedule;
            var upAt = new SimTime[Machines];
            upAt[0] = SimTime.FromUnits(100);
            Planner.Plan(new MemeticPolicy(), Problem.Remaining(net, first.Objective, plan, SimTime.Zero, first.FirstOpen.AsSpan(), upAt), options);
        }
    }

    private static Shop MakeShop()
    {
        var random = RandomStream.For(0, "warm-up");
        var jobs = Enumerable.Range(0, Jobs).Select(job =>
            new Job($"J{job}", SimTime.Zero, SimTime.FromUnits(200), 1, [.. Enumerable.Range(0, 4).Select(_ => MakeOperation())]));
        return new Shop("warm-up", TimeUnit.Minute, [.. Enumerable.Range(0, Machines).Select(machine => new Machine($"M{machine}", null))], [.. jobs]);

        Operation MakeOperation()
        {
            var (machine, duration) = (random.Next(Machines), SimTime.FromUnits(1 + random.Next(99)));
            return new Operation(random.Next(2) == 0 ? [new(machine, duration)] : [new(machine, duration), new(machine ^ 1, duration)]);
        }
    }
}

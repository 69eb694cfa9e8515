using PetNMA.Shared.Plans;
using PetNMA.Simulation.Calendars;
using PetNMA.Simulation.Nets;
using PetNMA.Simulation.Objectives;
using PetNMA.Simulation.Scheduling.Memetic.General;
using PetNMA.Simulation.Scheduling.Memetic.Limits;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Scheduling.Memetic;

/// <summary>Has the whole search compiled on made-up shops, so that the first real one does not spend its limit on that.</summary>
internal static class WarmUp
{
    private const int Jobs = 8;
    private const int Machines = 6;

    public static void Run(TimeProvider clock)
    {
        var options = new SearchOptions { Clock = clock, Effort = TimeSpan.FromMilliseconds(2), Threads = 1 };
        var (plain, manyJobs) = (MakeShop(Jobs, pooled: false), MakeShop(RuleTuning.FewJobs + 1, pooled: false));
        Shop[] shops = [plain, Constrain(plain, breaks: true), MakeShop(Jobs, pooled: true), Constrain(manyJobs, breaks: false),
            Staff(Constrain(plain, breaks: true))];
        using var team = new SearchThreads(Environment.ProcessorCount);
        team.Run(shops.Length, (_, number) => Search(new PetriNet(shops[number]), options));
    }

    private static void Search(PetriNet net, SearchOptions options)
    {
        var upAt = new SimTime[Machines];
        upAt[0] = SimTime.FromUnits(100);
        foreach (var objective in (ReadOnlySpan<Objective>)[new(ObjectiveKind.Makespan), new(ObjectiveKind.Weighted), new(ObjectiveKind.Twt, Stability: 1)])
        {
            var first = Problem.FromStart(net, objective);
            var plan = Planner.Plan(new MemeticPolicy(), first, options).Schedule;
            Planner.Plan(new MemeticPolicy(), Problem.Remaining(net, objective, plan, SimTime.Zero, _ => false, upAt), options);
        }
    }

    /// <param name="pooled">Every operation has the choice of two like machines, and not just half of them.</param>
    private static Shop MakeShop(int jobCount, bool pooled)
    {
        var random = RandomStream.For(0, "warm-up");
        var jobs = Enumerable.Range(0, jobCount).Select(job =>
            new Job($"J{job}", SimTime.Zero, SimTime.FromUnits(200), 1, [.. Enumerable.Range(0, 4).Select(_ => MakeOperation())]));
        return new Shop("warm-up", TimeUnit.Minute, [.. Enumerable.Range(0, Machines).Select(machine => new Machine($"M{machine}", null))], [.. jobs]);

        Operation MakeOperation()
        {
            var (machine, duration) = (random.Next(Machines), SimTime.FromUnits(1 + random.Next(99)));
            var hasTwin = random.Next(2) != 0 || pooled;
            return new Operation(hasTwin ? [new(machine, duration), new(machine ^ 1, duration)] : [new(machine, duration)]) { Family = random.Next(2) };
        }
    }

    /// <summary>Two workers, a tool and an oven.</summary>
    private static Shop Staff(Shop shop) => shop.With(
        [.. shop.Machines.Select((machine, position) =>
            position == 1 ? machine with { Batch = 2, Setups = null } : machine with { Attended = Attendance.Always })],
        [.. shop.Jobs.Select(job => job with { Route = job.Route.SetItem(0, job.Route[0] with { Tools = [new(0, 1)] }) })],
        shop.Rules with
        {
            Workers = [.. Enumerable.Range(0, 2).Select(worker => new Worker($"P{worker}", [.. Enumerable.Range(0, Machines)], Calendar.Always))],
            Tools = [new("T", 1)],
        });

    private static Shop Constrain(Shop shop, bool breaks)
    {
        var lag = SimTime.FromUnits(5);
        var (setups, calendar) = (new SetupTimes(2, (_, _) => lag), new Calendar(null, [new(SimTime.FromUnits(150), SimTime.FromUnits(170))]));
        return new Shop(
            shop.Name,
            shop.TimeUnit,
            [.. shop.Machines.Select(machine => machine with { Setups = setups, Calendar = breaks ? calendar : Calendar.Always })],
            shop.Jobs,
            new ShopRules { Families = ["a", "b"], Transport = new([.. Enumerable.Range(0, Machines)], (_, _) => lag) });
    }
}

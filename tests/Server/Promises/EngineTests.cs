using System.Text;
using PetNMA.Server.Tests.Cli;
using PetNMA.Shared;
using PetNMA.Shared.Plans;
using PetNMA.Shared.Runs;
using PetNMA.Simulation.Engine;

namespace PetNMA.Server.Tests.Promises;

/// <summary>The engine's public face. It stands here because the command line is what it must agree with.</summary>
public sealed class EngineTests
{
    private static readonly JobShop Small = JobShop.Read(new("small.json", Encoding.UTF8.GetBytes(TestHost.SmallShop)));
    private static readonly Scheduler Brief = new(TimeProvider.System) { Iterations = 1, Threads = 1 };

    [Fact]
    public void A_plan_is_repaired_around_a_breakdown()
    {
        var plan = Brief.Solve(JobShop.From(Small.Document));

        var repaired = Brief.Reschedule(Small, plan, new Breakdown("Mill", At: 12, Repair: 100));

        // A loses its work on the mill, and takes 25 on the spare from 12.
        Assert.Equal((30.0, 37.0, 1), (plan.Makespan, repaired.Makespan, repaired.Moved));
    }

    [Fact]
    public async Task It_solves_and_simulates_as_the_command_line_does()
    {
        var scheduler = new Scheduler(TimeProvider.System) { Settings = new() { Algorithm = "atc", Objective = ObjectiveKind.Twt, Seed = 7 } };
        string[] flags = ["fms05", "--algorithm", "atc", "--objective", "twt", "--seed", "7", "--json"];
        var (solved, simulated) = (await Shell.Run(["solve", .. flags]), await Shell.Run(["simulate", .. flags, "--scenario", "4", "--fault", "W1-1@20:45"]));

        var run = scheduler.Simulate(JobShop.BuiltIn("fms05"), new() { Scenario = 4 }, [new("W1-1", 20, 45)]);

        Assert.Equal(solved.Plan.Operations, scheduler.Solve(JobShop.BuiltIn("fms05")).Operations);
        Assert.Equal(simulated.Plan.Operations, run.Plan.Operations.Select(operation => operation with { State = null }));
        Assert.Equal(simulated.List<Fault>("faults"), run.Faults);
        Assert.Equal(2, run.Faults.Count);
    }

    [Fact]
    public void A_cancelled_search_still_gives_a_whole_plan() =>
        Assert.Equal(3, new Scheduler(TimeProvider.System) { TimeLimit = TimeSpan.FromDays(1) }.Solve(Small, new CancellationToken(canceled: true)).Operations.Count);

    [Fact]
    public void Bad_input_is_refused_with_its_place_and_its_cause()
    {
        var plan = Brief.Solve(Small);
        var spoilt = plan with { Operations = [.. plan.Operations.Select((operation, place) => place == 1 ? operation with { End = double.NaN } : operation)] };

        Refused("plan, line 2", () => Brief.Reschedule(Small, spoilt, new("Mill", 1, 1)));
        Refused("is missing", () => Brief.Reschedule(Small, plan with { Operations = [plan.Operations[0]] }, new("Mill", 1, 1)));
        Refused("breakdown: unknown machine \"Mil\"", () => Brief.Reschedule(Small, plan, new("Mil", 1, 1)));
        Refused("breakdowns[0], REPAIR: -1 is negative", () => Brief.Simulate(Small, breakdowns: [new("Mill", 1, -1)]));
        Refused("Threads: 0", () => new Scheduler(TimeProvider.System) { Threads = 0 }.Solve(Small));
        Refused("alpha: 2", () => new Scheduler(TimeProvider.System) { Settings = new() { Alpha = 2 } }.Solve(Small));
        Refused("endless", () => new Scheduler(TimeProvider.System) { Settings = new() { Arrivals = new(5) } }.Simulate(Small));
        Refused("shadow", () => new Scheduler(TimeProvider.System) { Settings = new() { Shadow = true } }.Simulate(Small));
        Refused("Saw", () => JobShop.From(Small.Document with { Machines = [new() { Id = "Mill" }] }));

        static void Refused(string expected, Func<object> call) => Assert.Contains(expected, Assert.Throws<RefusalException>(call).Message);
    }
}

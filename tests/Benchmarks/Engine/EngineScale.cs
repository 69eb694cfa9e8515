using PetNMA.Benchmarks.Shops;
using PetNMA.Shared.Runs;
using PetNMA.Simulation;
using PetNMA.Simulation.Nets;
using PetNMA.Simulation.Runs;
using PetNMA.Simulation.Runs.Commands;
using PetNMA.Simulation.Scheduling;

namespace PetNMA.Benchmarks.Engine;

/// <summary>What ten times the operations cost. The jobs grow and the machines do not, so the queues grow too.</summary>
internal static class EngineScale
{
    private const int Steps = 10;
    private const int FewJobs = 200;

    private static readonly TimeSpan Round = TimeSpan.FromMilliseconds(25);
    private static readonly SearchOptions Options = new() { Clock = TimeProvider.System };

    public static Task RunAsync()
    {
        Console.WriteLine("| Work | 2,000 operations, ms | 20,000 operations, ms | Ratio |\n|---|---|---|---|");
        foreach (var ((name, small), (_, large)) in Works(FewJobs).Zip(Works(10 * FewJobs)))
        {
            var costs = Timing.InTurns(Round, small, large);
            Console.WriteLine($"| {name} | {costs[0].Microseconds / 1000:0.000} | {costs[1].Microseconds / 1000:0.00} | {costs[1].Microseconds / costs[0].Microseconds:0.0} |");
        }

        return Task.CompletedTask;
    }

    private static IEnumerable<(string Name, Action Work)> Works(int jobs)
    {
        var shop = GeneratedShops.Make(new ShopRecipe(ShopFamily.Stations, jobs, Steps) { DueDates = true });
        var setup = new RunSetup(shop, new RunSettings { Algorithm = "spt" }, new FailureSettings());
        var first = setup.FirstSearch.Problem;
        var plan = Planner.Plan(setup.Policy, first, Options).Schedule;
        var run = new Run(setup, plan);
        var makespan = SimTime.FromUnits(run.FirstPlan.Makespan);
        run.AdvanceTo(new SimTime(makespan.Ticks / 4));
        run.Take(run.Now, new RunCommand.Break(new FaultRequest(shop.Machines[0].Id, new SimTime(makespan.Ticks / 5).Units)));
        var projection = new RunProjection("scale", run);

        yield return ("Net build", () => _ = new PetriNet(shop));
        yield return ("Right shift", () => FloorProblem.Of(run.Floor, plan, setup.Objective, first.Pins, run.Now));
        yield return ("First snapshot", () => new RunProjection("scale", run).Take([], TimeSpan.Zero));
        yield return ("Later snapshot", LaterSnapshot);
        yield return ("`spt`", Rule("spt", active: false));
        yield return ("`atc`", Rule("atc", active: false));
        yield return ("`cr`", Rule("cr", active: false));
        yield return ("`spt`, active", Rule("spt", active: true));
        yield return ("Whole run under `spt`", () => VirtualRun.Play(setup, Options));

        Action Rule(string name, bool active)
        {
            var policy = Policies.Named(name, PolicyOptions.None with { Active = active });
            return () => policy.Plan(first, Options, CancellationToken.None);
        }

        // Without an event in between, a snapshot is only the last one again.
        void LaterSnapshot()
        {
            run.Take(run.Now, new RunCommand.SetClock(run.Clock with { Paused = !run.Clock.Paused }));
            projection.Take([], TimeSpan.Zero);
        }
    }
}

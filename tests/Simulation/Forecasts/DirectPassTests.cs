using PetNMA.Shared;
using PetNMA.Shared.Runs;
using PetNMA.Simulation.Failures;
using PetNMA.Simulation.Forecasts;
using PetNMA.Simulation.Formats;
using PetNMA.Simulation.Runs;
using PetNMA.Simulation.Scheduling;
using PetNMA.Simulation.Shops;
using PetNMA.Simulation.Tests.Runs;
using PetNMA.Simulation.Tests.Runs.Storms;
using Xunit.Abstractions;
using static PetNMA.Simulation.Tests.Sketch;

namespace PetNMA.Simulation.Tests.Forecasts;

public class DirectPassTests(ITestOutputHelper output)
{
    private const int Shops = 300;

    [Fact]
    public void In_random_shops_and_states_every_job_ends_when_the_engine_ends_it_on_the_same_draws()
    {
        var (compared, all) = (0, 0);
        List<string> differences = [];
        for (var seed = 0; seed < Shops; seed++)
        {
            var random = new Random(seed);
            foreach (var present in Presents(random))
            {
                var pass = new DirectPass(present.Begin(present.AsPlanned()));
                var failure = new Failure(random.Next(present.Shop.Machines.Length), present.Now + At(random.Next(1, 9)), At(StormShop.Time(random)));
                foreach (var future in new[] { present.Sample(random.Next()), present.Sample(random.Next()), present.AsPlanned(failure) })
                {
                    all++;
                    if (pass.EndsIn(future) is { } ends)
                    {
                        compared++;
                        var real = ByEngine(present, future);
                        differences.AddRange(real.SequenceEqual(ends) ? [] : [$"Seed {seed} at {present.Now}: {string.Join(' ', ends)} for {string.Join(' ', real)}"]);
                    }
                }
            }
        }

        output.WriteLine($"{compared} of {all} futures compared, {differences.Count} differ");
        Assert.True(differences.Count == 0, string.Join('\n', differences.Take(10)));
        Assert.InRange(compared, all * 0.7, all - 1);
    }

    [Fact]
    public void Twelve_hundred_operations_with_varying_times_get_all_their_futures_at_a_cost_in_step_with_their_number()
    {
        var shop = BuiltInShops.Load("fms10").Document! with { Variation = 0.2 };
        var large = shop with { Jobs = [.. Enumerable.Range(0, 10).SelectMany(_ => shop.Jobs, (copy, job) => job with { Id = $"{job.Id}-{copy}" })] };
        var run = Futures.Begin(ShopValidator.Validate(large), new FailureSettings { Mtbf = 400 }, seed: 1);

        // A twentieth of the futures, on a twentieth of the budget.
        Assert.Equal(50, new Forecaster(run, futures: 50) { Budget = Forecaster.UsualBudget / 20, TriesFailures = false }.AtOnce().Futures);
    }

    private static double[] ByEngine(Present present, Future future)
    {
        var run = present.Begin(future);
        while (run.Floor.OperationsLeft > 0)
        {
            Assert.True(run.Step());
        }

        return present.EndsIn(run);
    }

    /// <summary>One run, after each of some random commands and searches.</summary>
    private static IEnumerable<Present> Presents(Random random)
    {
        var shop = StormShop.DrawConstrained(random);
        shop = random.Next(5) == 0 ? shop : shop with { Setups = null };
        var scenario = random.Next(2) == 0 ? random.Next(1, 5) : (int?)null;
        var failures = new FailureSettings { Scenario = scenario, Faults = scenario + 1, Mtbf = random.Next(2) == 0 ? 15 : null, G2 = random.Next(3) * 0.3, HideRepairs = random.Next(2) == 0 };
        var setup = new RunSetup(ShopValidator.Validate(shop), new RunSettings { Seed = random.Next() }, failures) { Policy = new RandomPolicy(), Clock = new(ClockMode.Real) };
        var run = new Run(setup, Planner.Plan(setup.Policy, setup.FirstSearch.Problem, Futures.Options).Schedule);
        var (commands, projection) = (new StormCommands(random, shop), new RunProjection("run", run));
        for (var move = 0; move < 6 && !run.IsFinished; move++)
        {
            yield return new Present(run);
            var (at, machine) = (run.Now + At(StormShop.Time(random) / 2), random.Next(shop.Machines.Count));
            Action[] moves =
            [
                () => run.Break(at, machine, At(StormShop.Time(random)), untilRepaired: random.Next(3) == 0),
                () => run.Repair(at, machine),
                () => run.Apply(at, commands.Any(projection.Take([], TimeSpan.Zero))),
                () => run.Apply(run.Now, commands.Any(projection.Take([], TimeSpan.Zero))),
                () => run.AdvanceTo(at),
                () => Futures.GoOn(run),
            ];
            Assert.True(Record.Exception(moves[random.Next(moves.Length)]) is null or RefusalException);
        }
    }
}

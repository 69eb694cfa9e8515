using Microsoft.Extensions.Time.Testing;
using PetNMA.Shared.Plans;
using PetNMA.Simulation.Formats;
using PetNMA.Simulation.Nets;
using PetNMA.Simulation.Objectives;
using PetNMA.Simulation.Scheduling;
using PetNMA.Simulation.Shops;
using PetNMA.Simulation.Tests.Scheduling.Memetic;

namespace PetNMA.Simulation.Tests.Scheduling.Paper;

public class PaperPolicyTests
{
    private static readonly IPolicy Paper = Policies.Named("paper");
    private static readonly SearchOptions Options = new() { Clock = new FakeTimeProvider(), Threads = 1 };

    [Fact]
    public void The_worked_example_takes_14() => Assert.Equal(14, Objective(Paper, FirstSchedule(Sketch.WorkedExample), Options));

    // The least and the greatest makespan of the paper's genetic algorithm, from its Table 8. Where they agree, two seeds do.
    [Theory]
    [InlineData("fms01", 436, 436, 2)]
    [InlineData("fms02", 324, 324, 2)]
    [InlineData("fms07", 994, 1036, 10)]
    public void The_papers_makespans_are_reproduced(string shop, double least, double greatest, int seeds)
    {
        var problem = FirstSchedule(BuiltInShops.Load(shop));

        double[] makespans = [.. Enumerable.Range(1, seeds).Select(seed => Objective(Paper, problem, Options with { Seed = seed })).Order()];

        Assert.InRange(makespans[0], 0.99 * least, 1.01 * least);
        Assert.InRange((makespans[(seeds / 2) - 1] + makespans[seeds / 2]) / 2, 0, greatest);
    }

    [Fact]
    public void The_seed_alone_decides_the_plan()
    {
        foreach (var problem in new[] { FirstSchedule(BuiltInShops.Load("fms08")), AfterFault() })
        {
            var plan = Plan(seed: 1, threads: 1);

            Assert.Equal(plan, Plan(seed: 1, threads: 2));
            Assert.Equal(plan, Plan(seed: 1, threads: 7));
            Assert.NotEqual(plan, Plan(seed: 2, threads: 1));

            string Plan(int seed, int threads) =>
                Sketch.Starts(problem.Shop, Planner.Plan(Paper, problem, Options with { Iterations = 10, Seed = seed, Threads = threads }).Schedule);
        }
    }

    [Fact]
    public void Annealing_alone_improves_a_rescheduling_and_slower_cooling_improves_it_more()
    {
        // Without crossover and mutation every child is a copy, so only the annealing can find anything new.
        var problem = AfterFault();

        Assert.True(Total(generations: 5, cooling: 0.5) < Total(generations: 0, cooling: 0.5));
        Assert.True(Total(generations: 5, cooling: 0.01) < Total(generations: 5, cooling: 0.5));

        double Total(int generations, double cooling) => Enumerable.Range(1, 5).Sum(seed => Objective(
            With(new() { ["generations"] = generations, ["population"] = 4, ["crossover"] = 0, ["mutation"] = 0, ["cooling"] = cooling }),
            problem,
            Options with { Seed = seed }));
    }

    [Fact]
    public void The_plan_in_force_stays_if_no_non_delay_plan_is_as_good()
    {
        // Leaving M1 idle until J2 comes at 1 ends at 12. Firing the net must start J1 at 0, and ends at 16.
        var shop = Sketch.Shop("M1:5", "M2:1 M1:1 M3:10");
        var first = FirstSchedule(shop);

        Assert.Equal(16, Objective(Paper, first, Options));
        Assert.Equal(12, Objective(Paper, first with { Current = Sketch.Plan(shop, "M1@2 / M2@0 M1@1 M3@2") }, Options));
    }

    [Fact]
    public void Awkward_problems_get_valid_plans_at_the_ends_of_every_range()
    {
        IPolicy[] policies =
        [
            With(new() { ["population"] = 2, ["crossover"] = 0, ["mutation"] = 0, ["elitism"] = 0, ["cooling"] = 1 }),
            With(new() { ["population"] = 3, ["crossover"] = 1, ["mutation"] = 1, ["mutatedGenes"] = 1000, ["elitism"] = 0.99 }),
        ];
        foreach (var seed in Enumerable.Range(0, 200))
        {
            var problem = RandomProblems.Any(seed, 1 + (seed % 6), 4, 3);

            var result = Planner.Plan(policies[seed / 2 % 2], problem, Options with { Iterations = 3 });

            Assert.Equal(problem.Totals(result.Schedule).Objective, result.Trace[^1].Objective);
        }
    }

    [Fact]
    public void With_nothing_open_the_plan_stays()
    {
        var done = AfterFault().HeldUntil(Sketch.At(1e6));

        Assert.Same(done.Current, Planner.Plan(Paper, done, Options).Schedule);
    }

    [Fact]
    public void Cancelling_before_the_start_still_gives_a_valid_plan()
    {
        var (first, rest) = (FirstSchedule(BuiltInShops.Load("fms08")), AfterFault());
        var endless = Options with { Iterations = int.MaxValue, Threads = 2 };

        Assert.Single(Planner.Plan(Paper, first, endless, new CancellationToken(canceled: true)).Trace);
        Assert.Same(rest.Current, Planner.Plan(Paper, rest, endless, new CancellationToken(canceled: true)).Schedule);
    }

    [Fact]
    public void A_time_limit_ends_the_search_which_reports_its_way_there()
    {
        var clock = new FakeTimeProvider { AutoAdvanceAmount = TimeSpan.FromMilliseconds(1) };
        var (problem, reports) = (FirstSchedule(BuiltInShops.Load("fms08")), new Reports());

        var result = Planner.Plan(Paper, problem, Options with { Clock = clock, Iterations = int.MaxValue, TimeLimit = TimeSpan.FromSeconds(3), Progress = reports });

        Assert.InRange(result.Elapsed.TotalSeconds, 2.5, 3);
        Assert.True(result.Trace.Count > 1 && reports.Count > 10);
        Assert.All(result.Trace.Zip(result.Trace.Skip(1)), pair => Assert.True(pair.Second.Objective < pair.First.Objective));
        Assert.Equal(reports.OrderBy(report => report.Fraction), reports);
        Assert.Equal(new SearchProgress(1, problem.Totals(result.Schedule).Objective), reports[^1]);
    }

    private static IPolicy With(Dictionary<string, double> parameters) => Policies.Named("paper", new PolicyOptions(Active: false, parameters));

    private static Problem FirstSchedule(Shop shop) => Problem.FromStart(new PetriNet(shop), new Objective(ObjectiveKind.Makespan));

    /// <summary>A poor plan of FMS08, whose first machine is down from the start until 50.</summary>
    private static Problem AfterFault()
    {
        var first = FirstSchedule(BuiltInShops.Load("fms08"));
        var upAt = new SimTime[first.Shop.Machines.Length];
        upAt[0] = Sketch.At(50);
        return Problem.Remaining(first.Net, first.Objective, RandomProblems.AnyPlan(first, new Random(1)), SimTime.Zero, _ => false, upAt);
    }

    private static double Objective(IPolicy policy, Problem problem, SearchOptions options) =>
        problem.Totals(Planner.Plan(policy, problem, options).Schedule).Objective;

    private sealed class Reports : List<SearchProgress>, IProgress<SearchProgress>
    {
        public void Report(SearchProgress value) => Add(value);
    }
}

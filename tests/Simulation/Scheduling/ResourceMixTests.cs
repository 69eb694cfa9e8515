using System.Text.Json;
using Microsoft.Extensions.Time.Testing;
using PetNMA.Shared;
using PetNMA.Simulation.Formats;
using PetNMA.Simulation.Formats.Json;
using PetNMA.Simulation.Scheduling;
using PetNMA.Simulation.Scheduling.Memetic;
using PetNMA.Simulation.Shops;
using PetNMA.Simulation.Tests.Scheduling.Memetic;
using PetNMA.Simulation.Timing;

namespace PetNMA.Simulation.Tests.Scheduling;

/// <summary>Every mix of workers, tools, loads, unlimited machines, releases, own setups and running work, each with some of the other features.</summary>
public class ResourceMixTests
{
    private static readonly SearchOptions Brief = new() { Clock = new FakeTimeProvider(), Effort = TimeSpan.FromMilliseconds(1), Threads = 1 };

    public static TheoryData<string> PolicyNames => [.. Policies.Names];

    public static TheoryData<string> Features =>
        [.. Enum.GetValues<ShopFeatures>().Where(feature => feature > ShopFeatures.Waits).Select(feature => $"{feature}")];

    [Theory]
    [MemberData(nameof(PolicyNames))]
    public void Every_policy_gives_a_valid_plan_or_names_a_feature_that_it_cannot_keep(string name)
    {
        var definition = Policies.Catalog.Find(name);
        foreach (var (seed, problem) in Problems(levels: 2))
        {
            var policy = Policies.Named(name, PolicyOptions.None with { Active = definition.TakesActive && seed % 4 > 1 });
            var unknown = problem.Shop.Features & name switch
            {
                "paper" => ~(ShopFeatures.Setups | ShopFeatures.Transport | ShopFeatures.Calendars | ShopFeatures.Waits),
                "bottleneck" => ShopFeatures.Workers | ShopFeatures.Tools | ShopFeatures.Loads | ShopFeatures.Unlimited,
                _ => ShopFeatures.None,
            };
            if (unknown != ShopFeatures.None)
            {
                var refusal = Assert.Throws<RefusalException>(() => Planner.Plan(policy, problem, Brief));
                Assert.Contains($"{name} cannot plan a shop with {unknown.InWords()};", refusal.Message, StringComparison.Ordinal);
                continue;
            }

            var plan = Planner.Plan(policy, problem, Brief with { Seed = seed, Iterations = name == "paper" ? 1 : null }).Schedule;

            Assert.True(!definition.Searches || problem.Cost(plan) <= problem.Cost(problem.Current ?? plan), $"seed {seed}");
            AssertSame(plan, Timetable.RightShift(problem with { Current = plan }, plan), seed);
        }
    }

    /// <summary>Times alone do not tell the order of work that takes none, so the seeds that have such work are left out.</summary>
    [Fact]
    public void A_printed_plan_is_read_back_with_its_crews_and_loads()
    {
        foreach (var (seed, problem) in Problems().Where(entry => entry.Problem.Current is null && entry.Seed % 5 != 0 && entry.Seed % 3 == 0))
        {
            var plan = Planner.Plan(Policies.Named("edd", PolicyOptions.None), problem, Brief).Schedule;
            using var input =
                new JsonInput(JsonSerializer.SerializeToUtf8Bytes(plan.ToPlan(problem.Shop, problem.Objective, default), WireJson.Options), $"seed {seed}");

            AssertSame(plan, new PlanJson(problem.Shop).Read(input.Root), seed);
        }
    }

    [Fact]
    public void Compacting_makes_nothing_later_and_a_second_time_changes_nothing()
    {
        foreach (var (seed, problem) in Problems().Where(entry => entry.Problem.Current is not null))
        {
            var compact = Timetable.Compact(problem, problem.Current!);

            Planner.FireThroughNet(problem, compact);
            Assert.True(compact.Slots.Zip(problem.Current!.Slots).All(pair => pair.First.End <= pair.Second.End && pair.First.Machine == pair.Second.Machine),
                $"seed {seed}");
            AssertSame(compact, Timetable.Compact(problem with { Current = compact }, compact), seed);
        }
    }

    [Fact]
    public void Partial_keeps_the_start_and_the_crew_of_all_that_a_fault_does_not_reach()
    {
        var held = 0;
        foreach (var (seed, problem) in Problems().Where(entry => entry.Problem.Current is not null))
        {
            var plan = Planner.Plan(new PartialPolicy(), problem, Brief).Schedule;
            foreach (var operation in problem.NewTimeline().AvailableAtStart.ToArray().Where(step =>
                problem.Current!.Slots[step] == problem.Previous!.Slots[step]))
            {
                held++;
                Assert.True(plan.Slots[operation].Start == problem.Current!.Slots[operation].Start, $"seed {seed}");
                Assert.True(plan.CrewOf(operation).SequenceEqual(problem.Current.CrewOf(operation)), $"seed {seed}");
            }
        }

        Assert.InRange(held, 100, int.MaxValue);
    }

    [Theory]
    [MemberData(nameof(Features))]
    public void On_tiny_shops_the_search_finds_the_best_of_all_orders_machines_and_workers(string feature)
    {
        var misses = Enumerable.Range(0, MixedProblems.Round).Where(seed =>
        {
            var problem = MixedProblems.Any(seed, jobs: 3, maxSteps: 2, machines: 2, further: Enum.Parse<ShopFeatures>(feature));
            var found = Planner.Plan(new MemeticPolicy(), problem, Brief with { Effort = TimeSpan.FromMilliseconds(20) }).Schedule;
            return problem.Cost(found) > LeastCost(problem);
        });

        Assert.Empty(misses);
    }

    private static double LeastCost(Problem problem)
    {
        if (!problem.Shop.Uses(ShopFeatures.Workers))
        {
            return RandomProblems.AllPlans(problem).Min(problem.Cost);
        }

        var timeline = problem.NewTimeline();
        return Least([.. timeline.AvailableAtStart]);

        double Least(int[] available) => timeline.IsComplete ? problem.Cost(timeline.ToSchedule()) : available.SelectMany(Wishes).Min(wish =>
        {
            timeline.Append(wish);
            var cost = Least([.. Enumerable.Range(0, problem.Shop.Operations.Length).Where(IsAvailable)]);
            timeline.Rewind(timeline.Placed.Length - 1);
            return cost;
        });

        IEnumerable<Wish> Wishes(int operation) =>
            problem.AlternativesOf(operation).SelectMany(mode => problem.Shop.Operations[operation].ModeOn(mode.Machine).Workers
            .Select(time => new Wish(operation, mode with { Duration = time.Duration }) { Worker = time.Worker }).Append(new Wish(operation, mode)));

        bool IsAvailable(int operation) => !timeline.Order.Contains(operation)
            && problem.Shop.Precedence.LinksTo(operation).ToArray().All(link => link.From < 0 || timeline.Order.Contains(link.From));
    }

    /// <summary>Each mix as a first plan and after a fault.</summary>
    private static IEnumerable<(int Seed, Problem Problem)> Problems(int levels = 1) =>
        from mix in MixedProblems.FurtherMixes.Index()
        from fault in Enumerable.Range(0, 2)
        let seed = (2 * 37 * mix.Index) + fault
        select (seed, MixedProblems.Any(seed, jobs: 5, maxSteps: 4, machines: 4, 1 + (mix.Index % levels), mix.Item));

    private static void AssertSame(Schedule expected, Schedule actual, int seed) => Assert.True(
        expected.Slots.SequenceEqual(actual.Slots) && expected.Order.All(operation => expected.CrewOf(operation).SequenceEqual(actual.CrewOf(operation))),
        $"seed {seed}: {string.Join("; ", expected.Slots.Zip(actual.Slots).Index().Where(pair => pair.Item.First != pair.Item.Second))}");
}

using Microsoft.Extensions.Time.Testing;
using PetNMA.Shared;
using PetNMA.Shared.Plans;
using PetNMA.Simulation.Objectives;
using PetNMA.Simulation.Scheduling;
using PetNMA.Simulation.Scheduling.Memetic;
using PetNMA.Simulation.Scheduling.Memetic.Fast;
using PetNMA.Simulation.Scheduling.Memetic.General;
using PetNMA.Simulation.Scheduling.Memetic.Limits;
using PetNMA.Simulation.Scheduling.Memetic.Model;
using PetNMA.Simulation.Shops;
using PetNMA.Simulation.Tests.Scheduling.Memetic;

namespace PetNMA.Simulation.Tests.Scheduling;

/// <summary>A new feature comes under all of these once <see cref="MixedProblems"/> can draw it.</summary>
public class EveryMixTests
{
    private static readonly SearchOptions Brief = new() { Clock = new FakeTimeProvider(), Effort = TimeSpan.FromMilliseconds(1), Threads = 1 };

    public static TheoryData<string> PolicyNames => [.. Policies.Names];

    [Fact]
    public void The_seeds_meet_every_mix_of_features() => Assert.Equal(
        MixedProblems.Round / 2, Enumerable.Range(0, MixedProblems.Round).Select(seed => MixedProblems.Any(seed, 6, 5, 3).Shop.Features).Distinct().Count());

    [Theory]
    [MemberData(nameof(PolicyNames))]
    public void The_net_fires_the_plan_of_every_policy_unless_that_names_a_feature_that_it_cannot_keep(string name)
    {
        var definition = Policies.Catalog.Find(name);
        for (var seed = 0; seed < 2 * MixedProblems.Round; seed++)
        {
            var problem = MixedProblems.Any(seed, jobs: 5, maxSteps: 4, machines: 3, levels: 1 + (seed / MixedProblems.Round));
            problem = problem with { Objective = problem.Objective with { Stability = seed % 3 / 2 } };
            var policy = Policies.Named(name, PolicyOptions.None with { Active = definition.TakesActive && seed >= MixedProblems.Round });
            var options = Brief with { Seed = seed, Iterations = name == "paper" ? 1 : null };
            if (name == "paper" && problem.Shop.Uses(ShopFeatures.Branches))
            {
                Assert.Contains("paper cannot plan a shop with branches",
                    Assert.Throws<RefusalException>(() => Planner.Plan(policy, problem, options)).Message, StringComparison.Ordinal);
                continue;
            }

            var plan = Planner.Plan(policy, problem, options).Schedule;

            Assert.True(!definition.Searches || problem.Cost(plan) <= problem.Cost(problem.Current ?? plan), $"seed {seed}");
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void On_tiny_shops_the_search_finds_the_best_of_all_plans_at_every_level(int levels)
    {
        var misses = Enumerable.Range(0, 3 * MixedProblems.Round).Where(seed =>
        {
            var problem = MixedProblems.Any(seed, jobs: 3, maxSteps: 2, machines: 2, levels);
            var best = RandomProblems.AllPlans(problem).Min(plan => problem.Standing(plan) with { OtherFigure = 0 });
            var found = Planner.Plan(new MemeticPolicy(), problem, Brief with { Effort = TimeSpan.FromMilliseconds(2 * levels) }).Schedule;
            return (problem.Standing(found) with { OtherFigure = 0 }).CompareTo(best) != 0;
        });

        Assert.Empty(misses);
    }

    /// <summary>Each loop tells the least cost that it has met, as it evaluated that itself.</summary>
    [Fact]
    public void Every_loop_that_takes_a_problem_costs_its_best_plan_as_the_kernel_does()
    {
        var taken = new HashSet<Type>();
        foreach (var (seed, kind) in Enumerable.Range(0, MixedProblems.Round).SelectMany(_ => Enum.GetValues<ObjectiveKind>(), (seed, kind) => (seed, kind)))
        {
            var problem = MixedProblems.Any(seed, jobs: 8, maxSteps: 5, machines: 4) with { Objective = new Objective(kind) };
            var (flat, plan) = (new FlatProblem(problem), RandomProblems.AnyPlan(problem, new Random(seed)));
            using var budget = new Budget(flat, -1, Brief, 0, CancellationToken.None);
            ILocalSearch?[] loops =
            [
                new Annealing(flat),
                PooledProblem.From(flat) is { } pooled && flat.CountsTardiness ? new PooledAnnealing(pooled) : null,
                !TabuSearch<PlainArcs>.Suits(flat) ? null : flat.IsPlain ? new TabuSearch<PlainArcs>(flat) : new TabuSearch<LaggedArcs>(flat),
            ];
            foreach (var loop in loops.OfType<ILocalSearch>())
            {
                var quota = new WorkQuota(budget, 0, 1e5, null);

                var exact =
                    problem.Cost(loop.Improve(Individual.From(flat, plan), quota, new RandomStream((ulong)seed)).ToSchedule(flat)) * SimTime.TicksPerUnit;

                Assert.Equal(exact, quota.Best, tolerance: 0.01 + (exact * 1e-12));
                Assert.InRange(LowerBounds.Cost(flat), 0, exact + 0.01 + (exact * 1e-12));
                taken.Add(loop.GetType());
            }
        }

        Assert.Equal(4, taken.Count);
    }

    [Theory]
    [InlineData(ObjectiveKind.LateJobs, 3)]
    [InlineData(ObjectiveKind.Flow, 6 + 9)]
    [InlineData(ObjectiveKind.Setup, 2 + 2)]
    public void The_figures_are_the_weights_of_late_jobs_the_ends_less_the_releases_and_the_setups(ObjectiveKind kind, double value)
    {
        var plain = Sketch.Shop("A:4", "A:2");
        Job[] jobs =
        [
            plain.Jobs[0] with { Due = Sketch.At(6), Route = [plain.Operations[0] with { Family = 0 }] },
            plain.Jobs[1] with { Release = Sketch.At(1), Due = Sketch.At(9), Weight = 3, Route = [plain.Operations[1] with { Family = 1 }] },
        ];
        var shop = plain.With([plain.Machines[0] with { Setups = new SetupTimes(2, (_, _) => Sketch.At(2)) }], [.. jobs]);

        Assert.Equal(value, new Objective(kind).Totals(shop, Sketch.Plan(shop, "A@2 / A@8")).Objective);
    }
}

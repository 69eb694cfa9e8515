using Microsoft.Extensions.Time.Testing;
using PetNMA.Shared.Plans;
using PetNMA.Simulation.Formats;
using PetNMA.Simulation.Nets;
using PetNMA.Simulation.Objectives;
using PetNMA.Simulation.Scheduling;
using PetNMA.Simulation.Scheduling.Memetic;
using PetNMA.Simulation.Scheduling.Memetic.Evolution;
using PetNMA.Simulation.Scheduling.Memetic.Fast;
using PetNMA.Simulation.Scheduling.Memetic.Model;
using PetNMA.Simulation.Shops;
using PetNMA.Simulation.Timing;

namespace PetNMA.Simulation.Tests.Scheduling.Memetic;

public class MemeticPolicyTests
{
    private static readonly SearchOptions Brief = new() { Clock = new FakeTimeProvider(), Effort = TimeSpan.FromMilliseconds(2) };
    private static readonly SearchOptions Endless = Brief with { Iterations = int.MaxValue };

    [Fact]
    public void Plans_fire_through_the_net_and_are_never_worse_than_the_start()
    {
        for (var seed = 0; seed < 210; seed++)
        {
            var problem = RandomProblems.Any(seed, jobs: 1 + (seed % 11), maxSteps: 6, machines: 1 + (seed % 4));
            var result = Plan(problem, Brief with { Seed = seed });

            var objective = problem.Totals(result.Schedule).Objective;
            Assert.True(problem.Current is null || objective <= problem.Totals(problem.Current).Objective, $"seed {seed}");
            Assert.True(Math.Abs(result.Trace[^1].Objective - objective) < 1e-5, $"seed {seed}");
        }
    }

    [Fact]
    public void With_any_parts_switched_off_it_is_never_worse_than_the_start()
    {
        for (var parts = SearchParts.None; parts <= SearchParts.All; parts += 7)
        {
            var seed = (2 * (int)parts) + 1;
            var problem = seed % 3 == 0 ? ConstrainedProblems.Any(seed, jobs: 6, maxSteps: 4, machines: 3) : RandomProblems.AfterFault(seed, jobs: 8, maxSteps: 5, machines: 3);

            var result = Planner.Plan(new MemeticPolicy(parts), problem, Brief);

            Assert.True(problem.Cost(result.Schedule) <= problem.Cost(problem.Current!), $"{parts}");
            Assert.True(result.Steps == 0 || (parts & (SearchParts.TabuSearch | SearchParts.Annealing)) != 0, $"{parts}");
        }
    }

    [Fact]
    public void A_search_that_meets_the_bound_stabilises_for_no_more_than_its_share_of_the_limit()
    {
        // One long job sets the makespan, and the failed machine's many short ones must go elsewhere.
        Job[] jobs = [Job("long", (0, 1000)), .. Enumerable.Range(0, 200).Select(job => Job($"J{job}", (1, 2), (2, 3)))];
        var problem = Disturbed(jobs, [At(0, 0, 1000), .. Enumerable.Range(0, 200).Select(job => At(1, 2 * job, (2 * job) + 2))], failed: 1, until: 900);
        var (clock, limit) = (new FakeTimeProvider { AutoAdvanceAmount = TimeSpan.FromMilliseconds(1) }, TimeSpan.FromSeconds(1));

        var result = Plan(problem, Brief with { Clock = clock, TimeLimit = limit, Threads = 1 });

        Assert.True(result.Optimal);
        Assert.InRange(result.Elapsed, TimeSpan.Zero, limit / 4);
    }

    [Fact]
    public void A_search_that_is_cancelled_beforehand_hands_its_start_back_untouched()
    {
        var problem = RandomProblems.AfterFault(seed: 36, jobs: 20, maxSteps: 6, machines: 4);

        var result = Planner.Plan(new MemeticPolicy(), problem, Endless, new CancellationToken(canceled: true));

        Assert.Same(problem.Current, result.Schedule);
        Assert.Equal((0, false), (result.Steps, result.Optimal));
    }

    [Fact]
    public void On_tiny_shops_it_finds_the_least_cost_then_the_best_other_figure_and_then_the_fewest_moves_of_all_plans()
    {
        for (var seed = 0; seed < 280; seed++)
        {
            var problem = RandomProblems.Any(seed, jobs: 3, maxSteps: 2 + (seed % 9 / 8), machines: 3);
            var plans = RandomProblems.AllPlans(problem);

            var found = Plan(problem, Brief).Schedule;

            Assert.Equal((seed, plans.Min(Standing)), (seed, Standing(found)));
            Assert.True(LowerBounds.Cost(new FlatProblem(problem)) / SimTime.TicksPerUnit <= Standing(found).Cost + 1e-5, $"seed {seed}");

            (double Cost, double Other, int Moved) Standing(Schedule plan) => (
                problem.Totals(plan).Objective,
                Math.Max(Other(plan), problem.Previous is null ? 0 : Math.Min(Other(problem.Previous), Other(problem.Current!))),
                plan.ChangeFrom(problem.Previous ?? plan).Moved);

            double Other(Schedule plan) => problem.Standing(plan).OtherFigure;
        }
    }

    [Fact]
    public void On_tiny_shops_with_setups_trips_breaks_and_pins_it_finds_the_least_cost_of_all_plans()
    {
        var (misses, proven) = (new List<int>(), 0);
        for (var seed = 0; seed < 420; seed++)
        {
            var problem = ConstrainedProblems.Any(seed, jobs: 3, maxSteps: 2 + (seed % 9 / 8), machines: 3);
            var least = RandomProblems.AllPlans(problem).Min(problem.Cost);

            var result = Plan(problem, Brief);

            misses.AddRange(problem.Cost(result.Schedule) == least ? [] : [seed]);
            proven += result.Optimal ? 1 : 0;
            Assert.True(LowerBounds.Cost(new FlatProblem(problem)) / SimTime.TicksPerUnit <= least + 1e-5, $"seed {seed}");
        }

        Assert.Empty(misses);
        Assert.True(proven > 50, $"only {proven} met the bound");
    }

    [Theory]
    [InlineData(null)]
    [InlineData(2)]
    public void A_seed_gives_one_plan_on_any_number_of_threads_and_by_any_clock(int? generations)
    {
        for (var seed = 0; seed < 22; seed++)
        {
            var problem = seed < 14 ? RandomProblems.Any(seed, jobs: 8, maxSteps: 6, machines: 4) : ConstrainedProblems.Any(seed, jobs: 5, maxSteps: 4, machines: 4);
            problem = problem with { Objective = problem.Objective with { Stability = seed < 18 ? 0 : 1 } };
            var options = Brief with { Iterations = generations, Effort = TimeSpan.FromMilliseconds(10), Seed = seed };

            var alone = Plan(problem, options with { Threads = 1 });
            var together = Plan(problem, options with { Threads = 5, Clock = new FakeTimeProvider { AutoAdvanceAmount = TimeSpan.FromSeconds(1) } });

            Assert.Equal(alone.Schedule.Slots.ToArray(), together.Schedule.Slots.ToArray());
        }
    }

    // The optima are proven by a constraint solver. The first plans miss them, so it takes the search.
    [Theory]
    [InlineData("fms05", 368)]
    [InlineData("fms07", 990)]
    [InlineData("fms08", 439)]
    [InlineData("fms09", 249)]
    public void It_reaches_the_least_makespan_of_the_papers_shops(string name, double optimum)
    {
        var problem = Problem.FromStart(new PetriNet(BuiltInShops.Load(name)), new Objective(ObjectiveKind.Makespan));

        var result = Plan(problem, Brief with { Effort = TimeSpan.FromSeconds(0.1) });

        Assert.Equal(optimum, problem.Totals(result.Schedule).Makespan);
        Assert.True(result.Trace[0].Objective > optimum);
    }

    [Theory]
    [InlineData(true, "A:3|B:3 C:2", "B:5|A:5")]
    [InlineData(false, "A:3|B:4 C:2", "B:5|A:5")]
    [InlineData(false, "A:3|B:3 C:2", "B:5|C:5")]
    [InlineData(false, "A:3|B:3 C:2", "B:5")]
    [InlineData(false, "A:3 C:2", "B:5")]
    public void Plans_are_crossed_by_order_only_where_every_choice_is_a_whole_station_of_like_machines(bool suits, string one, string other) =>
        Assert.Equal(suits, OrderCrossover.Suits(new FlatProblem(Problem.FromStart(new PetriNet(Sketch.Shop(one, other)), new Objective(ObjectiveKind.Makespan)))));

    [Fact]
    public void A_fault_that_touches_nothing_leaves_the_very_same_plan()
    {
        // A alone takes 10, so nothing is better. B waits until 4 for no reason, and is left to.
        var problem = Disturbed([Job("A", (0, 10)), Job("B", (1, 2), (2, 2))], [At(0, 0, 10), At(1, 4, 6)], failed: 2, until: 3);

        var result = Plan(problem, Endless);

        Assert.Same(problem.Current, result.Schedule);
        Assert.True(result.Optimal);
    }

    [Fact]
    public void Only_the_work_of_the_failed_machine_moves_and_every_start_stays()
    {
        // Machine 1 is down beyond A's end at 10, so B has to move. It fits on machine 2 at its old time, ahead of C.
        var problem = Disturbed(
            [Job("A", (0, 10)), Job("B", (1, 2), (2, 2)), Job("C", (0, 3), (2, 3))],
            [At(0, 0, 10), At(1, 1, 3), At(2, 5, 8)],
            failed: 1,
            until: 20);

        Assert.Equal([At(0, 0, 10), At(2, 1, 3), At(2, 5, 8)], Plan(problem, Endless).Schedule.Slots.ToArray());
    }

    [Fact]
    public void With_nothing_open_the_current_plan_is_optimal()
    {
        var problem = RandomProblems.AfterFault(seed: 1, jobs: 3, maxSteps: 3, machines: 2).HeldUntil(SimTime.Never);

        var result = Plan(problem, Endless);

        Assert.Same(problem.Current, result.Schedule);
        Assert.True(result.Optimal);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    public void Cancelling_ends_an_endless_search_with_the_best_so_far(int reportsBefore)
    {
        var problem = RandomProblems.AfterFault(seed: 36, jobs: 20, maxSteps: 6, machines: 4);
        using var cancellation = new CancellationTokenSource();
        var reports = new List<SearchProgress>();
        var options = Endless with
        {
            Clock = new FakeTimeProvider { AutoAdvanceAmount = TimeSpan.FromMilliseconds(1) },
            Progress = new Listener(report =>
            {
                reports.Add(report);
                if (reports.Count > reportsBefore)
                {
                    cancellation.Cancel();
                }
            }),
        };

        var result = Planner.Plan(new MemeticPolicy(), problem, options, cancellation.Token);

        Assert.False(result.Optimal);
        Assert.True(problem.Totals(result.Schedule).Objective <= reports[reportsBefore].BestObjective);
    }

    [Theory]
    [InlineData(0.5)]
    [InlineData(20)]
    public void A_time_limit_ends_the_search_and_the_trace_falls_from_the_start_plan(double milliseconds)
    {
        var problem = RandomProblems.AfterFault(seed: 36, jobs: 20, maxSteps: 6, machines: 4);
        var clock = new FakeTimeProvider { AutoAdvanceAmount = TimeSpan.FromMicroseconds(10) };
        var limit = TimeSpan.FromMilliseconds(milliseconds);

        var result = Plan(problem, Endless with { Clock = clock, TimeLimit = limit, Threads = 1 });

        Assert.InRange(result.Elapsed, limit / 2, limit);
        Assert.Equal(problem.Totals(problem.Current!).Objective, result.Trace[0].Objective);
        Assert.InRange(result.Trace.Count, 2, 50);
        Assert.All(result.Trace.Zip(result.Trace.Skip(1)), pair => Assert.True(pair.Second.Objective < pair.First.Objective));
    }

    [Fact]
    public void A_time_limit_on_a_clock_that_stands_still_ends_too()
    {
        var problem = RandomProblems.AfterFault(seed: 36, jobs: 20, maxSteps: 6, machines: 4);

        var result = Plan(problem, Brief with { TimeLimit = TimeSpan.FromMilliseconds(3) });

        Assert.True(problem.Totals(result.Schedule).Objective < problem.Totals(problem.Current!).Objective);
    }

    [Theory]
    [InlineData(21)]
    [InlineData(15)]
    public void Fifty_thousand_operations_get_a_better_plan_than_a_random_one(int seed)
    {
        var problem = RandomProblems.AfterFault(seed, jobs: 5000, maxSteps: 19, machines: 40);

        var result = Plan(problem, Brief with { Effort = TimeSpan.FromMilliseconds(30) });

        Assert.True(problem.Totals(result.Schedule).Objective < problem.Totals(problem.Current!).Objective);
    }

    private static SearchResult Plan(Problem problem, SearchOptions options) => Planner.Plan(new MemeticPolicy(), problem, options);

    private static Slot At(int machine, int start, int end) => new(machine, SimTime.FromUnits(start), SimTime.FromUnits(end));

    private static Job Job(string id, params (int Machine, int Duration)[] choices) =>
        new(id, SimTime.Zero, null, 1, [new Operation([.. choices.Select(choice => new Alternative(choice.Machine, SimTime.FromUnits(choice.Duration)))])]);

    /// <summary>Jobs of one operation on three machines, one of which fails at time 0.</summary>
    private static Problem Disturbed(Job[] jobs, Slot[] plan, int failed, int until)
    {
        var shop = new Shop("cell", TimeUnit.Minute, [new("M0", null), new("M1", null), new("M2", null)], [.. jobs]);
        var upAt = new SimTime[3];
        upAt[failed] = SimTime.FromUnits(until);
        return Problem.Remaining(
            new PetriNet(shop), new Objective(ObjectiveKind.Makespan), Schedule.FromSlots(shop, [.. plan]), SimTime.Zero, _ => false, upAt);
    }

    private sealed class Listener(Action<SearchProgress> hear) : IProgress<SearchProgress>
    {
        public void Report(SearchProgress value) => hear(value);
    }
}

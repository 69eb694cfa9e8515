using Microsoft.Extensions.Time.Testing;
using PetNMA.Simulation.Scheduling;
using PetNMA.Simulation.Scheduling.Memetic.Evolution;
using PetNMA.Simulation.Scheduling.Memetic.Fast;
using PetNMA.Simulation.Scheduling.Memetic.General;
using PetNMA.Simulation.Scheduling.Memetic.Limits;
using PetNMA.Simulation.Scheduling.Memetic.Model;
using PetNMA.Simulation.Scheduling.Memetic.Stability;
using PetNMA.Simulation.Shops;
using PetNMA.Simulation.Timing;

namespace PetNMA.Simulation.Tests.Scheduling.Memetic;

/// <summary>The two graphs work out only what a move changes. The timetable works out everything, and must agree.</summary>
public class FastEvaluationTests
{
    [Fact]
    public void Any_move_that_the_graph_calls_cycle_free_leaves_its_order_heads_and_tails_right()
    {
        var moves = 0;
        foreach (var (flat, start, random) in Starts(breaks: false))
        {
            var graph = new DisjunctiveGraph(flat);
            graph.Load(start);
            for (var trial = 0; trial < 150; trial++)
            {
                var (operation, mode) = AnyMode(flat, random);
                var sequence = graph.Sequence(flat.Modes[mode].Machine).ToArray().Where(node => node != operation).ToArray();
                var place = random.Next(sequence.Length - 1);
                if (!graph.CannotReach(flat.JobNext(operation), sequence[place]) || !graph.CannotReach(sequence[place + 1], flat.JobPrevious(operation)))
                {
                    continue;
                }

                graph.Move(operation, mode, sequence[place]);
                moves++;

                var slow = Timed(flat, graph.Order, graph.Modes);
                Planner.FireThroughNet(flat.Source, slow);
                var ends = flat.ShopOperation.Select(step => slow.Slots[step].End.Ticks).ToArray();
                Assert.Equal(ends, graph.Nodes.Take(flat.Count).Select(node => node.End).ToArray());
                Assert.Equal(ends.Max(), graph.Makespan);
                Assert.DoesNotContain(
                    graph.Nodes.Take(flat.Count),
                    node => node.Rest != node.Duration + Math.Max(
                        graph.Trips[node.JobNext] + graph.Nodes[node.JobNext].Rest, graph.Setups[node.MachineNext] + graph.Nodes[node.MachineNext].Rest));
            }
        }

        Assert.True(moves > 1000, $"only {moves} moves were tried");
    }

    [Fact]
    public void A_trial_is_accepted_at_its_true_cost_and_for_tardiness_on_plain_shops_is_cut_short_only_beyond_the_tolerance()
    {
        var verdicts = new int[2];
        foreach (var (flat, start, random) in Starts(breaks: true).Concat(MixedStarts()))
        {
            var graph = new FlowGraph(flat);
            graph.Load(start);
            var (list, cost) = (graph.List, SlowCost(flat, graph.List));
            for (var trial = 0; trial < 100; trial++)
            {
                var (operation, mode) = AnyMode(flat, random);
                list.Assign(operation, mode);
                list.Shift(operation, Math.Clamp(list.Rank[operation] + random.Next(-6, 7), 0, flat.Count - 1));
                list.Trade(random.Next(4), random.Next(4), random.Next(flat.Count), random.Next(-4, 4));
                var (trialCost, tolerance) = (SlowCost(flat, list), (0.0123 + random.NextDouble()) * flat.MeanDuration);

                var accepted = graph.TryEdits(tolerance);

                Assert.True(!flat.IsPlain || flat.MakespanWeight > 0 || accepted == trialCost - cost <= tolerance);
                cost = accepted ? trialCost : cost;
                Assert.Equal(cost, graph.Cost, tolerance: 0.01);
                Assert.Equal(cost, SlowCost(flat, list));
                verdicts[accepted ? 1 : 0]++;
            }

            Planner.FireThroughNet(flat.Source, Timed(flat, list.Order, list.Modes));
        }

        Assert.All(verdicts, count => Assert.True(count > 1000, $"only {count} of one verdict"));
    }

    [Fact]
    public void Of_the_plans_offered_the_one_kept_is_the_cheapest_by_the_timetable()
    {
        foreach (var (flat, start, random) in Starts(breaks: true))
        {
            var cheapest = new CheapestPlan(flat);
            Individual[] plans = [start, .. Enumerable.Range(0, 4).Select(_ => Individual.From(flat, RandomProblems.AnyPlan(flat.Source, random)))];
            cheapest.StartFrom(start);

            Array.ForEach(plans[1..], plan => cheapest.Offer(plan.Order, plan.Modes));

            Assert.Equal(plans.Min(plan => SlowCost(flat, plan.Order, plan.Modes)), cheapest.Cost, tolerance: 0.01);
            Assert.Equal(cheapest.Cost, cheapest.ToIndividual().Cost, tolerance: 0.01);
        }
    }

    [Fact]
    public void Timing_near_the_baseline_gives_the_timetables_cost_and_changes_and_waits_only_for_free()
    {
        foreach (var (flat, start, random) in Starts(breaks: true).Concat(MixedStarts()).Where(entry => entry.Flat.Source.Previous is not null))
        {
            var problem = flat.Source;
            var previous = problem.Previous! with { Slots = [.. problem.Previous!.Slots.Select(slot => random.Next(5) == 0 ? Slot.Unplanned : slot)] };
            var plan = new Construction(flat).Place(start.Order);
            var timing = new BaselineTiming(flat, previous);
            timing.List.Load(plan);

            var (cost, moved) = timing.TimeEarly();
            var shift = timing.TimeNearBaseline();

            var slow = plan.ToSchedule(flat, timing.Starts);
            Assert.Equal(problem.Totals(slow).Objective * SimTime.TicksPerUnit, cost, tolerance: 0.01);
            Assert.Equal(new PlanChange(moved, new SimTime((long)shift)), slow.ChangeFrom(previous));
        }
    }

    [Fact]
    public void The_kernels_hours_answer_as_the_calendar_does_whatever_it_was_last_asked()
    {
        var random = new Random(1);
        foreach (var calendar in Enumerable.Range(0, 60).SelectMany(seed => ConstrainedProblems.First(seed, jobs: 8, maxSteps: 6, machines: 4).Shop.Machines).Select(machine => machine.Calendar))
        {
            var hours = new HoursRule(new Shop("hours", TimeUnit.Minute, [new Machine("M", null) { Calendar = calendar }], []));
            for (var trial = 0; trial < 300; trial++)
            {
                var (at, work) = (new SimTime((random.Next(20, 400) * 1000) + random.Next(-1, 2)), new SimTime(random.Next(4) * 1000));

                Assert.Equal(
                    (calendar.NextOpen(at), calendar.EndOf(at, work), calendar.LatestStart(at, work), calendar.WorkBetween(at, at - work)),
                    (hours.NextOpen(0, at), hours.EndOf(0, at, work), hours.LatestStart(0, at, work), hours.WorkBetween(0, at, at - work)));
            }
        }
    }

    [Fact]
    public void A_tabu_search_allocates_nothing_for_its_steps()
    {
        var flat = new FlatProblem(ConstrainedProblems.First(seed: 14, jobs: 20, maxSteps: 6, machines: 4));
        var start = Individual.From(flat, RandomProblems.AnyPlan(flat.Source, new Random(1)));
        var search = new TabuSearch<LaggedArcs>(flat);
        using var budget = new Budget(flat, 0, new SearchOptions { Clock = new FakeTimeProvider() }, 0, CancellationToken.None);

        var (_, few, many) = (Run(2e4), Run(2e4), Run(2e6));

        Assert.True(many.Steps > 50 * few.Steps, $"{few} {many}");
        Assert.True(many.Bytes <= few.Bytes, $"{few} {many}");

        (long Steps, long Bytes) Run(double work)
        {
            var (quota, before) = (new WorkQuota(budget, 0, work, null), GC.GetAllocatedBytesForCurrentThread());
            search.Improve(start, quota, new RandomStream(1));
            return (quota.Steps, GC.GetAllocatedBytesForCurrentThread() - before);
        }
    }

    private static IEnumerable<(FlatProblem Flat, Individual Start, Random Random)> Starts(bool breaks)
    {
        for (var seed = 0; seed < 175; seed++)
        {
            var problem = seed < 70 ? RandomProblems.Any(seed, jobs: 8, maxSteps: 6, machines: 4) : ConstrainedProblems.Any(seed, jobs: 8, maxSteps: 6, machines: 4, breaks);
            problem = problem with { Objective = problem.Objective with { Stability = seed % 4 != 3 ? 0 : seed % 5 == 0 ? 2e7 : 2 } };
            var (flat, random) = (new FlatProblem(problem), new Random(seed));
            yield return (flat, Individual.From(flat, RandomProblems.AnyPlan(problem, random)), random);
        }
    }

    private static IEnumerable<(FlatProblem Flat, Individual Start, Random Random)> MixedStarts() =>
        from seed in Enumerable.Range(0, 2 * MixedProblems.Round)
        let flat = new FlatProblem(MixedProblems.Any(seed, jobs: 8, maxSteps: 6, machines: 4))
        let random = new Random(seed)
        select (flat, Individual.From(flat, RandomProblems.AnyPlan(flat.Source, random)), random);

    private static (int Operation, int Mode) AnyMode(FlatProblem flat, Random random)
    {
        var operation = random.Next(flat.Count);
        return (operation, random.Next(flat.FirstMode[operation], flat.FirstMode[operation + 1]));
    }

    private static double SlowCost(FlatProblem flat, OperationList list) => SlowCost(flat, list.Order, list.Modes);

    /// <summary>Of the changes, the list counts those that waiting cannot undo.</summary>
    private static double SlowCost(FlatProblem flat, int[] order, int[] modes)
    {
        var (problem, plan) = (flat.Source, Timed(flat, order, modes));
        var pairs = flat.ShopOperation.Select(step => (Now: plan.Slots[step], Was: (problem.Previous ?? plan).Slots[step])).ToList();
        var change = new PlanChange(pairs.Count(pair => pair.Now.Machine != pair.Was.Machine), new SimTime(pairs.Sum(pair => Math.Max(0, (pair.Now.Start - pair.Was.Start).Ticks))));
        return (problem.Totals(plan).Objective + problem.Objective.PriceOf(change, problem.Shop)) * SimTime.TicksPerUnit;
    }

    private static Schedule Timed(FlatProblem flat, int[] order, int[] modes)
    {
        var wishes = new Slot[flat.Source.Shop.Operations.Length];
        foreach (var operation in order)
        {
            wishes[flat.ShopOperation[operation]] = new Slot(flat.Modes[modes[operation]].Machine, default, default);
        }

        return Timetable.Build(flat.Source, [.. order.Select(operation => flat.ShopOperation[operation])], wishes, keepStarts: false);
    }
}

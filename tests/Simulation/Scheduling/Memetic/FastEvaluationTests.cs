using PetNMA.Simulation.Scheduling;
using PetNMA.Simulation.Scheduling.Memetic;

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
    public void A_trial_is_accepted_just_when_the_timetable_puts_it_within_the_tolerance()
    {
        var verdicts = new int[2];
        foreach (var (flat, start, random) in Starts(breaks: true))
        {
            var graph = new FlowGraph(flat);
            graph.Load(start);
            var (list, cost) = (graph.List, SlowCost(flat, graph.List));
            for (var trial = 0; trial < 150; trial++)
            {
                var (operation, mode) = AnyMode(flat, random);
                list.Assign(operation, mode);
                list.Shift(operation, Math.Clamp(list.Rank[operation] + random.Next(-6, 7), 0, flat.Count - 1));
                list.Trade(random.Next(4), random.Next(4), random.Next(flat.Count), random.Next(-4, 4));
                var (trialCost, tolerance) = (SlowCost(flat, list), (0.0123 + random.NextDouble()) * flat.MeanDuration);

                var accepted = graph.TryEdits(tolerance);

                Assert.Equal(trialCost - cost <= tolerance, accepted);
                cost = accepted ? trialCost : cost;
                Assert.Equal(cost, graph.Cost, tolerance: 0.01);
                Assert.Equal(cost, SlowCost(flat, list));
                verdicts[accepted ? 1 : 0]++;
            }
        }

        Assert.All(verdicts, count => Assert.True(count > 1000, $"only {count} of one verdict"));
    }

    private static IEnumerable<(FlatProblem Flat, Individual Start, Random Random)> Starts(bool breaks)
    {
        for (var seed = 0; seed < 175; seed++)
        {
            var problem = seed < 70 ? RandomProblems.Any(seed, jobs: 8, maxSteps: 6, machines: 4) : ConstrainedProblems.Any(seed, jobs: 8, maxSteps: 6, machines: 4, breaks);
            problem = problem with { Objective = problem.Objective with { Stability = seed % 4 == 3 ? 2 : 0 } };
            var (flat, random) = (new FlatProblem(problem), new Random(seed));
            yield return (flat, Individual.From(flat, RandomProblems.AnyPlan(problem, random)), random);
        }
    }

    private static (int Operation, int Mode) AnyMode(FlatProblem flat, Random random)
    {
        var operation = random.Next(flat.Count);
        return (operation, random.Next(flat.FirstMode[operation], flat.FirstMode[operation + 1]));
    }

    /// <summary>Of the changes, the list counts those that waiting cannot undo.</summary>
    private static double SlowCost(FlatProblem flat, OperationList list)
    {
        var (problem, plan) = (flat.Source, Timed(flat, list.Order, list.Modes));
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

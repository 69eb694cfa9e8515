using Microsoft.Extensions.Time.Testing;
using PetNMA.Shared.Plans;
using PetNMA.Simulation.Nets;
using PetNMA.Simulation.Objectives;
using PetNMA.Simulation.Scheduling;
using PetNMA.Simulation.Scheduling.Memetic;
using PetNMA.Simulation.Scheduling.Memetic.Fast;
using PetNMA.Simulation.Scheduling.Memetic.General;
using PetNMA.Simulation.Scheduling.Memetic.Limits;
using PetNMA.Simulation.Scheduling.Memetic.Model;
using PetNMA.Simulation.Shops;
using PetNMA.Simulation.Timing;

namespace PetNMA.Simulation.Tests.Scheduling.Memetic;

/// <summary>The pooled list and the dispatch trial time plans in their own ways. The timetable must agree with both.</summary>
public class PooledListTests
{
    [Fact]
    public void A_list_costs_what_the_timetable_makes_of_it_after_any_moves_kept_or_undone()
    {
        var (trials, widest) = (0, 0);
        foreach (var (flat, start, seed) in Starts(breaks: false))
        {
            if (PooledProblem.From(flat) is not { } pooled)
            {
                continue;
            }

            var (list, survey, random) = (new PooledList(pooled), new PooledSurvey(pooled), new Random(seed));
            var moves = new PooledMoves(pooled, list, survey);
            widest = Math.Max(widest, pooled.Pools.Max(pool => pool.Length));
            list.Load(start);
            var cost = list.Cost();
            Assert.InRange(cost, 0, start.Cost + Slack(cost));
            for (var trial = 0; trial < 60; trial++, trials++)
            {
                survey.Take(list);
                moves.Propose(random.Next(flat.Count));
                var trialCost = list.Cost();

                Assert.Equal(SlowCost(flat, survey.ToIndividual(list)), trialCost, Slack(trialCost));
                if (list.IsEdited)
                {
                    var keeps = random.Next(2) == 0;
                    (keeps ? (Action)list.Keep : list.Undo)();
                    cost = keeps ? trialCost : cost;
                }

                Assert.Equal(cost, list.Cost());
            }
        }

        Assert.True(trials > 3000, $"only {trials} trials");
        Assert.Equal(IdenticalMachines.MaxSize, widest);
    }

    [Fact]
    public void A_dispatch_trial_costs_what_the_timetable_makes_of_it_under_any_rule()
    {
        foreach (var (flat, _, seed) in Starts(breaks: true))
        {
            using var budget = new Budget(flat, 0, new SearchOptions { Clock = new FakeTimeProvider() }, 0, CancellationToken.None);
            var (trial, random) = (new DispatchTrial(flat), new Random(seed));
            for (var run = 0; run < 3; run++)
            {
                double[] rule = [.. DispatchTrial.FirstRule().Select(term => term * 10 * random.NextDouble())];

                var cost = trial.Run(rule, [.. flat.Jobs.Select(_ => random.NextDouble())], new WorkQuota(budget, 0, 1e9, null));

                Assert.Equal(SlowCost(flat, new Individual(flat, trial.Order, trial.Modes)), cost, Slack(cost));
            }
        }
    }

    [Theory]
    [InlineData(4)]
    [InlineData(11)]
    public void On_a_crowded_shop_tuning_beats_the_rules_and_annealing_alone_with_one_plan_on_any_threads(int seed)
    {
        var problem = RandomProblems.First(seed, jobs: 300, maxSteps: 6, machines: 6);
        var options = new SearchOptions { Clock = new FakeTimeProvider(), Effort = TimeSpan.FromMilliseconds(30), Threads = 1 };

        var plan = Planner.Plan(new MemeticPolicy(), problem, options).Schedule;

        Assert.Equal<Slot>(plan.Slots, Planner.Plan(new MemeticPolicy(), problem, options with { Threads = 3 }).Schedule.Slots);
        IPolicy[] rivals = [new MemeticPolicy(SearchParts.All & ~SearchParts.RuleTuning), Policies.Named("atc"), Policies.Named("edd"), Policies.Named("spt")];
        Assert.All(rivals, rival => Assert.True(problem.Cost(plan) < problem.Cost(Planner.Plan(rival, problem, options).Schedule)));
    }

    [Fact]
    public void Annealing_a_list_allocates_nothing_for_its_steps()
    {
        var flat = new FlatProblem(ConstrainedProblems.First(seed: 11, jobs: 20, maxSteps: 6, machines: 4, breaks: false));
        var (start, search) = (Individual.From(flat, RandomProblems.AnyPlan(flat.Source, new Random(1))), new PooledAnnealing(PooledProblem.From(flat)!));
        using var budget = new Budget(flat, 0, new SearchOptions { Clock = new FakeTimeProvider() }, 0, CancellationToken.None);

        var (_, few, many) = (Run(2e4), Run(2e4), Run(2e6));

        // What the result allocates depends a little on the plan.
        Assert.True(many.Steps > 50 * few.Steps && many.Bytes < few.Bytes + many.Steps, $"{few} {many}");

        (long Steps, long Bytes) Run(double work)
        {
            var (quota, before) = (new WorkQuota(budget, 0, work, null), GC.GetAllocatedBytesForCurrentThread());
            search.Improve(start, quota, new RandomStream(1));
            return (quota.Steps, GC.GetAllocatedBytesForCurrentThread() - before);
        }
    }

    [Fact]
    public void Only_machines_with_the_same_work_at_the_same_speed_share_a_pool()
    {
        Operation[] route = [On((0, 5), (1, 5), (2, 5), (3, 5), (4, 6)), On((0, 2), (1, 2), (3, 2), (4, 2))];
        var shop = new Shop("twins", TimeUnit.Minute, [.. Machines(5)], [new Job("J", SimTime.Zero, SimTime.Zero, 1, [.. route])]);

        var pools = IdenticalMachines.Of(new FlatProblem(Problem.FromStart(new PetriNet(shop), new Objective(ObjectiveKind.Twt))));

        Assert.Equal([[0, 1, 3], [2], [4]], pools);
    }

    [Fact]
    public void A_shop_whose_ticks_would_overflow_has_no_pooled_form()
    {
        Operation[] route = [On((0, 0.001)), On((0, 3_000_000))];
        var shop = new Shop("long", TimeUnit.Minute, [.. Machines(1)], [new Job("J", SimTime.Zero, SimTime.Zero, 1, [.. route])]);

        Assert.Null(PooledProblem.From(new FlatProblem(Problem.FromStart(new PetriNet(shop), new Objective(ObjectiveKind.Twt)))));
    }

    private static IEnumerable<(FlatProblem Flat, Individual Start, int Seed)> Starts(bool breaks)
    {
        for (var seed = 0; seed < 120; seed++)
        {
            var problem = seed switch
            {
                < 30 => RandomProblems.Any(seed, jobs: 12, maxSteps: 6, machines: 4),
                < 80 => ConstrainedProblems.Any(seed, jobs: 12, maxSteps: 6, machines: 4, breaks),
                _ => WithStations(seed),
            };
            var flat = new FlatProblem(problem);
            yield return (flat, Individual.From(flat, RandomProblems.AnyPlan(problem, new Random(seed))), seed);
        }
    }

    /// <summary>Each machine of a random shop becomes a station of one to six, some shops with trips between them.</summary>
    private static Problem WithStations(int seed)
    {
        var plain = RandomProblems.First(seed, jobs: 16, maxSteps: 6, machines: 3);
        int[] siteOf = [.. Enumerable.Range(0, 3).SelectMany(site => Enumerable.Repeat(site, 1 + ((seed + site) % 6)))];
        var shop = new Shop(
            "stations",
            TimeUnit.Minute,
            [.. siteOf.Select((site, machine) => new Machine($"M{machine}", $"S{site}"))],
            [.. plain.Shop.Jobs.Select(job => job with { Route = [.. job.Route.Select(Spread)] })],
            new ShopRules { Transport = seed % 4 < 2 ? null : new(siteOf, (from, to) => SimTime.FromUnits(from + (2 * to))) });
        var first = Problem.FromStart(new PetriNet(shop), plain.Objective);
        return seed % 2 == 0 ? first : RandomProblems.AfterFault(first, seed);

        Operation Spread(Operation operation) => new(
            [.. operation.Alternatives.SelectMany(way => Enumerable.Range(0, siteOf.Length).Where(twin => siteOf[twin] == way.Machine).Select(twin => way with { Machine = twin }))]);
    }

    private static IEnumerable<Machine> Machines(int count) => Enumerable.Range(0, count).Select(machine => new Machine($"M{machine}", null));

    private static Operation On(params (int Machine, double Units)[] ways) => new([.. ways.Select(way => new Alternative(way.Machine, SimTime.FromUnits(way.Units)))]);

    private static double Slack(double cost) => 0.01 + (cost * 1e-12);

    private static double SlowCost(FlatProblem flat, Individual plan)
    {
        var schedule = plan.ToSchedule(flat);
        Planner.FireThroughNet(flat.Source, schedule);
        return flat.Source.Totals(schedule).Objective * SimTime.TicksPerUnit;
    }
}

using Microsoft.Extensions.Time.Testing;
using PetNMA.Shared;
using PetNMA.Shared.Plans;
using PetNMA.Shared.Runs;
using PetNMA.Shared.Shops;
using PetNMA.Simulation.Nets;
using PetNMA.Simulation.Runs;
using PetNMA.Simulation.Scheduling;
using PetNMA.Simulation.Scheduling.Memetic;
using PetNMA.Simulation.Scheduling.Stochastic;
using PetNMA.Simulation.Shops;
using PetNMA.Simulation.Timing;

namespace PetNMA.Simulation.Tests.Scheduling.Stochastic;

public class UncertainRunTests
{
    private static readonly SearchOptions Brief = new() { Clock = new FakeTimeProvider(), Effort = TimeSpan.FromMilliseconds(5), Threads = 1 };
    private static readonly RunSettings Endless = new() { Objective = ObjectiveKind.Twt, Arrivals = new ArrivalSettings(Every: 28) };

    [Fact]
    public void With_varying_times_and_arrivals_it_is_less_tardy_than_the_rule_and_switches_less()
    {
        var (own, rule) = (Totals(Endless, seeds: 10), Totals(Endless with { Algorithm = "atc" }, seeds: 10));

        Assert.True(own.Tardiness < rule.Tardiness && own.Switches < rule.Switches, $"{own} against {rule}");
    }

    [Fact]
    public void The_steadier_the_setting_the_fewer_the_switches()
    {
        Steadiness[] settings = [Steadiness.Calm, Steadiness.Balanced, Steadiness.Eager];
        long[] switches = [.. settings.Select(steadiness => Totals(Endless with { Steadiness = steadiness }, seeds: 2).Switches)];

        Assert.True(switches[0] < switches[1] && switches[1] < switches[2], string.Join(' ', switches));
    }

    [Fact]
    public void The_events_of_a_check_are_quiet_unless_it_switches_a_machine()
    {
        var (setup, journal, told) = (new RunSetup(ShopOf(1), Endless, new FailureSettings()), new List<RunEvent>(), new Dictionary<int, Reschedule>());
        var run = new Run(setup, Planner.Plan(setup.Policy, setup.FirstSearch.Problem, Brief).Schedule, journal.Add);
        while (run.Now.Units < 900)
        {
            if (run.WantedSearch is { } id)
            {
                var basis = Answer(run).Basis;
                told[id] = run.Reschedules.Single(story => story.Id == id);
                Assert.Equal(basis != PlanBasis.Exact, told[id].JudgedByFutures is true);
            }
            else
            {
                run.Step();
            }
        }

        Assert.Contains(told.Values, story => story.IsQuiet);
        Assert.All(journal.Where(happening => told.ContainsKey(happening.Reschedule ?? 0)), happening => Assert.Equal(
            told[happening.Reschedule!.Value] is var story
                && (happening.Kind == EventKind.Shifted ? story.Cause == RescheduleCause.MachineFree : story.IsQuiet),
            happening.Quiet is true));
    }

    [Fact]
    public void A_seeded_run_repeats_also_when_it_is_saved_and_restored_on_the_way()
    {
        var (straight, interrupted) = (Begin(ShopOf(1), Endless), Begin(ShopOf(1), Endless));
        PlayUntil(straight, 400);
        PlayUntil(interrupted, 200);
        Assert.True(interrupted.Rescheduler.IsDispatched);
        interrupted = RunCopies.Restore(interrupted.Setup, interrupted.Save());
        PlayUntil(interrupted, 400);

        Assert.Equal(straight.Plan.Slots.AsEnumerable(), interrupted.Plan.Slots);
    }

    [Fact]
    public void Runs_that_differ_only_in_their_hidden_draws_plan_and_expect_the_same()
    {
        var setup = new RunSetup(ShopOf(2), Endless, new FailureSettings());
        var first = Planner.Plan(setup.Policy, setup.FirstSearch.Problem, Brief).Schedule;
        Run[] runs = [new(setup with { WorkTimes = new WorkTimes(1) }, first), new(setup with { WorkTimes = new WorkTimes(2) }, first)];
        var busy = Enumerable.Range(0, setup.Shop.Machines.Length).First(machine => runs[0].Floor[machine].Duty == Duty.Work);
        Assert.NotEqual(runs[0].Floor.RealEnd(busy), runs[1].Floor.RealEnd(busy));

        var plans = runs.Select(run => Planner.Plan(setup.Policy, run.PrepareSearch().Problem, Brief).Schedule.Slots.ToArray()).ToList();

        Assert.Equal(plans[0], plans[1]);
        Assert.Equal(Outlook.ExpectedEnds(runs[0]), Outlook.ExpectedEnds(runs[1]));
    }

    [Theory]
    [InlineData(null)]
    [InlineData(500.0)]
    public void With_nothing_uncertain_but_failures_the_plan_is_the_memetic_searchs_own(double? mtbf)
    {
        var setup = new RunSetup(ShopOf(3, variation: 0), Endless with { Arrivals = null }, new FailureSettings { Mtbf = mtbf });

        Assert.Equal(
            Planner.Plan(new MemeticPolicy(), Problem.FromStart(setup.Net, setup.Objective), Brief).Schedule.Slots.AsEnumerable(),
            Planner.Plan(setup.Policy, setup.FirstSearch.Problem, Brief).Schedule.Slots);
    }

    [Fact]
    public void With_nothing_uncertain_each_job_is_expected_when_it_is_planned() => Assert.All(
        new RunProjection("r", Begin(ShopOf(3, variation: 0), Endless with { Arrivals = null })).Take([], TimeSpan.Zero).Jobs,
        job => Assert.Equal(job.End, job.ExpectedEnd));

    [Fact]
    public void Where_orders_arrive_about_half_of_the_jobs_end_by_their_expected_end_and_far_fewer_by_their_planned_one()
    {
        List<(JobStatus Promise, double End)> jobs = [];
        for (var seed = 1; seed <= 40; seed++)
        {
            var (setup, events) = (new RunSetup(ShopOf(seed), Endless with { Algorithm = "atc", Seed = seed }, new FailureSettings()), new List<RunEvent>());
            var run = new Run(setup, Planner.Plan(setup.Policy, setup.FirstSearch.Problem, Brief).Schedule, events.Add);
            PlayUntil(run, 200);
            var promised = new RunProjection("r", run).Take([], TimeSpan.Zero).Jobs.Where(job => job.State == JobState.Pending).ToList();
            while (promised.Exists(job => run.Shop.FindJob(job.Id) is not null))
            {
                PlayUntil(run, run.NextEventAt.Units);
            }

            jobs.AddRange(promised.Select(job => (job, events.Single(left => left.Kind == EventKind.JobLeft && left.Job == job.Id).Time)));
        }

        var (byExpected, byPlanned) = (jobs.Count(job => job.End <= job.Promise.ExpectedEnd), jobs.Count(job => job.End <= job.Promise.End));
        Assert.InRange((double)byExpected / jobs.Count, 0.35, 0.65);
        Assert.True(byPlanned < byExpected - (jobs.Count / 10), $"{byPlanned} against {byExpected} of {jobs.Count}");
    }

    [Fact]
    public void Work_within_the_kept_time_stays_on_its_machine_and_in_its_order()
    {
        var (run, searches) = (Begin(ShopOf(4), Endless with { KeepNext = 60, Steadiness = Steadiness.Eager }), 0);
        while (run.Now.Units < 300)
        {
            if (run.WantedSearch is null)
            {
                run.Step();
                continue;
            }

            var (before, shop) = (run.Plan, run.Shop);
            var kept = before.Order.Where(operation => run.Floor.IsOpen(operation) && before.Slots[operation].Start.Units < run.Now.Units + 60).ToList();
            var after = Answer(run).Schedule;
            searches += kept.Count > 0 ? 1 : 0;
            Assert.All(kept, operation => Assert.True(before.Slots[operation] == after.Slots[operation], shop.Jobs[shop.JobOf(operation)].Id));
        }

        Assert.InRange(searches, 10, 1000);
    }

    [Fact]
    public void Checks_that_switched_no_machine_leave_the_list_of_reschedules()
    {
        var run = Begin(ShopOf(1), Endless);
        PlayUntil(run, 300);
        var checks = run.Reschedules.SkipLast(1).Where(story => story.Cause == RescheduleCause.MachineFree).ToList();

        Assert.NotEmpty(checks);
        Assert.All(checks, story => Assert.NotEmpty(story.Switches!));
    }

    [Fact]
    public void A_stability_number_and_a_steadiness_do_not_go_together() => Assert.Contains(
        "steadiness: a stability number takes its place",
        Assert.Throws<RefusalException>(() => RunSetup.Chosen(new RunSettings { Stability = 5, Steadiness = Steadiness.Calm })).Message,
        StringComparison.Ordinal);

    [Fact]
    public void The_net_fires_a_dispatched_plan_on_every_mix_of_features_and_the_plan_starts_all_work_at_once()
    {
        for (var seed = 0; seed < 2 * MixedProblems.Round; seed++)
        {
            var problem = MixedProblems.Any(seed, jobs: 6, maxSteps: 4, machines: 3);
            if (problem.OpenCount == 0)
            {
                continue;
            }

            var uncertainty = new Uncertainty(problem.MachineFreeAt.Min()) { Downtime = [.. problem.Shop.Machines.Select(_ => 0.1)], ChoosesAhead = seed % 2 == 0 };
            problem = problem with { Uncertainty = uncertainty };
            var cost = new ExpectedCost(problem, uncertainty.Now);
            var futures = new Futures(problem.Shop, problem.Start, problem.Current, uncertainty, count: 8, seed);

            var plan = new Rollout(problem, futures, cost, new SwitchPrice(problem, uncertainty, cost)).Plan(_ => true);

            Planner.FireThroughNet(problem, plan);
            Assert.Equal(plan.Slots.AsEnumerable(), Timetable.Compact(problem, plan).Slots);
        }
    }

    /// <summary>Three stations of two machines each, and jobs that visit two or three of them.</summary>
    private static Shop ShopOf(int seed, double variation = 0.3)
    {
        var random = new Random(seed);
        return ShopValidator.Validate(new ShopDocument
        {
            Variation = variation,
            Machines = [.. Enumerable.Range(0, 6).Select(machine => new MachineDocument { Id = $"M{machine}", Station = $"S{machine / 2}" })],
            Jobs = [.. Enumerable.Range(0, 9).Select(JobOf)],
        });

        JobDocument JobOf(int number)
        {
            List<OperationDocument> route =
                [.. Enumerable.Range(number, 2 + (number / 3 % 2)).Select(station => new OperationDocument { Station = $"S{station % 3}", Duration = random.Next(20, 90) })];
            var work = route.Sum(step => step.Duration!.Value);
            return new JobDocument { Id = $"J{number}", Due = Math.Round(work * (1.3 + random.NextDouble())), Weight = 1 << random.Next(3), Operations = route };
        }
    }

    private static Run Begin(Shop shop, RunSettings settings)
    {
        var setup = new RunSetup(shop, settings, new FailureSettings());
        return new Run(setup, Planner.Plan(setup.Policy, setup.FirstSearch.Problem, Brief).Schedule);
    }

    private static SearchResult Answer(Run run)
    {
        var request = run.PrepareSearch();
        var result = Planner.Plan(run.Setup.Policy, request.Problem, Brief with { Seed = request.Seed });
        run.ConcludeSearch(run.Now, request.Id, result);
        return result;
    }

    private static void PlayUntil(Run run, double time)
    {
        while (run.WantedSearch is not null || run.NextEventAt.Units <= time)
        {
            if (run.WantedSearch is not null)
            {
                Answer(run);
            }
            else
            {
                run.Step();
            }
        }
    }

    /// <summary>Every order is played to its end, since a plan's own figure for open work flatters the policy that plans for paper.</summary>
    private static (double Tardiness, long Switches) Totals(RunSettings settings, int seeds)
    {
        var (tardiness, switches) = (0.0, 0L);
        for (var seed = 1; seed <= seeds; seed++)
        {
            var setup = new RunSetup(ShopOf(seed), settings with { Seed = seed }, new FailureSettings()) { LastOrder = 25 };
            var run = VirtualRun.Play(setup, Brief);
            (tardiness, switches) = (tardiness + run.Totals.TotalWeightedTardiness, switches + run.Rescheduler.Changes!.Switches);
        }

        return (tardiness, switches);
    }
}

using PetNMA.Shared.Forecasts;
using PetNMA.Shared.Plans;
using PetNMA.Shared.Runs;
using PetNMA.Simulation.Forecasts;
using PetNMA.Simulation.Runs;
using PetNMA.Simulation.Scheduling;
using PetNMA.Simulation.Shops;
using PetNMA.Simulation.Tests.Forecasts;
using PetNMA.Simulation.Tests.Runs.Storms.Rules;
using PetNMA.Simulation.Tests.Runs.Storms.WorksRules;

namespace PetNMA.Simulation.Tests.Runs.Storms;

public class WorksStormTests
{
    // PETNMA_STORMS=10 plays each mix ten times.
    private static readonly int Rounds = int.TryParse(Environment.GetEnvironmentVariable("PETNMA_STORMS"), out var rounds) ? rounds : 1;

    public static TheoryData<string> PolicyNames => [.. Policies.Names.Except(["paper", "bottleneck"])];

    [Fact]
    public void Storms_of_every_mix_of_features_break_no_rule_and_reach_the_hard_cases()
    {
        var histories = Weather(new RandomPolicy(), Enumerable.Range(0, Rounds * ((int)Works.All + 1)), seed => (Works)seed & Works.All);

        var events = histories.SelectMany(history => history.Events).ToList();
        var snapshots = histories.SelectMany(history => history.Snapshots).ToList();
        Assert.Equal([EventKind.ReportRefused, EventKind.ReportDismissed], Enum.GetValues<EventKind>().Except(events.Select(happening => happening.Kind)));
        Assert.Contains(events, happening => happening.Pieces > 1);
        Assert.Contains(snapshots, snapshot => snapshot.Stuck is [_, ..]);
        Assert.Contains(snapshots, snapshot => snapshot.Interrupted.CountBy(lost => lost.Fault).Any(fault => fault.Value > 1));
        Assert.Contains(snapshots, snapshot => snapshot.Reschedules.Any(story => story.Dependants is not null));
        Assert.Contains(snapshots, snapshot => snapshot.Reschedules.Any(story => story.Cause == RescheduleCause.AbsenceEnded));
        Assert.Contains(snapshots, snapshot => snapshot.Machines.Any(machine => machine.AwaitsWorker == true));
    }

    [Theory]
    [MemberData(nameof(PolicyNames))]
    public void Storms_with_each_real_policy_break_no_rule(string name) =>
        Weather(Policies.Named(name), Enumerable.Range(5000, Rounds * 3), _ => Works.All);

    [Fact]
    public void Every_chain_is_unbroken_and_every_forecast_is_in_order()
    {
        HashSet<LinkKind> met = [];
        for (var seed = 0; seed < Rounds * 30; seed++)
        {
            var run = Futures.Begin(ShopValidator.Validate(WorksShop.Draw(new Random(seed), Works.All)), new FailureSettings { Mtbf = 30 }, seed);
            for (var step = 0; !run.IsFinished; step++, Futures.GoOn(run))
            {
                foreach (var chain in run.Shop.Jobs.Where(_ => step % 15 == 0).Select(job => ChainTracer.Trace(run, job.Id)))
                {
                    Assert.Equal((LinkKind.Release, chain.End), (chain.Links[0].Kind, chain.Links[^1].End));
                    Assert.Equal(chain.Links.SkipLast(1).Select(link => link.End), chain.Links.Skip(1).Select(link => link.Start));
                    met.UnionWith(chain.Links.Select(link => link.Kind));
                }

                if (step % 30 == 0 && new Forecaster(run, futures: 2) { TriesFailures = false }.AtOnce().Finish is var band)
                {
                    Assert.True(run.Now.Units <= band.P10 && band.P10 <= band.P90, $"Seed {seed} at {run.Now}: {band}");
                }
            }
        }

        Assert.Superset(new HashSet<LinkKind> { LinkKind.NoWorker, LinkKind.Tool, LinkKind.Component, LinkKind.NextLoad }, met);
    }

    [Fact]
    public void A_shadow_run_follows_a_floor_that_goes_its_own_way()
    {
        for (var seed = 0; seed < Rounds * 60; seed++)
        {
            var (shop, events) = (ShopValidator.Validate(WorksShop.Draw(new Random(seed), Works.All)), new List<RunEvent>());
            var floor = Futures.Begin(shop, new FailureSettings { Mtbf = 40 }, seed, events.Add);
            Futures.RealFinish(floor);
            var setup = new RunSetup(shop, new RunSettings { Shadow = true }, new FailureSettings())
            {
                Clock = new(ClockMode.Real),
                Policy = new RandomPolicy(),
            };
            var shadow = new Run(setup, Planner.Plan(setup.Policy, setup.FirstSearch.Problem, Futures.Options).Schedule);

            var crash = Record.Exception(() => events.ForEach(happening => Report(shadow, happening)));

            Assert.True(crash is null && shadow.IsFinished, $"Seed {seed}: {crash}");
            Assert.Equal(Ends(floor), Ends(shadow));
        }

        static IEnumerable<(int, SimTime)> Ends(Run run) => run.Plan.Slots.Select(slot => (slot.Machine, slot.End));
    }

    private static void Report(Run shadow, RunEvent happening)
    {
        ReportedState? state = happening.Kind switch
        {
            EventKind.Started => ReportedState.Started,
            EventKind.Ended => ReportedState.Ended,
            EventKind.Failed when happening.Transition is not null => ReportedState.Down,
            EventKind.Repaired => ReportedState.Up,
            _ => null,
        };
        if (state is { } told)
        {
            var (job, index) = told is ReportedState.Down or ReportedState.Up ? (null, null) : (happening.Job, happening.Index);
            shadow.Report(SimTime.FromUnits(happening.Time), new MachineReport(happening.Machine!, told) { Job = job, Index = index });
            if (shadow.WantedSearch is { } id)
            {
                shadow.ConcludeSearch(shadow.Now, id, Planner.Plan(shadow.Setup.Policy, shadow.PrepareSearch().Problem, Futures.Options));
            }

            Assert.All(new RunProjection("shadow", shadow).Take([], TimeSpan.Zero).Plan.Operations,
                (PlannedOperation step) => Assert.True(step.Start <= step.End));
        }
    }

    private static List<History> Weather(IPolicy policy, IEnumerable<int> seeds, Func<int, Works> featuresOf)
    {
        var (histories, broken) = (new List<History>(), new List<string>());
        foreach (var seed in seeds.TakeWhile(_ => broken.Count < 8))
        {
            string? violation = null;
            var crash = Record.Exception(() =>
            {
                histories.Add(Storm.Play(seed, policy, works: featuresOf(seed)));
                violation = WorksChecker.Violations(histories[^1]).FirstOrDefault();
            });
            broken.AddRange((violation ?? crash?.ToString()) is { } cause ? [$"Storm with seed {seed} ({featuresOf(seed)}): {cause}"] : []);
        }

        Assert.True(broken.Count == 0, string.Join('\n', broken));
        return histories;
    }
}

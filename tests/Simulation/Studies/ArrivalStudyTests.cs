using Microsoft.Extensions.Time.Testing;
using PetNMA.Shared.Plans;
using PetNMA.Shared.Runs;
using PetNMA.Shared.Shops;
using PetNMA.Shared.Studies;
using PetNMA.Simulation.Runs;
using PetNMA.Simulation.Scheduling;
using PetNMA.Simulation.Studies;

namespace PetNMA.Simulation.Tests.Studies;

public class ArrivalStudyTests
{
    private static readonly FakeTimeProvider Clock = new();
    private static readonly ShopDocument Flexible = DueSoon(Sketch.Document("M1:4|M2:5 M3:3|M1:6", "M2:6|M3:6 M1:2|M2:4", "M3:5|M1:4 M2:3|M3:3"));

    [Fact]
    public void Every_order_counts_and_none_is_turned_away()
    {
        // Orders come a thousand times faster than they are done, so the machine works through all 151 with no pause.
        var settings = new StudySettings { Policies = ["spt"], Arrivals = new() { Orders = 150, Every = 0.01 } };

        var run = Replication.Play(new StudySetup(new(Sketch.Document("M1:10"), settings)), new(0, 1), Clock).Runs[0];

        Assert.Equal((1510, 151), (run.Totals!.Makespan, run.Operations));
    }

    [Fact]
    public void All_policies_meet_the_same_orders_also_when_the_shop_runs_empty_between_them()
    {
        var study = new StudySetup(new(Flexible, new StudySettings { Arrivals = new() { Orders = 8, Load = 0.1 } }));

        var (one, other) = (OrdersUnder("spt"), OrdersUnder("lpt"));

        Assert.Equal(3 + 8, one.Count);
        Assert.Equal(one, other);

        List<(string, SimTime, SimTime?)> OrdersUnder(string policy) =>
        [
            .. VirtualRun.Play(study.Points[0].Run with { Policy = study.Create(Policies.Catalog.Find(policy)) }, new SearchOptions { Clock = Clock })
                .Shop.Jobs.Select(job => (job.Id, job.Release, job.Due)),
        ];
    }

    [Fact]
    public void A_load_is_that_of_the_shop_before_a_sweep_adds_machines()
    {
        var settings = new StudySettings { Arrivals = new() { Load = 0.8 }, Sweep = new(SweepSetting.Machines, [1, 2], "M1") };

        var (machines, loads) = (Gaps(settings), Gaps(settings with { Arrivals = null, Sweep = new(SweepSetting.Load, [0.5, 1]) }));

        Assert.Equal([12.5, 12.5], machines);
        Assert.Equal([20, 10], loads);

        static List<double> Gaps(StudySettings settings) =>
            [.. new StudySetup(new(Sketch.Document("M1:10"), settings)).Points.Select(point => point.Run.Settings.Arrivals!.Every)];
    }

    [Fact]
    public void A_name_gives_its_own_steadiness_and_changes_are_counted_past_the_reschedules_that_a_run_keeps()
    {
        var settings = new StudySettings
        {
            Policies = ["memetic", "memetic:calm", "memetic:eager"],
            Objective = ObjectiveKind.Twt,
            Steadiness = Steadiness.Calm,
            Variation = 0.4,
            Iterations = 0,
            Arrivals = new() { Orders = 60, Load = 0.8 },
        };
        var study = new StudySetup(new(Flexible, settings));

        var runs = Replication.Play(study, new(0, 1), Clock).Runs;

        Assert.Equal(runs[0], runs[1]);
        Assert.True(runs[1].Switches < runs[2].Switches);
        var (setup, stories) = (study.Points[0].Run, new Dictionary<int, Reschedule>());
        var eager = VirtualRun.Play(
            setup.Again(study.SeedOf(1), setup.Clock, setup.Failures).WithSteadiness(Steadiness.Eager),
            new SearchOptions { Clock = Clock, Iterations = 0, Threads = 1, Effort = TimeSpan.FromSeconds(0.05) },
            run => run.Reschedules.ToList().ForEach(story => stories[story.Id] = story));
        Assert.True(stories.Count > eager.Reschedules.Count);
        Assert.Equal(stories.Values.Sum(story => story.Switches?.Count ?? 0), runs[2].Switches);
    }

    private static ShopDocument DueSoon(ShopDocument shop) =>
        shop with { Jobs = [.. shop.Jobs.Select((job, index) => job with { Due = 10, Weight = 1 + index })] };
}

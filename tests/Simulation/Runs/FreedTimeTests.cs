using Microsoft.Extensions.Time.Testing;
using PetNMA.Shared.Plans;
using PetNMA.Shared.Runs;
using PetNMA.Shared.Shops;
using PetNMA.Simulation.Formats;
using PetNMA.Simulation.Runs;
using PetNMA.Simulation.Scheduling;
using PetNMA.Simulation.Shops;
using static PetNMA.Simulation.Tests.Sketch;

namespace PetNMA.Simulation.Tests.Runs;

public class FreedTimeTests
{
    private static readonly SearchOptions Brief = new() { Clock = new FakeTimeProvider(), Effort = TimeSpan.FromMilliseconds(5) };

    public static TheoryData<string> PolicyNames => [.. Policies.Names];

    [Theory]
    [MemberData(nameof(PolicyNames))]
    public void After_an_early_repair_the_waiting_job_starts_at_once(string policy)
    {
        var rig = RigOf(Document("Saw:100", "Oven:80 Oven:2 Oven:600"), "Saw@0 / Oven@0 Oven@80 Oven@82", policy);
        rig.Break("Saw", at: 80, repair: 400);
        Search(rig);
        rig.Repair("Saw", at: 82);
        Search(rig);

        Assert.Equal("Saw@82 / Oven@0 Oven@80 Oven@82", rig.Finish());
    }

    [Fact]
    public void After_a_cancelled_order_the_next_job_moves_up_and_stays_there()
    {
        var rig = RigOf(Document("A:5", "A:20", "A:5", "B:100"), "A@0 / A@5 / A@25 / B@0");
        rig.Run.CancelJob(At(1), "J2");
        Search(rig);

        Assert.Equal("A@0 / A@5 / B@0", rig.Finish());
    }

    // J3 sets the makespan whatever happens on A. J1 reaches A at 50, and J2 fits in before that.
    [Fact]
    public void Ready_work_goes_ahead_where_it_fits_into_idle_time()
    {
        var rig = RigOf(Document("B:50 A:5", "A:10", "C:100"), "B@0 A@50 / A@55 / C@0");
        rig.Run.Reschedule(At(1));
        Search(rig);

        Assert.Equal("B@0 A@50 / A@1 / C@0", rig.Finish());
    }

    [Fact]
    public void A_plan_that_ties_in_the_makespan_and_is_tardier_is_not_adopted()
    {
        var rig = RigOf(WithDue(Document("A:1 A:10", "A:10", "B:100"), 11, null, null), "A@0 A@1 / A@11 / B@0");
        rig.Run.Reschedule(At(0.5));
        rig.Answer(0.5, "A@0 A@11 / A@1 / B@0");

        Assert.Equal([RescheduleOutcome.Kept], rig.Outcomes);
    }

    [Fact]
    public void Under_the_makespan_a_job_leaves_a_broken_machine_to_stay_on_time()
    {
        var rig = RigOf(WithDue(Document("A:10|B:10", "C:100"), 20, null), "A@0 / C@0");
        rig.Break("A", at: 1, repair: 50);
        Search(rig);

        Assert.Equal("B@1 / C@0", rig.Finish());
    }

    [Theory]
    [InlineData("fms05", 368)]
    [InlineData("fms09", 249)]
    public void A_first_plan_with_no_job_late_also_ends_early(string name, double leastMakespan)
    {
        var shop = BuiltInShops.Load(name);
        var relaxed = shop.With(shop.Machines, [.. shop.Jobs.Select(job => job with { Due = At(5000) })]);
        var problem = new RunSetup(relaxed, new RunSettings { Objective = ObjectiveKind.Twt }, new()).FirstSearch.Problem;

        var totals = problem.Totals(Planner.Plan(Policies.Named("memetic"), problem, Brief with { Effort = TimeSpan.FromSeconds(0.25) }).Schedule);

        Assert.Equal(0, totals.TotalWeightedTardiness);
        Assert.InRange(totals.Makespan, leastMakespan, 1.04 * leastMakespan);
    }

    [Fact]
    public void A_run_under_the_first_edition_still_waits_for_the_planned_start()
    {
        var rig = RigOf(Document("A:1 A:10", "B:100"), "A@0 A@1 / B@0");
        rig.Run.Reschedule(At(0.5));
        rig.Run.ConcludeSearch(At(0.5), rig.Run.WantedSearch!.Value, new SearchResult(Plan(rig.Run.Shop, "A@0 A@40 / B@0")), RulesEdition.First);

        Assert.Equal("A@0 A@40 / B@0", rig.Finish());
    }

    private static ShopDocument WithDue(ShopDocument shop, params double?[] dues) => shop with { Jobs = [.. shop.Jobs.Zip(dues, (job, due) => job with { Due = due })] };

    private static Rig RigOf(ShopDocument shop, string plan, string policy = Policies.Default) =>
        new(Rig.Setup(ShopValidator.Validate(shop)) with { Policy = Policies.Named(policy) }, plan);

    private static void Search(Rig rig) =>
        rig.Run.ConcludeSearch(rig.Run.Now, rig.Run.WantedSearch!.Value, Planner.Plan(rig.Run.Setup.Policy, rig.Run.PrepareSearch().Problem, Brief));
}

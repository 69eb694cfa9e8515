using PetNMA.Shared.Runs;
using PetNMA.Simulation.Nets;
using PetNMA.Simulation.Runs;
using PetNMA.Simulation.Scheduling;
using PetNMA.Simulation.Shops;
using PetNMA.Simulation.Tests.Runs.Storms;
using static PetNMA.Simulation.Tests.Sketch;

namespace PetNMA.Simulation.Tests.Runs;

/// <summary>The net and the run assume of no job that it is one chain.</summary>
public class BranchTests
{
    // J1 forks after its first step and joins in its last. J2 has two steps side by side, and the second needs J1.
    private const string Planned = "M1@0 M2@2 M3@2 M1@7 / M2@5 M3@8";

    private static readonly Shop Chains = Shop("M1:2 M2:3 M3:5 M1:1", "M2:1 M3:2");

    private static readonly Shop Assembly = Chains.With(
        Chains.Machines,
        [
            With(With(Chains.Jobs[0], 2, step => step with { After = [0] }), 3, step => step with { After = [1, 2] }),
            With(Chains.Jobs[1], 1, step => step with { After = [], Needs = ["J1"] }),
        ]);

    [Fact]
    public void A_join_waits_for_a_token_from_each_branch_and_a_job_ends_with_one_for_each_last_step()
    {
        var rig = new Rig(Assembly, Planned);

        rig.AdvanceTo(6);
        Assert.Equal(["process_J1_2_M3", "waiting_J1_3_after_J1_1", "waiting_J2_1", "completed_J2", "free_M1", "free_M2"], rig.Snapshot.Marking.Keys);
        Assert.Equal([JobState.Running, JobState.Waiting], rig.Snapshot.Jobs.Select(job => job.State));

        Assert.Equal(Planned, rig.Finish());
        Assert.Equal((1, 2), (rig.Snapshot.Marking["completed_J1"], rig.Snapshot.Marking["completed_J2"]));
    }

    [Fact]
    public void A_fault_on_one_branch_holds_back_the_join_and_what_needs_the_job()
    {
        var rig = new Rig(Assembly, Planned, ("M3", 3, 1));

        Assert.Equal("M1@0 M2@2 M3@4 M1@9 / M2@5 M3@10", rig.Finish());
    }

    [Fact]
    public void A_cancelled_job_finishes_the_branches_that_have_begun()
    {
        var rig = new Rig(Assembly, Planned);

        rig.Apply(3, new Intervention.CancelOrder("J1"));

        Assert.Equal("M1@0 M2@2 M3@2 / M2@5 M3@7", rig.Finish());
        Assert.Equal(2, rig.Snapshot.Marking["completed_J1"]);
    }

    [Fact]
    public void The_marking_alone_gives_the_floor_again_at_every_step_of_a_run_with_branches_trips_shifts_and_faults()
    {
        var options = new SearchOptions { Clock = TimeProvider.System };
        foreach (var seed in Enumerable.Range(0, 30))
        {
            var shop = Branched(ShopValidator.Validate(StormShop.DrawConstrained(new Random(seed))), new Random(seed));
            var setup = new RunSetup(shop, new RunSettings { Seed = seed, Algorithm = "spt" }, new FailureSettings { Mtbf = 40, HideRepairs = seed % 2 == 0 });
            var run = new Run(setup, Planner.Plan(setup.Policy, setup.FirstSearch.Problem, options).Schedule);
            for (var steps = 0; !run.IsFinished; steps++)
            {
                Assert.InRange(steps, 0, 100_000);
                Assert.Equal(Picture(run.Floor), Picture(run.Copy().Floor));
                if (run.WantedSearch is { } search)
                {
                    run.ConcludeSearch(run.Now, search, Planner.Plan(setup.Policy, run.PrepareSearch().Problem, options));
                }
                else
                {
                    Assert.True(run.Step());
                }
            }

            Assert.All(Enumerable.Range(0, shop.Jobs.Length), job => Assert.True(run.Floor.IsComplete(job)));
            Assert.All(shop.Precedence.Links.Where(link => link.From >= 0),
                link => Assert.True(run.Plan.Slots[link.From].End <= run.Plan.Slots[link.To].Start));
        }
    }

    private static Job With(Job job, int index, Func<Operation, Operation> change) => job with { Route = job.Route.SetItem(index, change(job.Route[index])) };

    private static Shop Branched(Shop shop, Random random) => shop.With(
        shop.Machines,
        [
            .. shop.Jobs.Select((job, number) => job with
            {
                Route =
                [
                    .. job.Route.Select((step, index) => step with
                    {
                        After = [.. Enumerable.Range(0, index).Where(_ => random.Next(2) == 0)],
                        Needs = number > 0 && random.Next(4) == 0 ? [shop.Jobs[random.Next(number)].Id] : [],
                    }),
                ],
            }),
        ]);

    private static string Picture(Floor floor) => string.Join(' ', (IEnumerable<string>)
    [
        .. Enumerable.Range(0, floor.Net.Places.Length).Select(place => $"{floor.Marking.Tokens(place)}"),
        .. floor.Shop.Operations.Select((_, operation) => $"{floor.Index.StageOf(operation)}"),
        .. floor.Shop.Machines.Select(
            (_, machine) => $"{NetIds.OfPlace(floor.Net, floor.Index.PlaceOf(machine))} {floor.RealEnd(machine)} {floor[machine].ExpectedEnd}"),
        .. floor.Shop.Machines.Select((_, machine) => $"{floor[machine].Operation} {floor[machine].Interruption} {floor[machine].Tally}"),
        $"{floor.OperationsLeft}",
    ]);
}

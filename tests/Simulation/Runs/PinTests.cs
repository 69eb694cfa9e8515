using PetNMA.Shared.Runs;
using PetNMA.Simulation.Runs;
using static PetNMA.Shared.Runs.Intervention;
using static PetNMA.Simulation.Tests.Sketch;

namespace PetNMA.Simulation.Tests.Runs;

public class PinTests
{
    private readonly Rig rig = new(Shop("M1:4", "M1:2|M2:9", "M1:3|M2:3"), "M1@0 / M1@4 / M1@6");

    [Fact]
    public void A_pin_moves_its_operation_at_once_binds_the_search_and_goes_when_it_is_done()
    {
        rig.Apply(1, new PinOperation("J2", 0, "M2"));

        Assert.Equal([1], rig.Run.PrepareSearch().Problem.AlternativesOf(1).Select(choice => choice.Machine));
        Assert.Equal("M1:0-4 / M2:1-10 / M1:4-7", rig.WorkDone());
        Assert.Empty(rig.Snapshot.Pins);
    }

    [Fact]
    public void A_pin_in_place_disturbs_nothing_and_taking_it_away_asks_for_a_search()
    {
        rig.Apply(1, new PinOperation("J2", 0));
        Assert.Equal([new Pin { Job = "J2", Index = 0, Machine = "M1" }], rig.Snapshot.Pins);
        Assert.Empty(rig.Causes);

        rig.Apply(2, new Unpin("J2", 0));
        Assert.Equal([RescheduleCause.Pin], rig.Causes);
        Assert.Equal(2, rig.Run.PrepareSearch().Problem.AlternativesOf(1).Length);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_pin_waits_for_a_known_repair_and_is_released_by_an_unknown_one(bool untilRepaired)
    {
        rig.Apply(1, new PinOperation("J2", 0));

        rig.Run.Break(At(2), new FaultRequest("M1", 5, untilRepaired));

        Assert.Equal(untilRepaired ? (0, 1) : (1, 0), (rig.Snapshot.Pins.Count, rig.Run.Reschedules[^1].Released?.Count ?? 0));
    }

    // Until 5: J2 starts within that, and J3 does not.
    [Fact]
    public void A_kept_stretch_is_fixed_for_the_search_and_nothing_else_moves_into_it()
    {
        rig.Apply(1, new KeepNext(4));
        rig.Run.Reschedule(At(1));

        var problem = rig.Run.PrepareSearch().Problem;

        Assert.Equal((false, true, At(5)), (problem.IsOpen(1), problem.IsOpen(2), problem.MachineFreeAt[1]));
    }

    [Theory]
    [InlineData("M1", true)]
    [InlineData("M2", false)]
    public void A_fault_releases_a_kept_stretch_only_if_it_breaks_it(string machine, bool isReleased)
    {
        rig.Apply(1, new KeepNext(4));

        rig.Break(machine, at: 2, repair: 1);

        Assert.Equal(isReleased ? [new Pin { Until = 5 }] : null, rig.Run.Reschedules[^1].Released);
        Assert.Equal(isReleased ? 0 : 1, rig.Snapshot.Pins.Count);
    }

    [Theory]
    [InlineData(1, "M1:0-2 / M1:4-6 / M1:6-9")]
    [InlineData(4, "M1:0-5 / M1:5-7 / M1:7-10")]
    public void Work_that_ends_early_leaves_a_kept_stretch_alone_and_work_that_runs_long_shifts_it(double remaining, string work)
    {
        rig.Apply(1, new KeepNext(9));

        rig.Apply(1, new ReportProgress("J1", 0, remaining));

        Assert.Equal(work, rig.Work);
        Assert.Single(rig.Snapshot.Pins);
    }

    // From red to blue takes 9, but by way of green only 1 + 1. Without green, blue is set up from 4 to 13.
    [Fact]
    public void A_cancelled_order_that_lengthens_a_setup_releases_a_kept_stretch()
    {
        var shop = Document("M1:4", "M1:1", "M1:1");
        var painting = Rig.Of(
            shop with
            {
                Machines = [shop.Machines[0] with { Family = "red" }],
                Jobs = [.. shop.Jobs.Zip(["red", "green", "blue"], (job, family) => job with { Family = family })],
                Setups = [new() { Duration = 1 }, new() { From = "red", To = "blue", Duration = 9 }],
            },
            "M1@0 / M1@5 / M1@7");
        painting.Apply(1, new KeepNext(9));

        painting.Apply(2, new CancelOrder("J2"));

        Assert.Equal("M1:0-4 / M1:13-14", painting.Work);
        Assert.Equal([new Pin { Until = 10 }], painting.Run.Reschedules[^1].Released);
    }
}

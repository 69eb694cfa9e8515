using PetNMA.Shared.Runs;
using PetNMA.Shared.Shops;
using PetNMA.Simulation.Runs;
using PetNMA.Simulation.Scheduling;
using PetNMA.Simulation.Shops;
using PetNMA.Simulation.Tests.Failures;
using PetNMA.Simulation.Timing;
using static PetNMA.Shared.Runs.Intervention;
using static PetNMA.Simulation.Tests.Sketch;

namespace PetNMA.Simulation.Tests.Runs;

public class ConstraintTests
{
    private static readonly TransportDocument[] TripsOfTwo = [new() { Duration = 2 }];

    [Fact]
    public void A_setup_is_done_just_in_time_and_does_not_wait_for_the_job()
    {
        var rig = RedThenBlue();

        rig.AdvanceTo(7);
        Assert.Equal((MachineState.Setup, "blue", 9), (rig.Snapshot.Machines[0].State, rig.Snapshot.Machines[0].Family, rig.Snapshot.Machines[0].Until));
        Assert.Contains("setup_M1", rig.Snapshot.Marking);

        Assert.Equal(("M1:0-4 / M2:0-9 M1:9-11", "Setup M1:6-9"), (rig.WorkDone(), rig.Activities));
        Assert.Equal(4 + 3 + 2, rig.Snapshot.Machines[0].BusyTime);
    }

    [Fact]
    public void A_fault_destroys_a_setup_which_is_done_again_in_full()
    {
        var rig = RedThenBlue();

        rig.Break("M1", at: 7, repair: 3);

        Assert.Equal(("M1:0-4 / M2:0-9 M1:13-15", "Setup M1:6-7 lost, Setup M1:10-13"), (rig.WorkDone(), rig.Activities));
    }

    [Fact]
    public void A_setup_pauses_over_a_stop_that_is_added_meanwhile()
    {
        var rig = RedThenBlue();

        rig.Apply(7, new AddStop("M1", From: 8, Duration: 5));

        Assert.Equal(("M1:0-4 / M2:0-9 M1:14-16", "Setup M1:6-14"), (rig.WorkDone(), rig.Activities));
    }

    // The stretch ends at 8: after the setup begins, and before its operation does. A repair moves the plan up around it.
    [Fact]
    public void A_setup_that_straddles_the_end_of_a_kept_stretch_stays_planned()
    {
        var rig = RedThenBlue();
        rig.Apply(0, new KeepNext(8));

        rig.Break("M1", at: 4, repair: 2);
        rig.Repair("M1", at: 5);

        Assert.Equal(("M1:0-4 / M2:0-9 M1:9-11", "Setup M1:6-9"), (rig.WorkDone(), rig.Activities));
    }

    [Fact]
    public void A_job_leaves_as_soon_as_it_is_free_and_travels_through_a_stop()
    {
        var rig = Rig.Of(Document("M1:4 M2:3") with { Transport = TripsOfTwo, Stops = [new(4, 5)] }, "M1@0 M2@6");

        rig.AdvanceTo(5);
        Assert.Equal(JobState.Moving, rig.Snapshot.Jobs[0].State);
        Assert.Contains("transit_J1_1", rig.Snapshot.Marking);

        Assert.Equal(("M1:0-4 M2:6-9", "Transport M2:4-6"), (rig.WorkDone(), rig.Activities));
    }

    [Fact]
    public void A_trip_is_never_turned_round()
    {
        var rig = Rig.Of(Document("M1:4 M2:3|M3:3") with { Transport = TripsOfTwo }, "M1@0 M2@6");

        rig.Apply(5, new PinOperation("J1", 1, "M3"));

        Assert.Equal(("M1:0-4 M3:8-11", "Transport M2:4-6, Transport M3:6-8"), (rig.WorkDone(), rig.Activities));
    }

    [Fact]
    public void Work_pauses_over_a_break_and_nothing_starts_in_one()
    {
        var rig = Rig.Of(Document("M1:4 M1:0") with { Stops = [new(2, 5), new(7, 8)] }, "M1@0 M1@4");

        rig.AdvanceTo(3);
        Assert.Equal((MachineState.Off, "J1", 5), (rig.Snapshot.Machines[0].State, rig.Snapshot.Machines[0].Job, rig.Snapshot.Machines[0].Until));

        Assert.Equal("M1:0-2+5-7 M1:8-8", rig.WorkDone());
        Assert.Equal("Ended M1, Closed M1", rig.EventsAt(7));
        Assert.Equal((4, 3 + 1), (rig.Snapshot.Machines[0].BusyTime, rig.Snapshot.Machines[0].OffTime));
    }

    // One unit is done before the fault, and the repair goes on through the stop from 5 to 8.
    [Theory]
    [InlineData("resume", 1, "M1:0-1+2-5")]
    [InlineData("resume", 5, "M1:0-1+8-11")]
    [InlineData("restart", 1, "M1:2-5+8-9")]
    public void Interrupted_work_resumes_or_starts_again(string interrupted, double repair, string work)
    {
        var rig = Rig.Of(Document("M1:4|M2:4") with { Interrupted = interrupted, Stops = [new(5, 8)] }, "M1@0");

        rig.Break("M1", at: 1, repair);

        Assert.Equal((work, work), (rig.Work, rig.WorkDone()));
        Assert.Equal(interrupted == "resume" ? 0 : 1, rig.Snapshot.Interrupted.Count);
    }

    // With w = 1 + 0.2^2, a log-normal has the kurtosis w^4 + 2 w^3 + 3 w^2 - 3.
    [Fact]
    public void Varying_times_have_the_planned_mean_and_the_given_deviation()
    {
        var shop = ShopValidator.Validate(Document("M1:10") with { Variation = 0.2 });

        Sample.HasMoments([.. Enumerable.Range(0, Sample.Size).Select(seed => new WorkTimes(seed).Of(shop, 0, 0)!.Value.Units)], mean: 10, variance: 4, kurtosis: 3.664);
    }

    [Fact]
    public void Two_policies_with_one_seed_meet_the_same_times()
    {
        var shop = ShopValidator.Validate(Document("M1:3 M2:9", "M1:8 M2:2", "M2:5 M1:6") with { Variation = 0.3 });

        var (shortFirst, longFirst, otherSeed) = (Play("spt", 1), Play("lpt", 1), Play("spt", 2));

        Assert.NotEqual(shortFirst.Slots.Select(slot => slot.Start), longFirst.Slots.Select(slot => slot.Start));
        Assert.Equal(Lengths(shortFirst), Lengths(longFirst));
        Assert.Empty(Lengths(shortFirst).Intersect(Lengths(otherSeed)));

        Schedule Play(string policy, long seed) =>
            VirtualRun.Play(new RunSetup(shop, new RunSettings { Algorithm = policy, Seed = seed }, new FailureSettings()), new SearchOptions { Clock = TimeProvider.System }).Plan;

        static IEnumerable<SimTime> Lengths(Schedule plan) => plan.Slots.Select(slot => slot.End - slot.Start);
    }

    // M1 begins set up for J1, and needs 3 to change over for J2, which comes from M2 at 9.
    private static Rig RedThenBlue()
    {
        var shop = Document("M1:4", "M2:9 M1:2");
        return Rig.Of(
            shop with
            {
                Machines = [shop.Machines[0] with { Family = "red" }, shop.Machines[1]],
                Jobs = [shop.Jobs[0] with { Family = "red" }, shop.Jobs[1] with { Family = "blue" }],
                Setups = [new() { Machine = "M1", Duration = 3 }],
            },
            "M1@0 / M2@0 M1@9");
    }
}

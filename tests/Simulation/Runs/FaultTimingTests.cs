using PetNMA.Shared;
using PetNMA.Shared.Runs;
using static PetNMA.Simulation.Tests.Sketch;

namespace PetNMA.Simulation.Tests.Runs;

/// <summary>Faults at awkward instants.</summary>
public class FaultTimingTests
{
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_fault_at_the_instant_an_operation_ends_loses_nothing(bool scripted)
    {
        var rig = Strike(scripted, "M1", at: 4, repair: 10);

        Assert.Equal("M1@0 M2@4", rig.Finish());
        Assert.Equal("Ended M1, Failed M1, Shifted, Started M2", rig.EventsAt(4));
        Assert.Empty(rig.Snapshot.Interrupted);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_fault_at_the_instant_an_operation_starts_keeps_it_from_starting(bool scripted)
    {
        var rig = Strike(scripted, "M2", at: 4, repair: 10);

        Assert.Equal("M1@0 M2@14", rig.Finish());
        Assert.Equal("Ended M1, Failed M2, Shifted", rig.EventsAt(4));
        Assert.Empty(rig.Snapshot.Interrupted);
    }

    [Fact]
    public void A_command_after_the_starts_of_its_instant_opens_a_new_round_and_interrupts()
    {
        var rig = new Rig(Shop("M1:4 M2:3"), "M1@0 M2@4");
        rig.AdvanceTo(4);

        rig.Break("M2", at: 4, repair: 10);

        Assert.Equal("M1@0 M2@14", rig.Finish());
        Assert.Equal("Ended M1, Started M2, Failed M2, Shifted", rig.EventsAt(4));
        Assert.Equal([new LostAttempt(1, "J1", 1, "M2", 4, 4)], rig.Snapshot.Interrupted);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_fault_one_thousandth_before_the_end_loses_the_whole_operation(bool scripted)
    {
        var rig = Strike(scripted, "M1", at: 3.999, repair: 1);

        Assert.Equal("M1@4.999 M2@8.999", rig.Finish());
        Assert.Equal([new LostAttempt(1, "J1", 0, "M1", 0, 3.999)], rig.Snapshot.Interrupted);
    }

    [Fact]
    public void A_scripted_fault_at_time_zero_comes_before_the_first_start()
    {
        var rig = Strike(scripted: true, "M1", at: 0, repair: 2);

        Assert.Equal("M1@2 M2@6", rig.Finish());
        Assert.Empty(rig.Snapshot.Interrupted);
    }

    [Fact]
    public void A_fault_whose_repair_takes_no_time_still_loses_the_work()
    {
        var rig = Strike(scripted: true, "M1", at: 3, repair: 0);

        Assert.Equal("M1@3 M2@7", rig.Finish());
        Assert.Equal("Failed M1, Shifted, Repaired M1, Started M1", rig.EventsAt(3));
    }

    [Fact]
    public void One_instant_takes_ends_then_repairs_then_failures_then_commands_then_starts()
    {
        // The machines are numbered against that order, so that an order by machine would show.
        var rig = new Rig(Shop("M5:5 M1:1 M2:1 M3:1 M4:1"), "M5@0 M1@5 M2@6 M3@7 M4@8", ("M4", 1, 4), ("M3", 5, 1));

        rig.Break("M2", at: 5, repair: 1);

        Assert.Equal("Ended M5, Repaired M4, Failed M3, Shifted, Failed M2, Shifted, Started M1", rig.EventsAt(5));
    }

    [Fact]
    public void A_fault_while_paused_strikes_at_the_paused_instant_and_nothing_starts_until_the_search_answers()
    {
        var rig = new Rig(Shop("M1:4|M2:5"), "M1@0");
        rig.Run.SetClock(At(2), new ClockSettings(Paused: true));

        rig.Break("M1", at: 2, repair: 10);
        Assert.False(rig.Run.Step());
        Assert.Equal("M1@12", rig.Starts);

        rig.Answer(at: 2, "M2@2");
        Assert.Equal("ClockChanged, Failed M1, Shifted, Planned, Started M2", rig.EventsAt(2));
        Assert.Equal((RunState.Paused, 2), (rig.Snapshot.State, rig.Snapshot.Time));
    }

    [Fact]
    public void A_fault_when_nothing_is_left_to_reschedule_asks_for_no_search()
    {
        var rig = Strike(scripted: false, "M1", at: 5, repair: 10);

        Assert.Null(rig.Run.WantedSearch);
        Assert.Equal([RescheduleOutcome.NothingLeft], rig.Outcomes);
        Assert.Equal("M1@0 M2@4", rig.Finish());

        // The run ends with its work, and does not wait for the repair at 15.
        Assert.Equal(7, rig.Snapshot.Time);
    }

    [Theory]
    [InlineData(7)]
    [InlineData(8)]
    public void A_fault_or_repair_from_the_finish_on_is_refused_and_changes_nothing(double at)
    {
        var rig = new Rig(Shop("M1:4 M2:3"), "M1@0 M2@4");

        var fault = Assert.Throws<RefusalException>(() => rig.Break("M2", at, repair: 1));
        Assert.Throws<RefusalException>(() => rig.Repair("M2", at));

        var undisturbed = new Rig(Shop("M1:4 M2:3"), "M1@0 M2@4");
        undisturbed.Finish();
        Assert.Equal((Refusal.Conflict, "The run finished at 7, and takes no more changes."), (fault.Reason, fault.Message));
        Assert.Equivalent(undisturbed.Snapshot, rig.Snapshot, strict: true);
    }

    [Fact]
    public void A_scripted_fault_at_the_finish_never_strikes()
    {
        var rig = Strike(scripted: true, "M2", at: 7, repair: 1);

        rig.Finish();

        Assert.Equal("Ended M2, Finished", rig.EventsAt(7));
    }

    // Undisturbed, the one job is on M1 from 0 to 4 and on M2 from 4 to 7.
    private static Rig Strike(bool scripted, string machine, double at, double repair)
    {
        var rig = new Rig(Shop("M1:4 M2:3"), "M1@0 M2@4", scripted ? [(machine, at, repair)] : []);
        if (!scripted)
        {
            rig.Break(machine, at, repair);
        }

        return rig;
    }
}

using PetNMA.Shared;
using PetNMA.Shared.Plans;
using PetNMA.Shared.Runs;
using PetNMA.Simulation.Runs;
using static PetNMA.Shared.Runs.Intervention;
using static PetNMA.Simulation.Tests.Sketch;

namespace PetNMA.Simulation.Tests.Runs;

/// <summary>A repair time that is put right, and a stop that is changed or taken away.</summary>
public class CorrectionTests
{
    private readonly Rig rig = new(Shop("M1:4 M2:3"), "M1@0 M2@4");

    // Down from 1, and corrected at 3.
    [Theory]
    [InlineData(false, 5, "M1:8-12 M2:12-15")]
    [InlineData(true, 5, "M1:8-12 M2:12-15")]
    [InlineData(false, 50, "M1:53-57 M2:57-60")]
    [InlineData(false, 0, "M1:3-7 M2:7-10")]
    public void A_corrected_repair_ends_then_whatever_was_said_before(bool hadNoEnd, double left, string work)
    {
        rig.Run.Break(At(1), new FaultRequest("M1", 30, hadNoEnd));

        rig.Apply(3, new CorrectRepair("M1", left));

        Assert.Equal((work, 2 + left, null), (rig.Work, rig.Snapshot.Faults[0].Repair, rig.Snapshot.Machines[0].Estimated));
        Assert.Equal((work, 2 + left, 1), (rig.WorkDone(), rig.Snapshot.Faults[0].Repair, rig.Snapshot.Machines[0].Failures));
        Assert.Equal([RescheduleCause.Fault, RescheduleCause.RepairCorrected], rig.Causes);
    }

    [Fact]
    public void A_correction_cuts_every_fault_of_the_outage()
    {
        rig.Break("M1", at: 1, repair: 2);
        rig.Break("M1", at: 2, repair: 30);
        rig.Break("M1", at: 4, repair: 1);

        rig.Apply(6, new CorrectRepair("M1", 2));

        Assert.Equal([2, 6, 4], rig.Snapshot.Faults.Select(fault => fault.Repair!.Value));
        Assert.Equal("M1:8-12 M2:12-15", rig.WorkDone());
    }

    [Fact]
    public void A_repair_that_loses_its_end_releases_its_pins_and_lasts_until_it_is_reported()
    {
        rig.Apply(1, new PinOperation("J1", 1));
        rig.Break("M2", at: 1, repair: 2);

        rig.Apply(2, new CorrectRepair("M2", 6, UntilRepaired: true));
        Assert.Equal(("M1:0-4 M2:8-11", true, null), (rig.Work, rig.Snapshot.Machines[1].Estimated, rig.Snapshot.Faults[0].Repair));
        Assert.Equal("M2", Assert.Single(rig.Run.Reschedules[^1].Released!).Machine);

        rig.Repair("M2", at: 20);
        Assert.Equal(("M1:0-4 M2:20-23", 19), (rig.WorkDone(), rig.Snapshot.Faults[0].Repair));
    }

    // M1 is to stop from 2 to 12.
    [Theory]
    [InlineData(1, 0, "M1:0-4 M2:4-7")]
    [InlineData(2, 0, "M1:0-4 M2:4-7")]
    [InlineData(1, 3, "M1:0-2+5-7 M2:7-10")]
    [InlineData(5, 0, "M1:0-2+5-7 M2:7-10")]
    [InlineData(5, 1, "M1:0-2+5-7 M2:7-10")]
    [InlineData(5, 4, "M1:0-2+6-8 M2:8-11")]
    [InlineData(5, 20, "M1:0-2+22-24 M2:24-27")]
    public void A_stop_gets_another_length_and_what_has_passed_of_it_stays(double at, double duration, string work)
    {
        rig.Apply(1, new AddStop("M1", 2, 10));
        rig.AdvanceTo(at);

        rig.Apply(at, new ChangeStop("M1", 2, null, duration));
        var restored = RunCopies.Restore(rig.Run.Setup, rig.Run.Save());
        restored.AdvanceTo(At(1000));

        Assert.Equal((work, work), (rig.Work, rig.WorkDone()));
        Assert.Equal(rig.Run.Sequence, restored.Sequence);
    }

    [Fact]
    public void Stops_that_begin_together_are_listed_apart_and_told_apart_by_machine_and_end()
    {
        rig.Apply(1, new AddStop(null, 2, 3));
        rig.Apply(1, new AddStop("M2", 2, 8));
        Assert.Equal([new Period(2, 5), new Period(2, 10)], rig.Snapshot.Calendars[1].Stops!);

        rig.Apply(1, new ChangeStop(null, 2, 5, 0));

        Assert.Null(rig.Snapshot.Calendars[0].Stops);
        Assert.Empty(rig.Snapshot.Calendars[0].Breaks);
        Assert.Equal([new Period(2, 10)], rig.Snapshot.Calendars[1].Stops!);
        Assert.Equal("M1:0-4 M2:10-13", rig.WorkDone());
    }

    [Theory]
    [InlineData(7)]
    [InlineData(12)]
    public void A_machine_is_down_since_its_fault_whatever_stop_or_further_fault_comes_meanwhile(double now)
    {
        var stopping = Rig.Of(Document("M1:4") with { Stops = [new(6, 10)] }, "M1@0");
        stopping.Break("M1", at: 1, repair: 2);
        stopping.Break("M1", at: 4, repair: 30);
        stopping.Break("M1", at: 5, repair: 1);

        stopping.AdvanceTo(now);

        var machine = stopping.Snapshot.Machines[0];
        Assert.Equal((MachineState.Down, 4), (machine.State, machine.DownSince));
    }

    [Fact]
    public void A_stop_of_the_shop_itself_can_be_ended()
    {
        var closed = Rig.Of(Document("M1:4") with { Stops = [new(0, 50)] }, "M1@0");

        closed.Apply(7, new ChangeStop(null, 0, null, 0));

        Assert.Equal("M1:7-11", closed.WorkDone());
    }

    [Fact]
    public void What_is_over_cannot_be_corrected()
    {
        rig.Apply(1, new AddStop("M1", null, 1));
        rig.AdvanceTo(3);
        var before = rig.Run.Sequence;

        Assert.Contains("has no stop from 1", Assert.Throws<RefusalException>(() => rig.Apply(3, new ChangeStop("M1", 1, null, 9))).Message, StringComparison.Ordinal);
        Assert.Contains("is not down", Assert.Throws<RefusalException>(() => rig.Apply(3, new CorrectRepair("M1", 5))).Message, StringComparison.Ordinal);
        Assert.Equal(before, rig.Run.Sequence);
    }
}

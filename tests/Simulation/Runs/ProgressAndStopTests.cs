using PetNMA.Shared.Runs;
using static PetNMA.Shared.Runs.Intervention;
using static PetNMA.Simulation.Tests.Sketch;

namespace PetNMA.Simulation.Tests.Runs;

public class ProgressAndStopTests
{
    private readonly Rig rig = new(Shop("M1:4 M2:3"), "M1@0 M2@4");

    [Theory]
    [InlineData(5, "M1:0-6 M2:6-9", RescheduleCause.RanLong)]
    [InlineData(1, "M1:0-2 M2:2-5", RescheduleCause.EndedEarly)]
    [InlineData(0, "M1:0-1 M2:1-4", RescheduleCause.EndedEarly)]
    [InlineData(3, "M1:0-4 M2:4-7", null)]
    public void A_report_of_the_work_left_moves_what_follows(double remaining, string work, RescheduleCause? cause)
    {
        rig.Apply(1, new ReportProgress("J1", 0, remaining));

        Assert.Equal((work, work), (rig.Work, rig.WorkDone()));
        Assert.Equal(cause, rig.Run.Reschedules.SingleOrDefault()?.Cause);
    }

    [Theory]
    [InlineData(1, "M1:0-2+5-6 M2:6-9")]
    [InlineData(0, "M1:0-2 M2:3-6")]
    public void A_report_during_a_break_counts_work_and_not_the_clock(double remaining, string work)
    {
        rig.Apply(2, new AddStop("M1", From: null, Duration: 3));

        rig.Apply(3, new ReportProgress("J1", 0, remaining));

        Assert.Equal(work, rig.WorkDone());
    }

    // The job is held on its machine until that is back at 5, also with nothing left to do.
    [Theory]
    [InlineData(1, "M1:0-2+5-6 M2:6-9")]
    [InlineData(0, "M1:0-2 M2:5-8")]
    public void A_report_on_suspended_work_takes_effect_after_the_repair(double remaining, string work)
    {
        var resuming = Rig.Of(Document("M1:4 M2:3") with { Interrupted = "resume" }, "M1@0 M2@4");
        resuming.Break("M1", at: 2, repair: 3);

        resuming.Apply(3, new ReportProgress("J1", 0, remaining));

        Assert.Equal(work, resuming.WorkDone());
    }

    [Theory]
    [InlineData("M1", 2, 3, "M1:0-2+5-7 M2:7-10")]
    [InlineData("M2", 2, 3, "M1:0-4 M2:5-8")]
    [InlineData(null, 5, 3, "M1:0-4 M2:4-5+8-10")]
    [InlineData("M1", 0, 3, "M1:0-1+3-6 M2:6-9")]
    public void A_stop_pauses_the_work_under_it_from_now_on(string? machine, double from, double duration, string work)
    {
        rig.Apply(1, new AddStop(machine, from, duration));

        Assert.Equal((work, work), (rig.Work, rig.WorkDone()));
        Assert.Equal([RescheduleCause.Maintenance], rig.Causes);
    }

    [Fact]
    public void A_repair_goes_on_through_a_stop_and_the_machine_comes_back_off()
    {
        rig.Break("M1", at: 1, repair: 3);
        rig.Apply(2, new AddStop("M1", From: null, Duration: 4));

        Assert.Equal("M1:6-10 M2:10-13", rig.WorkDone());
        Assert.Equal((1 + 4, 3, 2), (rig.Snapshot.Machines[0].BusyTime, rig.Snapshot.Machines[0].DownTime, rig.Snapshot.Machines[0].OffTime));
    }
}

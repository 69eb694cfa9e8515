using System.Text.Json;
using PetNMA.Client.Gantt;
using PetNMA.Client.Tests.Reschedules;

namespace PetNMA.Client.Tests.Gantt;

public sealed class GanttPatchTests
{
    private readonly RunSnapshot run = Samples.Run();

    [Fact]
    public void The_first_patch_holds_the_shop_and_every_bar_in_the_form_that_the_script_reads()
    {
        using var german = new CultureScope("de-DE");
        var patch = GanttPatch.Between(null, run.WithFault("Lathe", null) with { Interrupted = [new(1, "A", 0, "Lathe", 0, 10.5)] })!;

        Assert.Equal(["Lathe", "Mill"], patch.Shop!.Machines.Select(machine => machine.Id));
        Assert.Equal(
            [
                """["A.0","running",0,0,12.5,0,0]""",
                """["A.1","planned",1,12.5,32.5,0,1]""",
                """["B.0","done",1,0,8,1,0]""",
                """["lost1","lost",0,0,10.5,0,0]""",
                """["down1","down",0,10.5,null,-1,-1]""",
            ],
            patch.Bars.Select(bar => JsonSerializer.Serialize(bar)));
    }

    [Fact]
    public void A_moved_operation_travels_alone_and_keeps_its_key()
    {
        var patch = GanttPatch.Between(run, run.WithOperation(new("A", 1, "Lathe", 12.5, 47.5)))!;

        Assert.Null(patch.Shop);
        Assert.Equal([new GanttBar("A.1", "planned", 0, 12.5, 47.5, 0, 1)], patch.Bars);
        Assert.Empty(patch.Removed);
    }

    [Fact]
    public void A_fault_that_leaves_the_snapshot_leaves_the_chart_with_its_lost_work()
    {
        var failed = run.WithFault("Lathe", 5) with { Interrupted = [new(1, "A", 0, "Lathe", 0, 10.5)] };

        Assert.Equal(["lost1", "down1"], GanttPatch.Between(failed, run)!.Removed);
    }

    [Fact]
    public void Equal_lists_need_no_patch_even_as_other_objects() => Assert.Null(GanttPatch.Between(run, Samples.Run() with { Time = 11 }));

    [Fact]
    public void A_job_that_joins_brings_every_bar_again_under_its_old_key()
    {
        var patch = GanttPatch.Between(run, run with { Jobs = [new() { Id = "C", State = JobState.Pending, End = 0 }, .. run.Jobs] })!;

        Assert.Equal(["C", "A", "B"], patch.Shop!.Jobs.Select(job => job.Id));
        Assert.Equal([1, 1, 2], patch.Bars.Select(bar => bar.Job));
        Assert.Equal(["A.0", "A.1", "B.0"], patch.Bars.Select(bar => bar.Key));
        Assert.False(patch.Afresh);
    }

    [Fact]
    public void The_shift_and_the_new_plan_are_each_cued_once()
    {
        var searching = run with { Reschedules = [Stories.Searching] };
        var adopted = run with { Reschedules = [Stories.Adopted] };

        Assert.Equal(("fault", false), Cue(run, searching));
        Assert.Equal((null, true), Cue(searching, adopted));
        Assert.Equal(("fault", true), Cue(run, adopted));
        Assert.Equal((null, false), Cue(adopted, adopted.WithFault("Mill", 1)));
    }

    [Fact]
    public void A_page_opened_after_a_fault_replays_nothing() => Assert.Equal((null, false), Cue(null, run with { Reschedules = [Stories.Adopted] }));

    [Fact]
    public void A_restart_starts_the_chart_afresh_even_when_its_first_moments_were_missed()
    {
        var told = run with { Reschedules = [Stories.Adopted] };

        Assert.True(GanttPatch.Between(run, run with { Time = 0 })!.Afresh);
        Assert.True(GanttPatch.Between(told, run)!.Afresh);
        Assert.True(GanttPatch.Between(told, run with { Reschedules = [Stories.Adopted with { At = 7 }] })!.Afresh);
    }

    [Fact]
    public void A_planned_setup_makes_way_for_the_one_that_has_begun()
    {
        var planned = run.WithOperation(run.Plan.Operations[1] with { SetupStart = 11 });
        var begun = GanttPatch.Between(planned, run with { Activities = [new(1, ActivityKind.Setup, "Mill", "A", 1, 11, 12.5)] })!;

        Assert.Contains(new GanttBar("A.1s", "setup", 1, 11, 12.5, 0, 1), GanttPatch.Between(run, planned)!.Bars);
        Assert.Equal(["A.1s"], begun.Removed);
        Assert.Contains(new GanttBar("activity1", "setupBegun", 1, 11, 12.5, 0, 1), begun.Bars);
    }

    [Fact]
    public void A_new_estimate_alone_moves_the_end_of_a_repair()
    {
        var down = run.WithFault("Mill", null).WithEstimate("Mill", 30);

        Assert.Equal([new GanttBar("down1", "down", 1, 10.5, 45) { Detail = new(Estimated: true) }], GanttPatch.Between(down, down.WithEstimate("Mill", 45))!.Bars);
    }

    [Fact]
    public void Breaks_and_pins_travel_only_when_they_change()
    {
        var paused = run.InABreak();
        var pinned = GanttPatch.Between(paused, paused with { Pins = [new() { Until = 60 }] })!;

        Assert.Equal((1, null), GanttPatch.Between(run, paused) is { } patch ? (patch.Breaks.Count, patch.Pins) : default);
        Assert.Equal((0, 1), (pinned.Breaks.Count, pinned.Pins!.Count));
    }

    [Fact]
    public void A_job_that_left_an_endless_run_leaves_only_its_lost_work()
    {
        var empty = run with
        {
            Orders = new(),
            Jobs = [],
            Plan = run.Plan with { Operations = [] },
            Interrupted = [new(1, "A", 0, "Lathe", 0, 3)],
            Activities = [new(1, ActivityKind.Transport, "Mill", "A", 1, 8, 9)],
        };

        Assert.Equal([new GanttBar("lost1", "lost", 0, 0, 3, -1, 0) { Detail = new(LeftJob: "A") }], GanttPatch.Between(run, empty)!.Bars);
    }

    private static (string?, bool) Cue(RunSnapshot? shown, RunSnapshot next)
    {
        var patch = GanttPatch.Between(shown, next)!;
        return (patch.Disturbance, patch.Replanned);
    }
}

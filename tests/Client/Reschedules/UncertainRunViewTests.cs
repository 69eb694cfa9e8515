using PetNMA.Client.Display;
using PetNMA.Client.Events;
using PetNMA.Client.Figures;
using PetNMA.Client.Gantt;
using PetNMA.Client.Jobs;
using PetNMA.Client.Machines;
using PetNMA.Client.Reschedules;
using PetNMA.Shared.Plans;

namespace PetNMA.Client.Tests.Reschedules;

/// <summary>What the pages make of quiet checks, of plans chosen for how they turn out, of switches and of expected ends.</summary>
public sealed class UncertainRunViewTests : DashboardTest
{
    private static readonly Reschedule Check = Stories.Searching with { Id = 2, At = 10.5, Cause = RescheduleCause.MachineFree, Repair = null };
    private static readonly Reschedule WorseOnPaper = Stories.Adopted with { At = 10.5, After = Stories.EndingAt(480), JudgedByFutures = true, Progress = [] };

    [Theory]
    [InlineData(RescheduleOutcome.Searching)]
    [InlineData(RescheduleOutcome.Adopted)]
    [InlineData(RescheduleOutcome.Kept)]
    public void A_check_that_switches_nothing_changes_no_view(RescheduleOutcome outcome)
    {
        var before = Samples.Run().WithFault("Mill", 31) with { Reschedules = [Stories.Adopted with { At = 10.5 }] };
        var after = before with { Reschedules = [.. before.Reschedules, Check with { Outcome = outcome, After = Stories.EndingAt(500) }] };

        Assert.Equal(Text(Cards(before).Find(".reschedules")), Text(Cards(after).Find(".reschedules")));
        Assert.Null(GanttPatch.Between(before, after));
        Assert.Null(GanttPatch.Between(after, before));
        Assert.Equal("End +4 min", FaultWords.Cost(after, "Mill"));
        Assert.Equal(Verdict.Of(before, before.Machines), Verdict.Of(after, after.Machines));
        Assert.Equal(Trend.Of(before, totals => totals.Makespan).InForce, Trend.Of(after, totals => totals.Makespan).InForce);
        Assert.False(EventWords.IsTold(new RunEvent { Kind = EventKind.Planned, Quiet = true }));
    }

    [Fact]
    public void A_check_that_switches_a_machine_gets_a_card_that_says_why()
    {
        var story = Check with { Outcome = RescheduleOutcome.Adopted, After = Check.Waiting, Switches = [new("Mill", "C", "A", SwitchReason.NotReady)] };

        Assert.Equal("Mill: A goes first, because C is not here yet.", Text(Cards(Samples.Run() with { Reschedules = [story] }).Find(".reschedule-switch")));
    }

    [Fact]
    public void A_plan_that_is_worse_on_paper_says_what_it_was_chosen_for_and_claims_no_saving()
    {
        var run = Samples.Run().WithFault("Mill", 31) with { Reschedules = [WorseOnPaper] };
        var cards = Cards(run);

        Assert.Equal(
            "The new plan was chosen for how it will turn out, and moves 3 operations. On paper it ends at 480.", Text(cards.Find(".reschedule-story")));
        Assert.Empty(cards.FindAll("[data-figure=saved]"));
        Assert.Equal(("Likely better", "End +31 min"), (RescheduleWords.Verdict(WorseOnPaper, run), FaultWords.Cost(run, "Mill")));
        Assert.Empty(Trend.Of(run, totals => totals.Makespan).Waiting);
        Assert.EndsWith("chosen again for how it will turn out.", RescheduleWords.Consequence(WorseOnPaper with { Outcome = RescheduleOutcome.Kept }, run));
    }

    [Theory]
    [InlineData(SwitchReason.NotReady, OperationState.Planned, "C is not here yet", "Ready job first")]
    [InlineData(SwitchReason.NotReady, OperationState.Running, "C was not here yet", "Ready job first")]
    [InlineData(SwitchReason.LessUrgent, OperationState.Planned, "C can wait", "Urgent job first")]
    [InlineData(SwitchReason.Moved, OperationState.Planned, "C moved to Lathe", "Job rerouted")]
    [InlineData(SwitchReason.Moved, OperationState.Done, null, null)]
    public void A_free_machine_says_why_it_was_switched_until_that_job_is_done(SwitchReason reason, OperationState state, string? words, string? brief)
    {
        var run = Samples.Run();
        run = run with
        {
            Plan = run.Plan with { Operations = [.. run.Plan.Operations.Select(step => step is { Job: "A", Index: 1 } ? step with { State = state } : step)] },
            Reschedules = [Check with { Switches = [new("Mill", "C", "A", reason)], Moves = [new("C", 0, "Mill", "Lathe", 11, 13)] }],
        };

        var tiles = Render<MachineTiles>(with => with.Add(view => view.Run, run));
        var wall = Render<WallTiles>(with => with.Add(view => view.Run, run).Add(view => view.Machines, run.Machines));

        Assert.Equal(brief, tiles.FindAll("[data-machine=Mill] .machine-switch").Select(Text).SingleOrDefault());
        Assert.Equal(words, wall.FindAll(".wall-switch").Select(note => string.Join(' ', note.Children.Skip(1).Select(Text))).SingleOrDefault());
    }

    [Theory]
    [InlineData(OperationState.Planned, 1)]
    [InlineData(OperationState.Running, 0)]
    public void A_machine_that_was_at_work_says_it_only_until_that_job_starts(OperationState state, int notes)
    {
        var run = Samples.Run();
        run = run with
        {
            Plan = run.Plan with { Operations = [.. run.Plan.Operations.Select(step => step is { Job: "A", Index: 1 } ? step with { State = state } : step)] },
            Reschedules = [Check with { At = 5, Switches = [new("Mill", "C", "A", SwitchReason.LessUrgent)] }],
        };

        Assert.Equal(notes, SwitchNote.AllOf(run).Count);
    }

    [Fact]
    public void A_job_is_late_by_its_expected_end_in_the_grid_the_counts_and_the_chart()
    {
        var planned = Samples.Run();
        var run = planned with { Jobs = [planned.Jobs[0] with { ExpectedEnd = 45 }, planned.Jobs[1] with { ExpectedEnd = 8 }] };

        var grid = Render<JobsGrid>(with => with.Add(view => view.Run, run));
        var patch = GanttPatch.Between(planned, run)!;

        Assert.Equal(["A|Running|32.5|45|40|+5|1", "B|Done|8||–|–|1"], grid.FindAll("tbody tr").Select(row => string.Join('|', row.Children.Select(Text))));
        Assert.Equal((0, 1), (JobCounts.Of(planned).RunningLate, JobCounts.Of(run).RunningLate));
        Assert.Equal([new("A", 45)], patch.ExpectedEnds!);
        Assert.Empty(patch.Bars);
        Assert.Empty(GanttPatch.Between(run, planned)!.ExpectedEnds!);
    }

    private IRenderedComponent<RescheduleCards> Cards(RunSnapshot run) => Render<RescheduleCards>(with => with.Add(view => view.Run, run));
}

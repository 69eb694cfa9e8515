using PetNMA.Shared.Runs;
using static PetNMA.Simulation.Tests.Sketch;

namespace PetNMA.Simulation.Tests.Runs;

public class ReschedulerTests
{
    // M1 fails under J1 at 1 until 11, so waiting ends at 15. J2 runs on M3 until 2, and then on M2 until 4.
    private const string Shifted = "M1@11 / M3@0 M2@2";

    private readonly Rig rig = new(Shop("M1:4|M2:5", "M3:2 M2:2"), "M1@0 / M3@0 M2@2");

    public ReschedulerTests() => rig.Break("M1", at: 1, repair: 10);

    [Fact]
    public void The_plan_is_shifted_at_once_and_a_better_one_is_adopted_with_its_story()
    {
        Assert.Equal(Shifted, rig.Starts);

        rig.Answer(at: 1, "M2@1 / M3@0 M2@6");

        var story = Assert.Single(rig.Run.Reschedules);
        Assert.Equal((RescheduleOutcome.Adopted, 4, 15, 8), (story.Outcome, story.Before.Makespan, story.Waiting.Makespan, story.After!.Makespan));
        Assert.Equal([new MovedOperation("J1", 0, "M1", "M2", OldStart: 0, NewStart: 1)], story.Moves);
        Assert.Equal("M2@1 / M3@0 M2@6", rig.Finish());
    }

    [Fact]
    public void In_real_time_work_goes_on_during_the_search_and_a_late_result_is_fitted_to_it()
    {
        // J2 took M2 at 2, so J1 gets it at 4 and not at 1.
        rig.Answer(at: 3, "M2@1 / M3@0 M2@6");

        Assert.Equal([RescheduleOutcome.Adopted], rig.Outcomes);
        Assert.Equal("M2@4 / M3@0 M2@2", rig.Finish());
    }

    [Fact]
    public void A_late_result_that_is_worse_once_fitted_is_dropped()
    {
        // From 10.5 on M2, J1 would end at 15.5.
        rig.Answer(at: 10.5, "M2@1 / M3@0 M2@6");

        Assert.Equal([RescheduleOutcome.Kept], rig.Outcomes);
        Assert.Equal(Shifted, rig.Finish());
    }

    [Fact]
    public void A_failed_search_leaves_the_shifted_plan()
    {
        rig.Run.ConcludeSearch(At(1), rig.Run.WantedSearch!.Value, result: null);

        Assert.Null(rig.Run.WantedSearch);
        Assert.Equal([RescheduleOutcome.FellBack], rig.Outcomes);
        Assert.Equal(Shifted, rig.Finish());
    }

    [Fact]
    public void A_fault_during_a_search_asks_for_a_new_one_from_the_plan_before_both()
    {
        var first = rig.Run.PrepareSearch();

        rig.Break("M2", at: 1.5, repair: 1);

        var second = rig.Run.PrepareSearch();
        Assert.Equal([RescheduleOutcome.Superseded, RescheduleOutcome.Searching], rig.Outcomes);
        Assert.NotEqual(first.Seed, second.Seed);
        Assert.Equal("M1@11 / M3@0 M2@2.5", Starts(rig.Run.Shop, second.Problem.Current!));
        Assert.Equal("M1@0 / M3@0 M2@2", Starts(rig.Run.Shop, second.Problem.Previous!));
    }

    [Fact]
    public void A_stale_result_is_dropped_even_if_it_is_better()
    {
        var stale = rig.Run.WantedSearch;
        rig.Break("M2", at: 1.5, repair: 0.25);

        rig.Answer(at: 1.6, "M2@4 / M3@0 M2@2", stale);

        Assert.Equal((Shifted, ""), (rig.Starts, rig.EventsAt(1.6)));
        Assert.NotNull(rig.Run.WantedSearch);
    }

    [Fact]
    public void A_result_that_comes_after_the_finish_is_dropped()
    {
        rig.Answer(at: 20, "M2@1 / M3@0 M2@6");

        Assert.Equal((Shifted, EventKind.Finished), (rig.Starts, rig.Events[^1].Kind));
        Assert.Equal([RescheduleOutcome.NothingLeft], rig.Outcomes);
    }

    [Theory]
    [InlineData(0, true, 1)]
    [InlineData(1, true, 2)] // the hold ends just as J2 is due on M2
    [InlineData(1.5, false, 4)]
    public void Operations_due_within_the_hold_are_fixed_for_the_search(double hold, bool stillOpen, double machineFreeAt)
    {
        var problem = rig.Run.PrepareSearch(At(hold)).Problem;

        Assert.Equal((stillOpen, At(machineFreeAt)), (problem.IsOpen(2), problem.MachineFreeAt[1]));
        Assert.Equal(At(1 + hold), problem.NewTimeline().ReadyAt(problem.NewTimeline().AvailableAtStart[0]));
        Assert.Equal(Shifted, Starts(rig.Run.Shop, problem.Current!));
    }

    [Fact]
    public void In_virtual_time_the_clock_waits_for_the_search()
    {
        rig.Run.SetClock(At(1), new ClockSettings(ClockMode.Virtual));

        rig.AdvanceTo(50);
        Assert.Equal(At(1), rig.Run.Now);

        rig.Answer(at: 50, "M2@1 / M3@0 M2@6");
        Assert.Equal("M2@1 / M3@0 M2@6", rig.Finish());
    }
}

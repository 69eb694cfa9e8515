using PetNMA.Server.Clock;
using PetNMA.Shared.Runs;
using PetNMA.Simulation.Runs.Commands;

namespace PetNMA.Server.Tests.Clock;

// With the mill down from 2 for 100, waiting ends at 122, and the spare machine at 10 + 25.
public sealed class SearchTests
{
    [Fact]
    public async Task In_real_time_the_plan_is_shifted_at_once_and_the_clock_goes_on_during_the_search()
    {
        using var bench = Broken();
        var search = bench.NextSearch();

        bench.Pass(0.2);
        var meanwhile = bench.Snapshot;
        search.AnswerWithSpare();

        Assert.Equal((2.2, 122), (meanwhile.Time, meanwhile.Plan.Makespan));
        Assert.Equal(TimeSpan.FromSeconds(0.25), search.Options.TimeLimit);
        Assert.Equal((RescheduleOutcome.Adopted, 35), ((await bench.ConcludedAsync()).Outcome, bench.Snapshot.Plan.Makespan));
    }

    [Fact]
    public void At_high_speed_a_quarter_of_a_mean_operation_is_held_and_the_search_is_shorter()
    {
        using var bench = new ClockBench(new ClockSettings(Speed: 6000));

        bench.Break("Mill", 100);
        var search = bench.NextSearch();

        // The mean of 10, 22.5 and 5 is 12.5. A quarter of it passes in 31.25 ms, and the search takes nine tenths of that.
        Assert.Equal(ClockBench.At(3.125), search.Problem.MachineFreeAt[2]);
        Assert.Equal(28.125, search.Options.TimeLimit!.Value.TotalMilliseconds, 3);
    }

    [Fact]
    public async Task In_virtual_time_the_clock_waits_for_a_counted_search()
    {
        using var bench = Broken(ClockMode.Virtual);
        var search = bench.NextSearch();

        bench.SetClock(paused: false);
        bench.Pass(10);
        var waiting = bench.Snapshot.Time;
        search.AnswerWithSpare();
        await bench.ConcludedAsync();

        Assert.Equal((2, null), (waiting, search.Options.TimeLimit));
        Assert.Equal((RunState.Finished, 35), (bench.Snapshot.State, bench.Snapshot.Time));
    }

    [Fact]
    public async Task A_step_during_a_search_is_taken_after_it()
    {
        using var bench = Broken(ClockMode.Virtual);

        bench.Do(new ClockCommand.Step());
        var waiting = bench.Snapshot.Time;
        bench.NextSearch().AnswerWithSpare();
        await bench.ConcludedAsync();

        Assert.Equal((2, 10), (waiting, bench.Snapshot.Time));
    }

    [Fact]
    public async Task A_newer_fault_cancels_the_search_and_the_next_starts_from_its_best()
    {
        using var bench = Broken();
        var first = bench.NextSearch();

        bench.Break("Mill", 200);
        Assert.True(first.Cancellation.IsCancellationRequested);
        first.AnswerWithSpare();
        var second = bench.NextSearch();
        second.Answer.SetResult(second.Problem.Current!);
        await bench.ConcludedAsync();

        Assert.Equal([RescheduleOutcome.Superseded, RescheduleOutcome.Adopted], bench.Snapshot.Reschedules.Select(story => story.Outcome));
        Assert.Equal(35, bench.Snapshot.Plan.Makespan);
    }

    [Fact]
    public async Task A_search_on_request_that_finds_a_worse_plan_changes_nothing()
    {
        using var bench = new ClockBench();

        bench.Do(new RunCommand.Reschedule());
        bench.NextSearch().AnswerWithSpare();
        var story = await bench.ConcludedAsync();

        Assert.Equal((RescheduleCause.Request, RescheduleOutcome.Kept, 30), (story.Cause, story.Outcome, bench.Snapshot.Plan.Makespan));
    }

    [Theory]
    [InlineData("throws")]
    [InlineData("hangs")]
    [InlineData("gives an invalid plan")]
    public async Task Right_shift_stands_when_the_search(string fails)
    {
        using var bench = Broken();
        var search = bench.NextSearch();

        switch (fails)
        {
            case "throws":
                search.Answer.SetException(new InvalidOperationException());
                break;
            case "hangs":
                bench.Pass(6);
                break;
            default:
                search.Answer.SetResult(search.Problem.Previous!);
                break;
        }

        Assert.Equal((RescheduleOutcome.FellBack, 122), ((await bench.ConcludedAsync()).Outcome, bench.Snapshot.Plan.Makespan));
    }

    private static ClockBench Broken(ClockMode mode = ClockMode.Real)
    {
        var bench = new ClockBench();
        bench.Pass(2);
        bench.SetClock(mode, paused: mode == ClockMode.Virtual);
        bench.Break("Mill", 100);
        return bench;
    }
}

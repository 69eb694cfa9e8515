using PetNMA.Client.Figures;

namespace PetNMA.Client.Tests.Figures;

public sealed class TrendTests : DashboardTest
{
    // The chart asks the browser for its size.
    public TrendTests() =>
        JSInterop.Setup<Radzen.Blazor.Rendering.Rect>(_ => true).SetResult(new() { Width = 600, Height = 300 });

    [Fact]
    public void The_plan_steps_at_each_reschedule_and_runs_on_to_now()
    {
        // The second search is not over, so its shifted plan is in force.
        var run = Samples.Run() with { Reschedules = [Story(at: 4, before: 32.5, waiting: 60, after: 40), Story(at: 8, before: 40, waiting: 45, after: null)] };

        var trend = Trend.Of(run, totals => totals.Makespan);

        Assert.Equal([new(0, 32.5), new(4, 32.5), new(4, 40), new(8, 40), new(8, 45), new(10.5, 45)], trend.InForce);
        Assert.Equal([new(4, 60), new(8, 45)], trend.Waiting);
        Assert.Equal(new(30, 70, 10), trend.Values);
    }

    [Fact]
    public void When_older_reschedules_have_left_the_snapshot_nothing_is_drawn_for_their_time() => Assert.Equal(
        new(4, 50),
        Trend.Of(Samples.Run() with { Reschedules = [Story(at: 4, before: 50, waiting: 60, after: 55)] }, totals => totals.Makespan).InForce[0]);

    [Fact]
    public void An_axis_over_one_value_still_has_a_length() => Assert.Equal(new(0, 0.2, 0.2), Trend.Axis.Around(0, 0));

    [Fact]
    public void Before_any_fault_the_chart_says_that_the_first_plan_holds() =>
        Assert.Equal("The first plan still holds", Text(Chart(Samples.Run()).Find(".empty-state strong")));

    [Fact]
    public async Task The_chart_shows_the_objective_first_and_the_other_total_on_request()
    {
        var chart = Chart(Samples.Run() with { Settings = new() { Objective = ObjectiveKind.Twt }, Reschedules = [Story(4, 32.5, 60, 40)] });
        Assert.StartsWith("Weighted tardiness", chart.Find(".trend-plot").GetAttribute("aria-label"));

        await chart.Find("[role=radio][aria-checked=false]").ClickAsync();

        Assert.Equal("Projected end: 32.5 in the first plan, 40 now.", chart.Find(".trend-plot").GetAttribute("aria-label"));
    }

    private static Reschedule Story(double at, double before, double waiting, double? after) => new()
    {
        Id = (int)at,
        At = at,
        Cause = RescheduleCause.Fault,
        Outcome = after is null ? RescheduleOutcome.Searching : RescheduleOutcome.Adopted,
        Before = new(before, 0, before),
        Waiting = new(waiting, 0, waiting),
        After = after is { } end ? new(end, 0, end) : null,
    };

    private IRenderedComponent<TrendChart> Chart(RunSnapshot run) => Render<TrendChart>(parameters => parameters.Add(chart => chart.Run, run));
}

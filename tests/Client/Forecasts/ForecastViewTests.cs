using PetNMA.Client.Forecasts;
using PetNMA.Shared.Forecasts;
using PetNMA.Shared.Plans;

namespace PetNMA.Client.Tests.Forecasts;

public sealed class ForecastViewTests : DashboardTest
{
    [Fact]
    public void The_panel_names_its_assumption_never_rounds_a_risk_away_and_tells_why_a_forecast_is_missing()
    {
        var panel = Render<ForecastPanel>(parameters => parameters.Add(view => view.Run, Samples.Run()));
        Outlook.Forecasts.Writer.TryWrite(new(new Forecast
        {
            Sequence = 0,
            Time = 10.5,
            Policy = "right-shift",
            Futures = 1000,
            Finish = new(32.5, 34, 39),
            Jobs = [new("A", new(32.5, 34, 39), 0.998), new("B", new(8, 8, 8), null)],
            Machines = [new("Mill", 12, 17, 9, 17)],
        }));

        Assert.Equal("99%", Text(panel.WaitForElement(".job-chance")));
        Assert.Equal(["32.5 min", "34 min", "39 min"], panel.FindAll(".forecast-finish dd").Select(Text));
        Assert.Matches("^From 1,000 futures.* assume right shift.* reschedules by memetic", Text(panel.Find(".forecast-method")));
        Assert.Equal("Mill +17 min", Text(panel.Find(".failure-costs li")));

        Outlook.Forecasts.Writer.TryWrite(new(null, "Failures are too frequent."));
        Assert.Equal("Failures are too frequent.", Text(panel.WaitForElement(".empty-state p")));
    }

    [Theory]
    [InlineData(0, "Mill +17 min", "to the finish. None of the tried failures adds any tardiness.")]
    [InlineData(4, "Mill +4", "to the weighted tardiness.")]
    public void Where_no_failure_adds_tardiness_the_machines_go_by_the_delay_of_the_finish(double tardiness, string first, string told)
    {
        var list = Render<FailureCosts>(parameters => parameters
            .Add(view => view.Costs, [new("Mill", 12, 17, tardiness, tardiness), new("Saw", 12, 3, 0, 0)]).Add(view => view.Objective, ObjectiveKind.Twt).Add(view => view.Unit, "min"));

        Assert.Equal(first, Text(list.Find("li")));
        Assert.EndsWith(told, Text(list.Find("p")), StringComparison.Ordinal);
    }

    [Fact]
    public void A_chain_is_told_in_one_line_for_each_kind()
    {
        var panel = Render<ChainPanel>(parameters => parameters.Add(view => view.Run, Samples.Run()).Add(view => view.Job, "A"));
        Outlook.Chains.Writer.TryWrite(new(new JobChain
        {
            Sequence = 0,
            Job = "A",
            Done = false,
            End = 50,
            Due = 40,
            Links =
            [
                new(LinkKind.Release, "Mill", "<B>", 0, 2, 2),
                new(LinkKind.OtherWork, "Mill", "<B>", 0, 2, 8),
                new(LinkKind.Repair, "Mill", "A", 0, 8, 30) { Estimated = true },
                new(LinkKind.Work, "Mill", "A", 0, 30, 50) { Pinned = true },
            ],
            Shares = [new(LinkKind.Repair, 22), new(LinkKind.Work, 20), new(LinkKind.OtherWork, 6)],
        }));

        Assert.Equal(
            ["22 min waiting for repairs: Mill, from 8 to 30 (estimated)", "20 min its own work on Mill; pinned to Mill", "6 min work that goes first: <B>, on Mill"],
            panel.WaitForElements("li").Select(Text));
        Assert.Equal("Why is A late?", Text(panel.Find("h2")));
        Assert.Equal("It ends at 50 min, 10 min after its due date. The time since the release of <B> at 2 min:", Text(panel.Find("p")));
    }
}

using PetNMA.Client.Gantt;

namespace PetNMA.Client.Tests.Gantt;

public sealed class GanttPanelTests : DashboardTest
{
    private readonly List<string?> picks = [];

    [Fact]
    public void The_rows_switch_between_machines_and_jobs()
    {
        var panel = Panel(Samples.Run());
        Assert.False(panel.Find("gantt-chart").HasAttribute("by-job"));

        panel.Find("[aria-label=Rows] [aria-checked=false]").Click();

        Assert.Equal("By job", Text(panel.Find("[aria-label=Rows] [aria-checked=true]")));
        Assert.True(panel.Find("gantt-chart").HasAttribute("by-job"));
    }

    [Theory]
    [InlineData("B", "B")]
    [InlineData("", null)]
    [InlineData("No such job", null)]
    public void Only_a_job_of_the_run_can_be_picked(string reported, string? picked)
    {
        Panel(Samples.Run()).Find("gantt-chart input").Change(reported);

        Assert.Equal([picked], picks);
    }

    [Fact]
    public void A_job_picked_elsewhere_reaches_the_chart() =>
        Assert.Equal("A", Panel(Samples.Run(), "A").Find("gantt-chart").GetAttribute("picked"));

    [Fact]
    public void The_legend_names_due_marks_only_where_a_job_has_one()
    {
        var run = Samples.Run();
        string[] always = ["done", "running", "planned"];

        Assert.Equal([.. always, "due", "late"], Panel(run).FindAll(".gantt-legend li").Select(Text));
        Assert.Equal(always, Panel(run with { Jobs = [.. run.Jobs.Select(job => job with { Due = null })] }).FindAll(".gantt-legend li").Select(Text));
    }

    [Fact]
    public void The_legend_grows_with_what_the_run_has() => Assert.Equal(
        ["done", "running", "planned", "paused", "break or stop", "down", "end guessed", "due", "late"],
        Panel(Samples.Run().InABreak().WithFault("Mill", null)).FindAll(".gantt-legend li").Select(Text));

    private IRenderedComponent<GanttPanel> Panel(RunSnapshot run, string? picked = null) => Render<GanttPanel>(parameters => parameters
        .Add(panel => panel.Run, run).Add(panel => panel.PickedJob, picked).Add(panel => panel.PickedJobChanged, picks.Add));
}

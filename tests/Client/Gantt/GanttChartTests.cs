using PetNMA.Client.Gantt;

namespace PetNMA.Client.Tests.Gantt;

public sealed class GanttChartTests : DashboardTest
{
    private readonly RunSnapshot run = Samples.Run();
    private readonly BunitJSModuleInterop script;

    public GanttChartTests() => script = JSInterop.SetupModule("./js/gantt/chart.js");

    private List<GanttPatch> Sent => [.. script.Invocations["update"].Select(call => (GanttPatch)call.Arguments[1]!)];

    [Fact]
    public void The_browser_gets_the_whole_plan_once_and_then_only_changes()
    {
        var chart = Chart();

        Show(chart, run with { Time = 11 });
        Show(chart, run.WithFault("Mill", 31));

        // Three operations, nothing for the heartbeat, one repair.
        Assert.Equal([3, 1], Sent.Select(patch => patch.Bars.Count));
    }

    [Fact]
    public void A_slow_browser_gets_one_patch_for_all_that_it_missed()
    {
        var update = script.SetupVoid("update", _ => true);
        var chart = Chart();
        Show(chart, run.WithFault("Mill", 31));
        Show(chart, run.WithFault("Mill", 31).WithFault("Lathe", 5));
        Assert.Single(Sent);

        update.SetVoidResult();

        WaitUntil(() => Sent.Count == 2);
        Assert.Equal(["down1", "down2"], Sent[1].Bars.Select(bar => bar.Key));
    }

    [Fact]
    public async Task After_a_lost_patch_the_next_heartbeat_brings_the_whole_plan()
    {
        var update = script.SetupVoid("update", _ => true);
        var chart = Chart();
        await chart.InvokeAsync(update.SetCanceled);

        WaitUntil(() =>
        {
            Show(chart, run with { Time = 11 });
            return Sent.Count > 1;
        });

        Assert.NotNull(Sent[1].Shop);
    }

    [Fact]
    public void On_a_wall_nothing_takes_focus_and_a_new_page_of_machines_needs_no_patch()
    {
        var chart = Render<GanttChart>(parameters => parameters.Add(wall => wall.Run, run).Add(wall => wall.Unattended, true).Add(wall => wall.MachineIds, ["Lathe"]));

        chart.Render(parameters => parameters.Add(wall => wall.MachineIds, ["Mill"]));

        Assert.Empty(chart.FindAll("[tabindex], button, input"));
        Assert.Equal("""["Mill"]""", chart.Find("gantt-chart[unattended]").GetAttribute("machines"));
        Assert.Single(Sent);
    }

    private static void Show(IRenderedComponent<GanttChart> chart, RunSnapshot next) =>
        chart.Render(parameters => parameters.Add(component => component.Run, next));

    private IRenderedComponent<GanttChart> Chart() => Render<GanttChart>(parameters => parameters.Add(chart => chart.Run, run));
}

using Microsoft.JSInterop;
using PetNMA.Client.Nets;
using PetNMA.Shared.Nets;

namespace PetNMA.Client.Tests.Nets;

public sealed class NetPanelTests : DashboardTest
{
    private const string JobList = "[aria-label='Focus on a job']";
    private const string MachineList = "[aria-label='Focus on a machine']";

    private readonly BunitJSModuleInterop module;
    private readonly List<string?> picks = [];

    public NetPanelTests()
    {
        Viewer.Net = SampleNets.Small;
        module = JSInterop.SetupModule("./js/net/view.js");
        module.Mode = JSRuntimeMode.Loose;
    }

    private NetPatch[] Patches => [.. module.Invocations["update"].Select(call => (NetPatch)call.Arguments[1]!)];

    [Fact]
    public void The_structure_is_sent_once_and_again_only_when_the_jobs_change()
    {
        var panel = Panel();
        Show(panel, Samples.Run().WithEvents(new RunEvent { Kind = EventKind.Created }));
        Viewer.Net = SampleNets.Of(("A", [["Lathe"]]));
        Show(panel, Samples.Run() with { Jobs = [Samples.Run().Jobs[0]] });

        Assert.Equal([["A", "B"], null, ["A"]], Patches.Select(patch => patch.Drawing?.Jobs));
    }

    [Fact]
    public void A_job_and_a_machine_take_the_focus_from_each_other()
    {
        var panel = Panel();

        panel.Find(JobList).Change("B");
        panel.Find(MachineList).Change("Mill");
        panel.Render(parameters => parameters.Add(component => component.PickedJob, "A"));

        Assert.Equal(["B", null], picks);
        Assert.Equal([(null, null), ("B", null), (null, "Mill"), ("A", null)], Patches.Select(patch => (patch.Choices.Job, patch.Choices.Machine)));
    }

    [Fact]
    public async Task A_click_in_the_drawing_picks_only_a_job_that_exists()
    {
        Panel();
        var clicks = ((DotNetObjectReference<NetClicks>)module.Invocations["update"][0].Arguments[2]!).Value;

        await clicks.FocusAsync("A", null);
        await clicks.FocusAsync("Gone", null);

        Assert.Equal(["A", null], picks);
    }

    [Fact]
    public void The_switch_hides_failures_in_the_drawing_and_the_legend()
    {
        var panel = Panel();
        Assert.Contains("Failure:", Text(panel.Find(".net-legend")));

        panel.Find("[role=switch]").Click();

        Assert.False(Patches[^1].Choices.Failures);
        Assert.DoesNotContain("Failure:", Text(panel.Find(".net-legend")));
    }

    [Fact]
    public void A_large_net_shows_one_job_at_a_time_and_says_so()
    {
        Viewer.Net = SampleNets.Large;
        var panel = Panel();
        Assert.EndsWith("one job or machine at a time, now the beginning of A.", Text(panel.Find(".net-notice")));

        panel.Find(JobList).Change("B");

        Assert.EndsWith("now B.", Text(panel.Find(".net-notice")));
        Assert.Equal(["B"], Patches[^1].Drawing!.Jobs);
    }

    [Fact]
    public void A_refusal_is_explained_and_can_be_tried_again()
    {
        Viewer.Refusal = new RefusalException(Refusal.Busy, "Later.");
        var panel = Panel();
        Assert.Contains("Later.", Text(panel.Find(".net-stage .empty-state")));

        Viewer.Refusal = null;
        panel.Find(".net-stage button").Click();

        panel.WaitForElement("petri-net");
        Assert.NotNull(Assert.Single(Patches).Drawing);
    }

    [Fact]
    public void An_empty_net_says_so()
    {
        Viewer.Net = new NetDescription([], []);

        Assert.Equal("The net has nothing to draw", Text(Panel().Find(".net-stage")));
        Assert.Empty(Patches);
    }

    [Fact]
    public void A_cut_route_and_a_first_stop_each_bring_the_structure_again()
    {
        var (panel, run) = (Panel(), Samples.Run());
        run = run with { Jobs = [run.Jobs[0] with { State = JobState.Cancelled }, run.Jobs[1]] };
        Show(panel, run);
        Show(panel, run.InABreak());

        Assert.Equal(3, Patches.Count(patch => patch.Drawing is not null));
    }

    [Fact]
    public void An_endless_run_gets_its_new_structure_after_a_rest_even_if_nothing_more_happens()
    {
        var (panel, run) = (Panel(), Samples.Run() with { Orders = new(), Jobs = [Samples.Run().Jobs[0]] });
        Show(panel, run);
        Assert.Single(Patches, patch => patch.Drawing is not null);

        Time.Advance(TimeSpan.FromSeconds(2));
        Show(panel, run);

        Assert.Equal(2, Patches.Count(patch => patch.Drawing is not null));
    }

    [Fact]
    public async Task A_patch_under_way_keeps_its_reference_when_the_panel_goes()
    {
        var update = module.SetupVoid("update", _ => true);
        Panel();
        var clicks = (DotNetObjectReference<NetClicks>)Assert.Single(update.Invocations).Arguments[2]!;

        await DisposeComponentsAsync();

        Assert.NotNull(clicks.Value);
    }

    private static void Show(IRenderedComponent<NetPanel> panel, RunSnapshot run) =>
        panel.Render(parameters => parameters.Add(component => component.Run, run));

    private IRenderedComponent<NetPanel> Panel() =>
        Render<NetPanel>(parameters => parameters.Add(panel => panel.Run, Samples.Run()).Add(panel => panel.PickedJobChanged, picks.Add));
}

using PetNMA.Client.ControlRoom;
using PetNMA.Client.Events;
using PetNMA.Client.Figures;
using PetNMA.Client.Gantt;
using PetNMA.Client.Jobs;
using PetNMA.Client.Machines;
using PetNMA.Client.Nets;

namespace PetNMA.Client.Tests.ControlRoom;

public sealed class ControlRoomPageTests : DashboardTest
{
    private readonly RunSnapshot run = Samples.Run();

    public ControlRoomPageTests() => Viewer.Publish(run);

    [Fact]
    public void An_operator_gets_the_clock_and_two_buttons_for_each_machine()
    {
        var page = Page("cell");

        Assert.Equal("Shop cell", Text(page.Find("h1")));
        Assert.Single(page.FindAll(".clock-controls"));
        Assert.Equal(4, page.FindAll("[data-machine] button").Count);
    }

    [Fact]
    public void Without_the_key_it_is_read_only_and_links_to_the_sign_in_and_back()
    {
        Operator.SignedIn = false;
        Navigation.NavigateTo("runs/cell");
        var page = Page("cell");

        Assert.Equal(2, page.FindAll("[data-machine]").Count);
        Assert.Empty(page.FindAll(".clock-controls, .fault-controls, [data-machine] button"));
        Assert.Equal("sign-in?returnUrl=%2Fruns%2Fcell", page.Find(".read-only a").GetAttribute("href"));
    }

    [Fact]
    public void The_title_says_when_a_run_is_endless_and_what_a_change_costs()
    {
        Viewer.Publish(run with { Settings = new() { Stability = 0.5, Arrivals = new(30) } });

        Assert.EndsWith("Endless 2 machines · 2 jobs · memetic, for the earliest end, at 0.5 a change", string.Join(' ', Page("cell").Find(".run-title").Children.Select(Text)), StringComparison.Ordinal);
    }

    [Fact]
    public void An_unknown_run_leads_to_the_list() => Assert.Equal("runs", Page("other").Find(".empty-state a").GetAttribute("href"));

    [Fact]
    public async Task The_net_is_not_rendered_until_it_comes_in_sight()
    {
        var page = Page("cell");
        Assert.False(page.HasComponent<NetPanel>());

        await page.Find("click-in-sight").ClickAsync();

        Assert.True(page.HasComponent<NetPanel>());
    }

    [Fact]
    public async Task A_job_picked_in_the_grid_is_picked_in_the_Gantt_and_the_net_but_not_in_another_run()
    {
        Viewer.Publish(Samples.Run("other"));
        var page = Page("cell");

        await page.Find("#tab-3").ClickAsync();
        await page.Find(".job-name").ClickAsync();
        await page.Find("#tab-1").ClickAsync();
        Assert.Equal(("A", "A"), (page.FindComponent<GanttPanel>().Instance.PickedJob, page.FindComponent<NetPanel>().Instance.PickedJob));

        page.Render(parameters => parameters.Add(room => room.RunId, "other"));
        Assert.Null(page.FindComponent<GanttPanel>().Instance.PickedJob);
    }

    [Fact]
    public async Task An_action_is_confirmed_in_words_only_if_it_was_taken()
    {
        var page = Page("cell");

        await page.Find("[data-action=random-fault]").ClickAsync();
        Operator.Refusal = new RefusalException(Refusal.Conflict, "Too late.");
        await page.Find("[data-action=reschedule]").ClickAsync();

        Assert.Equal("Mill is down for 30 min.", Text(page.Find(".receipt")));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void The_list_of_shortcuts_has_each_key_that_the_page_offers(bool signedIn)
    {
        Operator.SignedIn = signedIn;
        var page = Page("cell");
        var listed = page.FindAll(".shortcuts kbd").Select(key => Text(key).ToLowerInvariant()).ToList();

        Assert.All(page.FindAll("[data-key]"), element => Assert.Contains(element.GetAttribute("data-key"), listed));
        Assert.Equal(signedIn, listed.Contains("f"));
    }

    [Fact]
    public async Task A_heartbeat_moves_the_clock_and_renders_no_panel()
    {
        var page = Page("cell");
        await page.Find("#tab-3").ClickAsync();
        int[] Renders() =>
        [
            page.FindComponent<HeadlineTotals>().RenderCount,
            page.FindComponent<MachineTiles>().RenderCount,
            page.FindComponent<GanttChart>().RenderCount,
            page.FindComponent<EventLog>().RenderCount,
            page.FindComponent<JobsGrid>().RenderCount,
        ];
        var before = Renders();

        Viewer.Publish(run with { Time = 11.5 });

        await page.WaitForAssertionAsync(() => Assert.Equal("11.5", page.Find("run-clock").GetAttribute("time")));
        Assert.Equal(before, Renders());
    }

    private IRenderedComponent<ControlRoomPage> Page(string id) => Render<ControlRoomPage>(parameters => parameters.Add(page => page.RunId, id));
}

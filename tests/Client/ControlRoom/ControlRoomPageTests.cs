using PetNMA.Client.ControlRoom;
using PetNMA.Client.Events;
using PetNMA.Client.Figures;
using PetNMA.Client.Gantt;
using PetNMA.Client.Machines;
using PetNMA.Client.Nets;

namespace PetNMA.Client.Tests.ControlRoom;

public sealed class ControlRoomPageTests : DashboardTest
{
    private readonly RunSnapshot run = Samples.Run();

    public ControlRoomPageTests() => Viewer.Publish(run);

    [Fact]
    public void An_operator_gets_the_clock_and_a_button_for_each_machine()
    {
        var page = Page("cell");

        Assert.Equal("Shop cell", Text(page.Find("h1")));
        Assert.Single(page.FindAll(".clock-controls"));
        Assert.Equal(2, page.FindAll("[data-machine] button").Count);
    }

    [Fact]
    public void Without_the_key_it_is_read_only_and_links_to_the_sign_in_and_back()
    {
        Operator.SignedIn = false;
        Navigation.NavigateTo("runs/cell");
        var page = Page("cell");

        Assert.Equal(2, page.FindAll("[data-machine]").Count);
        Assert.Empty(page.FindAll(".clock-controls, [data-machine] button"));
        Assert.Equal("sign-in?returnUrl=%2Fruns%2Fcell", page.Find(".read-only a").GetAttribute("href"));
    }

    [Fact]
    public void An_unknown_run_leads_to_the_list() => Assert.Equal("runs", Page("other").Find(".empty-state a").GetAttribute("href"));

    [Fact]
    public void A_heartbeat_moves_the_clock_and_renders_no_panel()
    {
        var page = Page("cell");
        int[] Renders() =>
        [
            page.FindComponent<HeadlineTotals>().RenderCount,
            page.FindComponent<MachineTiles>().RenderCount,
            page.FindComponent<GanttChart>().RenderCount,
            page.FindComponent<EventLog>().RenderCount,
            page.FindComponent<MarkingTable>().RenderCount,
        ];
        var before = Renders();

        Viewer.Publish(run with { Time = 11.5 });

        page.WaitForAssertion(() => Assert.Equal("11.5", page.Find("run-clock").GetAttribute("time")));
        Assert.Equal(before, Renders());
    }

    private IRenderedComponent<ControlRoomPage> Page(string id) => Render<ControlRoomPage>(parameters => parameters.Add(page => page.RunId, id));
}

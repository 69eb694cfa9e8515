using Microsoft.AspNetCore.Components;
using PetNMA.Client.ControlRoom;
using PetNMA.Client.Gantt;
using PetNMA.Client.Nets;

namespace PetNMA.Client.Tests.Replay;

public sealed class ReplayTests : DashboardTest
{
    private const string OperatorControls = ".clock-controls, .fault-controls, [data-machine] button, [data-key=c], [data-key=e]";

    private readonly RunSnapshot live = Samples.Run();

    public ReplayTests()
    {
        Viewer.Publish(live);
        History.Timeline = new(Lap: 1, First: 0, Last: 10.5, [new(2, 5, "Mill", 1), new(7, 9, "Lathe", 3)]) { LapId = "1-a" };
    }

    [Fact]
    public async Task The_past_stands_still_has_no_operator_controls_and_still_hears_the_server()
    {
        var page = Page();
        Assert.Equal("M2 0v1M7 0v1", page.Find("replay-timeline path").GetAttribute("d"));

        await DragAsync(page, "4.5");
        var beat = page.Find("run-clock").GetAttribute("beat");
        Viewer.Publish(live with { Time = 11.5 });

        await page.WaitForAssertionAsync(() => Assert.Equal("11.5", page.Find("replay-timeline").GetAttribute("last")));
        Assert.NotEqual(beat, page.Find("run-clock").GetAttribute("beat"));
        Assert.Equal(("4.5", "0"), Clock(page));
        Assert.Single(page.FindAll("[data-replay] .replay-banner"));
        Assert.Empty(page.FindAll(OperatorControls));

        await PressAsync(page, "live");

        Assert.Equal(("11.5", "1"), Clock(page));
        Assert.Empty(page.FindAll("[data-replay]"));
        Assert.NotEmpty(page.FindAll(OperatorControls));
    }

    [Fact]
    public async Task A_drag_skips_the_instants_that_it_passed_while_the_server_was_at_work()
    {
        var (page, answer) = (Page(), new TaskCompletionSource());
        History.Delay = answer.Task;

        foreach (var time in new[] { "9", "8", "7", "6" })
        {
            await DragAsync(page, time);
        }

        answer.SetResult();

        await page.WaitForAssertionAsync(() => Assert.Equal(("6", "0"), Clock(page)));
        Assert.Equal([9, 6], History.Asked);
    }

    [Fact]
    public async Task An_answer_that_comes_after_going_live_is_dropped()
    {
        var (page, answer) = (Page(), new TaskCompletionSource());
        History.Delay = answer.Task;
        await DragAsync(page, "3");
        await DragAsync(page, "");

        await page.InvokeAsync(answer.SetResult);

        Assert.Empty(page.FindAll("[data-replay]"));
    }

    [Fact]
    public async Task It_plays_at_the_chosen_speed_pauses_and_goes_live_when_it_catches_up()
    {
        var page = Page();
        await DragAsync(page, "2");
        await page.Find("[data-replay-action=speed]").ChangeAsync(new ChangeEventArgs { Value = "120" });

        await PressAsync(page, "play");
        await PassAsync(page, 1.5);
        await page.WaitForAssertionAsync(() => Assert.Equal(("5", "2"), Clock(page)));

        await PressAsync(page, "play");
        await PassAsync(page, 60);
        Assert.Equal(("5", "0"), Clock(page));

        await PressAsync(page, "play");
        await PassAsync(page, 3);
        await page.WaitForAssertionAsync(() => Assert.Equal(("10.5", "1"), Clock(page)));
    }

    [Fact]
    public async Task A_viewer_walks_from_fault_to_fault_and_is_told_when_there_is_no_more()
    {
        Operator.SignedIn = false;
        var page = Page();

        foreach (var action in new[] { "previous", "previous", "next", "next" })
        {
            await PressAsync(page, action);
        }

        Assert.Equal([7, 2, 7], History.Asked);
        Assert.Equal("There is no later fault.", Text(page.Find(".replay-notice")));
    }

    [Fact]
    public async Task A_link_opens_its_instant_with_the_net_of_that_time()
    {
        // Job B has left the net since.
        Viewer.Net = Samples.Net with { Places = [.. Samples.Net.Places.Where(place => place.Job != "B")] };
        Navigation.NavigateTo("runs/cell?time=3.25");
        var page = Page();
        await page.Find("click-in-sight").ClickAsync();

        Assert.Equal(("3.25", "0"), Clock(page));
        await page.WaitForAssertionAsync(() => Assert.Same(History.Net, page.FindComponent<MatrixView>().Instance.Net));
        await page.WaitForAssertionAsync(() => Assert.Equal("B is done", Text(page.Find("[data-place=completed_B] span"))));

        await PressAsync(page, "live");
        await page.WaitForAssertionAsync(() => Assert.Same(Viewer.Net, page.FindComponent<MatrixView>().Instance.Net));
    }

    [Theory]
    [InlineData("noon", "The time in this link is not a number from 0, such as 12.5.")]
    [InlineData("1", "That instant cannot be shown. It is gone.")]
    public void A_link_that_cannot_be_followed_shows_the_live_run_and_why(string time, string notice)
    {
        History.Refusal = new RefusalException(Refusal.NotFound, "It is gone.");
        Navigation.NavigateTo($"runs/cell?time={time}");
        var page = Page();

        Assert.Equal(notice, Text(page.Find(".replay-notice")));
        Assert.Empty(page.FindAll("[data-replay], replay-timeline[at]"));
    }

    [Fact]
    public async Task A_restart_leaves_the_replay_in_its_own_lap_which_plays_to_its_end()
    {
        var page = Page();
        await DragAsync(page, "4");
        await PassAsync(page, 1);

        (History.Earlier, History.Timeline) = (History.Timeline with { Last = 12 }, new(Lap: 40, First: 0, Last: 0.5, []) { LapId = "40-a" });
        Viewer.Publish(live with { Time = 0.5 });

        await page.WaitForAssertionAsync(() => Assert.Equal("12", page.Find("replay-timeline").GetAttribute("last")));
        Assert.Equal((("4", "0"), "1-a"), (Clock(page), page.Find("replay-timeline").GetAttribute("lap")));
        Assert.EndsWith("before a restart", Text(page.Find("replay-timeline strong")), StringComparison.Ordinal);

        await PressAsync(page, "play");
        await PassAsync(page, 60);
        await page.WaitForAssertionAsync(() => Assert.Equal(("12", "0"), Clock(page)));

        await PressAsync(page, "live");
        Assert.Equal((("0.5", "1"), null), (Clock(page), page.Find("replay-timeline").GetAttribute("lap")));
    }

    [Fact]
    public async Task A_link_to_the_live_page_ends_the_replay()
    {
        var page = Page();
        await DragAsync(page, "4");

        await page.InvokeAsync(() => Navigation.NavigateTo(""));

        Assert.Empty(page.FindAll("[data-replay]"));
    }

    [Fact]
    public void A_link_opens_the_lap_that_it_names()
    {
        (History.Earlier, History.Timeline) = (History.Timeline with { Last = 50 }, new(Lap: 40, First: 0, Last: 10.5, []) { LapId = "40-a" });
        Navigation.NavigateTo("runs/cell?time=30&lap=1-a");

        Assert.Equal((("30", "0"), "1-a"), (Clock(Page()), History.OpenedLap));
    }

    [Fact]
    public void A_link_to_a_lap_that_is_gone_shows_no_other_past()
    {
        Navigation.NavigateTo("runs/cell?time=3&lap=1-b");

        Assert.Equal("That instant cannot be shown. That lap is gone.", Text(Page().Find(".replay-notice")));
        Assert.Empty(History.Asked);
    }

    [Fact]
    public void A_jump_reaches_the_Gantt_even_if_no_bar_changed_so_that_no_ghost_stays() =>
        Assert.True(GanttPatch.Between(live, live, jump: true)?.Jump);

    private static (string?, string?) Clock(IRenderedComponent<ControlRoomPage> page) =>
        (page.Find("run-clock").GetAttribute("time"), page.Find("run-clock").GetAttribute("rate"));

    private static Task DragAsync(IRenderedComponent<ControlRoomPage> page, string time) =>
        page.Find("replay-timeline [type=hidden]").ChangeAsync(new ChangeEventArgs { Value = time });

    private static Task PressAsync(IRenderedComponent<ControlRoomPage> page, string action) => page.Find($"[data-replay-action={action}]").ClickAsync();

    private Task PassAsync(IRenderedComponent<ControlRoomPage> page, double seconds) => page.InvokeAsync(() => Time.Advance(TimeSpan.FromSeconds(seconds)));

    private IRenderedComponent<ControlRoomPage> Page() => Render<ControlRoomPage>(parameters => parameters.Add(page => page.RunId, "cell"));
}

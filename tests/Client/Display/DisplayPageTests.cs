using PetNMA.Client.Gantt;
using PetNMA.Client.Shell;
using PetNMA.Shared;
using PetNMA.Shared.Runs;

namespace PetNMA.Client.Tests.Display;

public sealed class DisplayPageTests : DashboardTest
{
    [Fact]
    public void Tiles_tell_the_job_at_hand_and_the_next_one_and_nothing_can_be_pressed()
    {
        using var german = new CultureScope("de-DE");

        var wall = Show(Samples.Run());

        Assert.Equal(("busy", "Lathe A Done in min Nothing more planned"), Tile(wall, "Lathe"));
        Assert.Equal(("idle", "Mill Idle Starts in min Next A"), Tile(wall, "Mill"));
        Assert.All(wall.FindAll(".wall-tile live-countdown"), countdown => Assert.Equal("12.5", countdown.GetAttribute("until")));
        Assert.Equal("Jobs done 1 of 2", Text(wall.Find("[data-total=jobs]")));
        Assert.Empty(wall.FindAll("a, button:not([hidden]), input, nav"));
    }

    [Theory]
    [InlineData(30.0, "Back in min", "40.5")]
    [InlineData(null, "For min so far", null)]
    public void A_fault_takes_the_banner_and_counts_down_when_its_end_is_known(double? repair, string time, string? until)
    {
        var wall = Show(Samples.Run().WithFault("Mill", repair));

        Assert.Equal(("down", $"Mill Down {time} Next A"), Tile(wall, "Mill"));
        Assert.Equal(("fault", "Mill is down"), Banner(wall));
        Assert.Equal(until, wall.FindAll(".wall-banner live-countdown").SingleOrDefault()?.GetAttribute("until"));
    }

    [Fact]
    public void The_banner_tells_what_became_of_this_fault_and_not_of_an_earlier_one()
    {
        var run = Samples.Run().WithFault("Mill", 30);
        var story = new Reschedule
        {
            Id = 1,
            At = 2,
            Cause = RescheduleCause.Fault,
            Machine = "Mill",
            Outcome = RescheduleOutcome.Searching,
            Before = run.FirstPlan,
            Waiting = new(60.5, 0, 60.5),
        };
        var wall = Show(run with { Reschedules = [story] });
        Assert.Equal("Down since 10.5 min.", Text(wall.Find(".wall-verdict p")));

        Viewer.Publish(run with { Reschedules = [story, story with { Id = 2, At = 10.5 }] });

        wall.WaitForAssertion(() => Assert.Contains("would end at 60.5", Text(wall.Find(".wall-verdict p"))));
    }

    [Fact]
    public void Each_state_of_the_run_has_its_verdict()
    {
        var run = Samples.Run();
        (RunSnapshot Run, string Kind, string Headline)[] states =
        [
            (run.Paused(), "paused", "Paused"),
            (run with { Jobs = [run.Jobs[0] with { Due = 30 }, run.Jobs[1]] }, "late", "All machines are up"),
            (run.WithFault("Mill", 5).Paused(), "fault", "Paused · Mill is down"),
            (run.WithFault("Mill", 5).WithFault("Lathe", 5), "fault", "2 machines are down"),
            (run.Finished(), "finished", "All work is done"),

            // A restart under the same id.
            (run with { Time = 0 }, "well", "All is well"),
        ];
        var wall = Show(run);

        foreach (var state in states)
        {
            Viewer.Publish(state.Run);
            wall.WaitForAssertion(() => Assert.Equal((state.Kind, state.Headline), Banner(wall)));
        }
    }

    [Fact]
    public void A_large_shop_turns_its_pages_and_announces_a_fault_on_any_of_them()
    {
        var run = Samples.Run() with { Machines = [.. Enumerable.Range(1, 60).Select(number => new MachineStatus { Id = $"M{number}", State = MachineState.Idle })] };
        run = run.WithFault("M60", 5) with { Plan = run.Plan with { Operations = [] } };

        // The fake clock starts at a whole multiple of 50 s, so on the first of five pages.
        var wall = Show(run);
        Assert.Equal(Enumerable.Range(1, 12).Select(number => $"M{number}"), Shown(wall));
        Assert.Equal(("fault", "M60 is down"), Banner(wall));
        Assert.Equal([false, false, false, false, true], wall.FindAll(".wall-dots i").Select(dot => dot.HasAttribute("data-down")));

        Time.Advance(TimeSpan.FromSeconds(10));
        Viewer.Publish(run with { Time = 11 });

        wall.WaitForAssertion(() => Assert.Equal("Page 2 of 5", Text(wall.Find("[data-page]"))));
        Assert.Equal(Enumerable.Range(13, 12).Select(number => $"M{number}"), Shown(wall));
        Assert.Equal(Shown(wall), wall.FindComponent<GanttChart>().Instance.MachineIds);
    }

    [Fact]
    public void The_address_picks_stations_panels_and_theme()
    {
        var wall = Show(Samples.Run().WithFault("Mill", 5), "?stations=turning&panels=machines&theme=Dark");

        Assert.Equal(["Lathe"], Shown(wall));
        Assert.Equal("Turning · 1 machine", Text(wall.Find(".wall-scope")));
        Assert.Equal(("well", "All is well"), Banner(wall));
        Assert.Equal("dark", wall.Find(".wall").GetAttribute("data-theme"));
        Assert.Empty(wall.FindAll("gantt-chart, .wall-figures, .wall-mistakes"));
    }

    [Theory]
    [InlineData("stations=Paint", "No station “Paint” in this shop.")]
    [InlineData("stations=Turning,Mill,%3Cimg%3E", "No station “<img>” in this shop.")]
    [InlineData("panels=map", "No panel “map”: use machines, gantt, figures or net.")]
    [InlineData("theme=pink", "No theme “pink”: use light or dark.")]
    [InlineData("pageSeconds=0", "pageSeconds is “0”: use a whole number from 2 to 600.")]
    [InlineData("panel=gantt", "No option “panel”: use stations, panels, theme or pageSeconds.")]
    public void A_wrong_value_is_said_and_the_rest_still_shows(string query, string mistake)
    {
        var wall = Show(Samples.Run(), $"?{query}");

        Assert.Equal($"Check the address. {mistake}", Text(wall.Find(".wall-mistakes")));
        Assert.Equal(["Lathe", "Mill"], Shown(wall));
        Assert.Equal(2, wall.FindAll("gantt-chart, .wall-figures").Count);
    }

    [Fact]
    public void A_missing_run_says_so_without_a_link_and_silence_would_still_be_noticed()
    {
        var wall = Open("runs/nobody/display");

        Assert.Equal("No such run", Text(wall.Find(".empty-state strong")));
        Assert.Empty(wall.FindAll("a"));
        Assert.Single(wall.FindAll("run-clock"));
    }

    [Fact]
    public void One_address_waits_for_a_run_and_then_follows_the_newest()
    {
        Viewer.Refusal = new RefusalException(Refusal.NotFound, "The store is away.");
        var wall = Open("display");
        Assert.Equal("The runs cannot be listed now The store is away.", Text(wall.Find(".empty-state")));
        var beat = wall.Find("run-clock").GetAttribute("beat");

        Viewer.Refusal = null;
        AfterAWhile(wall, "Waiting for a run");
        Assert.NotEqual(beat, wall.Find("run-clock").GetAttribute("beat"));

        Viewer.Publish(Samples.Run("old"));
        AfterAWhile(wall, "Shop old");
        Viewer.Publish(Samples.Run("new"));
        AfterAWhile(wall, "Shop new");
        WaitUntil(() => Viewer.Watched is ["new"]);

        Viewer.Delete("new");
        AfterAWhile(wall, "Shop old");
        Viewer.Delete("old");
        AfterAWhile(wall, "Waiting for a run");
    }

    [Fact]
    public void The_chosen_run_stays_when_a_newer_one_is_made()
    {
        Viewer.Publish(Samples.Run("old") with { Settings = new() { Title = "Early shift" } });
        Viewer.Publish(Samples.Run("new"));
        var wall = Open("display");

        Viewer.OnDisplay = "old";
        Viewer.Publish(Samples.Run("newer"));
        AfterAWhile(wall, "Early shift");
        Viewer.Delete("old");
        AfterAWhile(wall, "Shop newer");
    }

    [Fact]
    public void A_race_leaves_a_station_its_own_machines()
    {
        RaceLane[] race = [new("race", "spt"), new("race-2", "edd")];
        Array.ForEach(race, lane => Viewer.Publish(Samples.Run(lane.Id) with { Race = race, Settings = new() { Algorithm = lane.Algorithm } }));

        var wall = Open("display?stations=Turning");

        wall.WaitForAssertion(() => Assert.Equal(["[\"Lathe\"]", "[\"Lathe\"]"], wall.FindAll("gantt-chart").Select(chart => chart.GetAttribute("machines"))));
    }

    [Fact]
    public void A_fault_with_no_known_end_counts_up_and_its_end_is_called_a_guess()
    {
        var wall = Show(Samples.Run().WithFault("Mill", null).WithEstimate("Mill", 30));

        Assert.Equal("Down for min A guess: back at 30 min", Text(wall.Find(".wall-back")));
        Assert.Equal(["10.5", "10.5"], wall.FindAll("live-elapsed").Select(elapsed => elapsed.GetAttribute("since")));
        Assert.Empty(wall.FindAll(".wall-banner live-countdown, [data-state=down] live-countdown"));
    }

    [Fact]
    public void A_change_of_shift_does_not_restart_the_count_of_a_fault()
    {
        var wall = Show(Samples.Run().WithFault("Mill", null).WithMachine("Mill", mill => mill with { Since = 10, DownSince = 4 }));

        Assert.Equal(["4", "4"], wall.FindAll("live-elapsed").Select(elapsed => elapsed.GetAttribute("since")));
    }

    [Fact]
    public void The_net_is_a_panel_without_controls()
    {
        Viewer.Net = Nets.SampleNets.Small;
        var wall = Show(Samples.Run(), "?panels=net,figures");

        wall.WaitForElement(".wall-net petri-net[inert]");
        Assert.Single(wall.FindAll(".wall-head .wall-figures"));
        Assert.Empty(wall.FindAll("a, button, input, select, table, gantt-chart, .wall-tile, .wall-mistakes"));
    }

    [Theory]
    [InlineData("display")]
    [InlineData("runs/cell/display")]
    public void A_key_that_is_no_longer_in_force_is_named_as_the_cause(string address)
    {
        Viewer.Refusal = new RefusalException(Refusal.NotSignedIn, "Open a link with a new one.");

        Assert.Equal("No valid key Open a link with a new one.", Text(Open(address).Find(".empty-state")));
    }

    [Theory]
    [InlineData("WO-2026-004821", "004821")]
    [InlineData("WO-2026-004821-10", "004821-10")]
    [InlineData("4500012345678", "345678")]
    [InlineData("J12", null)]
    [InlineData("Bracket", null)]
    public void An_order_keeps_its_number_where_room_is_short(string job, string? kept)
    {
        var label = Render<JobLabel>(parameters => parameters.Add(one => one.Text, job));

        Assert.Equal((job, kept), (label.Find("b").TextContent, label.FindAll("span:last-child").SingleOrDefault()?.TextContent));
    }

    private static (string?, string) Tile(IRenderedComponent<Routes> wall, string machine)
    {
        var tile = wall.Find($"[data-machine={machine}]");
        return (tile.GetAttribute("data-state"), string.Join(' ', tile.Children.Select(Text).Where(text => text.Length > 0)));
    }

    private static (string?, string) Banner(IRenderedComponent<Routes> wall) =>
        (wall.Find(".wall-banner").GetAttribute("data-verdict"), Text(wall.Find(".wall-verdict strong")));

    private static string[] Shown(IRenderedComponent<Routes> wall) => [.. wall.FindAll(".wall-tile").Select(tile => tile.GetAttribute("data-machine")!)];

    private void AfterAWhile(IRenderedComponent<Routes> wall, string title)
    {
        Time.Advance(TimeSpan.FromSeconds(2));
        wall.WaitForAssertion(() => Assert.Equal(title, Text(wall.Find("h1, .empty-state strong"))));
    }

    private IRenderedComponent<Routes> Show(RunSnapshot run, string query = "")
    {
        Viewer.Publish(run);
        return Open($"runs/{run.Id}/display{query}");
    }

    private IRenderedComponent<Routes> Open(string address)
    {
        Navigation.NavigateTo(address);
        return Render<Routes>();
    }
}

using System.Text.Json;
using PetNMA.Client.Display;
using PetNMA.Client.Races;
using PetNMA.Client.Shell;
using PetNMA.Shared.Plans;

namespace PetNMA.Client.Tests.Races;

public sealed class RacePageTests : DashboardTest
{
    private static readonly RaceLane[] All = [new("r", "right-shift"), new("r-2", "memetic"), new("r-3", "spt")];

    [Theory]
    [InlineData(false, "Memetic leads by 10 min", "10 min behind, Leads", 50, 40)]
    [InlineData(true, "Right shift wins by 0.001 min", "Wins, 0.001 min behind", 40, 40.001)]
    [InlineData(false, "Level", "Level, Level", 40, 40)]
    [InlineData(true, "A tie", "Tie, Tie", 40, 40)]
    [InlineData(true, "Right shift and SPT tie for first, 5 min ahead", "Joint first, 5 min behind, Joint first", 40, 45, 40.0)]
    [InlineData(true, "SPT wins by 2 min", "9 min behind, 2 min behind, Wins", 49, 42, 40.0)]
    public void The_score_says_what_happened_whoever_wins(bool isOver, string headline, string places, double first, double second, double? third = null)
    {
        var lanes = third is null ? Lanes(first, second) : Lanes(first, second, third.Value);
        var standings = new Standings(isOver ? lanes.ConvertAll(Samples.Finished) : lanes);

        Assert.Equal((headline, places), (standings.Headline, string.Join(", ", lanes.Select((_, lane) => standings.PlaceOf(lane)))));
    }

    [Fact]
    public void The_score_goes_by_the_objective_and_in_an_endless_race_counts_the_jobs_that_have_left()
    {
        var lanes = Lanes(40, 50).ConvertAll(lane => lane with { Settings = lane.Settings with { Objective = ObjectiveKind.Twt } });
        lanes[0] = lanes[0] with { Plan = lanes[0].Plan with { TotalWeightedTardiness = 7 } };
        Assert.Equal("Memetic leads by 7", new Standings(lanes).Headline);

        Assert.Equal("Right shift leads by 3", new Standings([lanes[0] with { Orders = new() }, lanes[1] with { Orders = new() { WeightedTardiness = 10 } }]).Headline);
    }

    [Fact]
    public void Each_lane_gives_its_switches_and_moves_unless_they_were_never_counted()
    {
        var lanes = Lanes(40, 50, 60);
        RunSnapshot[] counted = [lanes[0] with { Changes = new(1, 0) }, lanes[1] with { Changes = new(12, 1) }, lanes[2] with { Changes = null }];

        var board = Render<RaceBoard>(parameters => parameters.Add(each => each.Lanes, counted));

        Assert.Equal(["1 switch, 0 moves", "12 switches, 1 move"], board.FindAll(".lane-changes").Select(Text));
    }

    [Fact]
    public void A_lane_that_is_still_searching_is_not_scored_for_a_second()
    {
        var lanes = Lanes(40, 40);
        var board = Render<RaceBoard>(parameters => parameters.Add(each => each.Lanes, lanes));
        var story = new Reschedule { Id = 1, At = 10, Cause = RescheduleCause.Fault, Outcome = RescheduleOutcome.Searching, Before = lanes[1].FirstPlan, Waiting = new(60, 0, 60) };
        RunSnapshot[] searching = [lanes[0], Lanes(40, 60)[1] with { Reschedules = [story] }];

        board.Render(parameters => parameters.Add(each => each.Lanes, searching));
        Assert.Equal("Level", Text(board.Find("h2")));

        Time.Advance(TimeSpan.FromSeconds(1));
        board.Render(parameters => parameters.Add(each => each.Lanes, searching));
        Assert.Equal("Right shift leads by 20 min", Text(board.Find("h2")));
    }

    [Fact]
    public async Task The_clock_and_the_commands_follow_the_lane_that_is_still_at_work()
    {
        var lanes = Lanes(40, 50);
        lanes.ForEach(Viewer.Publish);
        var page = Render<RacePage>(parameters => parameters.Add(each => each.RaceId, "r"));

        Viewer.Publish(lanes[0].Finished() with { Time = 40 });
        Viewer.Publish(lanes[1] with { Time = 45 });
        await page.WaitForAssertionAsync(() => Assert.Equal("45", Assert.Single(page.FindAll("run-clock")).GetAttribute("time")));
        await page.InvokeAsync(() => page.Find("[aria-label='Break Mill']").Click());

        Assert.Equal(("r-2", new FaultRequest("Mill")), Assert.Single(Operator.Changes));
        Assert.Single(page.FindAll("gantt-chart").Select(chart => chart.GetAttribute("span")).Distinct());
    }

    [Theory]
    [InlineData("", ".race")]
    [InlineData("runs", ".run-card")]
    [InlineData("display", ".race-wall")]
    [InlineData("races/r/display", ".race-wall")]
    [InlineData("runs/r-2/display", ".wall-run")]
    [InlineData("runs/r-2", ".run-title a[href='races/r']")]
    public void A_race_is_one_thing_on_every_page_unless_a_lane_is_asked_for(string address, string shown)
    {
        Lanes(40, 50).ForEach(Viewer.Publish);
        Navigation.NavigateTo(address);

        Assert.Single(Render<Routes>().FindAll(shown));
    }

    [Fact]
    public void A_watcher_sees_the_race_and_can_neither_start_nor_steer_one()
    {
        Operator.SignedIn = false;
        Lanes(40, 50).ForEach(Viewer.Publish);

        var page = Render<Routes>();

        Assert.Equal(2, page.FindAll(".race-lane").Count);
        Assert.Empty(page.FindAll(".race-start, .race-machines, .clock-controls, .pop-menu"));
    }

    [Theory]
    [InlineData(600.0, false, "With the same failures", "With new failures")]
    [InlineData(null, true, "With the same orders", "With new orders")]
    [InlineData(null, false, "With the same seed", "With a new seed")]
    public void Racing_again_offers_only_what_is_drawn(double? mtbf, bool endless, string same, string other)
    {
        var lane = Lanes(40, 50)[0] with { Failures = new() { Mtbf = mtbf, G1 = 1 }, Settings = new() { Arrivals = endless ? new(30) : null } };

        var menu = Render<RaceAgainMenu>(parameters => parameters.Add(each => each.Run, lane));

        Assert.Equal([same, other], menu.FindAll("[role=menuitem]").Select(Text));
    }

    [Theory]
    [InlineData(ObjectiveKind.Makespan, "ends at 40 min", "ends at 50 min")]
    [InlineData(ObjectiveKind.Twt, "weighted tardiness 140", "weighted tardiness 150")]
    [InlineData(ObjectiveKind.Weighted, "score of end and tardiness 140", "score of end and tardiness 150")]
    public void A_card_gives_the_figure_that_the_race_goes_by(ObjectiveKind objective, string first, string second)
    {
        Lanes(40, 50).ForEach(lane => Viewer.Publish(
            lane with { Settings = lane.Settings with { Objective = objective }, Plan = lane.Plan with { Objective = 100 + lane.Plan.Makespan } }));
        Navigation.NavigateTo("runs");

        Assert.Equal([first, second], Render<Routes>().FindAll(".run-card-figures span").Select(Text));
    }

    [Fact]
    public void The_arrows_turn_all_lanes_of_a_large_shop_to_the_same_machines()
    {
        var board = Render<RaceBoard>(parameters => parameters.Add(each => each.Lanes, LargeLanes()));
        Assert.Equal("M1 to M15", Shown(board));

        board.Find("[aria-label='Previous machines']").Click();
        Assert.Equal("M16 to M30", Shown(board));

        board.Find("[aria-label='Next machines']").Click();
        Assert.Equal("M1 to M15", Shown(board));
    }

    [Fact]
    public void A_wall_turns_its_pages_by_the_time_and_keeps_to_its_stations()
    {
        var board = Render<RaceBoard>(parameters => parameters.Add(each => each.Lanes, LargeLanes()).Add(each => each.Wall, DisplayOptions.Parse("?pageSeconds=5")));
        Assert.Equal("M1 to M15", Shown(board));
        Assert.Empty(board.FindAll("button, a"));

        Time.Advance(TimeSpan.FromSeconds(5));
        board.Render();
        Assert.Equal("M16 to M30", Shown(board));

        board.Render(parameters => parameters.Add(each => each.Wall, DisplayOptions.Parse("?stations=M2,M3,Paint")));
        Assert.Equal("M2 to M3", Shown(board));
        Assert.Contains("No station “Paint”", Text(board.Find(".wall-mistakes")));
    }

    private static string Shown(IRenderedComponent<RaceBoard> board)
    {
        var ids = JsonSerializer.Deserialize<string[]>(Assert.Single(board.FindAll("gantt-chart").Select(chart => chart.GetAttribute("machines")!).Distinct()))!;
        return $"{ids[0]} to {ids[^1]}";
    }

    private static List<RunSnapshot> LargeLanes() => Lanes(40, 50).ConvertAll(lane => lane with
    {
        Machines = [.. Enumerable.Range(1, 30).Select(number => lane.Machines[1] with { Id = $"M{number}" })],
        Plan = lane.Plan with { Operations = [] },
    });

    private static List<RunSnapshot> Lanes(params double[] ends) =>
    [
        .. ends.Zip(All, (end, lane) => Samples.Run(lane.Id) with
        {
            Race = All[..ends.Length],
            Settings = new() { Algorithm = lane.Algorithm },
            Plan = Samples.Run().Plan with { Makespan = end, Objective = end },
        }),
    ];
}

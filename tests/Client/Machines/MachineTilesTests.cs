using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Web;
using PetNMA.Client.Machines;
using Radzen.Blazor;

namespace PetNMA.Client.Tests.Machines;

public sealed class MachineTilesTests : DashboardTest
{
    [Fact]
    public void A_busy_tile_shows_its_job_and_the_span_of_its_progress()
    {
        using var turkish = new CultureScope("tr-TR");
        var tiles = Tiles(Samples.Run());

        Assert.Equal(["busy", "idle"], tiles.FindAll("[data-machine]").Select(tile => tile.GetAttribute("data-state")));
        Assert.Equal("A step 1", Text(tiles.Find("[data-machine=Lathe] .machine-work")));
        Assert.Equal("12.5", tiles.Find("[data-machine=Lathe] live-progress").GetAttribute("until"));
        Assert.Equal("since 8", Text(tiles.Find("[data-machine=Mill] .machine-time")));
    }

    [Fact]
    public void A_down_tile_counts_down_to_the_end_of_its_repair() =>
        // The fault is at 10.5.
        Assert.Equal("41.5", Tiles(Samples.Run().WithFault("Mill", 31)).Find("[data-state=down] live-countdown").GetAttribute("until"));

    [Fact]
    public void A_repair_of_unknown_length_has_no_countdown() =>
        Assert.Equal("End unknown", Text(Tiles(Samples.Run().WithFault("Mill", null)).Find("[data-state=down] .machine-time")));

    [Fact]
    public async Task One_click_breaks_a_machine_that_is_up_and_repairs_one_that_is_down()
    {
        var tiles = Tiles(Samples.Run().WithFault("Mill", 31));

        await tiles.Find("[aria-label='Break Lathe']").ClickAsync();
        await tiles.Find("[aria-label='Repair Mill']").ClickAsync();

        Assert.Equal([("cell", new FaultRequest("Lathe")), ("cell", new RepairRequest("Mill"))], Operator.Changes);
    }

    [Fact]
    public async Task A_double_click_does_not_repair_what_it_has_just_broken()
    {
        var tiles = Tiles(Samples.Run());

        await tiles.Find("[data-machine=Mill] button").ClickAsync(new MouseEventArgs { Detail = 1 });
        tiles.Render(parameters => parameters.Add(component => component.Run, Samples.Run().WithFault("Mill", 31)));
        await tiles.Find("[data-machine=Mill] button").ClickAsync(new MouseEventArgs { Detail = 2 });

        Assert.Equal([("cell", new FaultRequest("Mill"))], Operator.Changes);
    }

    [Fact]
    public async Task A_refusal_shows_its_message_and_markup_in_a_name_stays_text()
    {
        var notices = Render<RadzenNotification>();
        Operator.Refusal = new RefusalException(Refusal.Conflict, $"Not {Samples.Markup} now.");
        var tiles = Tiles(Samples.Run() with { Machines = [new() { Id = Samples.Markup, State = MachineState.Idle }] });

        await tiles.Find("button").ClickAsync();

        await notices.WaitForAssertionAsync(() => Assert.Contains($"Not {Samples.Markup} now.", Text(notices.Find(".rz-notification-item"))));
        Assert.Contains($"{Samples.Markup} was not broken", Text(notices.Find(".rz-notification-item")));
        Assert.Empty(notices.FindAll("img").Concat(tiles.FindAll("img")));
    }

    [Fact]
    public void A_finished_run_has_no_buttons() => Assert.Empty(Tiles(Samples.Run().Finished()).FindAll("button"));

    [Fact]
    public void Only_the_tile_that_changed_is_rendered_again()
    {
        var run = Samples.Run();
        var tiles = Tiles(run);
        var (lathe, mill) = (tiles.FindComponents<MachineTile>()[0], tiles.FindComponents<MachineTile>()[1]);
        var (latheRenders, millRenders) = (lathe.RenderCount, mill.RenderCount);

        tiles.Render(parameters => parameters.Add(component => component.Run, run.WithFault("Mill", 31)));

        Assert.Equal(latheRenders, lathe.RenderCount);
        Assert.True(mill.RenderCount > millRenders);
    }

    [Theory]
    [InlineData(ObjectiveKind.Makespan, 40, 5, "End +7.5 min")]
    [InlineData(ObjectiveKind.Twt, 40, 5, "Tardiness +5")]
    [InlineData(ObjectiveKind.Makespan, 32.5, 5, "Tardiness +5")]
    [InlineData(ObjectiveKind.Makespan, 30, 0, "No delay")]
    public void A_down_tile_says_what_its_fault_cost(ObjectiveKind objective, double end, double tardiness, string cost)
    {
        // Before the fault the plan ended at 32.5, with nothing late.
        var run = Samples.Run().WithFault("Mill", 31) with { Settings = new() { Objective = objective } };
        var story = new Reschedule
        {
            Id = 1,
            At = run.Time,
            Cause = RescheduleCause.Fault,
            Machine = "Mill",
            Outcome = RescheduleOutcome.Adopted,
            Before = run.FirstPlan,
            Waiting = new(61.5, 21.5, 61.5),
            After = new(end, tardiness, end),
        };

        Assert.Equal(cost, Text(Tiles(run with { Reschedules = [story] }).Find("[data-state=down] .machine-work")));
    }

    [Fact]
    public async Task A_huge_shop_shows_sixty_tiles_or_those_sought_and_always_those_that_are_down()
    {
        var run = Samples.Run() with
        {
            Machines = [.. Enumerable.Range(1, 200).Select(number => new MachineStatus { Id = $"M{number}", State = MachineState.Idle })],
        };
        var tiles = Tiles(run.WithFault("M150", 31));
        Assert.Equal(61, tiles.FindAll("[data-machine]").Count);

        await tiles.Find("input").InputAsync(new ChangeEventArgs { Value = "m199" });

        Assert.Equal(["M199", "M150"], tiles.FindAll("h2").Select(Text));
    }

    private IRenderedComponent<MachineTiles> Tiles(RunSnapshot run) =>
        Render<MachineTiles>(parameters => parameters.Add(tiles => tiles.Run, run).Add(tiles => tiles.CanOperate, true));
}

using PetNMA.Client.Display;
using PetNMA.Client.Figures;
using PetNMA.Client.Machines;

namespace PetNMA.Client.Tests.Machines;

public sealed class MachineStatesTests : DashboardTest
{
    [Fact]
    public void In_a_break_progress_stands_and_the_tile_says_when_work_goes_on()
    {
        var tiles = Tiles(Samples.Run().Dated().InABreak());

        Assert.Equal("A paused", Text(tiles.Find("[data-state=off] .machine-work")));
        Assert.Equal("until 22:40", Text(tiles.Find("[data-state=off] .machine-time")));
        Assert.Equal(("0", "12.5", "10"), Progress(tiles, "Lathe"));
    }

    [Fact]
    public void After_a_break_progress_goes_on_where_it_stood() =>
        // At 40, 10 of its 12.5 min are done: as if it had begun at 30.
        Assert.Equal(
            ("30", "42.5", null),
            Progress(Tiles(Samples.Run().InABreak().WithMachine("Lathe", lathe => lathe with { State = MachineState.Busy, Since = 40, Until = 42.5 })), "Lathe"));

    [Fact]
    public void A_setup_names_its_family_and_leaves_a_break_out_of_its_progress()
    {
        var run = Samples.Run().WithMachine("Mill", mill => mill with { State = MachineState.Setup, Family = "Steel", Until = 44 });
        var tiles = Tiles(run with { Activities = [new(1, ActivityKind.Setup, "Mill", "A", 1, 8, 44)], Calendars = [new("Mill", [new(12, 42)])] });

        Assert.Equal("Setup for Steel", Text(tiles.Find("[data-state=setup] .machine-work")));
        Assert.Equal("ends 44", Text(tiles.Find("[data-state=setup] .machine-time")));
        Assert.Equal(("8", "14", null), Progress(tiles, "Mill"));
    }

    [Fact]
    public void An_estimate_is_marked_and_fills_no_bar()
    {
        var run = Samples.Run().WithFault("Mill", null).WithEstimate("Mill", 30);

        Assert.StartsWith("est.", Text(Tiles(run).Find("[data-state=down] .machine-time")));
        Assert.Empty(Tiles(run).FindAll("[data-state=down] live-progress"));
        Assert.Equal("For min so far", Text(Render<WallTiles>(wall => wall.Add(tiles => tiles.Run, run).Add(tiles => tiles.Machines, run.Machines)).Find("[data-state=down] .wall-time")));
    }

    [Fact]
    public void A_shop_that_is_off_is_no_alarm_on_the_wall()
    {
        var run = Samples.Run().Dated().InABreak();

        Assert.Equal("0 working, 1 idle, 1 off", Verdict.Of(run, run.Machines).Detail);
        Assert.Equal("No work until 22:40", Verdict.Of(run, [run.Machines[0]]).Headline);
    }

    [Fact]
    public void Utilisation_leaves_out_the_time_off() =>
        // It worked for all of the 10 min before its break.
        Assert.Equal(1, MachineFigures.Of(Samples.Run().InABreak().Machines[0], 35).Utilisation);

    private static (string?, string?, string?) Progress(IRenderedComponent<MachineTiles> tiles, string machine)
    {
        var bar = tiles.Find($"[data-machine={machine}] live-progress");
        return (bar.GetAttribute("since"), bar.GetAttribute("until"), bar.GetAttribute("stands-at"));
    }

    private IRenderedComponent<MachineTiles> Tiles(RunSnapshot run) => Render<MachineTiles>(parameters => parameters.Add(tiles => tiles.Run, run));
}

using PetNMA.Client.Display;
using PetNMA.Client.Forecasts;
using PetNMA.Client.Gantt;
using PetNMA.Client.Machines;
using PetNMA.Client.Shell;
using PetNMA.Client.Workers;
using PetNMA.Shared.Forecasts;

namespace PetNMA.Client.Tests.Workers;

public sealed class StaffedShopTests : DashboardTest
{
    private readonly RunSnapshot run = Samples.Run().Staffed();

    [Fact]
    public void A_tile_tells_step_pieces_and_worker_and_a_plain_shop_gets_nothing_new()
    {
        var tiles = Tiles(run);

        Assert.Equal("A step 10 Turn", Text(tiles.Find("[data-machine=Lathe] .machine-work")));
        Assert.Equal("20 × PN-7 Ann", Text(tiles.Find("[data-machine=Lathe] .machine-detail")));
        Assert.Empty(Tiles(Samples.Run()).FindAll(".machine-detail"));
        Assert.Empty(Strip(Samples.Run()).Markup.Trim());
    }

    [Fact]
    public void An_ovens_tile_counts_and_names_its_load()
    {
        var tiles = Tiles(run.WithMachine("Lathe", oven => oven with { Batch = 10, Worker = null, Load = [new("A", 0), new("B", 0)] }));

        Assert.Equal(["2 orders", "A, B"], tiles.FindAll("[data-machine=Lathe] :is(.machine-work, .machine-detail)").Select(Text));
    }

    [Fact]
    public void The_wall_tells_waiting_for_an_operator_from_idle_and_says_what_is_stuck()
    {
        var sick = run.WithBenSick();
        var (stuck, covered) = (Verdict.Of(sick, sick.Machines), Verdict.Of(sick with { Stuck = [] }, sick.Machines));

        Assert.Equal(["Idle", "Waiting for an operator"], new[] { run, sick }.Select(shown => Text(Wall(shown).Find("[data-machine=Mill] .wall-work"))));
        Assert.Equal("A · 20 × PN-7 · step 20", Text(Wall(sick).Find("[data-machine=Mill] .wall-detail")));
        Assert.Equal(("Work is stuck", "A, step 20 is stuck: only Ben can do it, and is absent."), (stuck.Headline, stuck.Detail));
        Assert.Equal("1 working, 1 waiting for an operator, 0 idle · Ben absent", covered.Detail);
    }

    [Fact]
    public async Task One_click_reports_a_worker_sick_and_one_reports_them_back()
    {
        await Strip(run).Find("[aria-label='Ben is sick']").ClickAsync(new());
        await Strip(run).Find("[aria-label='Ben is sick']").ClickAsync(new() { Detail = 2 });
        await Strip(run.WithBenSick()).Find("[aria-label='Ben is back']").ClickAsync(new());

        Assert.Equal([new Intervention.AddAbsence("Ben"), new Intervention.EndAbsence("Ben")], Operator.Changes.Select(change => change.Request));
        Assert.Equal(["Ann Lathe", "Ben absent"], Strip(run.WithBenSick()).FindAll("li").Select(Text));
        Assert.Empty(Strip(run, canOperate: false).FindAll("button"));
    }

    [Fact]
    public void A_workers_row_gets_each_turn_with_its_setup_apart_and_each_absence()
    {
        var turns = GanttPatch.Between(null, run)!.Bars.Where(bar => bar.Detail?.Worker is not null);
        var sick = GanttPatch.Between(run, run.WithBenSick())!;

        Assert.Equal(
            [("Ann", "running", 0, 12.5), ("Ben", "planned", 12.5, 20), ("Ann", "planned", 20, 32.5), ("Ben", "setup", 11.0, (double?)12.5)],
            turns.Select(bar => (bar.Detail!.Worker!, bar.Kind, bar.Start, bar.End)));
        Assert.Equal([("absent", 10.0, true)], sick.Bars.Select(bar => (bar.Kind, bar.Start, bar.Detail!.Estimated)));
        Assert.Equal("Ben", Assert.Single(sick.WorkerBreaks!).Worker);
        Assert.Null(GanttPatch.Between(run, run with { Jobs = Samples.Run().Staffed().Jobs }));
    }

    [Fact]
    public void A_setup_under_way_names_its_order_and_pauses_between_its_workers()
    {
        var settingUp = run.WithMachine("Mill", mill => mill with { State = MachineState.Setup, Until = 30 }) with
        {
            Activities = [new(1, ActivityKind.Setup, "Mill", "A", 1, 8, 30) { Crew = [new("Ben", 8, 11), new("Ann", 25, 30)] }],
        };
        var bars = GanttPatch.Between(run, settingUp)!.Bars;

        Assert.Equal("A setup", Text(Tiles(settingUp).Find("[data-machine=Mill] .machine-work")));
        Assert.Equal([new(8, 11), new(25, 30)], bars[0].Detail!.Pieces!);
        Assert.Equal([null, "Ben", "Ann"], bars.Select(bar => bar.Detail!.Worker));
    }

    [Fact]
    public void A_fault_on_a_load_keeps_a_lost_bar_for_each_order()
    {
        var failed = run.WithMachine("Lathe", oven => oven with { Batch = 10 }) with
        {
            Interrupted = [new(1, "A", 0, "Lathe", 0, 5), new(1, "B", 0, "Lathe", 0, 5)],
        };

        Assert.Equal(2, GanttPatch.Between(null, failed)!.Bars.Where(bar => bar.Kind == "lost").DistinctBy(bar => bar.Key).Count());
    }

    [Theory]
    [InlineData(LinkKind.NoWorker, "no one to run it: Mill")]
    [InlineData(LinkKind.Tool, "waiting for a tool or fixture: Jig")]
    [InlineData(LinkKind.Component, "making its components: B, on Mill")]
    [InlineData(LinkKind.NextLoad, "waiting for the next load of Mill")]
    public void A_chain_words_what_a_real_shop_waits_for(LinkKind kind, string line)
    {
        var chain = new JobChain { Sequence = 1, Job = "A", Done = false, End = 5, Links = [new(kind, "Mill", "B", 0, 0, 5) { Tool = "Jig" }], Shares = [] };

        Assert.Equal(line, new ChainWords(chain, Instants.Of(run)).Line(kind));
    }

    private IRenderedComponent<MachineTiles> Tiles(RunSnapshot shown) => Render<MachineTiles>(parameters => parameters.Add(tiles => tiles.Run, shown));

    private IRenderedComponent<WallTiles> Wall(RunSnapshot shown) =>
        Render<WallTiles>(parameters => parameters.Add(tiles => tiles.Run, shown).Add(tiles => tiles.Machines, shown.Machines));

    private IRenderedComponent<WorkerStrip> Strip(RunSnapshot shown, bool canOperate = true) =>
        Render<WorkerStrip>(parameters => parameters.Add(strip => strip.Run, shown).Add(strip => strip.CanOperate, canOperate));
}

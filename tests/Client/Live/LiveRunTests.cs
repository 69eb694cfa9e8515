using Microsoft.AspNetCore.Components;
using PetNMA.Client.Live;

namespace PetNMA.Client.Tests.Live;

public sealed class LiveRunTests : DashboardTest
{
    [Fact]
    public void Each_snapshot_reaches_the_content()
    {
        Viewer.Publish(Samples.Run());
        var live = Watch("cell");
        Assert.Equal("Shop cell", Text(live.Find("h1")));

        Viewer.Publish(Samples.Run() with { Name = "Renamed" });

        live.WaitForAssertion(() => Assert.Equal("Renamed", Text(live.Find("h1"))));
    }

    [Fact]
    public void The_browser_clock_gets_points_under_a_culture_of_commas()
    {
        using var german = new CultureScope("de-DE");
        Viewer.Publish(Samples.Run() with { Clock = new(Speed: 30) });

        var clock = Watch("cell").Find("run-clock");

        // At speed 30, half a minute passes each second.
        Assert.Equal(("10.5", "0.5"), (clock.GetAttribute("time"), clock.GetAttribute("rate")));
    }

    [Fact]
    public async Task The_browser_hears_from_a_paused_run()
    {
        var paused = Samples.Run().Paused();
        Viewer.Publish(paused);
        var live = Watch("cell");
        Viewer.Publish(paused with { Name = "Settled" });
        await live.WaitForStateAsync(() => Text(live.Find("h1")) == "Settled");
        var beat = live.Find("run-clock").GetAttribute("beat");

        Viewer.Publish(paused with { Name = "Settled" });

        await live.WaitForAssertionAsync(() => Assert.NotEqual(beat, live.Find("run-clock").GetAttribute("beat")));
    }

    [Theory]
    [InlineData("s", ClockMode.Real, RunState.Running, 7200)]
    [InlineData("min", ClockMode.Real, RunState.Running, 120)]
    [InlineData("h", ClockMode.Real, RunState.Running, 2)]
    [InlineData("min", ClockMode.Virtual, RunState.Running, 0)]
    [InlineData("min", ClockMode.Real, RunState.Paused, 0)]
    [InlineData("min", ClockMode.Real, RunState.Finished, 0)]
    public void At_two_hours_a_second_the_rate_is_in_the_shops_unit(string unit, ClockMode mode, RunState state, double rate) =>
        Assert.Equal(rate, ClockRate.Of(Samples.Run() with { TimeUnit = unit, State = state, Clock = new(mode, 7200) }));

    [Fact]
    public void An_unknown_run_says_so_and_appears_when_it_comes()
    {
        var live = Watch("cell");
        Assert.Contains("There is no run 'cell'.", Text(live.Find(".empty-state")));

        Viewer.Publish(Samples.Run());

        WaitUntil(() =>
        {
            Time.Advance(TimeSpan.FromSeconds(2));
            return Viewer.Watched.Length == 1;
        });
        live.WaitForAssertion(() => Assert.Equal("Shop cell", Text(live.Find("h1"))));
    }

    [Fact]
    public void A_deleted_run_is_no_longer_shown()
    {
        Viewer.Publish(Samples.Run());
        var live = Watch("cell");
        WaitUntil(() => Viewer.Watched.Length == 1);

        Viewer.Delete("cell");

        live.WaitForAssertion(() => Assert.Equal("This run is gone", Text(live.Find(".empty-state strong"))));
        Assert.Empty(live.FindAll("h1, run-clock"));
    }

    [Fact]
    public void A_refusal_shows_its_message()
    {
        Viewer.Refusal = new RefusalException(Refusal.Busy, "Too many viewers.");

        Assert.Contains("Too many viewers.", Text(Watch("cell").Find(".empty-state")));
    }

    [Fact]
    public async Task Only_the_shown_run_is_watched_and_only_while_it_is_shown()
    {
        Viewer.Publish(Samples.Run("one"));
        Viewer.Publish(Samples.Run("two"));
        var live = Watch("one");
        WaitUntil(() => Viewer.Watched is ["one"]);

        live.Render(parameters => parameters.Add(component => component.RunId, "two"));
        WaitUntil(() => Viewer.Watched is ["two"]);
        Assert.Equal("Shop two", Text(live.Find("h1")));

        await DisposeComponentsAsync();
        WaitUntil(() => Viewer.Watched is []);
    }

    [Fact]
    public void A_prerendered_page_shows_the_run()
    {
        SetRendererInfo(new RendererInfo("Static", isInteractive: false));
        Viewer.Publish(Samples.Run());

        Assert.Equal("Shop cell", Text(Watch("cell").Find("h1")));
    }

    private IRenderedComponent<LiveRun> Watch(string id) => Render<LiveRun>(parameters => parameters
        .Add(live => live.RunId, id)
        .Add(live => live.ChildContent, run => $"<h1>{run.Name}</h1>"));
}

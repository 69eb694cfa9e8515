using System.Net;
using Microsoft.Extensions.DependencyInjection;
using PetNMA.Server.Clock;
using PetNMA.Server.Feed;
using PetNMA.Server.Searches;
using PetNMA.Server.Tests.Access;
using PetNMA.Server.Tests.Feed;
using PetNMA.Shared.Runs;
using PetNMA.Simulation.Formats;
using PetNMA.Simulation.Runs;
using PetNMA.Simulation.Scheduling;
using PetNMA.Simulation.Shops;

namespace PetNMA.Server.Tests.Observability;

public sealed class MetricsTests
{
    private const string Fault = """{"machine": "Mill", "repair": 100}""";

    [Fact]
    public async Task A_fault_is_counted_once_with_its_search_and_its_writes_and_no_series_names_it()
    {
        await using var host = await TestHost.StartAsync();
        var idle = await host.ScrapeAsync();
        var id = await host.CreateAsync();
        var before = await host.ScrapeAsync();

        await host.CallAsync("POST", $"runs/{id}/faults", Fault, "once");
        await host.CallAsync("POST", $"runs/{id}/faults", Fault, "once");
        await host.SettledAsync(id);
        var after = await host.ScrapeAsync();

        Assert.Equal((0, 0, 0), (idle["petnma_faults_total"], idle["petnma_machines_down"], idle["petnma_runs{state=\"paused\"}"]));
        Assert.Equal((1, 1, 1), (after["petnma_faults_total"], after["petnma_machines_down"], after["petnma_runs{state=\"paused\"}"]));
        Assert.Equal((1, 2), (before["petnma_search_duration_seconds_count{mode=\"virtual\"}"], after["petnma_search_duration_seconds_count{mode=\"virtual\"}"]));
        Assert.All(
            ["petnma_search_duration_seconds_sum{mode=\"virtual\"}", "petnma_journal_latency_seconds_count", "petnma_journal_latency_seconds_sum"],
            series => Assert.True(after[series] > before[series], series));
        Assert.All(after.Keys, series => Assert.Matches($"^petnma_(?!.*(Mill|{id}))", series));

        await host.RestartAsync();
        await host.ReadAsync(id);
        Assert.Equal(0, (await host.ScrapeAsync())["petnma_faults_total"]);
    }

    [Fact]
    public async Task The_clock_lag_is_how_late_the_loop_came_to_an_event()
    {
        await using var host = await TestHost.StartAsync();
        await host.ScrapeAsync();
        var id = await host.CreateAsync();
        await host.CallAsync("POST", $"runs/{id}/step");
        await host.CallAsync("PUT", $"runs/{id}/clock", """{"mode": "real", "speed": 60, "paused": false}""");
        var before = (await host.ScrapeAsync()).GetValueOrDefault("petnma_clock_lag_seconds_sum");
        var run = await host.ReadAsync(id);
        var next = run["plan"]!["operations"]!.AsArray().Select(operation => (double)operation!["end"]!).Where(end => end > (double)run["time"]!).Min();

        // At speed 60 a minute takes a second. The wall jumps, as if the process had been held up.
        host.Wall.Advance(TimeSpan.FromSeconds(next - (double)run["time"]! + 2));

        var after = await Eventually.Async(host.ScrapeAsync, series => series.GetValueOrDefault("petnma_clock_lag_seconds_sum") > before);
        Assert.Equal(2, after["petnma_clock_lag_seconds_sum"] - before, 3);
        Assert.Equal(1, after["petnma_clock_lag_seconds_bucket{le=\"2.5\"}"] - after["petnma_clock_lag_seconds_bucket{le=\"1\"}"]);
    }

    [Fact]
    public async Task A_search_that_throws_is_a_fallback()
    {
        await using var host = await TestHost.StartAsync("--Logging:LogLevel:Default=None");
        var setup = new RunSetup(BuiltInShops.Load("example"), new RunSettings(), new FailureSettings());
        await host.ShowsAsync("petnma_search_fallbacks_total", 0);

        Assert.Null(await host.Services.GetRequiredService<GuardedSearch>().SearchAsync(new Throwing(), setup.FirstSearch, TimeSpan.FromSeconds(1), default));

        var after = await host.ScrapeAsync();
        Assert.Equal((1, 1), (after["petnma_search_fallbacks_total"], after["petnma_search_duration_seconds_count{mode=\"real\"}"]));
    }

    [Fact]
    public async Task Viewers_are_counted_while_they_are_connected()
    {
        await using var host = await TestHost.StartAsync();

        await using (await HubWatcher.ConnectAsync(host))
        {
            await host.ShowsAsync("petnma_viewers{via=\"hub\"}", 1);
            await host.ShowsAsync("petnma_viewers{via=\"page\"}", 0);
        }

        await host.ShowsAsync("petnma_viewers{via=\"hub\"}", 0);
    }

    [Theory]
    [InlineData(true, 1)]
    [InlineData(false, 0)]
    public async Task A_client_that_falls_behind_is_a_resync_but_a_page_that_skips_frames_is_not(bool wantsEveryFrame, int resyncs)
    {
        await using var host = await TestHost.StartAsync();
        var id = await host.CreateAsync();
        await using var stalled = host.Services.GetRequiredService<RunHost>().Find(id).WatchAsync(wantsEveryFrame ? Pace.EveryFrame : Pace.LatestOnly, default).GetAsyncEnumerator();
        await stalled.MoveNextAsync();

        for (var frame = 0; frame <= RunFeed.Backlog; frame++)
        {
            await host.CallAsync("PUT", $"runs/{id}/clock", $$"""{"speed": {{100 + frame}}}""");
        }

        await stalled.MoveNextAsync();
        Assert.NotNull(stalled.Current.Frame.Snapshot);
        Assert.Equal(resyncs, (await host.ScrapeAsync())["petnma_resyncs_total"]);
    }

    [Fact]
    public async Task With_a_viewer_key_set_a_scraper_sends_it()
    {
        await using var host = await TestHost.StartAsync(Visitor.Closed);

        Assert.Equal(HttpStatusCode.Unauthorized, await host.StatusAsync("GET", "/metrics"));
        Assert.Equal(HttpStatusCode.OK, await host.StatusAsync("GET", "/metrics", Visitor.Bearer(Visitor.ViewerKey)));
    }

    private sealed class Throwing : IPolicy
    {
        public SearchResult Plan(Problem problem, SearchOptions options, CancellationToken cancellation) => throw new InvalidOperationException();
    }
}

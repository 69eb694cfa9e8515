using Microsoft.Extensions.DependencyInjection;
using PetNMA.Server.Archive;
using PetNMA.Server.Clock;
using PetNMA.Server.Storage;
using PetNMA.Shared;

namespace PetNMA.Server.Tests.Storage;

public sealed class RetentionTests
{
    [Theory, OnSqlite, OnPostgres]
    public async Task The_demo_is_trimmed_by_itself_while_a_users_runs_keep_all_at_any_age(Engine engine)
    {
        await using var host = await TestHost.StartAsync(engine, "--PetNMA:Demo:Enabled=true", "--PetNMA:Storage:DemoMegabytes=0.05");
        var (own, finished, journal) = (await host.LongRunAsync(events: 3000), await host.CreateAsync(), host.Services.GetRequiredService<JournalReader>());
        await host.FinishAsync(finished);
        await host.CallAsync("PUT", "runs/demo/clock", """{"paused": true}""");
        while (journal.BytesBefore("demo", long.MaxValue) < 200_000)
        {
            await host.Services.GetRequiredService<RunHost>().Find("demo").ExecuteAsync(new ClockCommand.Restart());
        }

        host.Wall.Advance(TimeSpan.FromMinutes(1));

        await Eventually.Async(() => journal.BytesBefore("demo", long.MaxValue) <= 0.05 * 1024 * 1024);
        var state = await host.StateAsync("demo");
        Assert.Equal(state, await host.StateAsync(await host.ImportedAsync(await host.ExportAsync("demo"))));
        await host.RestartAsync(() => host.Wall.Advance(TimeSpan.FromDays(3650)), "--PetNMA:Demo:Enabled=true");
        await TidyAsync(host);
        Assert.Equal(state, await host.StateAsync("demo"));
        foreach (var id in new[] { own, finished })
        {
            var page = await host.CallAsync("GET", $"runs/{id}/events");
            Assert.Equal((1, null), ((int)page["events"]![0]!["sequence"]!, page["trimmedThrough"]));
        }
    }

    [Theory, OnSqlite, OnPostgres]
    public async Task A_trimmed_run_says_where_its_history_begins_replays_from_there_and_keeps_its_keys(Engine engine)
    {
        const string Fault = """{"machine": "Mill", "repair": 30}""";
        await using var host = await TestHost.StartAsync(engine);
        var id = await host.LongRunAsync(events: 2000);
        var answer = await host.CallAsync("POST", $"runs/{id}/faults", Fault, "once");
        await host.SettledAsync(id);
        await host.RestartAsync(null, "--PetNMA:Storage:RunMegabytes=0.001");
        await host.CallAsync("POST", $"runs/{id}/step");
        var state = await host.StateAsync(id);

        await TidyAsync(host);
        var page = await host.CallAsync("GET", $"runs/{id}/events");

        var first = (long)page["trimmedThrough"]! + 1;
        Assert.Equal(first, (long)page["events"]![0]!["sequence"]!);
        var past = new PastRun(host.Services.GetRequiredService<JournalReader>(), id);
        past.GoTo(first);
        Assert.Contains($"begins with event {first},", Assert.Throws<RefusalException>(() => past.GoTo(5)).Message, StringComparison.Ordinal);
        await host.RestartAsync();
        Assert.Equal(answer.ToJsonString(), (await host.CallAsync("POST", $"runs/{id}/faults", Fault, "once")).ToJsonString());
        Assert.Equal(state, await host.StateAsync(id));
    }

    [Theory, OnSqlite, OnPostgres]
    public async Task A_setting_deletes_a_run_that_has_been_finished_for_so_many_days(Engine engine)
    {
        await using var host = await TestHost.StartAsync(engine);
        var (old, unfinished, young) = (await host.CreateAsync(), await host.CreateAsync(), await host.CreateAsync());
        await host.FinishAsync(old);
        await host.RestartAsync(() => host.Wall.Advance(TimeSpan.FromDays(2)));
        await host.FinishAsync(young);
        await host.RestartAsync(() => host.Wall.Advance(TimeSpan.FromDays(2)), "--PetNMA:Storage:FinishedDays=3");

        await TidyAsync(host);

        Assert.Equal(new[] { unfinished, young }.Order(), (await host.CallAsync("GET", "runs")).AsArray().Select(run => (string)run!["id"]!).Order());
    }

    [Theory, OnSqlite, OnPostgres]
    public async Task What_a_crash_left_half_imported_or_half_deleted_is_never_shown_and_is_swept_away(Engine engine)
    {
        await using var host = await TestHost.StartAsync(engine);
        await host.LongRunAsync(events: 3000);
        await host.RestartAsync(() => host.Sql("""UPDATE "Runs" SET "Sequence" = 0"""));
        var pages = Pages();
        Assert.Empty((await host.CallAsync("GET", "runs")).AsArray());

        await TidyAsync(host);

        Assert.Equal(0, host.RowsOfRuns());
        Assert.True(engine == Engine.Postgres || Pages() < pages, "The file gives its space back.");

        long Pages() => engine == Engine.Sqlite ? (long)host.Sql("PRAGMA page_count")! : 0;
    }

    [Fact]
    public async Task A_race_is_kept_while_one_of_its_lanes_has_not_finished()
    {
        await using var host = await TestHost.StartAsync();
        var id = await host.CreateAsync(more: """, "race": ["memetic", "right-shift"]""");

        // The search ends at 35 on the spare machine, while the right shift waits until 100 for the mill.
        await host.CallAsync("POST", $"runs/{id}/faults", """{"machine": "Mill", "repair": 100}""");
        while ((string?)(await Task.WhenAll(host.SettledAsync(id), host.SettledAsync($"{id}-2")))[0]["state"] != "finished")
        {
            await host.CallAsync("POST", $"runs/{id}/step");
        }

        await host.RestartAsync(() => host.Wall.Advance(TimeSpan.FromDays(2)), "--PetNMA:Storage:FinishedDays=1");
        await TidyAsync(host);

        Assert.Equal(["finished", "paused"], (await host.CallAsync("GET", "runs")).AsArray().Select(run => (string?)run!["state"]));
    }

    private static Task TidyAsync(TestHost host) => host.Services.GetRequiredService<Retention>().TidyAsync(CancellationToken.None);
}

using System.Net;
using System.Text.Json.Nodes;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;
using PetNMA.Server.Clock;
using PetNMA.Server.Replay;
using PetNMA.Server.Storage.Database;
using PetNMA.Server.Tests.Storage;

namespace PetNMA.Server.Tests.Api;

public sealed class ReplayRoutesTests
{
    private const string Fault = """{"machine": "Saw", "repair": 4}""";

    [Fact]
    public async Task An_instant_is_what_viewers_saw_then_by_time_and_by_sequence_and_the_run_stays_as_it_is()
    {
        await using var host = await TestHost.StartAsync();
        var id = await host.CreateAsync();
        await host.CallAsync("POST", $"runs/{id}/step");
        await host.CallAsync("POST", $"runs/{id}/faults", Fault);
        var then = await host.SettledAsync(id);
        await host.CallAsync("POST", $"runs/{id}/step");
        var end = await host.FinishAsync(id);

        var bySequence = await host.CallAsync("GET", $"runs/{id}?sequence={then["sequence"]}");
        var between = await host.CallAsync("GET", $"runs/{id}?time=12.345");

        Assert.Equal(then.ToJsonString(), bySequence.ToJsonString());
        Assert.Equal((12.345, "down"), ((double)between["time"]!, (string?)between["machines"]![0]!["state"]));
        Assert.Equal(end.ToJsonString(), (await host.CallAsync("GET", $"runs/{id}?time={end["time"]}")).ToJsonString());
        Assert.Equal(end.ToJsonString(), (await host.ReadAsync(id)).ToJsonString());
    }

    [Fact]
    public async Task An_instant_that_the_store_does_not_have_yet_is_given_exactly()
    {
        await using var host = await TestHost.StartAsync();
        var id = await host.CreateAsync();
        await host.CallAsync("PUT", $"runs/{id}/clock", """{"mode": "real", "paused": false}""");

        // Less than a heartbeat, so nothing is stored.
        host.Wall.Advance(TimeSpan.FromSeconds(0.5));

        Assert.Equal(0.25, (double)(await host.CallAsync("GET", $"runs/{id}?time=0.25"))["time"]!);
        Assert.Equal(0.5, (double)(await host.CallAsync("GET", $"runs/{id}/timeline"))["last"]!);
    }

    [Fact]
    public async Task The_net_of_the_past_lacks_an_order_that_came_later()
    {
        await using var host = await TestHost.StartAsync();
        var id = await host.CreateAsync();
        await host.CallAsync("POST", $"runs/{id}/step");
        await host.CallAsync("POST", $"runs/{id}/orders", """{"id": "Latecomer", "like": "B"}""");

        foreach (var path in new[] { "net", "net/input.csv" })
        {
            Assert.DoesNotContain("Latecomer", await host.Http.GetStringAsync($"/api/v1/runs/{id}/{path}?time=9"), StringComparison.Ordinal);
            Assert.Contains("Latecomer", await host.Http.GetStringAsync($"/api/v1/runs/{id}/{path}?time=10"), StringComparison.Ordinal);
        }
    }

    [Theory, OnSqlite, OnPostgres]
    public async Task The_timeline_marks_the_faults_of_the_present_lap(Engine engine)
    {
        await using var host = await TestHost.StartAsync(engine);
        var id = await host.CreateAsync();
        await host.CallAsync("POST", $"runs/{id}/step");
        await host.CallAsync("POST", $"runs/{id}/faults", Fault);
        var end = await host.FinishAsync(id);
        var timelines = host.Services.GetRequiredService<Timelines>();

        var timeline = await host.CallAsync("GET", $"runs/{id}/timeline");
        var mark = Assert.Single(timeline["faults"]!.AsArray())!;
        Assert.Equal((0, (double)end["time"]!), ((double)timeline["first"]!, (double)timeline["last"]!));
        Assert.Equal((10, "Saw", 1), ((double)mark["at"]!, (string?)mark["machine"], (int)mark["count"]!));
        Assert.Equal(10, await timelines.FindFaultAsync(id, null, 9.999, later: true, default));
        Assert.Null(await timelines.FindFaultAsync(id, null, 10, later: true, default));
        Assert.Equal(10, await timelines.FindFaultAsync(id, null, 10.001, later: false, default));

        await host.Services.GetRequiredService<RunHost>().Find(id).ExecuteAsync(new ClockCommand.Restart());
        var again = await host.CallAsync("GET", $"runs/{id}/timeline");

        Assert.Empty(again["faults"]!.AsArray());
        Assert.True((long)again["lap"]! > (long)end["sequence"]!);
        Assert.Single((await host.CallAsync("GET", $"runs/{id}?sequence={mark["sequence"]}"))["faults"]!.AsArray());
    }

    [Theory, OnSqlite, OnPostgres]
    public async Task A_time_with_its_lap_is_the_same_past_after_a_restart_or_is_said_to_be_gone(Engine engine)
    {
        await using var host = await TestHost.StartAsync(engine);
        var id = await host.CreateAsync();
        await host.CallAsync("POST", $"runs/{id}/step");
        await host.CallAsync("POST", $"runs/{id}/faults", Fault);
        var end = await host.FinishAsync(id);
        var timeline = await host.CallAsync("GET", $"runs/{id}/timeline");
        var lap = (string)timeline["lapId"]!;
        var then = await host.CallAsync("GET", $"runs/{id}?time=12&lap={lap}");

        await host.Services.GetRequiredService<RunHost>().Find(id).ExecuteAsync(new ClockCommand.Restart());
        await host.FinishAsync(id);

        Assert.Equal(then.ToJsonString(), (await host.CallAsync("GET", $"runs/{id}?time=12&lap={lap}")).ToJsonString());
        Assert.Equal(timeline.ToJsonString(), (await host.CallAsync("GET", $"runs/{id}/timeline?lap={lap}")).ToJsonString());
        Assert.Equal((long)end["sequence"]!, (long)(await host.CallAsync("GET", $"runs/{id}?time={end["time"]}&lap={lap}"))["sequence"]!);
        Assert.Empty((await host.CallAsync("GET", $"runs/{id}?time=12"))["faults"]!.AsArray());
        foreach (var (query, status) in new[] { ($"time=999&lap={lap}", 400), ("time=1&lap=x", 400), ($"lap={lap}", 400), ($"time=1&lap={lap}0f", 404), ($"time=1&lap=9{lap}", 404) })
        {
            using var response = await host.SendAsync("GET", $"runs/{id}?{query}", null);
            Assert.Equal((query, status), (query, (int)response.StatusCode));
        }
    }

    [Theory, OnSqlite, OnPostgres]
    public async Task Very_many_faults_are_thinned_and_all_are_counted(Engine engine)
    {
        await using var host = await TestHost.StartAsync(engine);
        var id = await host.CreateAsync();
        await host.FinishAsync(id);

        // A fault in each hundredth of the run's 30 minutes.
        await ChangeStoreAsync(host, """
            WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 3000)
            INSERT INTO "Faults" ("RunId", "Sequence", "Time", "Machine") SELECT "Id", i, i * 10, 'Saw' FROM n, "Runs";
            UPDATE "Runs" SET "Sequence" = 3000
            """);
        var marks = (await host.CallAsync("GET", $"runs/{id}/timeline"))["faults"]!.AsArray();

        Assert.InRange(marks.Count, Timelines.MostMarks * 0.9, Timelines.MostMarks);
        Assert.Equal(3000, marks.Sum(mark => (int)mark!["count"]!));
        Assert.All(marks, mark => Assert.Equal((long)mark!["sequence"]! / 100.0, (double)mark["at"]!));
    }

    [Fact]
    public async Task Bad_and_future_instants_are_refused_with_the_place_and_the_cause()
    {
        await using var host = await TestHost.StartAsync();
        var id = await host.CreateAsync();
        (string Query, string Detail)[] cases =
        [
            ("time=soon", "is not a number from 0"), ("time=-1", "is not a number from 0"), ("time=NaN", "is not a number from 0"), ("time=1,5", "is not a number from 0"),
            ("time=0.001", "time: 0.001 has not come yet; the run is at 0"), ("time=1e300", "has not come yet"),
            ("sequence=0", "is not a whole number from 1"), ("sequence=999", "sequence: event 999 has not happened yet"), ("time=0&sequence=1", "send one of them"),
        ];

        foreach (var (query, detail) in cases)
        {
            await RefusedAsync(host, $"runs/{id}?{query}", HttpStatusCode.BadRequest, detail);
        }

        await RefusedAsync(host, "runs/none?time=0", HttpStatusCode.NotFound, "There is no run");
        await RefusedAsync(host, "runs/none/timeline", HttpStatusCode.NotFound, "There is no run");
    }

    [Theory]
    [InlineData("UPDATE Checkpoints SET State = substr(State, 1, 40)", HttpStatusCode.Conflict, "history is damaged")]
    [InlineData("DELETE FROM Checkpoints WHERE Time = 0", HttpStatusCode.NotFound, "before the oldest history that is kept")]
    public async Task History_that_is_damaged_or_gone_is_refused_plainly(string change, HttpStatusCode status, string detail)
    {
        await using var host = await TestHost.StartAsync();
        var id = await host.CreateAsync();
        await host.CallAsync("POST", $"runs/{id}/step");

        // Stopping leaves a second checkpoint, at 10.
        await host.RestartAsync();
        await ChangeStoreAsync(host, change);

        await RefusedAsync(host, $"runs/{id}?time=5", status, detail);
        Assert.Equal(status == HttpStatusCode.NotFound ? 10 : 0, (double)(await host.CallAsync("GET", $"runs/{id}/timeline"))["first"]!);
    }

    [Fact]
    public async Task Replays_past_the_limit_are_refused_while_the_live_run_answers()
    {
        await using var host = await TestHost.StartAsync();
        var id = await host.CreateAsync();
        using var release = new ManualResetEventSlim();
        var gate = host.Services.GetRequiredService<ReplayGate>();
        var held = Enumerable.Range(0, ReplayGate.MostAtOnce + ReplayGate.MostWaiting).Select(_ => gate.RunAsync(() => release.Wait(Eventually.Deadline), default)).ToList();

        await RefusedAsync(host, $"runs/{id}?time=0", HttpStatusCode.TooManyRequests, "replays are waiting");
        await host.CallAsync("POST", $"runs/{id}/faults", Fault);
        release.Set();

        Assert.All(await Task.WhenAll(held), Assert.True);
        Assert.Single((await host.CallAsync("GET", $"runs/{id}?time=0"))["faults"]!.AsArray());
    }

    private static async Task RefusedAsync(TestHost host, string path, HttpStatusCode status, string detail)
    {
        using var response = await host.SendAsync("GET", path, key: null);
        Assert.Equal(status, response.StatusCode);
        Assert.Contains(detail, (string?)JsonNode.Parse(await response.Content.ReadAsStringAsync())!["detail"], StringComparison.Ordinal);
    }

    private static async Task ChangeStoreAsync(TestHost host, string sql)
    {
        await using var store = host.Services.GetRequiredService<IStoreDatabase>().Connect();
        await store.Database.ExecuteSqlRawAsync(sql);
    }
}

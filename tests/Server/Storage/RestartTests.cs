using System.Net;
using System.Text.Json.Nodes;
using PetNMA.Server.Tests.Observability;

namespace PetNMA.Server.Tests.Storage;

public sealed class RestartTests
{
    private const string Fault = """{"machine": "Mill", "repair": 30}""";

    [Theory, OnSqlite, OnPostgres]
    public async Task A_run_comes_back_as_it_stood_and_meets_the_failures_that_it_would_have_met(Engine engine)
    {
        await using var host = await TestHost.StartAsync(engine);
        const string Failing = """, "algorithm": "spt", "failures": {"mtbf": 25}""";
        var (interrupted, undisturbed) = (await host.CreateAsync(more: Failing), await host.CreateAsync(more: Failing));
        await host.FinishAsync(undisturbed);
        await host.CallAsync("POST", $"runs/{interrupted}/step");
        var before = await host.SettledAsync(interrupted);

        await host.RestartAsync();

        Assert.Equal(before.ToJsonString(), (await host.ReadAsync(interrupted)).ToJsonString());
        var faults = (await host.FinishAsync(interrupted))["faults"]!;
        Assert.True(faults.AsArray().Count > 1);
        Assert.Equal((await host.ReadAsync(undisturbed))["faults"]!.ToJsonString(), faults.ToJsonString());
    }

    [Theory]
    [InlineData(false, 1)]
    [InlineData(true, 13)]
    public async Task An_outage_is_simulated_time_only_for_a_clock_that_follows_the_wall(bool follows, double minutes)
    {
        await using var host = await TestHost.StartAsync();
        var id = await host.CreateAsync();
        await host.CallAsync("PUT", $"runs/{id}/clock", $$"""{"mode": "real", "speed": 1, "paused": false, "followWallClock": {{(follows ? "true" : "false")}}}""");
        host.Wall.Advance(TimeSpan.FromMinutes(1));
        await host.ReadAsync(id);

        await host.RestartAsync(() => host.Wall.Advance(TimeSpan.FromMinutes(12)));

        var run = await host.ReadAsync(id);
        Assert.Equal(minutes, (double)run["time"]!, 2);
        Assert.Equal(follows ? "busy" : "idle", (string?)run["machines"]![1]!["state"]);
    }

    [Fact]
    public async Task Following_the_wall_clock_needs_speed_1()
    {
        await using var host = await TestHost.StartAsync();

        using var refused = await host.SendAsync("PUT", $"runs/{await host.CreateAsync()}/clock", """{"mode": "real", "speed": 60, "followWallClock": true}""");

        Assert.Equal(HttpStatusCode.BadRequest, refused.StatusCode);
        Assert.Contains("followWallClock: needs real time at speed 1", await refused.Content.ReadAsStringAsync(), StringComparison.Ordinal);
    }

    [Theory, OnSqlite, OnPostgres]
    public async Task An_idempotency_key_holds_across_a_restart(Engine engine)
    {
        await using var host = await TestHost.StartAsync(engine);
        var id = await host.CreateAsync();
        var first = await host.CallAsync("POST", $"runs/{id}/faults", Fault, "once");

        await host.RestartAsync();

        Assert.Equal(first.ToJsonString(), (await host.CallAsync("POST", $"runs/{id}/faults", Fault, "once")).ToJsonString());
        using var other = await host.SendAsync("POST", $"runs/{id}/faults", """{"machine": "Saw"}""", idempotencyKey: "once");
        Assert.Equal(HttpStatusCode.Conflict, other.StatusCode);
        Assert.Single((await host.SettledAsync(id))["faults"]!.AsArray());
    }

    [Theory, OnSqlite, OnPostgres]
    public async Task A_deleted_run_stays_deleted_and_leaves_no_rows(Engine engine)
    {
        await using var host = await TestHost.StartAsync(engine);
        var id = await host.CreateAsync();
        await host.CallAsync("POST", $"runs/{id}/faults", Fault, "once");
        await host.CallAsync("DELETE", $"runs/{id}");

        await host.RestartAsync();

        Assert.Empty((await host.CallAsync("GET", "runs")).AsArray());
        Assert.Equal(0, host.RowsOfRuns());
    }

    [Theory]
    [OnSqlite("""UPDATE "Checkpoints" SET "State" = substr("State", 1, 40) WHERE "RunId" = '{0}'""", "A stored record cannot be read")]
    [OnPostgres("""UPDATE "Checkpoints" SET "State" = substr("State", 1, 40) WHERE "RunId" = '{0}'""", "A stored record cannot be read")]
    [OnSqlite("""UPDATE "Runs" SET "Sequence" = "Sequence" + 500 WHERE "Id" = '{0}'""", "Its journal does not fit together")]
    [OnPostgres("""UPDATE "Runs" SET "Sequence" = "Sequence" + 500 WHERE "Id" = '{0}'""", "Its journal does not fit together")]
    [OnSqlite("""DELETE FROM "Origins" WHERE "RunId" = '{0}'""", "Its shop is missing")]
    [OnPostgres("""DELETE FROM "Origins" WHERE "RunId" = '{0}'""", "Its shop is missing")]
    public async Task A_damaged_run_is_listed_with_its_cause_and_the_others_go_on(Engine engine, string damage, string cause)
    {
        await using var host = await TestHost.StartAsync(engine);
        var (damaged, sound) = (await host.CreateAsync(), await host.CreateAsync());

        await host.RestartAsync(() => host.Sql(damage.Replace("{0}", damaged, StringComparison.Ordinal)));

        await host.FinishAsync(sound);
        var listed = (await host.CallAsync("GET", "runs")).AsArray().ToDictionary(run => (string)run!["id"]!, run => (string?)run!["trouble"]);
        Assert.Contains(cause, listed[damaged], StringComparison.Ordinal);
        Assert.Null(listed[sound]);
        using var refused = await host.SendAsync("GET", $"runs/{damaged}");
        Assert.Equal(HttpStatusCode.Conflict, refused.StatusCode);
        Assert.StartsWith("Degraded\nDamaged runs: 1.", await host.Http.GetStringAsync("/healthz"), StringComparison.Ordinal);

        await host.CallAsync("DELETE", $"runs/{damaged}");
        Assert.Equal("Healthy", await host.Http.GetStringAsync("/healthz"));
    }

    [Theory, OnSqlite, OnPostgres]
    public async Task A_locked_database_pauses_the_runs_and_refuses_commands_until_it_is_free(Engine engine)
    {
        await using var host = await TestHost.StartAsync(engine);
        var id = await host.CreateAsync();
        await host.CallAsync("PUT", $"runs/{id}/clock", """{"mode": "real", "speed": 1, "paused": false}""");
        await using var locked = host.Lock();

        var sending = host.SendAsync("POST", $"runs/{id}/faults", Fault, idempotencyKey: "again");
        await host.PassTimeUntilAsync(() => sending.IsCompleted);

        using var refused = await sending;
        using var health = await host.Http.GetAsync("/healthz");
        var halted = await host.ReadAsync(id);
        Assert.Equal((HttpStatusCode.ServiceUnavailable, HttpStatusCode.ServiceUnavailable), (refused.StatusCode, health.StatusCode));
        Assert.All(
            [await refused.Content.ReadAsStringAsync(), await health.Content.ReadAsStringAsync(), (string?)halted["trouble"]],
            words => Assert.Contains("another program has locked the database", words, StringComparison.Ordinal));
        Assert.Equal("paused", (string?)halted["state"]);
        Assert.Empty(halted["faults"]!.AsArray());
        await host.ShowsAsync("petnma_connections_failing{kind=\"store\"}", 1);

        await locked.DisposeAsync();
        var going = await host.PassTimeUntilAsync(() => host.ReadAsync(id), run => run["trouble"] is null);

        Assert.Equal("running", (string?)going["state"]);
        Assert.Empty(going["faults"]!.AsArray());
        var store = Assert.Single((await host.CallAsync("GET", "status")).AsArray())!;
        Assert.Equal((true, "Nothing could be stored, because another program has locked the database."), ((bool)store["isHealthy"]!, (string?)store["errors"]![0]!["message"]));
        await host.ShowsAsync("petnma_faults_total", 0);
        Assert.Equal(1, (int)(await host.CallAsync("POST", $"runs/{id}/faults", Fault, "again"))["id"]!);
    }

    [Theory, OnSqlite, OnPostgres]
    public async Task Events_come_in_pages_with_no_gap_also_over_a_restart(Engine engine)
    {
        await using var host = await TestHost.StartAsync(engine);
        var id = await host.CreateAsync();
        await host.CallAsync("POST", $"runs/{id}/faults", Fault);
        await host.RestartAsync();
        var last = (long)(await host.FinishAsync(id))["sequence"]!;

        var seen = new List<long>();
        for (JsonNode? page = null; page is null || (bool)page["more"]!;)
        {
            page = await host.CallAsync("GET", $"runs/{id}/events?limit=3&after={seen.LastOrDefault()}");
            seen.AddRange(page["events"]!.AsArray().Select(happening => (long)happening!["sequence"]!));
        }

        Assert.Equal(Enumerable.Range(1, (int)last).Select(sequence => (long)sequence), seen);
    }
}

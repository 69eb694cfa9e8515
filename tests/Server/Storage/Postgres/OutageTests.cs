using System.Net;
using Microsoft.Extensions.DependencyInjection;
using PetNMA.Server.Storage;
using PetNMA.Server.Storage.Postgres;

namespace PetNMA.Server.Tests.Storage.Postgres;

public sealed class OutageTests
{
    private const string Fault = """{"machine": "Mill", "repair": 30}""";

    [PostgresFact]
    public async Task Restarts_and_crashes_of_PostgreSQL_under_a_stream_of_commands_lose_and_double_nothing()
    {
        using var postgres = new PostgresServer();
        using var data = new ScratchFolder();
        await using var server = await RealServer.StartAsync(data, "--PetNMA:Demo:Enabled=false", $"--PetNMA:Storage:Postgres={postgres.NewDatabase()}");
        var id = (string)(await server.CallAsync("POST", "runs", """{"shop": "fms05", "algorithm": "spt", "arrivals": {"every": 200, "backlog": 8}, "clock": {"speed": 600}}"""))["id"]!;
        var (acknowledged, refused, isOver) = (new List<double>(), 0, false);

        // With no idempotency key and no second try: what is refused must not be there.
        var stream = Task.Run(async () =>
        {
            for (var number = 1; !Volatile.Read(ref isOver); number++)
            {
                var (status, text) = await server.SendAsync("POST", $"runs/{id}/faults", FormattableString.Invariant($$"""{"machine": "W1-1", "repair": {{number / 1000.0}}}"""));
                Assert.True(status is HttpStatusCode.OK or HttpStatusCode.ServiceUnavailable or HttpStatusCode.TooManyRequests, text);
                acknowledged.AddRange(status == HttpStatusCode.OK ? [number / 1000.0] : []);
                refused += status == HttpStatusCode.ServiceUnavailable ? 1 : 0;
                await Task.Delay(status == HttpStatusCode.OK ? 0 : 20);
            }
        });
        foreach (var crash in new[] { false, true })
        {
            await MoreAreTakenAsync();
            postgres.Stop(crash);
            var health = await Eventually.Async(() => server.SendAsync("GET", "/healthz"), answer => answer.Status != HttpStatusCode.OK);
            Assert.Contains("PostgreSQL cannot be reached", health.Text, StringComparison.Ordinal);
            postgres.Start();
        }

        await MoreAreTakenAsync();
        Volatile.Write(ref isOver, true);
        await stream;

        var journal = await server.JournalAsync(id);
        Assert.Equal(Enumerable.Range(1, journal.Count), journal.Select(happening => (int)happening["sequence"]!));
        Assert.Equal(acknowledged, journal.Where(happening => (string?)happening["kind"] == "failed").Select(failure => (double)failure["repair"]!));
        Assert.True(refused > 0);
        Assert.Equal("Healthy", (await server.SendAsync("GET", "/healthz")).Text);
        Assert.True(server.HasLoaded("Npgsql") != false);

        Task MoreAreTakenAsync()
        {
            var wanted = acknowledged.Count + 5;
            return Eventually.Async(() => acknowledged.Count >= wanted || stream.IsCompleted);
        }
    }

    [PostgresTheory]
    [InlineData(true, false, HttpStatusCode.OK)]
    [InlineData(false, false, HttpStatusCode.OK)]
    [InlineData(true, true, HttpStatusCode.OK)]
    [InlineData(false, true, HttpStatusCode.ServiceUnavailable)]
    public async Task A_commit_whose_answer_is_lost_is_stored_once_if_it_is_acknowledged_and_else_not_at_all(bool arrives, bool staysDown, HttpStatusCode expected)
    {
        using var proxy = new CuttingProxy(PostgresServer.Shared.Port);
        await using var host = await TestHost.StartOnAsync($"{PostgresServer.Shared.NewDatabase()};Port={proxy.Port};SSL Mode=Disable");
        var (id, store) = (await host.CreateAsync(), host.Services.GetRequiredService<RunStore>());
        proxy.CutNextCommit(arrives, staysDown);

        var sending = host.SendAsync("POST", $"runs/{id}/faults", Fault);
        await Eventually.Async(() => proxy.HasCut);
        await host.PassTimeUntilAsync(() => !staysDown || store.Trouble is not null);
        proxy.Mend();
        await host.PassTimeUntilAsync(() => sending.IsCompleted && store.Trouble is null);

        using var answer = await sending;
        var stored = expected == HttpStatusCode.OK ? 1 : 0;
        Assert.Equal(expected, answer.StatusCode);
        Assert.Equal(stored + 1, (int)(await host.CallAsync("POST", $"runs/{id}/faults", Fault))["id"]!);
        Assert.Equal(stored + 1L, host.Sql("""SELECT count(*) FROM "Faults" """));
    }

    [PostgresFact]
    public async Task A_server_whose_database_was_taken_during_an_outage_waits_until_it_is_free_again()
    {
        await using var host = await TestHost.StartAsync(Engine.Postgres);
        var (id, store) = (await host.CreateAsync(), host.Services.GetRequiredService<RunStore>());
        host.Sql("SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity WHERE datname = current_database() AND pid <> pg_backend_pid()");

        using (new PostgresSettings(host.Postgres!, isShared: false).Open())
        {
            await host.PassTimeUntilAsync(() => store.Trouble is not null);
            Assert.Contains("another server has taken the database", store.Trouble, StringComparison.Ordinal);
        }

        await host.PassTimeUntilAsync(() => store.Trouble is null);
        Assert.Equal(1, (int)(await host.CallAsync("POST", $"runs/{id}/faults", Fault))["id"]!);
    }
}

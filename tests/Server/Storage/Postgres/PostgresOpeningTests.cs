using PetNMA.Server.Storage;
using PetNMA.Server.Storage.Postgres;
using PetNMA.Server.Tests.Cli;
using PetNMA.Shared;

namespace PetNMA.Server.Tests.Storage.Postgres;

public sealed class PostgresOpeningTests
{
    [PostgresFact]
    public async Task Servers_of_a_cluster_that_start_at_once_make_one_schema_and_share_it_with_no_lone_server()
    {
        var database = PostgresServer.Shared.NewDatabase();

        var servers = await Task.WhenAll(Enumerable.Range(0, 3).Select(_ => Task.Factory.StartNew(
            new PostgresSettings(database, isShared: true).Open, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default)));

        Assert.All(servers, server => Assert.Empty(new JournalReader(server).List()));
        await AssertRefusedAsync(database, "is in use by another server");
        Array.ForEach(servers, server => server.Dispose());
    }

    [PostgresFact]
    public async Task A_lone_server_shares_its_store_with_nobody_but_another_schema_is_another_store()
    {
        await using var host = await TestHost.StartAsync(Engine.Postgres);
        await host.CreateAsync();
        host.Sql("CREATE SCHEMA other");

        await AssertRefusedAsync(host.Postgres!, "is in use by another server");
        Assert.Contains("not in a cluster", Assert.Throws<RefusalException>(new PostgresSettings(host.Postgres!, isShared: true).Open).Message, StringComparison.Ordinal);
        using var other = new PostgresSettings($"{host.Postgres};Search Path=other", isShared: false).Open();
        Assert.Empty(new JournalReader(other).List());
    }

    [PostgresFact]
    public async Task A_newer_a_foreign_and_a_narrow_database_are_refused()
    {
        var (newer, foreign) = (PostgresServer.Shared.NewDatabase(), PostgresServer.Shared.NewDatabase());
        new PostgresSettings(newer, isShared: false).Open().Dispose();
        PostgresServer.Sql(newer, """INSERT INTO "Format" VALUES (3)""");
        PostgresServer.Sql(foreign, "CREATE TABLE invoices (id int)");

        await AssertRefusedAsync(newer, "has format 3, from a newer version");
        await AssertRefusedAsync(foreign, "holds another program's tables");
        await AssertRefusedAsync(PostgresServer.Shared.NewDatabase("ENCODING LATIN1"), "its encoding is not UTF8");
        Assert.Equal(1L, PostgresServer.Sql(foreign, "SELECT count(*) FROM pg_tables WHERE schemaname = 'public'"));
    }

    [PostgresTheory]
    [InlineData("{0};Password=hush", "refuses this user name or password")]
    [InlineData("{0};Database=missing", "does not exist")]
    [InlineData("{0};Search Path=missing", "has no schema")]
    [InlineData("{0};Port={1}", "cannot be reached")]
    [InlineData("{0};Password=so;hush=hush", "is not an Npgsql connection string")]
    [InlineData("{0};Port=hush", "is not an Npgsql connection string")]
    [InlineData("host=127.0.0.1 password=hush", "is not an Npgsql connection string")]
    [InlineData("postgres://ada:hush@127.0.0.1/petnma", "is not an Npgsql connection string")]
    public Task A_bad_connection_is_refused_in_one_line_without_the_password(string pattern, string cause) =>
        AssertRefusedAsync(string.Format(null, pattern, PostgresServer.Shared.ConnectionTo("postgres"), ThisComputer.FreePort()), cause);

    [Theory, OnSqlite, OnPostgres]
    public void An_id_that_holds_NUL_is_just_unknown(Engine engine)
    {
        using var store = new ScratchStore(engine);

        Assert.Equal(Refusal.NotFound, Assert.Throws<RefusalException>(() => store.Journal.Head("de\0mo")).Reason);
    }

    private static async Task AssertRefusedAsync(string connection, string cause)
    {
        using var folder = new ScratchFolder();
        using var deadline = new CancellationTokenSource(Eventually.Deadline);

        var outcome = await Shell.Run(["serve", "--urls", "http://127.0.0.1:0", "--data", folder.Path, $"--PetNMA:Storage:Postgres={connection}"], showsProgress: false, deadline.Token);

        outcome.AssertRefused(cause);
        Assert.StartsWith("petnma: PetNMA:Storage:Postgres: ", Assert.Single(outcome.Error.TrimEnd().Split('\n')), StringComparison.Ordinal);
        Assert.DoesNotMatch($"hush|{PostgresServer.Password}", outcome.Error);
    }
}

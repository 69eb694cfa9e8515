using PetNMA.Server.Tests.Storage;
using PetNMA.Server.Tests.Storage.Postgres;

namespace PetNMA.Server.Tests.Cli;

public sealed class CopyStoreCommandTests
{
    [PostgresFact]
    public async Task A_copied_store_goes_on_in_PostgreSQL_with_its_history_keys_secrets_and_studies()
    {
        const string Fault = """{"machine": "Fräse 铣", "repair": 30}""";
        await using var host = await TestHost.StartAsync();
        var (id, database) = (await host.CreateAsync(TestHost.SmallShop.Replace("Mill", "Fräse 铣", StringComparison.Ordinal)), PostgresServer.Shared.NewDatabase());
        var answer = await host.CallAsync("POST", $"runs/{id}/faults", Fault, "once");
        var (state, events) = (await host.StateAsync(id), await host.CallAsync("GET", $"runs/{id}/events"));
        var study = $"studies/{(await host.CallAsync("POST", "studies", """{"shop": "example", "policies": ["spt"], "replications": 1}"""))["id"]}";
        var figures = await Eventually.Async(() => host.CallAsync("GET", study), now => (string?)now["state"] == "finished");
        host.Sql("INSERT INTO Secrets VALUES ('name', 'value')");
        Copy().AssertRefused("is in use by another server");

        await host.RestartAsync(() =>
        {
            var rows = host.RowsOfRuns();
            Assert.StartsWith($"Copied {rows + 3} rows; runs: 1.", Copy().Output, StringComparison.Ordinal);
            Copy().AssertRefused("has used this database already");
            host.Postgres = database;
            Assert.Equal(rows, host.RowsOfRuns());
        });

        Assert.Equal(state, await host.StateAsync(id));
        Assert.Equal(events.ToJsonString(), (await host.CallAsync("GET", $"runs/{id}/events")).ToJsonString());
        Assert.Equal(answer.ToJsonString(), (await host.CallAsync("POST", $"runs/{id}/faults", Fault, "once")).ToJsonString());
        Assert.Equal("value", host.Sql("""SELECT "Value" FROM "Secrets" WHERE "Name" = 'name'"""));
        Assert.Equal(figures.ToJsonString(), (await host.CallAsync("GET", study)).ToJsonString());
        await host.FinishAsync(id);

        Outcome Copy() => Shell.Run("copy-store", "--data", host.Folder.Path, "--to", database).GetAwaiter().GetResult();
    }

    [Fact]
    public async Task A_folder_without_a_store_is_refused()
    {
        using var folder = new ScratchFolder();

        (await Shell.Run("copy-store", "--data", folder.Path, "--to", "unused")).AssertRefused("holds no store");
    }
}

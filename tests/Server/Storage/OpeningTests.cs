using System.Security.Cryptography;
using Microsoft.EntityFrameworkCore;
using PetNMA.Server.Storage;
using PetNMA.Server.Storage.Database;
using PetNMA.Server.Tests.Cli;

namespace PetNMA.Server.Tests.Storage;

public sealed class OpeningTests : IDisposable
{
    private readonly ScratchFolder scratch = new();
    private readonly DataFolder folder;

    // The name has all that means something in a connection string or a URI.
    public OpeningTests() => folder = new DataFolder(Directory.CreateDirectory(Path.Combine(scratch.Path, "my runs; 100%25 #1")).FullName);

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(true, "PRAGMA user_version = 3", "has format 3, from a newer version")]
    [InlineData(false, "CREATE TABLE Invoices (Id); PRAGMA user_version = 7", "is another program's database")]
    [InlineData(false, "CREATE TABLE __EFMigrationsHistory (MigrationId); INSERT INTO __EFMigrationsHistory VALUES ('Start'); CREATE TABLE Invoices (Id)", "is another program's database")]
    public async Task A_newer_or_foreign_store_is_refused_untouched(bool ours, string change, string cause)
    {
        if (ours)
        {
            MakeStore();
        }

        RawSql.Run(folder.DatabaseFile, change);

        await AssertRefusedAsync(cause);
    }

    [Theory]
    [InlineData("header")]
    [InlineData("list of runs")]
    [InlineData("end")]
    public async Task A_corrupt_store_is_refused_untouched(string lost)
    {
        MakeStore();
        var page = (int)(long)RawSql.Run(folder.DatabaseFile, "SELECT (rootpage - 1) * page_size FROM sqlite_schema, pragma_page_size WHERE name = 'Runs'")!;
        var bytes = await File.ReadAllBytesAsync(folder.DatabaseFile);
        bytes.AsSpan(lost == "header" ? 0 : page, lost == "end" ? 0 : 64).Fill(0x55);
        await File.WriteAllBytesAsync(folder.DatabaseFile, lost == "end" ? bytes[..(bytes.Length / 2)] : bytes);

        await AssertRefusedAsync("is damaged");
    }

    [Fact]
    public async Task A_store_that_another_server_uses_is_refused_untouched()
    {
        await using var other = await RealServer.StartAsync(scratch, "--PetNMA:Demo:Enabled=false");

        await AssertRefusedAsync("is in use by another server", scratch.Path);
        Assert.Equal("Healthy", (await other.SendAsync("GET", "/healthz")).Text);
        Assert.True(other.HasLoaded("Npgsql") != true, "A server on SQLite does not pay for PostgreSQL.");
    }

    [Fact]
    public void The_migrations_give_the_schema_of_the_model()
    {
        const string Schema = """
            SELECT group_concat(line, char(10)) FROM (
              WITH tables AS (SELECT name FROM sqlite_schema WHERE type = 'table' AND name NOT LIKE '__EF%')
              SELECT concat_ws(' ', t.name, c.name, c.type, c."notnull", c.dflt_value, c.pk) AS line FROM tables t, pragma_table_info(t.name) c
              UNION SELECT concat_ws(' ', t.name, f."from", f."table", f."to", f.on_delete) FROM tables t, pragma_foreign_key_list(t.name) f
              UNION SELECT concat_ws(' ', t.name, i.name, i."unique", c.seqno, c.name) FROM tables t, pragma_index_list(t.name) i, pragma_index_info(i.name) c
              ORDER BY 1)
            """;
        var modelled = Path.Combine(scratch.Path, "model.db");
        using (var model = new StoreContext(new DbContextOptionsBuilder<StoreContext>().UseSqlite($"Data Source={modelled};Pooling=false").Options))
        {
            model.Database.EnsureCreated();
        }

        MakeStore();

        Assert.Contains("Entries RunId Runs Id CASCADE", (string)RawSql.Run(modelled, Schema)!, StringComparison.Ordinal);
        Assert.Equal(RawSql.Run(modelled, Schema), RawSql.Run(folder.DatabaseFile, Schema));
    }

    // A lock file cannot be read while it is held.
    private static List<string> Contents(string path) =>
    [
        .. Directory.GetFileSystemEntries(path, "*", SearchOption.AllDirectories).Order()
            .Select(entry => File.Exists(entry) && !entry.EndsWith(".lock", StringComparison.Ordinal) ? $"{entry} {Convert.ToHexString(SHA256.HashData(File.ReadAllBytes(entry)))}" : entry),
    ];

    private void MakeStore()
    {
        SqliteDatabase.Open(folder).Dispose();
        File.Delete(folder.LockFile);
    }

    private async Task AssertRefusedAsync(string cause, string? path = null)
    {
        path ??= folder.Path;
        var before = Contents(path);
        using var deadline = new CancellationTokenSource(Eventually.Deadline);

        var outcome = await Shell.Run(["serve", "--urls", "http://127.0.0.1:0", "--data", path], showsProgress: false, deadline.Token);

        outcome.AssertRefused(cause);
        Assert.Contains("--data: ", Assert.Single(outcome.Error.TrimEnd().Split('\n')), StringComparison.Ordinal);
        Assert.Equal(before, Contents(path));
    }
}

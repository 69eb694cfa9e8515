using System.Data.Common;
using Microsoft.Data.Sqlite;
using PetNMA.Server.Tests.Storage.Postgres;

namespace PetNMA.Server.Tests.Storage;

/// <summary>Looks into a database file, or changes it, as another program would.</summary>
internal static class RawSql
{
    public static SqliteConnection Connect(string file)
    {
        var connection = new SqliteConnection(new SqliteConnectionStringBuilder { DataSource = file, Pooling = false }.ToString());
        connection.Open();
        return connection;
    }

    public static object? Run(string file, string text)
    {
        using var connection = Connect(file);
        using var command = new SqliteCommand(text, connection);
        return command.ExecuteScalar();
    }

    public static object? Sql(this TestHost host, string text) => host.Postgres is { } postgres ? PostgresServer.Sql(postgres, text) : Run(host.DatabaseFile(), text);

    /// <summary>Keeps everybody else from writing until it is disposed.</summary>
    public static DbConnection Lock(this TestHost host)
    {
        DbConnection stranger = host.Postgres is { } postgres ? PostgresServer.Connect(postgres) : Connect(host.DatabaseFile());
        using var command = stranger.CreateCommand();
        command.CommandText = host.Postgres is null ? "BEGIN IMMEDIATE" : """BEGIN; LOCK "Runs", "Probes" IN EXCLUSIVE MODE""";
        command.ExecuteNonQuery();
        return stranger;
    }

    public static string DatabaseFile(this TestHost host) => new Server.Storage.DataFolder(host.Folder.Path).DatabaseFile;

    public static long RowsOfRuns(this TestHost host) =>
        (long)host.Sql($"SELECT {string.Join(" + ", "Runs Origins Entries Checkpoints Faults Keys WebhookCursors".Split(' ').Select(table => $"(SELECT count(*) FROM \"{table}\")"))}")!;
}

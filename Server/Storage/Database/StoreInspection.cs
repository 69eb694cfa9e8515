using Microsoft.Data.Sqlite;
using PetNMA.Server.Storage.Database.Migrations;
using PetNMA.Shared;

namespace PetNMA.Server.Storage.Database;

/// <summary>Decides whether this server may use a data folder's store, and changes nothing while it does.</summary>
internal static class StoreInspection
{
    /// <summary>Refuses before anything is written into the folder.</summary>
    public static void RequireUsable(DataFolder folder)
    {
        using var claim = File.Exists(folder.LockFile) ? Claim(folder) : null;
        FormatOf(folder.DatabaseFile);
    }

    /// <summary>The system lets go of this lock when the process ends, however it ends.</summary>
    public static FileStream Claim(DataFolder folder)
    {
        try
        {
            return new FileStream(folder.LockFile, FileMode.OpenOrCreate, FileAccess.Read, FileShare.None);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw Refuse(folder.Path, failure is IOException && File.Exists(folder.LockFile)
                ? "is in use by another server. Stop that one, or give this one a folder of its own."
                : $"cannot be written: {failure.Message}");
        }
    }

    /// <summary>0 for a store that is still to be made. Refuses one that is newer, damaged, or not ours.</summary>
    public static long FormatOf(string file)
    {
        if (!File.Exists(file))
        {
            return 0;
        }

        try
        {
            using var connection = new SqliteConnection(new SqliteConnectionStringBuilder { DataSource = Untouched(file), Mode = SqliteOpenMode.ReadOnly, Pooling = false }.ToString());
            connection.Open();
            var format = (long)Ask("PRAGMA user_version")!;
            var isOurs = Ask("SELECT 1 FROM sqlite_schema WHERE name = '__EFMigrationsHistory'") is not null
                && Ask($"SELECT 1 FROM __EFMigrationsHistory WHERE MigrationId = '{FormatOne.Id}'") is not null;
            return !isOurs && Ask("SELECT 1 FROM sqlite_schema WHERE tbl_name NOT LIKE '__EFMigrations%'") is not null ? throw Refuse(file, "is another program's database.")
                : format > StoreContext.FormatVersion ? throw Refuse(file, $"has format {format}, from a newer version of PetNMA Live. This one reads up to format {StoreContext.FormatVersion}.")
                : !isOurs ? 0

                // Only the list of runs: checking all would delay each start, and one damaged run must not stop the others.
                : Ask("PRAGMA quick_check(Runs)") is "ok" ? format
                : throw Damaged(file);

            object? Ask(string query)
            {
                using var command = new SqliteCommand(query, connection);
                return command.ExecuteScalar();
            }
        }
        catch (SqliteException failure)
        {
            throw failure.SqliteErrorCode is SQLitePCL.raw.SQLITE_CORRUPT or SQLitePCL.raw.SQLITE_NOTADB ? Damaged(file) : Refuse(file, $"cannot be opened: {failure.Message}");
        }
    }

    public static RefusalException Refuse(string path, string cause) => new(Refusal.BadInput, $"--data: \"{path}\" {cause}");

    private static RefusalException Damaged(string file) => Refuse(file, "is damaged, or is not a database. Restore a backup, or move it away to start with no runs.");

    // Even a reader leaves a write-ahead log and its index behind, unless the file is called immutable. A crash's log must be read, though.
    private static string Untouched(string file) => File.Exists($"{file}-wal")
        ? file
        : $"file:{file.Replace("%", "%25", StringComparison.Ordinal).Replace("?", "%3f", StringComparison.Ordinal).Replace("#", "%23", StringComparison.Ordinal)}?immutable=1";
}

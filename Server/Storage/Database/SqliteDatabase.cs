using System.Globalization;
using Microsoft.Data.Sqlite;
using Microsoft.EntityFrameworkCore;
using PetNMA.Shared;

namespace PetNMA.Server.Storage.Database;

/// <summary>The SQLite file of a data folder, held by this server alone and brought up to this release's format.</summary>
internal sealed class SqliteDatabase : IDisposable
{
    // SQLite's own wait for a lock. Polly's retries come on top.
    private const int SecondsToWaitForLock = 1;

    private readonly FileStream claim;
    private readonly string connectionString;
    private readonly DbContextOptions<StoreContext> options;

    private SqliteDatabase(FileStream claim, string file)
    {
        this.claim = claim;
        connectionString = new SqliteConnectionStringBuilder { DataSource = file, DefaultTimeout = SecondsToWaitForLock, ForeignKeys = true }.ToString();
        options = new DbContextOptionsBuilder<StoreContext>().UseSqlite(connectionString).UseQueryTrackingBehavior(QueryTrackingBehavior.NoTracking).Options;
    }

    /// <summary>Refuses, without touching it, a store that is in use, that is newer, or that is not ours.</summary>
    public static SqliteDatabase Open(DataFolder folder)
    {
        var database = new SqliteDatabase(Claim(folder), folder.DatabaseFile);
        try
        {
            if (!File.Exists(folder.DatabaseFile) || CheckedVersion(folder.DatabaseFile) < StoreContext.FormatVersion)
            {
                database.Migrate();
            }

            return database;
        }
        catch (Exception failure) when (failure is SqliteException or RefusalException)
        {
            database.Dispose();
            throw failure as RefusalException ?? Refuse(folder.DatabaseFile, $"cannot be opened: {failure.Message}");
        }
    }

    /// <summary>Why writing fails, if the cause lies outside the write itself and may pass.</summary>
    public static string? TroubleOf(Exception? failure) => failure switch
    {
        null => null,
        SqliteException { SqliteErrorCode: SQLitePCL.raw.SQLITE_FULL } => "the disk is full",
        SqliteException { SqliteErrorCode: SQLitePCL.raw.SQLITE_BUSY or SQLitePCL.raw.SQLITE_LOCKED } => "another program has locked the database",
        SqliteException { SqliteErrorCode: SQLitePCL.raw.SQLITE_READONLY } => "the database is read-only",
        SqliteException { SqliteErrorCode: SQLitePCL.raw.SQLITE_IOERR or SQLitePCL.raw.SQLITE_CANTOPEN } => "the disk is full or failing",
        _ => TroubleOf(failure.InnerException),
    };

    public StoreContext Connect() => new(options);

    /// <summary>Each commit on this connection is flushed to the disk before it returns.</summary>
    public StoreContext ConnectToWrite()
    {
        var store = Connect();
        store.Database.OpenConnection();
        store.Database.ExecuteSqlRaw("PRAGMA synchronous = FULL; PRAGMA fullfsync = ON; PRAGMA journal_size_limit = 16777216");
        return store;
    }

    public void Dispose()
    {
        using var pooled = new SqliteConnection(connectionString);
        SqliteConnection.ClearPool(pooled);
        claim.Dispose();
    }

    // The system lets go of this lock when the process ends, however it ends.
    private static FileStream Claim(DataFolder folder)
    {
        try
        {
            return new FileStream(folder.LockFile, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException)
        {
            throw Refuse(folder.Path, "is in use by another server. Stop that one, or give this one a folder of its own.");
        }
    }

    private static long CheckedVersion(string file)
    {
        using var connection = new SqliteConnection(new SqliteConnectionStringBuilder { DataSource = file, Mode = SqliteOpenMode.ReadOnly, Pooling = false }.ToString());
        connection.Open();
        using var version = new SqliteCommand("PRAGMA user_version", connection);
        using var strangers = new SqliteCommand("SELECT count(*) > 0 AND NOT max(name LIKE '__EFMigrations%') FROM sqlite_schema", connection);
        var found = Convert.ToInt64(version.ExecuteScalar(), CultureInfo.InvariantCulture);
        return found > StoreContext.FormatVersion ? throw Refuse(file, $"has format {found}, from a newer version of PetNMA Live. This one reads up to format {StoreContext.FormatVersion}.")
            : strangers.ExecuteScalar() is 1L ? throw Refuse(file, "is another program's database.")
            : found;
    }

    private static RefusalException Refuse(string path, string cause) => new(Refusal.BadInput, $"--data: \"{path}\" {cause}");

    private void Migrate()
    {
        using var store = Connect();

        // A server that was killed while it migrated leaves EF Core's lock behind, and the next would wait for it for ever.
        store.Database.ExecuteSqlRaw("PRAGMA journal_mode = WAL; DROP TABLE IF EXISTS __EFMigrationsLock");
        store.Database.Migrate();
        var stamp = string.Create(CultureInfo.InvariantCulture, $"PRAGMA user_version = {StoreContext.FormatVersion}");
        store.Database.ExecuteSqlRaw(stamp);
    }
}

using System.Globalization;
using Microsoft.Data.Sqlite;
using Microsoft.EntityFrameworkCore;
using PetNMA.Shared;

namespace PetNMA.Server.Storage.Database;

/// <summary>The SQLite file of a data folder, held by this server alone and brought up to this release's format.</summary>
internal sealed class SqliteDatabase : IStoreDatabase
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
        options = OptionsFor(connectionString);
    }

    public static DbContextOptions<StoreContext> OptionsFor(string connectionString) =>
        new DbContextOptionsBuilder<StoreContext>().UseSqlite(connectionString).UseQueryTrackingBehavior(QueryTrackingBehavior.NoTracking).Options;

    /// <summary>Refuses, without touching it, a store that is in use, that is newer, or that is not ours.</summary>
    public static SqliteDatabase Open(DataFolder folder)
    {
        var database = new SqliteDatabase(StoreInspection.Claim(folder), folder.DatabaseFile);
        try
        {
            if (StoreInspection.FormatOf(folder.DatabaseFile) < StoreContext.FormatVersion)
            {
                database.Migrate();
            }

            // Also for a store that was restored from a backup, which may have come out in another mode.
            using var store = database.Connect();
            store.Database.ExecuteSqlRaw("PRAGMA journal_mode = WAL");
            return database;
        }
        catch (Exception failure) when (failure is SqliteException or RefusalException)
        {
            database.Dispose();
            throw failure as RefusalException ?? StoreInspection.Refuse(folder.DatabaseFile, $"cannot be opened: {failure.Message}");
        }
    }

    public string? TroubleOf(Exception? failure) => failure switch
    {
        null => null,
        SqliteException { SqliteErrorCode: SQLitePCL.raw.SQLITE_FULL } => "the disk is full",
        SqliteException { SqliteErrorCode: SQLitePCL.raw.SQLITE_BUSY or SQLitePCL.raw.SQLITE_LOCKED } => "another program has locked the database",
        SqliteException { SqliteErrorCode: SQLitePCL.raw.SQLITE_READONLY } => "the database is read-only",
        SqliteException { SqliteErrorCode: SQLitePCL.raw.SQLITE_IOERR or SQLitePCL.raw.SQLITE_CANTOPEN } => "the disk is full or failing",
        _ => TroubleOf(failure.InnerException),
    };

    public StoreContext Connect() => new(options);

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

    private void Migrate()
    {
        using var store = Connect();

        // The file then shrinks when runs are deleted. Only a new file can be told so.
        store.Database.ExecuteSqlRaw("PRAGMA auto_vacuum = FULL");

        // A server that was killed while it migrated leaves EF Core's lock behind, and the next would wait for it for ever.
        store.Database.ExecuteSqlRaw("PRAGMA journal_mode = WAL; DROP TABLE IF EXISTS __EFMigrationsLock");
        store.Database.Migrate();
        var stamp = string.Create(CultureInfo.InvariantCulture, $"PRAGMA user_version = {StoreContext.FormatVersion}");
        store.Database.ExecuteSqlRaw(stamp);
    }
}

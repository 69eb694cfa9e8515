using System.Net.Sockets;
using Microsoft.EntityFrameworkCore;
using Npgsql;
using PetNMA.Server.Storage.Database;
using PetNMA.Server.Storage.Database.Migrations;
using PetNMA.Shared;

namespace PetNMA.Server.Storage.Postgres;

/// <summary>A store in PostgreSQL, claimed by this server or by its cluster, and brought up to this release's format.</summary>
internal sealed class PostgresDatabase : IRemoteDatabase
{
    private const string KeepReceipt = """INSERT INTO "Receipts" ("Writer", "Number") VALUES ($1, $2) ON CONFLICT ("Writer") DO UPDATE SET "Number" =""";

    private readonly string writer = Guid.NewGuid().ToString();
    private readonly PostgresAddress address;
    private readonly PostgresSession session;
    private readonly DbContextOptions<StoreContext> reading;
    private long lastReceipt;

    private PostgresDatabase(PostgresAddress address, bool isShared)
    {
        (this.address, session) = (address, new PostgresSession(address, isShared));
        reading = Options().UseNpgsql(address.Pooled, npgsql => npgsql.ExecutionStrategy(needs => new ReadStrategy(needs.CurrentContext.Context, this))).Options;
    }

    public string Target => address.Target;

    /// <summary>Refuses, without touching it, a store that cannot be reached, that is in use, that is newer, or that is not ours.</summary>
    public static PostgresDatabase Open(PostgresSettings settings)
    {
        var address = new PostgresAddress(settings);
        var database = new PostgresDatabase(address, settings.IsShared);
        try
        {
            database.session.SetUp(database.Migrate);
            return database;
        }
        catch (Exception failure)
        {
            database.session.Dispose();
            throw failure switch
            {
                RefusalException refusal => refusal,
                StoreTakenException when settings.IsShared => address.Refuse("is in use by a server that is not in a cluster. Stop that one, or set PetNMA:Cluster:Redis there too."),
                StoreTakenException => address.Refuse("is in use by another server. Stop that one first; only the servers of a cluster share a database."),
                _ => address.Refuse(failure),
            };
        }
    }

    public StoreContext Connect() => new(reading);

    public StoreContext ConnectToWrite() => new(Options().UseNpgsql(session.Claimed(), contextOwnsConnection: false).Options);

    public string? TroubleOf(Exception? failure) => failure switch
    {
        null => null,
        StoreTakenException => "another server has taken the database",
        PostgresException { SqlState: var state } => state switch
        {
            PostgresErrorCodes.DiskFull => "PostgreSQL's disk is full",
            PostgresErrorCodes.LockNotAvailable or PostgresErrorCodes.DeadlockDetected or PostgresErrorCodes.SerializationFailure => "another program has locked the database",
            PostgresErrorCodes.ReadOnlySqlTransaction => "the database is read-only",
            PostgresErrorCodes.InsufficientPrivilege or PostgresErrorCodes.InvalidCatalogName or ['2', '8', ..] => "PostgreSQL refuses this server",

            // The classes of connections, resources, shutdowns and the operating system; and a transaction that stood still too long.
            ['0', '8', ..] or ['5', '3' or '7' or '8', ..] or "25P03" => "PostgreSQL cannot be reached",
            _ => null,
        },
        NpgsqlException or ConnectionLostException or SocketException => "PostgreSQL cannot be reached",
        _ => TroubleOf(failure.InnerException),
    };

    // PostgreSQL's own transaction ids would not do: after a crash it gives out again those that had not reached the disk.
    public void WriteReceipt() => session.Ask($"{KeepReceipt} $2", writer, ++lastReceipt);

    // A write, because a read would not wait for a commit that is still under way.
    public bool HasLastReceipt() => (long)session.Ask($"""{KeepReceipt} "Receipts"."Number" RETURNING "Number" """, writer, 0L)! == lastReceipt;

    public void Dispose()
    {
        try
        {
            _ = session.IsOpen ? session.Ask("""DELETE FROM "Receipts" WHERE "Writer" = $1""", writer) : null;
        }
        catch (NpgsqlException)
        {
            // One small row stays behind, as after a crash.
        }

        session.Dispose();
        using var pooled = new NpgsqlConnection(address.Pooled);
        NpgsqlConnection.ClearPool(pooled);
    }

    private static DbContextOptionsBuilder<StoreContext> Options() => new DbContextOptionsBuilder<StoreContext>().UseQueryTrackingBehavior(QueryTrackingBehavior.NoTracking);

    private void Migrate()
    {
        const string Tables = "SELECT 1 FROM pg_tables WHERE schemaname = current_schema() AND tablename";
        if (session.Ask("SHOW server_encoding") is not ("UTF8" or "SQL_ASCII"))
        {
            throw address.Refuse("cannot hold every name, since its encoding is not UTF8. Make it with createdb --encoding UTF8 --template template0.");
        }

        var isOurs = session.Ask($"{Tables} = '__EFMigrationsHistory'") is not null
            && session.Ask("""SELECT 1 FROM "__EFMigrationsHistory" WHERE "MigrationId" = $1""", FormatOne.Id) is not null;
        if (!isOurs && session.Ask($"{Tables} <> '__EFMigrationsHistory'") is not null)
        {
            throw address.Refuse("holds another program's tables. Give the server a database of its own, or a schema with Search Path.");
        }

        var format = session.Ask($"{Tables} = 'Format'") is null ? 0 : session.Ask("""SELECT max("Version") FROM "Format" """) as int? ?? 0;
        if (format > StoreContext.FormatVersion)
        {
            throw address.Refuse($"has format {format}, from a newer version of PetNMA Live. This one reads up to format {StoreContext.FormatVersion}.");
        }

        if (format < StoreContext.FormatVersion)
        {
            using var store = ConnectToWrite();
            store.Database.Migrate();
            session.Ask("""CREATE TABLE IF NOT EXISTS "Format" ("Version" integer PRIMARY KEY)""");
            session.Ask("""INSERT INTO "Format" VALUES ($1)""", StoreContext.FormatVersion);
        }
    }
}

using System.Data;
using Npgsql;

namespace PetNMA.Server.Storage.Postgres;

/// <summary>
/// The one connection that writes. It also holds this server's claim on the store, as an advisory lock, so nothing is ever
/// written without the claim, and PostgreSQL lets go of it however the server ends.
/// </summary>
internal sealed class PostgresSession(PostgresAddress address, bool isShared) : IDisposable
{
    // A lock is named by a number of ours and the schema's, so that stores in two schemas do not meet.
    private const string Schema = "(SELECT oid::int FROM pg_namespace WHERE nspname = current_schema())";
    private const string ClaimLock = $"1347308877, {Schema}";
    private const string SetUpLock = $"1347308878, {Schema}";

    // A server that freezes in a transaction, or whose machine dies, must not keep its locks for long.
    private const string Limits = """
        SET lock_timeout = '2s'; SET idle_in_transaction_session_timeout = '5s';
        SET tcp_keepalives_idle = 10; SET tcp_keepalives_interval = 5; SET tcp_keepalives_count = 3;
        SELECT set_config('synchronous_commit', 'on', false) WHERE current_setting('synchronous_commit') = 'off'
        """;

    private const string Identity = "pid || ' ' || extract(epoch FROM backend_start)";

    private NpgsqlConnection? connection;
    private string lastBackend = "";

    public bool IsOpen => connection?.State == ConnectionState.Open;

    /// <summary>Connects and claims again if the connection was lost.</summary>
    /// <exception cref="StoreTakenException">Another server holds the store.</exception>
    public NpgsqlConnection Claimed()
    {
        if (IsOpen)
        {
            return connection!;
        }

        Dispose();
        try
        {
            connection = new NpgsqlConnection(address.Unpooled);
            connection.Open();
            Ask(Limits);

            // After a break in the network, PostgreSQL may not know yet that our last session is over.
            Ask($"SELECT pg_terminate_backend(pid, 2000) FROM pg_stat_activity WHERE {Identity} = $1", lastBackend);
            lastBackend = (string)Ask($"SELECT {Identity} FROM pg_stat_activity WHERE pid = pg_backend_pid()")!;
            return Ask($"SELECT pg_try_advisory_lock{(isShared ? "_shared" : "")}({ClaimLock})") switch
            {
                true => connection,
                false => throw new StoreTakenException(),
                _ => throw address.Refuse("has no schema that this user may use. Make the one that Search Path names."),
            };
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    /// <summary>Servers that start together take turns at this work.</summary>
    public void SetUp(Action work)
    {
        Claimed();
        Ask($"SET lock_timeout = 0; SELECT pg_advisory_lock({SetUpLock})");
        work();
        Ask($"SELECT pg_advisory_unlock({SetUpLock}); {Limits}");
    }

    public object? Ask(string query, params object[] values)
    {
        using var command = new NpgsqlCommand(query, connection);
        command.Parameters.AddRange(Array.ConvertAll(values, value => new NpgsqlParameter { Value = value }));
        return command.ExecuteScalar();
    }

    public void Dispose()
    {
        connection?.Dispose();
        connection = null;
    }
}

internal sealed class StoreTakenException() : Exception("Another server holds the store.");

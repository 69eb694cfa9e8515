using System.Diagnostics;
using Npgsql;

namespace PetNMA.Server.Tests.Storage.Postgres;

/// <summary>A real PostgreSQL of its own, on a free loopback port. It ends with the test's process, however that ends.</summary>
internal sealed class PostgresServer : IDisposable
{
    public const string Password = "password-of-the-tests";

    private static readonly Lazy<PostgresServer> One = new(() => new PostgresServer());

    // Debian keeps the programs off the PATH.
    private static readonly string? Programs = Path.GetDirectoryName(ThisComputer.Find(
        "initdb", (Directory.Exists("/usr/lib/postgresql") ? Directory.GetDirectories("/usr/lib/postgresql") : []).OrderDescending().Select(version => Path.Combine(version, "bin"))));

    private readonly string folder = Path.Combine(Path.GetTempPath(), $"petnma-postgres-{Guid.NewGuid():N}");
    private readonly Process keeper;
    private int databases;

    public PostgresServer()
    {
        // Waits for its input to close, and then clears up.
        keeper = Begin("exec >/dev/null 2>&1; read _; pg_ctl stop -m immediate; rm -rf \"$PGDATA\"");

        // A collation that sorts unlike SQLite's shows any query that counts on the order of texts.
        Run($"echo {Password} > \"$PGDATA.pw\"; initdb --no-sync -U petnma --pwfile \"$PGDATA.pw\" -A scram-sha-256 -E UTF8 --locale C --locale-provider icu --icu-locale en; rm \"$PGDATA.pw\"");
        Start();
    }

    /// <summary>For tests that never stop it.</summary>
    public static PostgresServer Shared => One.Value;

    public static string? ReasonToSkip => ThisComputer.ReasonToSkip(Programs, "PostgreSQL");

    public int Port { get; } = ThisComputer.FreePort();

    public static NpgsqlConnection Connect(string connectionString)
    {
        var connection = new NpgsqlConnection($"{connectionString};Pooling=false");
        connection.Open();
        return connection;
    }

    public static object? Sql(string connectionString, string text)
    {
        using var connection = Connect(connectionString);
        using var command = new NpgsqlCommand(text, connection);
        return command.ExecuteScalar();
    }

    /// <summary>Gives the connection string of a new, empty database.</summary>
    public string NewDatabase(string options = "")
    {
        var name = $"store{Interlocked.Increment(ref databases)}";
        Sql(ConnectionTo("postgres"), $"CREATE DATABASE {name} TEMPLATE template0 {options}");
        return ConnectionTo(name);
    }

    public string ConnectionTo(string database) => $"Host=127.0.0.1;Port={Port};Database={database};Username=petnma;Password={Password}";

    /// <summary>No test cuts the power, so what the operating system holds counts as flushed.</summary>
    public void Start() => Run($"pg_ctl start -w -l \"$PGDATA/log\" -o \"-h 127.0.0.1 -p {Port} -k '' -c fsync=off -c shared_buffers=16MB\" || {{ cat \"$PGDATA/log\"; exit 1; }}");

    /// <param name="crash">Ends it with no checkpoint, so that the next start has to recover.</param>
    public void Stop(bool crash = false) => Run($"pg_ctl stop -w -m {(crash ? "immediate" : "fast")}");

    public void Dispose()
    {
        keeper.StandardInput.Close();
        keeper.WaitForExit();
        keeper.Dispose();
    }

    private Process Begin(string script) => Process.Start(new ProcessStartInfo("/bin/sh", ["-c", $"exec 2>&1; {script}"])
    {
        // PostgreSQL refuses to run as root.
        UserName = Environment.IsPrivilegedProcess ? "postgres" : null,
        WorkingDirectory = Path.GetTempPath(),
        Environment = { ["PGDATA"] = folder, ["PATH"] = $"{ThisComputer.Require(Programs, "PostgreSQL")}:/usr/bin:/bin" },
        RedirectStandardInput = true,
        RedirectStandardOutput = true,
    })!;

    private void Run(string script)
    {
        using var process = Begin($"set -e; {script}");
        var said = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        Assert.True(process.ExitCode == 0, said);
    }
}

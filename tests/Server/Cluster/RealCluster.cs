using PetNMA.Server.Tests.Storage;
using PetNMA.Server.Tests.Storage.Postgres;
using Xunit.Abstractions;

namespace PetNMA.Server.Tests.Cluster;

/// <summary>Servers as processes of their own, with a Redis and a PostgreSQL that nothing else uses.</summary>
internal sealed class RealCluster : IAsyncDisposable
{
    private readonly List<(RealServer Server, ScratchFolder Data)> members = [];
    private readonly string database;
    private readonly ITestOutputHelper log;

    private RealCluster(ITestOutputHelper log) => (this.log, database) = (log, Postgres.NewDatabase());

    public PostgresServer Postgres { get; } = new();

    public RedisServer Redis { get; } = new();

    /// <summary>For the servers that join from now on.</summary>
    public List<string> Settings { get; } = ["--PetNMA:Search:Budget=0.005"];

    /// <param name="log">Gets all that the servers printed, which a failed test shows.</param>
    public static async Task<RealCluster> CreateAsync(ITestOutputHelper log)
    {
        var cluster = await Task.Run(() => new RealCluster(log));
        await cluster.Redis.StartAsync();
        return cluster;
    }

    public async Task<RealServer> JoinAsync(params string[] own)
    {
        var data = new ScratchFolder();
        var server = await RealServer.StartAsync(
            data, [$"--PetNMA:Storage:Postgres={database}", $"--PetNMA:Cluster:Redis={Redis.Address}", $"--PetNMA:Cluster:SiloPort={ThisComputer.FreePort()}", .. Settings, .. own]);
        lock (members)
        {
            members.Add((server, data));
        }

        return server;
    }

    /// <summary>A column of each run's row. It asks no server, so it wakes no run.</summary>
    public Dictionary<string, long> Stored(string column) =>
        ((string)PostgresServer.Sql(database, $"""SELECT string_agg("Id" || '=' || "{column}", ' ') FROM "Runs" """)!).Split(' ')
            .Select(run => run.Split('=')).ToDictionary(run => run[0], run => long.Parse(run[1], System.Globalization.CultureInfo.InvariantCulture));

    /// <summary>Until the stored clock of each of these runs has moved.</summary>
    public async Task AllGoOnAsync(IEnumerable<string> ids)
    {
        // Twice, since a commit may have been under way.
        for (var round = 0; round < 2; round++)
        {
            var before = Stored("Time");
            await Eventually.Async(
                async () =>
                {
                    await Task.Delay(200);
                    var now = Stored("Time");
                    return string.Join(' ', ids.Where(id => now[id] == before[id]));
                },
                standing => standing.Length == 0);
        }
    }

    public async ValueTask DisposeAsync()
    {
        foreach (var (server, data) in members)
        {
            await server.DisposeAsync();
            log.WriteLine(server.Said);
            data.Dispose();
        }

        await Redis.DisposeAsync();
        Postgres.Dispose();
    }
}

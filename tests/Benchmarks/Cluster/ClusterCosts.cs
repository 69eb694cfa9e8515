using System.Diagnostics;
using System.Net.Http.Json;
using PetNMA.Benchmarks.Load;
using PetNMA.Server.Tests.Cluster;
using PetNMA.Server.Tests.Storage.Postgres;

namespace PetNMA.Benchmarks.Cluster;

/// <summary>What a cluster of two adds to a command, what a run and a viewer cost it, and how long a lost server's runs stand still.</summary>
internal sealed class ClusterCosts(PostgresServer postgres, RedisServer redis)
{
    private const int Commands = 200;
    private const int Runs = 200;
    private const int Viewers = 1000;
    private const int Kills = 3;
    private static readonly TimeSpan Window = TimeSpan.FromSeconds(10);

    private readonly string database = postgres.NewDatabase();

    public static async Task RunAsync()
    {
        using var postgres = new PostgresServer();
        await using var redis = new RedisServer();
        await redis.StartAsync();
        await new ClusterCosts(postgres, redis).MeasureAsync();
    }

    private static object EndlessRun(int seed) => new { shop = "fms10", algorithm = "spt", seed, arrivals = new { every = 120 }, clock = new { speed = 60 } };

    /// <summary>The first half warms the path up.</summary>
    private static async Task<string> CommandDelayAsync(ServerProcess server, string run)
    {
        var delays = new List<double>();
        while (delays.Count < 2 * Commands)
        {
            var took = Stopwatch.StartNew();
            using var answer = await server.Api.PutAsJsonAsync($"runs/{run}/clock", new { speed = 60 + (delays.Count % 2) });
            answer.EnsureSuccessStatusCode();
            delays.Add(took.Elapsed.TotalMilliseconds);
        }

        return $"median {delays[Commands..].Percentile(50):0.0} ms, 99th percentile {delays[Commands..].Percentile(99):0.0} ms";
    }

    private static async Task<(double Cores, double Megabytes)> UseAsync(ServerProcess[] servers)
    {
        await Task.Delay(Window / 2);
        return ((await Task.WhenAll(servers.Select(server => server.CoresDuringAsync(Window)))).Sum(), servers.Sum(server => server.Megabytes()));
    }

    private static void Report(int count, string what, (double Cores, double Megabytes) before, (double Cores, double Megabytes) after) => Console.WriteLine(
        $"{count} {what}: from {before.Cores:0.00} to {after.Cores:0.00} cores, and from {before.Megabytes:0} to {after.Megabytes:0} MB; "
        + $"each {1000 * (after.Cores - before.Cores) / count:0.00} thousandths of a core and {(after.Megabytes - before.Megabytes) / count:0.00} MB");

    private async Task MeasureAsync()
    {
        await using (var lone = await StartAsync(postgres.NewDatabase(), inCluster: false))
        {
            Console.WriteLine($"A command to a lone server on PostgreSQL: {await CommandDelayAsync(lone, await lone.CreateRunAsync(EndlessRun(0)))}");
        }

        await using var first = await StartAsync(database, inCluster: true);
        var run = await first.CreateRunAsync(EndlessRun(0));
        await using var second = await StartAsync(database, inCluster: true);
        Console.WriteLine($"To the server that holds the run: {await CommandDelayAsync(first, run)}");
        Console.WriteLine($"To the other server: {await CommandDelayAsync(second, run)}");

        ServerProcess[] both = [first, second];
        var idle = await UseAsync(both);
        var viewers = new HubViewer[Viewers];
        await Parallel.ForAsync(0, Viewers, new ParallelOptions { MaxDegreeOfParallelism = 16 }, async (number, _) => viewers[number] = await HubViewer.WatchAsync(second, run));
        var watched = await UseAsync(both);
        Report(Viewers, "viewers on the other server", idle, watched);

        await first.CreateRunsAsync(Runs, EndlessRun);
        Report(Runs, "runs", watched, await UseAsync(both));
        Array.ForEach(viewers, viewer => viewer.Dispose());

        for (var kill = 0; kill < Kills; kill++)
        {
            await FailOverAsync(both[kill % 2]);
        }
    }

    private async Task FailOverAsync(ServerProcess victim)
    {
        var claims = Ask("""SELECT sum("Owner")::bigint FROM "Runs" """);
        await victim.StopAsync();
        var (killedAt, took) = (DateTimeOffset.UtcNow.ToUnixTimeMilliseconds(), Stopwatch.StartNew());

        // A run counts as going once it has stored an instant that its clock reached after the kill.
        while (Ask($"""SELECT count(*) FROM "Runs" WHERE "WallTime" <= {killedAt}""") > 0)
        {
            Assert.True(took.Elapsed < TimeSpan.FromMinutes(1), "Some runs never went on.");
            await Task.Delay(100);
        }

        Console.WriteLine($"{Ask("""SELECT sum("Owner")::bigint FROM "Runs" """) - claims} runs were going again {took.Elapsed.TotalSeconds:0.0} s after a kill");
        await victim.StartAsync();
    }

    private long Ask(string query) => (long)PostgresServer.Sql(database, query)!;

    private async Task<ServerProcess> StartAsync(string store, bool inCluster)
    {
        var server = new ServerProcess { Environment = { ["PetNMA__Demo__Enabled"] = "false", ["PetNMA__Storage__Postgres"] = store } };
        if (inCluster)
        {
            (server.Environment["PetNMA__Cluster__Redis"], server.Environment["PetNMA__Cluster__SiloPort"]) = (redis.Address, $"{ThisComputer.FreePort()}");
        }

        await server.StartAsync();
        return server;
    }
}

using System.Net;
using System.Net.Sockets;
using PetNMA.Server.Tests.Cli;
using PetNMA.Server.Tests.Storage.Postgres;

namespace PetNMA.Server.Tests.Cluster;

public sealed class ClusterSettingsTests
{
    private const string Postgres = "--PetNMA:Storage:Postgres=Host=127.0.0.1;Database=never-reached";
    private const string Redis = "--PetNMA:Cluster:Redis=127.0.0.1:1";

    [Theory]
    [InlineData("PetNMA:Cluster:Redis: needs PetNMA:Storage:Postgres too", Redis)]
    [InlineData("PetNMA:Cluster:SiloPort: belongs to a cluster", Postgres, "--PetNMA:Cluster:SiloPort=11112")]
    [InlineData("PetNMA:Cluster:Address: belongs to a cluster", "--PetNMA:Cluster:Address=127.0.0.1")]
    [InlineData("PetNMA:Cluster:SiloPort: is not a whole number", Postgres, Redis, "--PetNMA:Cluster:SiloPort=1.5")]
    [InlineData("\"0.0.0.0\" is not an IP address at which", Postgres, Redis, "--PetNMA:Cluster:Address=0.0.0.0")]
    public async Task Half_a_configuration_is_refused(string cause, params string[] settings) => (await ServeAsync(settings)).AssertRefused(cause);

    [ClusterFact]
    public async Task A_Redis_that_cannot_be_reached_or_a_port_that_is_taken_gets_one_line_without_the_password()
    {
        await using var redis = new RedisServer();
        using var taken = new TcpListener(IPAddress.Loopback, 0);
        taken.Start();
        var store = $"--PetNMA:Storage:Postgres={PostgresServer.Shared.NewDatabase()}";

        var unreachable = await ServeAsync([store, $"--PetNMA:Cluster:Redis={redis.Address},password=hunter2,connectTimeout=500"]);
        await redis.StartAsync();
        var inUse = await ServeAsync([store, $"--PetNMA:Cluster:Redis={redis.Address}", $"--PetNMA:Cluster:SiloPort={((IPEndPoint)taken.LocalEndpoint).Port}"]);

        unreachable.AssertRefused($"Redis at {redis.Address} cannot be reached");
        inUse.AssertRefused($"PetNMA:Cluster:SiloPort: cannot listen at {taken.LocalEndpoint}");
        Assert.All([unreachable.Error, inUse.Error], said => Assert.DoesNotContain("hunter2", Assert.Single(said.TrimEnd().Split('\n')), StringComparison.Ordinal));
    }

    private static async Task<Outcome> ServeAsync(string[] settings)
    {
        using var data = new ScratchFolder();
        using var deadline = new CancellationTokenSource(Eventually.Deadline);
        return await Shell.Run(["serve", "--urls", "http://127.0.0.1:0", "--data", data.Path, .. settings], showsProgress: false, deadline.Token);
    }
}

using System.Net;
using PetNMA.Server.Settings;
using PetNMA.Simulation.Shops;

namespace PetNMA.Server.Cluster;

/// <param name="Redis">Host and port, or a whole connection string. It may hold a password.</param>
/// <param name="Silo">Where this server listens for the others, and where they reach it.</param>
internal sealed record ClusterSettings(string Redis, IPEndPoint Silo)
{
    public const string RedisName = "PetNMA:Cluster:Redis";
    public const string PortName = "PetNMA:Cluster:SiloPort";

    private const int DefaultPort = 11111;

    public static ClusterSettings? From(SettingsReader read)
    {
        var (redis, port, address) = (read.Text("Cluster:Redis"), read.Number("Cluster:SiloPort", 1, IPEndPoint.MaxPort), read.Text("Cluster:Address"));
        if (redis is null)
        {
            read.Report(port is null ? "Cluster:Address" : "Cluster:SiloPort", port is null && address is null ? null : $"belongs to a cluster, so it needs {RedisName} too");
            return null;
        }

        var own = address is null ? IPAddress.Loopback : IPAddress.TryParse(address, out var given) && !given.Equals(IPAddress.Any) && !given.Equals(IPAddress.IPv6Any) ? given : null;
        read.Report("Cluster:Address", own is null ? $"{UserText.Quote(address!)} is not an IP address at which other servers can reach this one" : null);
        read.Report("Cluster:SiloPort", port % 1 > 0 ? "is not a whole number" : null);
        read.Report("Cluster:Redis", read.Text("Storage:Postgres") is null ? "needs PetNMA:Storage:Postgres too, because the servers of a cluster share one journal" : null);
        return new ClusterSettings(redis, new IPEndPoint(own ?? IPAddress.Loopback, (int?)port ?? DefaultPort));
    }
}

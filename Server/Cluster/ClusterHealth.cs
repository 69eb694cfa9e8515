using System.Globalization;
using PetNMA.Server.Clock;
using PetNMA.Server.Observability;
using PetNMA.Server.Studies;
using PetNMA.Shared.Dashboard;

namespace PetNMA.Server.Cluster;

internal sealed class ClusterHealth(ClusterSettings settings, RedisLink redis, Members members, RunLoops loops, LocalReplicator replicator, TimeProvider wall) : IConnectionHealth
{
    public IEnumerable<ConnectionStatus> Report() =>
    [
        new("Cluster", $"Redis at {redis.Address}", redis.Connection.IsConnected)
        {
            Facts =
            [
                new("This server", settings.Silo.ToString()),
                new("Servers", string.Join(", ", members.Active.Select(member => member.Endpoint.ToString()).Order(StringComparer.Ordinal))),
                new("Runs on this server", loops.Count.ToString(CultureInfo.InvariantCulture)),
                new("Replications begun on this server", replicator.Begun.ToString(CultureInfo.InvariantCulture)),
            ],
            Errors = redis.Connection.IsConnected ? [] : [new(wall.GetUtcNow(), "Redis cannot be reached. Runs go on, but until it is back no server can join, and a lost one's runs do not move.")],
        },
    ];
}

using PetNMA.Server.Tests.Storage.Postgres;

namespace PetNMA.Server.Tests.Cluster;

/// <summary>A test that is skipped where Redis, PostgreSQL or Mosquitto is missing, except in CI.</summary>
public sealed class ClusterFactAttribute : FactAttribute
{
    public ClusterFactAttribute() => Skip = RedisServer.ReasonToSkip ?? PostgresServer.ReasonToSkip ?? Integrations.Mqtt.Mosquitto.ReasonToSkip;
}

using Microsoft.AspNetCore.DataProtection.KeyManagement;
using Orleans.Clustering.Redis;
using Orleans.Configuration;
using Orleans.Runtime;
using PetNMA.Server.Clock;
using PetNMA.Server.Duties;
using PetNMA.Server.Observability;
using PetNMA.Server.Studies;

namespace PetNMA.Server.Cluster;

/// <summary>Only a server of a cluster comes here, so no other loads Orleans.</summary>
internal static class ClusterSetup
{
    public static void AddCluster(this IServiceCollection services, ClusterSettings settings)
    {
        services.AddSingleton(settings).AddSingleton<SharedSecrets>().AddSingleton<RedisLink>().AddHostedService<ClusterEntry>();
        services.AddOptions<KeyManagementOptions>().PostConfigure<SharedSecrets>((cookies, secrets) => cookies.XmlRepository = secrets);
        services.AddOrleans(silo => silo
            .UseRedisClustering(_ => { })
            .Configure<EndpointOptions>(own => (own.AdvertisedIPAddress, own.SiloPort, own.GatewayPort) = (settings.Silo.Address, settings.Silo.Port, 0))
            .Configure<ClusterMembershipOptions>(NoticeLossSoon));
        services.AddOptions<RedisClusteringOptions>().Configure<RedisLink>((table, redis) =>
        {
            table.ConfigurationOptions = redis.Options;
            table.CreateMultiplexer = _ => Task.FromResult((redis.Connection, IsShared: true));
        });

        // Named by the journal, so that clusters with different journals can share one Redis.
        services.AddOptions<ClusterOptions>().Configure<SharedSecrets>((cluster, secrets) =>
            (cluster.ServiceId, cluster.ClusterId) = ("petnma", secrets.GetOrAdd("cluster", RunHost.NewId())));
        services.AddSingleton<IFatalErrorHandler, EvictionHandler>().AddSingleton<Members>().AddSingleton<IConnectionHealth, ClusterHealth>();
        services.AddSingleton<ClusterHost>().AddSingleton<RunHost>(provider => provider.GetRequiredService<ClusterHost>());
        services.AddSingleton<IDuty, RunWaker>().AddSingleton<IReplicator, ClusterReplicator>();
    }

    public static IServiceCollection AddClusterDuties(this IServiceCollection services) => services.AddHostedService<DutyCaller>();

    // Orleans's defaults take 15 s to give a server up. Much less than this would give up one that is only busy.
    private static void NoticeLossSoon(ClusterMembershipOptions membership)
    {
        membership.ProbeTimeout = TimeSpan.FromSeconds(2);
        membership.TableRefreshTimeout = TimeSpan.FromSeconds(5);

        // After all servers were killed, the first to come back waits three of these for the others.
        membership.IAmAliveTablePublishTimeout = TimeSpan.FromSeconds(3);
    }
}

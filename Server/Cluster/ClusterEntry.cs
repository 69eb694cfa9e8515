using System.Net.Sockets;
using PetNMA.Server.Access;
using PetNMA.Server.Storage;
using PetNMA.Simulation.Shops;

namespace PetNMA.Server.Cluster;

/// <summary>What a server does before it joins: it tries its port, and takes over the operator key that the cluster has.</summary>
internal sealed class ClusterEntry(ClusterSettings settings, SharedSecrets secrets, KeyRing keys, DataFolder data) : IHostedService
{
    public Task StartAsync(CancellationToken cancellationToken)
    {
        RequirePort();
        if (keys.Printable is { } own && secrets.GetOrAdd("operator-key", own) is var shared && shared != own)
        {
            OwnKey.Replace(data, shared);
            keys.Reload();
        }

        return Task.CompletedTask;
    }

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    // Orleans would find out too, but says it with pages of stack traces.
    private void RequirePort()
    {
        try
        {
            using var probe = new TcpListener(settings.Silo);
            probe.Start();
        }
        catch (SocketException failure)
        {
            throw InputErrors.Only(ClusterSettings.PortName, $"cannot listen at {settings.Silo}: {failure.Message}");
        }
    }
}

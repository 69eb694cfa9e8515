using PetNMA.Server.Duties;

namespace PetNMA.Server.Cluster;

/// <summary>Calls every run whenever a server comes or goes, so that a lost server's runs go on although nobody is watching.</summary>
internal sealed class RunWaker(ClusterHost host, Members members) : IDuty
{
    // Also finds a run whose maker died between storing and starting it.
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(10);

    public async Task RunAsync(CancellationToken stopping)
    {
        while (!stopping.IsCancellationRequested)
        {
            var seen = members.Version;
            await host.ListAsync().WaitAsync(stopping);
            await members.WaitForChangeAsync(seen, Interval, stopping);
        }
    }
}

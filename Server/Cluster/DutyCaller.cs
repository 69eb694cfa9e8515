using Orleans;
using PetNMA.Server.Duties;

namespace PetNMA.Server.Cluster;

/// <summary>A grain comes back only when it is called, so every server keeps calling those of the duties.</summary>
internal sealed class DutyCaller(IEnumerable<IDuty> duties, IGrainFactory grains, Members members) : BackgroundService
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(1);

    protected override Task ExecuteAsync(CancellationToken stoppingToken) =>
        Task.WhenAll(duties.Select(duty => KeepCallingAsync(grains.GetGrain<IDutyGrain>(duty.Name), stoppingToken)));

    private async Task KeepCallingAsync(IDutyGrain duty, CancellationToken stopping)
    {
        while (!stopping.IsCancellationRequested)
        {
            var seen = members.Version;
            await duty.KeepGoingAsync().WaitAsync(stopping).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            await members.WaitForChangeAsync(seen, Interval, stopping);
        }
    }
}

using Orleans;
using Orleans.Placement;
using PetNMA.Server.Duties;

namespace PetNMA.Server.Cluster;

/// <summary>Its key is a duty's name.</summary>
[Alias("duty")]
internal interface IDutyGrain : IGrainWithStringKey
{
    [Alias("keep-going")]
    Task KeepGoingAsync();
}

/// <summary>Orleans keeps one of each in the cluster, so each duty is done by one server.</summary>
[GrainType("duty")]
[KeepAlive]
[RandomPlacement]
internal sealed partial class DutyGrain(IEnumerable<IDuty> duties, ILogger<DutyGrain> logger) : Grain, IDutyGrain, IDisposable
{
    private readonly CancellationTokenSource stopping = new();
    private Task work = Task.CompletedTask;

    public Task KeepGoingAsync()
    {
        if (duties.FirstOrDefault(duty => duty.Name == this.GetPrimaryKeyString()) is not { } own)
        {
            // This server's settings do not ask for it. The next call may land on one whose settings do.
            DeactivateOnIdle();
        }
        else if (work.IsCompleted)
        {
            work = Task.Run(() => DoAsync(own, stopping.Token));
        }

        return Task.CompletedTask;
    }

    public override async Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        await stopping.CancelAsync();
        await work.WaitAsync(cancellationToken);
    }

    public void Dispose() => stopping.Dispose();

    [LoggerMessage(LogLevel.Warning, "{Duty} met an error, and starts again.")]
    private static partial void LogFailure(ILogger logger, string duty, Exception cause);

    private async Task DoAsync(IDuty duty, CancellationToken stop)
    {
        try
        {
            await duty.RunAsync(stop);
        }
        catch (Exception failure)
        {
            if (!stop.IsCancellationRequested)
            {
                LogFailure(logger, duty.Name, failure);
            }
        }
    }
}

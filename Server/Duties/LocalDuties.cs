namespace PetNMA.Server.Duties;

/// <summary>A server that stands alone does every duty itself.</summary>
internal sealed class LocalDuties(IEnumerable<IDuty> duties) : BackgroundService
{
    protected override Task ExecuteAsync(CancellationToken stoppingToken) => Task.WhenAll(duties.Select(duty => Task.Run(() => duty.RunAsync(stoppingToken), stoppingToken)));
}

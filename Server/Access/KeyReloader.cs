using PetNMA.Shared;

namespace PetNMA.Server.Access;

/// <summary>Reads the key files again and again. A file watcher would miss changes on mounted and network folders.</summary>
internal sealed class KeyReloader(KeyRing keys, AccessLog log) : BackgroundService
{
    private static readonly TimeSpan Pace = TimeSpan.FromSeconds(2);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        keys.Changed += log.KeysChanged;
        using var ticks = new PeriodicTimer(Pace);
        using var stop = stoppingToken.Register(ticks.Dispose);
        string? reported = null;
        while (await ticks.WaitForNextTickAsync(CancellationToken.None))
        {
            var problem = TryReload();
            if (problem is not null && problem != reported)
            {
                log.KeysKept(problem);
            }

            reported = problem;
        }
    }

    private string? TryReload()
    {
        try
        {
            keys.Reload();
            return null;
        }
        catch (RefusalException refusal)
        {
            return refusal.Message;
        }
    }
}

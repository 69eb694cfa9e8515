using PetNMA.Server.Clock;
using PetNMA.Server.Duties;
using PetNMA.Server.Settings;
using PetNMA.Server.Storage;
using PetNMA.Shared;
using PetNMA.Shared.Runs;

namespace PetNMA.Server.Archive;

/// <summary>How much history is kept. Null keeps all.</summary>
internal sealed record RetentionSettings(double DemoMegabytes = 20, double? RunMegabytes = null, double? FinishedDays = null)
{
    public static RetentionSettings From(SettingsReader read) => new(
        read.Number("Storage:DemoMegabytes", 0.001, 1e6) ?? new RetentionSettings().DemoMegabytes,
        read.Number("Storage:RunMegabytes", 0.001, 1e6),
        read.Number("Storage:FinishedDays", 0.001, 36_500));
}

/// <summary>Once a minute, takes out of the store what the settings do not keep, and what a crash left half imported or half deleted.</summary>
internal sealed partial class Retention(
    RetentionSettings kept, StoreSharing sharing, RunHost host, RunStore store, JournalReader journal, TimeProvider wall, ILogger<Retention> logger) : IDuty
{
    private const double BytesPerMegabyte = 1 << 20;
    private static readonly TimeSpan Interval = TimeSpan.FromMinutes(1);

    // Measuring a run reads all its rows, so one that has not moved is passed over.
    private Dictionary<string, long> measuredAt = [];

    public async Task TidyAsync(CancellationToken cancellation)
    {
        // In a cluster, a young one may be an import that another server is still writing.
        foreach (var id in journal.Hidden(!sharing.IsShared ? DateTimeOffset.MaxValue : wall.GetUtcNow() - RunImport.LongestImport - Interval))
        {
            await GuardedAsync(id, () => store.SweepAsync(id));
        }

        var runs = await host.ListAsync();
        measuredAt = measuredAt.IntersectBy(runs.Select(run => run.Id), pair => pair.Key).ToDictionary();
        var races = runs.ToLookup(run => RaceEntry.RaceOf(run.Id));
        foreach (var run in runs.Where(run => run.Trouble is null))
        {
            cancellation.ThrowIfCancellationRequested();
            await GuardedAsync(run.Id, () => TidyAsync(run, races[RaceEntry.RaceOf(run.Id)], cancellation));
        }
    }

    public async Task RunAsync(CancellationToken stopping)
    {
        using var timer = new PeriodicTimer(Interval, wall);
        while (await timer.WaitForNextTickAsync(stopping))
        {
            await GuardedAsync("*", () => TidyAsync(stopping));
        }
    }

    [LoggerMessage(LogLevel.Warning, "Old history of run {RunId} could not be removed. It is tried again in a minute.")]
    private static partial void LogFailure(ILogger logger, string runId, Exception cause);

    [LoggerMessage(LogLevel.Information, "Run {RunId} was deleted, as PetNMA:Storage:FinishedDays asks.")]
    private static partial void LogDeleted(ILogger logger, string runId);

    private bool HasExpired(RunSummary run) =>
        run.State == RunState.Finished && kept.FinishedDays is { } days && (wall.GetUtcNow() - journal.Head(run.Id).WallTime).TotalDays >= days;

    /// <param name="lanes">The run itself, or its whole race, which deleting it would take along.</param>
    private async Task TidyAsync(RunSummary run, IEnumerable<RunSummary> lanes, CancellationToken cancellation)
    {
        var isDemo = run.Id == RunHost.DemoId;
        if (!isDemo && lanes.All(HasExpired))
        {
            await host.DeleteAsync(run.Id);
            LogDeleted(logger, run.Id);
        }
        else if ((isDemo ? kept.DemoMegabytes : kept.RunMegabytes) is { } megabytes && journal.Head(run.Id).Sequence is var head && head != measuredAt.GetValueOrDefault(run.Id))
        {
            var excess = journal.BytesBefore(run.Id, long.MaxValue) - (megabytes * BytesPerMegabyte);
            while (excess > 0 && journal.SecondCheckpoint(run.Id) is { } cut)
            {
                cancellation.ThrowIfCancellationRequested();
                excess -= journal.BytesBefore(run.Id, cut);
                await store.TrimAsync(run.Id, cut, IdempotencyKeys.Kept);
            }

            measuredAt[run.Id] = head;
        }
    }

    private async Task GuardedAsync(string id, Func<Task> work)
    {
        try
        {
            await work();
        }
        catch (RefusalException)
        {
            // The run is gone, or the store takes no writes and says so itself.
        }
        catch (Exception failure) when (failure is not OperationCanceledException)
        {
            LogFailure(logger, id, failure);
        }
    }
}

using System.Threading.Channels;
using PetNMA.Server.Duties;
using PetNMA.Server.Settings;
using PetNMA.Server.Storage;
using PetNMA.Shared.Studies;

namespace PetNMA.Server.Studies;

/// <summary>Plays the store's unfinished studies from where they stand, and stores what they give.</summary>
internal sealed partial class StudyPlayer(
    StudyStore store, IReplicator replicator, JournalReader journal, StoreSharing sharing, TimeProvider wall, ILogger<StudyPlayer> logger) : IDuty
{
    public static readonly TimeSpan LongestStudy = TimeSpan.FromHours(1);

    private static readonly TimeSpan SaveInterval = TimeSpan.FromSeconds(0.25);
    private static readonly TimeSpan LookInterval = TimeSpan.FromSeconds(1);

    private readonly Channel<bool> alarm = Channel.CreateBounded<bool>(new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropWrite });

    /// <summary>A study has been started or cancelled.</summary>
    public void Wake() => alarm.Writer.TryWrite(true);

    public async Task RunAsync(CancellationToken stopping)
    {
        Dictionary<string, (CancellationTokenSource Stop, Task Work)> playing = [];
        using var timer = wall.CreateTimer(_ => Wake(), null, Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
        try
        {
            while (!stopping.IsCancellationRequested)
            {
                var unfinished = TryReadUnfinished();
                foreach (var id in playing.Keys.Where(id => playing[id].Work.IsCompleted || unfinished?.ContainsKey(id) == false).ToList())
                {
                    await EndAsync(id);
                }

                foreach (var (id, startedAt) in unfinished?.Where(study => !playing.ContainsKey(study.Key)) ?? [])
                {
                    var stop = CancellationTokenSource.CreateLinkedTokenSource(stopping);
                    playing[id] = (stop, Task.Run(() => PlayOrGiveUpAsync(id, startedAt, stop.Token), CancellationToken.None));
                }

                // Only in a cluster can a study be started without waking this server.
                timer.Change(!sharing.IsShared && unfinished is { Count: 0 } ? Timeout.InfiniteTimeSpan : LookInterval, Timeout.InfiniteTimeSpan);
                await ((Task)alarm.Reader.ReadAsync(stopping).AsTask()).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }
        finally
        {
            foreach (var id in playing.Keys.ToList())
            {
                await EndAsync(id);
            }
        }

        async Task EndAsync(string id)
        {
            playing.Remove(id, out var play);
            await play.Stop.CancelAsync();
            await play.Work.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            play.Stop.Dispose();
        }
    }

    [LoggerMessage(LogLevel.Error, "Study {StudyId} cannot go on, and is cancelled.")]
    private static partial void LogGivenUp(ILogger logger, string studyId, Exception cause);

    private Dictionary<string, DateTimeOffset>? TryReadUnfinished()
    {
        try
        {
            return store.Unfinished();
        }
        catch (Exception failure) when (journal.IsOutage(failure))
        {
            return null;
        }
    }

    /// <summary>An outage ends it too. The study is then still unfinished, so the next look takes it up again.</summary>
    private async Task PlayOrGiveUpAsync(string id, DateTimeOffset startedAt, CancellationToken stop)
    {
        try
        {
            await PlayAsync(id, startedAt + LongestStudy - wall.GetUtcNow(), stop);
        }
        catch (Exception failure) when (!journal.IsOutage(failure))
        {
            LogGivenUp(logger, id, failure);
            await store.CancelAsync(id);
        }
    }

    private async Task PlayAsync(string id, TimeSpan timeLeft, CancellationToken stop)
    {
        using var overdue = new CancellationTokenSource(timeLeft > TimeSpan.Zero ? timeLeft : TimeSpan.Zero, wall);
        using var ending = CancellationTokenSource.CreateLinkedTokenSource(overdue.Token, stop);
        var study = store.Open(id);
        store.CatchUp(id, study);
        var saved = study.Played;
        var play = study.PlayAsync(replicator, progress: null, ending.Token);
        try
        {
            for (var isLast = false; !isLast;)
            {
                await play.WaitAsync(SaveInterval, wall, CancellationToken.None).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
                isLast = play.IsCompleted;
                var fresh = study.Outcomes.Skip(saved).ToList();
                var state = saved + fresh.Count == study.Setup.Planned ? StudyState.Finished : isLast && overdue.IsCancellationRequested ? StudyState.TimedOut : StudyState.Running;
                if ((fresh.Count > 0 || state != StudyState.Running) && !await store.AppendAsync(id, saved, fresh, state))
                {
                    return;
                }

                saved += fresh.Count;
            }
        }
        finally
        {
            await ending.CancelAsync();
            await play;
        }
    }
}

using System.Globalization;
using PetNMA.Client.Shell;
using PetNMA.Shared;
using PetNMA.Shared.Dashboard;
using PetNMA.Shared.Runs;

namespace PetNMA.Client.Replay;

/// <summary>
/// Where one page stands in a run's past. It asks for one instant at a time, and then for the latest that was wanted,
/// so a drag never builds a queue. Only the page's own thread calls it.
/// </summary>
internal sealed class Playback(string runId, IRunHistory history, TimeProvider wall, Action changed, Func<Exception, Task> failed) : IDisposable
{
    private static readonly TimeSpan FrameInterval = TimeSpan.FromMilliseconds(100);

    private readonly TimelineWatch timeline = new(runId, history, wall);
    private readonly CancellationTokenSource life = new();
    private RunSnapshot? live;
    private PastInstant? reached;
    private Task<(RunTimeline Lap, PastReader Read)>? reader;

    // The lap of the instant that is shown, and before that the one that a link names.
    private RunTimeline? lap;
    private string? linkedLap;
    private double? wanted;
    private double? chosenSpeed;
    private long movedAt;
    private Task moving = Task.CompletedTask;

    public string RunId => runId;

    public RunTimeline? Timeline => EarlierLap ?? timeline.Latest;

    /// <summary>Set while the page shows a past from before the run's last restart.</summary>
    public RunTimeline? EarlierLap => timeline.Latest?.Lap > lap?.Lap ? lap : null;

    /// <summary>With the position, it names the past that is shown for good.</summary>
    public string? LapId => lap?.LapId ?? linkedLap;

    /// <summary>Null while the page is live. Its clock is the replay's, since that is what the page must move by.</summary>
    public PastInstant? Past => reached is not { Snapshot: var then } ? null : reached with
    {
        Snapshot = then with
        {
            State = then.State == RunState.Finished ? then.State : IsPlaying ? RunState.Running : RunState.Paused,
            Clock = new ClockSettings(ClockMode.Real, Speed, !IsPlaying),
        },
    };

    /// <summary>The instant that is shown, or soon will be. Null for now.</summary>
    public double? Position { get; private set; }

    public bool IsPlaying { get; private set; }

    public double Speed => chosenSpeed ?? live?.Clock.Speed ?? 1;

    /// <summary>Counts the times that the page changed to an instant which does not follow from the one before.</summary>
    public int Jumps { get; private set; }

    /// <summary>Why the page does not show what was asked for.</summary>
    public string? Notice { get; private set; }

    public void Follow(RunSnapshot now)
    {
        live = now;
        if (timeline.IsDue(now))
        {
            _ = GuardAsync(ReadTimelineAsync);
        }
    }

    /// <summary>Goes to the instant in a link, and completes once it is shown or refused.</summary>
    public Task OpenAsync(string? time, string? lapId)
    {
        GoLive();
        if (TimeOf(time) is { } instant)
        {
            linkedLap = lapId;
            Want(instant, play: false);
            return moving;
        }

        Notice = time is null ? null : "The time in this link is not a number from 0, such as 12.5.";
        return Task.CompletedTask;
    }

    /// <summary>To where the slider was put. Its right end, which has no time, is now.</summary>
    public void Seek(string? time)
    {
        if (TimeOf(time) is { } instant && instant < (EarlierLap?.Last ?? live?.Time))
        {
            Want(instant, play: false);
        }
        else
        {
            GoLive();
        }
    }

    /// <summary>Plays or pauses. From live, it plays from the oldest instant.</summary>
    public void SetPlaying(bool play)
    {
        if (Position is not null && play != IsPlaying)
        {
            (IsPlaying, Notice, movedAt) = (play, null, wall.GetTimestamp());
            Move();
        }
        else if (Position is null && play)
        {
            Want(Timeline?.First ?? 0, play: true);
        }
    }

    public void SetSpeed(double speed)
    {
        chosenSpeed = speed;
        changed();
    }

    public Task GoToFaultAsync(bool later) => GuardAsync(async () =>
    {
        // From live, a fault at this very instant counts as the one before.
        if (await history.FindFaultAsync(runId, LapId, Position ?? live!.Time + 1, later, life.Token) is { } time)
        {
            Want(time, play: false);
        }
        else
        {
            Tell($"There is no {(later ? "later" : "earlier")} fault.");
        }
    });

    public void GoLive()
    {
        Jumps += reached is null ? 0 : 1;
        (reached, reader, lap, linkedLap, wanted, Position, IsPlaying) = (null, null, null, null, null, null, false);
        Tell(null);
    }

    public void Dismiss() => Tell(null);

    public void Dispose()
    {
        life.Cancel();
        life.Dispose();
    }

    private static double? TimeOf(string? text) =>
        double.TryParse(text, NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent, CultureInfo.InvariantCulture, out var time) && double.IsFinite(time) ? time : null;

    private void Want(double time, bool play)
    {
        (wanted, Position, IsPlaying, Notice) = (time, time, play, null);
        Move();
    }

    private void Move()
    {
        moving = moving.IsCompleted ? GuardAsync(KeepMovingAsync) : moving;
        changed();
    }

    private async Task KeepMovingAsync()
    {
        var stop = life.Token;
        while (wanted is not null || (IsPlaying && PlayOn()))
        {
            var (asked, jumps) = (reader ??= OpenReaderAsync(LapId), wanted is not null);
            wanted = null;
            try
            {
                var time = Position!.Value;
                var (opened, read) = await asked;
                var instant = await read(time, stop);

                // The page may have gone live meanwhile.
                if (ReferenceEquals(asked, reader))
                {
                    lap ??= opened;
                    (reached, Jumps, movedAt) = (instant, Jumps + (jumps ? 1 : 0), jumps ? wall.GetTimestamp() : movedAt);
                    changed();
                }
            }
            catch (RefusalException refusal)
            {
                if (ReferenceEquals(asked, reader) && wanted is null)
                {
                    (reader, linkedLap, Position, IsPlaying) = (null, null, reached?.Snapshot.Time, false);
                    Tell($"That instant cannot be shown. {refusal.Message}");
                }
            }

            if (IsPlaying && wanted is null)
            {
                await Task.Delay(FrameInterval, wall, stop);
            }
        }
    }

    /// <summary>A reader keeps to its lap, so a restart cannot swap the past under the page.</summary>
    private async Task<(RunTimeline, PastReader)> OpenReaderAsync(string? lapId)
    {
        var opened = await history.GetTimelineAsync(runId, lapId, life.Token);
        return (opened, await history.OpenAsync(runId, opened.LapId));
    }

    /// <summary>False once the replay has caught up with the run. An earlier lap stops at its end.</summary>
    private bool PlayOn()
    {
        var now = wall.GetTimestamp();
        Position += wall.GetElapsedTime(movedAt, now).TotalSeconds * Speed / Instants.SecondsIn(live!.TimeUnit);
        movedAt = now;
        if (EarlierLap is { Last: var end })
        {
            (wanted, Position, IsPlaying) = Position >= end ? (end, end, false) : (wanted, Position, true);
            return true;
        }

        if (Position >= live.Time)
        {
            GoLive();
        }

        return IsPlaying;
    }

    private async Task ReadTimelineAsync()
    {
        var before = timeline.Latest?.Lap;
        await timeline.ReadAsync(life.Token);
        if (EarlierLap is { } shown && shown.Lap == before)
        {
            // It has gone on since the replay began.
            var whole = await history.GetTimelineAsync(runId, shown.LapId, life.Token);
            lap = ReferenceEquals(lap, shown) ? whole : lap;
        }

        changed();
    }

    private void Tell(string? notice)
    {
        Notice = notice;
        changed();
    }

    private async Task GuardAsync(Func<Task> work)
    {
        try
        {
            await work();
        }
        catch (Exception) when (life.IsCancellationRequested)
        {
            // The page has gone.
        }
        catch (RefusalException refusal)
        {
            Tell(refusal.Message);
        }
        catch (Exception failure)
        {
            await failed(failure);
        }
    }
}

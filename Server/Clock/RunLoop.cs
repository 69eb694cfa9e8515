using System.Threading.Channels;
using PetNMA.Server.Feed;
using PetNMA.Server.Observability;
using PetNMA.Server.Searches;
using PetNMA.Server.Storage;
using PetNMA.Shared;
using PetNMA.Shared.Runs;
using PetNMA.Simulation.Runs;
using PetNMA.Simulation.Runs.Commands;
using PetNMA.Simulation.Scheduling;

namespace PetNMA.Server.Clock;

/// <summary>What every run's loop works with.</summary>
internal sealed record RunServices(GuardedSearch Guard, RunStore Store, JournalReader Journal, TimeProvider Wall, Telemetry Telemetry);

/// <summary>
/// The one loop that owns a run, or the lanes of a race. Each turn it serves the queue, lets time pass, stores what happened,
/// and only then publishes and answers. It sleeps until the next event, frame or request, and never waits for a search or a viewer.
/// </summary>
internal sealed class RunLoop : IDisposable
{
    private readonly Channel<bool> alarm = Channel.CreateBounded<bool>(new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropWrite });
    private readonly RunServices services;
    private readonly RunQueue queue;
    private readonly RunPublisher[] publishers;
    private ClockedRun run;
    private RunSnapshot[] stored;
    private volatile bool stopped;

    private RunLoop(IReadOnlyList<RaceLane> lanes, DateTimeOffset createdAt, long owner, RunServices services, Func<RunLoop, ClockedRun> start)
    {
        (Stored, this.services, queue) =
            (new StoredLoop([.. lanes.Select(lane => lane.Id)], createdAt, owner), services, new RunQueue(lanes[0].Id, services.Wall));
        publishers = [.. lanes.Select(lane => new RunPublisher(lane.Id, services.Wall, lanes.Count > 1 ? lanes : null, services.Telemetry))];
        Runs = [.. publishers.Select((publisher, lane) => new LoopedRun(this, lane, publisher, services.Journal))];
        run = start(this);
        stored = Look();
        Array.ForEach(publishers, publisher => publisher.Publish());
    }

    public IReadOnlyList<LoopedRun> Runs { get; }

    public StoredLoop Stored { get; }

    public bool HasEnded => queue.IsClosed;

    /// <summary>While the store takes nothing, a run shows its last stored state, and is read from the store again afterwards.</summary>
    private bool IsHalted => stored[0].Trouble is not null;

    private TimeSpan UntilFrame => publishers.Min(publisher => publisher.UntilFrame);

    /// <summary>A new run or race, once it is on disk.</summary>
    public static async Task<RunLoop> CreateAsync(string id, IReadOnlyList<RunSetup> setups, SearchResult firstPlan, string? by, RunServices services)
    {
        var loop = new RunLoop(
            [.. setups.Select((setup, lane) => new RaceLane(RaceEntry.IdOf(id, lane), setup.Settings.Algorithm))],
            DateTimeOffset.FromUnixTimeMilliseconds(services.Wall.GetUtcNow().ToUnixTimeMilliseconds()),
            owner: 0,
            services,
            loop => new ClockedRun(
                [.. setups.Zip(loop.publishers, (setup, publisher) => new RecordedRun(setup, firstPlan, publisher, by))], loop.NewSearches, services.Wall));
        var origins = setups.Select(setup => new RunOrigin(setup.Shop.Document!, setup.Settings, setup.Failures.Settings, firstPlan));
        await services.Store.CreateAsync([.. origins.Zip(loop.run.TakeCommits())], loop.Stored.CreatedAt);
        return loop;
    }

    /// <summary>A stored run or race, from its last stored instant.</summary>
    public static RunLoop Resume(StoredLoop stored, RunServices services)
    {
        PastRun[] pasts = [.. stored.Ids.Select(id => new PastRun(services.Journal, id))];
        return new([.. pasts.Select(past => new RaceLane(past.Stored.Id, past.Setup.Settings.Algorithm))], stored.CreatedAt, stored.Owner, services,
            loop => loop.TakeUp(pasts));
    }

    /// <summary>Runs until the loop is disposed.</summary>
    public async Task RunAsync()
    {
        using var timer = services.Wall.CreateTimer(_ => Wake(), null, Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
        try
        {
            while (!stopped)
            {
                await SleepAsync(timer, await TurnAsync());
            }

            await StoreAsync(isLast: true);
        }
        finally
        {
            queue.Close();
            run.Dispose();
            Array.ForEach(publishers, publisher => publisher.Feed.End());
        }
    }

    /// <summary>Reads the runs on the loop, once they have caught up with the clock.</summary>
    public Task<T> ReadAsync<T>(Func<Lanes, T> read) => AskAsync(arrival =>
    {
        if (!IsHalted)
        {
            run.Turn(arrival);
        }

        return read(run.Lanes);
    });

    /// <param name="asked">Of the lane whose snapshot the receipt holds.</param>
    public async Task<Receipt> ExecuteAsync(RunCommand command, RunPublisher asked)
    {
        while (true)
        {
            var (receipt, search) = await AskAsync(arrival => TryExecute(command, asked, arrival));
            if (receipt is not null)
            {
                return receipt;
            }

            await search!;
        }
    }

    public void Dispose()
    {
        stopped = true;
        Wake();
    }

    /// <summary>Where a shadow run's time waits for a search, a report does too.</summary>
    private (Receipt? Receipt, Task? Search) TryExecute(RunCommand command, RunPublisher asked, long arrival)
    {
        if (stored[0].Trouble is { } trouble)
        {
            throw new RefusalException(Refusal.Unavailable, trouble);
        }

        if (command is ClockCommand.ReceiveReport report && run.Approach(report, arrival) is { } search)
        {
            return (null, search);
        }

        var fault = run.Execute(command, arrival);
        Array.ForEach(publishers, publisher => publisher.Hurry());
        return (new Receipt(asked.Look(), fault), null);
    }

    /// <summary>Gives how long nothing more is due.</summary>
    private async ValueTask<TimeSpan> TurnAsync()
    {
        FollowStore();

        // The timestamp comes first: a request that is queued later is then never older than the run.
        var timestamp = services.Wall.GetTimestamp();
        services.Telemetry.Woke(IsHalted ? null : run.LagAt(timestamp));
        queue.ServeWaiting();
        var untilEvent = IsHalted ? TimeSpan.MaxValue : run.Turn(timestamp);
        var isFrameDue = UntilFrame <= TimeSpan.Zero;
        if (isFrameDue || (queue.HoldsAnswers && run.HasEventsToStore))
        {
            await StoreAsync();
        }

        if (isFrameDue)
        {
            Array.ForEach(publishers, publisher => publisher.Publish());
        }

        queue.ReleaseAnswers();
        return TimeSpan.FromTicks(Math.Min((untilEvent - services.Wall.GetElapsedTime(timestamp)).Ticks, UntilFrame.Ticks));
    }

    private async ValueTask StoreAsync(bool isLast = false)
    {
        try
        {
            if (!IsHalted && run.TakeCommits(isLast) is [_, ..] commits)
            {
                await services.Store.CommitAsync(commits, Stored.Owner);
                stored = Look();
            }
        }
        catch (RefusalException refusal) when (refusal.Reason == Refusal.Unavailable)
        {
            Halt(refusal.Message);
            queue.ReleaseAnswers(refusal);
        }
    }

    private void FollowStore()
    {
        if (services.Store.Trouble is { } trouble && !IsHalted)
        {
            Halt(trouble);
        }
        else if (services.Store.Trouble is null && IsHalted)
        {
            try
            {
                run = TakeUp([.. Runs.Select(lane => new PastRun(services.Journal, lane.Id))]);
                stored = Look();
            }
            catch (Exception failure) when (services.Journal.IsOutage(failure))
            {
                // The database has gone again. The next heartbeat comes back here.
                Halt(stored[0].Trouble!);
            }
        }
    }

    private void Halt(string trouble)
    {
        run.Dispose();
        stored = Array.ConvertAll(stored, last => last with { Trouble = trouble, State = last.State == RunState.Finished ? RunState.Finished : RunState.Paused });
        foreach (var (publisher, last) in publishers.Zip(stored))
        {
            publisher.Freeze(last);
        }
    }

    private ClockedRun TakeUp(PastRun[] pasts) => new(
        [.. pasts.Zip(publishers, (past, publisher) => new RecordedRun(past, publisher))],
        NewSearches,
        services.Wall,
        pasts.SelectMany(past => services.Journal.LatestKeys(past.Stored.Id, IdempotencyKeys.Kept)),
        pasts.Max(past => past.Stored.Head.WallTime));

    private RunSearches NewSearches() => new(services.Guard, Wake);

    private RunSnapshot[] Look() => Array.ConvertAll(publishers, publisher => publisher.Look());

    private Task<T> AskAsync<T>(Func<long, T> answer)
    {
        var reply = queue.AskAsync(answer);
        Wake();
        return reply;
    }

    private async ValueTask SleepAsync(ITimer timer, TimeSpan length)
    {
        if (length <= TimeSpan.Zero)
        {
            await Task.Yield();
            return;
        }

        // Timers count whole milliseconds; rounding down would wake the loop too early, again and again.
        timer.Change(TimeSpan.FromMilliseconds(Math.Ceiling(length.TotalMilliseconds)), Timeout.InfiniteTimeSpan);
        await alarm.Reader.ReadAsync();
    }

    private void Wake() => alarm.Writer.TryWrite(true);
}

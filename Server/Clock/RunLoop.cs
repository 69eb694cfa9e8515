using System.Runtime.CompilerServices;
using System.Threading.Channels;
using PetNMA.Server.Feed;
using PetNMA.Server.Replay;
using PetNMA.Server.Storage;
using PetNMA.Shared;
using PetNMA.Shared.Nets;
using PetNMA.Shared.Runs;
using PetNMA.Simulation.Nets;
using PetNMA.Simulation.Runs;
using PetNMA.Simulation.Scheduling;

namespace PetNMA.Server.Clock;

/// <summary>What every run's loop works with.</summary>
internal sealed record RunMeans(GuardedSearch Guard, RunStore Store, JournalReader Journal, TimeProvider Wall);

/// <summary>
/// The one loop that owns a run. Each turn it serves the queue, lets time pass, stores what happened, and only then
/// publishes and answers. It sleeps until the next event, frame or request, and never waits for a search or a viewer.
/// </summary>
internal sealed class RunLoop : IRun, IDisposable
{
    private readonly Channel<bool> alarm = Channel.CreateBounded<bool>(new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropWrite });
    private readonly ConditionalWeakTable<PetriNet, NetDescription> descriptions = [];
    private readonly RunMeans means;
    private readonly RunQueue queue;
    private readonly RunPublisher publisher;
    private readonly DateTimeOffset createdAt;
    private ClockedRun run;
    private RunSnapshot stored;
    private volatile bool stopped;

    private RunLoop(string id, DateTimeOffset createdAt, RunMeans means, Func<RunLoop, ClockedRun> start)
    {
        (this.createdAt, this.means) = (createdAt, means);
        (queue, publisher) = (new RunQueue(id, means.Wall), new RunPublisher(id, means.Wall));
        run = start(this);
        stored = publisher.Look();
        publisher.Publish();
    }

    private string Id => publisher.RunId;

    /// <summary>While the store takes nothing, the run shows its last stored state, and is read from the store again afterwards.</summary>
    private bool IsHalted => stored.Trouble is not null;

    /// <summary>A new run, once it is on disk.</summary>
    public static async Task<RunLoop> CreateAsync(string id, RunSetup setup, SearchResult firstPlan, string? by, RunMeans means)
    {
        var loop = new RunLoop(
            id,
            DateTimeOffset.FromUnixTimeMilliseconds(means.Wall.GetUtcNow().ToUnixTimeMilliseconds()),
            means,
            loop => new ClockedRun(new RecordedRun(setup, firstPlan, loop.publisher, by), new RunSearches(means.Guard, loop.Wake), means.Wall));
        await means.Store.CreateAsync(new RunOrigin(setup.Shop.Document!, setup.Settings, setup.Failures.Settings, firstPlan), loop.createdAt, loop.run.TakeCommit()!);
        return loop;
    }

    /// <summary>A stored run, from its last stored instant.</summary>
    public static RunLoop Resume(string id, DateTimeOffset createdAt, RunMeans means) => new(id, createdAt, means, loop => loop.Load());

    /// <summary>Runs until the loop is disposed.</summary>
    public async Task RunAsync()
    {
        using var timer = means.Wall.CreateTimer(_ => Wake(), null, Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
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
            publisher.Feed.End();
        }
    }

    public Task<RunSummary> SummariseAsync() => Task.FromResult(Summaries.Of(publisher.Feed.Latest, createdAt));

    public async Task<RunSnapshot> ReadAsync()
    {
        try
        {
            return await AskAsync(Look);
        }
        catch (RefusalException refusal) when (refusal.Reason == Refusal.Unavailable)
        {
            // What it saw could not be stored. The run has halted by now, and shows what was.
            return await AskAsync(Look);
        }
    }

    public Task<Receipt> ExecuteAsync(RunCommand command) => AskAsync(arrival =>
    {
        var fault = stored.Trouble is { } trouble ? throw new RefusalException(Refusal.Unavailable, trouble) : run.Execute(command, arrival);
        publisher.Hurry();
        return new Receipt(publisher.Look(), fault);
    });

    public async IAsyncEnumerable<FeedItem> WatchAsync(Pace pace, [EnumeratorCancellation] CancellationToken cancellation)
    {
        var first = publisher.Feed.Join(await ReadAsync());
        await foreach (var item in publisher.Feed.FollowAsync(first, pace, cancellation))
        {
            yield return item;
        }
    }

    public async Task<EventPage> ReadEventsAsync(long after, int limit)
    {
        // Any answer waits until all events so far are stored.
        await AskAsync(_ => true);
        return means.Journal.Events(Id, after, limit);
    }

    public async Task<NetDescription> DescribeNetAsync() => descriptions.GetValue(await AskAsync(_ => run.Net), NetIds.Describe);

    public void Dispose()
    {
        stopped = true;
        Wake();
    }

    /// <summary>Gives how long nothing more is due.</summary>
    private async ValueTask<TimeSpan> TurnAsync()
    {
        FollowStore();

        // The timestamp comes first: a request that is queued later is then never older than the run.
        var timestamp = means.Wall.GetTimestamp();
        queue.ServeWaiting();
        var untilEvent = IsHalted ? TimeSpan.MaxValue : run.Turn(timestamp);
        var isFrameDue = publisher.UntilFrame <= TimeSpan.Zero;
        if (isFrameDue || (queue.HoldsAnswers && run.HasEventsToStore))
        {
            await StoreAsync();
        }

        if (isFrameDue)
        {
            publisher.Publish();
        }

        queue.ReleaseAnswers();
        return TimeSpan.FromTicks(Math.Min((untilEvent - means.Wall.GetElapsedTime(timestamp)).Ticks, publisher.UntilFrame.Ticks));
    }

    private async ValueTask StoreAsync(bool isLast = false)
    {
        try
        {
            if (!IsHalted && run.TakeCommit(isLast) is { } commit)
            {
                await means.Store.CommitAsync(commit);
                stored = publisher.Look();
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
        if (means.Store.Trouble is { } trouble && !IsHalted)
        {
            Halt(trouble);
        }
        else if (means.Store.Trouble is null && IsHalted)
        {
            run = Load();
            stored = publisher.Look();
        }
    }

    private void Halt(string trouble)
    {
        run.Dispose();
        stored = stored with { Trouble = trouble, State = stored.State == RunState.Finished ? RunState.Finished : RunState.Paused };
        publisher.Freeze(stored);
    }

    private ClockedRun Load()
    {
        var past = new PastRun(means.Journal, Id);
        return new ClockedRun(
            new RecordedRun(past, publisher), new RunSearches(means.Guard, Wake), means.Wall, means.Journal.LatestKeys(Id, IdempotencyKeys.Kept), past.Stored.Head.WallTime);
    }

    private RunSnapshot Look(long arrival)
    {
        if (!IsHalted)
        {
            run.Turn(arrival);
        }

        return publisher.Look();
    }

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

using System.Runtime.CompilerServices;
using System.Threading.Channels;
using PetNMA.Server.Feed;
using PetNMA.Server.Storage;
using PetNMA.Shared;
using PetNMA.Shared.Nets;
using PetNMA.Shared.Runs;
using PetNMA.Simulation.Nets;
using PetNMA.Simulation.Runs;
using PetNMA.Simulation.Scheduling;

namespace PetNMA.Server.Clock;

/// <summary>
/// The one loop that owns a run. Everything else reaches it through a bounded queue. It sleeps until the next event,
/// frame or request, and never waits for a search or a viewer.
/// </summary>
internal sealed class RunLoop : IRun, IDisposable
{
    private const int QueueCapacity = 4096;

    private readonly Channel<Request> requests = Channel.CreateBounded<Request>(new BoundedChannelOptions(QueueCapacity) { SingleReader = true });
    private readonly Channel<bool> alarm = Channel.CreateBounded<bool>(new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropWrite });
    private readonly string id;
    private readonly TimeProvider wall;
    private readonly DateTimeOffset createdAt;
    private readonly ConditionalWeakTable<PetriNet, NetDescription> descriptions = [];
    private readonly MemoryJournal journal = new();
    private readonly RunPublisher publisher;
    private readonly ClockedRun run;
    private volatile bool stopped;

    public RunLoop(string id, RunSetup setup, SearchResult firstPlan, GuardedSearch guard, TimeProvider wall)
    {
        this.id = id;
        this.wall = wall;
        createdAt = wall.GetUtcNow();
        publisher = new RunPublisher(id, journal, wall);
        run = new ClockedRun(setup, firstPlan, new RunSearches(guard, Wake), publisher, wall);
        publisher.Publish();
    }

    /// <summary>Runs until the loop is disposed.</summary>
    public async Task RunAsync()
    {
        using var timer = wall.CreateTimer(_ => Wake(), null, Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
        try
        {
            while (!stopped)
            {
                // The timestamp comes first: a request that is queued later is then never older than the run.
                var timestamp = wall.GetTimestamp();
                for (var waiting = requests.Reader.Count; waiting > 0 && requests.Reader.TryRead(out var request); waiting--)
                {
                    request.Serve();
                }

                var untilEvent = run.Turn(timestamp);
                var untilFrame = publisher.PublishIfDue();
                await SleepAsync(timer, (untilEvent < untilFrame ? untilEvent : untilFrame) - wall.GetElapsedTime(timestamp));
            }
        }
        finally
        {
            Close();
        }
    }

    public Task<RunSummary> SummariseAsync() => Task.FromResult(Summary(publisher.Feed.Latest));

    public Task<RunSnapshot> ReadAsync() => AskAsync(Look);

    public Task<Receipt> ExecuteAsync(RunCommand command) => AskAsync(arrival =>
    {
        var fault = run.Execute(command, arrival);
        return new Receipt(publisher.Publish(), fault);
    });

    public async IAsyncEnumerable<FeedItem> WatchAsync(Pace pace, [EnumeratorCancellation] CancellationToken cancellation)
    {
        var first = await AskAsync(arrival => publisher.Feed.Join(Look(arrival)));
        await foreach (var item in publisher.Feed.FollowAsync(first, pace, cancellation))
        {
            yield return item;
        }
    }

    public Task<EventPage> ReadEventsAsync(long after, int limit) => AskAsync(_ => journal.Read(after, limit));

    public async Task<NetDescription> DescribeNetAsync() => descriptions.GetValue(await AskAsync(_ => run.Net), NetIds.Describe);

    public void Dispose()
    {
        stopped = true;
        Wake();
    }

    private RunSnapshot Look(long arrival)
    {
        run.Turn(arrival);
        return publisher.Look();
    }

    private Task<T> AskAsync<T>(Func<long, T> answer)
    {
        var arrival = wall.GetTimestamp();
        var reply = new TaskCompletionSource<T>(TaskCreationOptions.RunContinuationsAsynchronously);
        if (!requests.Writer.TryWrite(new Request(Serve, () => reply.TrySetException(Gone()))))
        {
            reply.SetException(stopped ? Gone() : new RefusalException(Refusal.Busy, "The run has too many requests waiting; try again in a moment."));
        }

        Wake();
        return reply.Task;

        void Serve()
        {
            try
            {
                reply.SetResult(answer(arrival));
            }
            catch (Exception failure)
            {
                reply.SetException(failure);

                // After anything but a refusal the run's state cannot be trusted.
                if (failure is not RefusalException)
                {
                    throw;
                }
            }
        }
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

    private void Close()
    {
        stopped = true;
        requests.Writer.Complete();
        while (requests.Reader.TryRead(out var request))
        {
            request.Refuse();
        }

        run.Dispose();
        publisher.Feed.End();
    }

    private RefusalException Gone() => new(Refusal.NotFound, $"Run \"{id}\" has stopped.");

    private RunSummary Summary(RunSnapshot snapshot) => new()
    {
        Id = id,
        Name = snapshot.Name,
        CreatedAt = createdAt,
        State = snapshot.State,
        Time = snapshot.Time,
        TimeUnit = snapshot.TimeUnit,
        Start = snapshot.Start,
        TimeZone = snapshot.TimeZone,
        Settings = snapshot.Settings,
        Makespan = snapshot.Plan.Makespan,
        Machines = snapshot.Machines.Count,
        MachinesDown = snapshot.Machines.Count(machine => machine.State == MachineState.Down),
        Jobs = snapshot.Jobs.Count,
        JobsDone = snapshot.Jobs.Count(job => job.State == JobState.Done),
    };

    private sealed record Request(Action Serve, Action Refuse);
}

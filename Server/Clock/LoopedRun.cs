using System.Runtime.CompilerServices;
using PetNMA.Server.Feed;
using PetNMA.Server.Storage;
using PetNMA.Shared;
using PetNMA.Shared.Nets;
using PetNMA.Shared.Runs;
using PetNMA.Simulation.Nets;
using PetNMA.Simulation.Runs;
using PetNMA.Simulation.Runs.Commands;

namespace PetNMA.Server.Clock;

/// <summary>One run of a loop in this process, as the rest of the server sees it.</summary>
internal sealed class LoopedRun(RunLoop loop, int lane, RunPublisher publisher, JournalReader journal) : IRun
{
    private readonly ConditionalWeakTable<PetriNet, NetDescription> descriptions = [];

    public string Id => publisher.RunId;

    public bool HasEnded => loop.HasEnded;

    public Task<RunSummary> SummariseAsync() => Task.FromResult(Summaries.Of(publisher.Feed.Latest, loop.Stored.CreatedAt));

    public async Task<RunSnapshot> ReadAsync()
    {
        try
        {
            return await loop.ReadAsync(_ => publisher.Look());
        }
        catch (RefusalException refusal) when (refusal.Reason == Refusal.Unavailable)
        {
            // What it saw could not be stored. The run has halted by now, and shows what was.
            return await loop.ReadAsync(_ => publisher.Look());
        }
    }

    public Task<Receipt> ExecuteAsync(RunCommand command) => loop.ExecuteAsync(command, publisher);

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
        await loop.ReadAsync(_ => true);
        return journal.Events(Id, after, limit);
    }

    public async Task<NetDescription> DescribeNetAsync() => descriptions.GetValue(await loop.ReadAsync(runs => runs.All[lane].Run.Floor.Net), NetIds.Describe);

    public Task<Run> ForkAsync() => loop.ReadAsync(runs => runs.All[lane].Run.Fork());
}

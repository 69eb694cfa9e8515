using PetNMA.Server.Feed;
using PetNMA.Shared.Nets;
using PetNMA.Shared.Runs;
using PetNMA.Simulation.Runs;
using PetNMA.Simulation.Runs.Commands;

namespace PetNMA.Server.Clock;

/// <summary>All that the rest of the server can do with a run. Only data and copies cross it.</summary>
internal interface IRun
{
    Task<RunSummary> SummariseAsync();

    Task<RunSnapshot> ReadAsync();

    /// <summary>Completes once the command's events are on disk, and on their way to the viewers.</summary>
    Task<Receipt> ExecuteAsync(RunCommand command);

    /// <summary>A snapshot, then every change. Ends when the run is deleted.</summary>
    IAsyncEnumerable<FeedItem> WatchAsync(Pace pace, CancellationToken cancellation);

    Task<EventPage> ReadEventsAsync(long after, int limit);

    Task<NetDescription> DescribeNetAsync();

    /// <summary>A copy of the run as it stands, with no journal. Whatever is done with it leaves the run alone.</summary>
    Task<Run> ForkAsync();
}

/// <summary>The run just after a command, and the fault if the command made one.</summary>
internal sealed record Receipt(RunSnapshot Snapshot, Fault? Fault);

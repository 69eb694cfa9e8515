using PetNMA.Server.Feed;
using PetNMA.Server.Storage;
using PetNMA.Shared;
using PetNMA.Shared.Nets;
using PetNMA.Shared.Runs;
using PetNMA.Simulation.Runs;
using PetNMA.Simulation.Runs.Commands;
using PetNMA.Simulation.Shops;

namespace PetNMA.Server.Clock;

/// <summary>Stands in for a run that cannot go on. It stays in the list, and in the store, until an operator deletes it.</summary>
internal sealed class DamagedRun(string id, DateTimeOffset createdAt, Exception cause, JournalReader journal) : IRun
{
    // Other exceptions' words are for the log, not for every viewer.
    private readonly string trouble = cause is InvalidDataException or RefusalException
        ? $"Run {UserText.Quote(id)} is damaged, and cannot go on. {cause.Message}"
        : $"Run {UserText.Quote(id)} met an error, which the server's log shows. It is tried again at the next start.";

    /// <summary>Its records are sound, as far as is known.</summary>
    public bool MayRecover { get; } = cause is not (InvalidDataException or RefusalException);

    public Task<RunSummary> SummariseAsync() => Task.FromResult(Summaries.OfDamaged(id, createdAt, trouble));

    public Task<RunSnapshot> ReadAsync() => Task.FromException<RunSnapshot>(Refuse());

    public Task<Receipt> ExecuteAsync(RunCommand command) => Task.FromException<Receipt>(Refuse());

    public IAsyncEnumerable<FeedItem> WatchAsync(Pace pace, CancellationToken cancellation) => throw Refuse();

    public Task<EventPage> ReadEventsAsync(long after, int limit) => Task.FromResult(journal.Events(id, after, limit));

    public Task<NetDescription> DescribeNetAsync() => Task.FromException<NetDescription>(Refuse());

    public Task<Run> ForkAsync() => Task.FromException<Run>(Refuse());

    private RefusalException Refuse() => new(Refusal.Conflict, trouble);
}

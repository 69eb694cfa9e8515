using PetNMA.Server.Storage.Database;
using PetNMA.Shared;
using PetNMA.Shared.Runs;
using PetNMA.Simulation;
using PetNMA.Simulation.Runs.Saving;
using PetNMA.Simulation.Shops;

namespace PetNMA.Server.Storage;

/// <summary>Reads what is stored, on any thread, and never holds up a run. Damage gives an <see cref="InvalidDataException"/>.</summary>
internal sealed class JournalReader(IStoreDatabase database)
{
    // Plans make events large, so a page also ends once it lists this many operations.
    private const int OperationsPerPage = 200_000;
    private const int EntriesPerRead = 200;

    public static RefusalException NoRun(string id) => new(Refusal.NotFound, $"There is no run {UserText.Quote(id)}.");

    /// <summary>Whether a read failed because the database is away, and not because of what it holds.</summary>
    public bool IsOutage(Exception failure) => failure is RefusalException { Reason: Refusal.Unavailable } || database.TroubleOf(failure) is not null;

    public List<StoredLoop> List()
    {
        using var store = database.Connect();
        return [.. store.Runs.Where(run => run.Sequence != RunRow.Hidden).AsEnumerable().GroupBy(run => run.Race ?? run.Id).Select(lanes => StoredLoop.Of([.. lanes]))];
    }

    /// <summary>The run or race that was chosen for <c>/display</c>. It may have been deleted since.</summary>
    public string? OnDisplay()
    {
        using var store = database.Connect();
        return store.Secrets.Where(row => row.Name == SecretRow.OnDisplay).Select(row => row.Value).FirstOrDefault();
    }

    public List<string> Hidden(DateTimeOffset createdBefore)
    {
        using var store = database.Connect();
        var limit = createdBefore.ToUnixTimeMilliseconds();
        return [.. store.Runs.Where(run => run.Sequence == RunRow.Hidden && run.CreatedAt < limit).Select(run => run.Id)];
    }

    public StoredRun Run(string id)
    {
        using var store = database.Connect();
        var run = RowOf(store, id);
        var origin = store.Origins.FirstOrDefault(row => row.RunId == id) ?? throw new InvalidDataException("Its shop is missing from the store.");
        return new StoredRun(id, DateTimeOffset.FromUnixTimeMilliseconds(run.CreatedAt), StoredJson.Unpack<RunOrigin>(origin.Origin), HeadOf(run));
    }

    public RunHead Head(string id)
    {
        using var store = database.Connect();
        return HeadOf(RowOf(store, id));
    }

    public EventPage Events(string id, long after, int limit)
    {
        var (page, operations, more) = (new List<RunEvent>(), 0, false);
        foreach (var (happening, _) in EventsAfter(id, after))
        {
            if (page.Count == limit || operations > OperationsPerPage)
            {
                more = true;
                break;
            }

            page.Add(happening);
            operations += happening.Operations?.Count ?? 0;
        }

        // Asked last, so that a trim in between cannot leave a gap unexplained.
        using var store = database.Connect();
        return new EventPage(page, more) { TrimmedThrough = BeginningOf(store, id) is { IsTrimmed: true } start ? start.Sequence : null };
    }

    /// <summary>Each with the wall time at which it was stored. They are read as they are asked for, and no connection stays open meanwhile.</summary>
    public IEnumerable<(RunEvent Event, DateTimeOffset StoredAt)> EventsAfter(string id, long after)
    {
        for (var isLeft = true; isLeft;)
        {
            List<EntryRow> rows;
            using (var store = database.Connect())
            {
                rows =
                [
                    .. store.Entries.Where(row => row.RunId == id && row.Sequence > after).OrderBy(row => row.Sequence).Take(EntriesPerRead)
                        .Select(row => new EntryRow { RunId = row.RunId, WallTime = row.WallTime, Events = row.Events }),
                ];
            }

            isLeft = rows.Count == EntriesPerRead;
            foreach (var row in rows)
            {
                foreach (var happening in StoredJson.Unpack<RunEvent[]>(row.Events).Where(happening => happening.Sequence > after))
                {
                    after = happening.Sequence;
                    yield return (happening, DateTimeOffset.FromUnixTimeMilliseconds(row.WallTime));
                }
            }
        }
    }

    /// <summary>The latest one that is not past an event.</summary>
    public Checkpoint? CheckpointUpTo(string id, long sequence)
    {
        using var store = database.Connect();
        return CheckpointsOf(store, id).Where(row => row.Sequence <= sequence).Select(row => row.State).LastOrDefault() is { } state ? StoredJson.Unpack<Checkpoint>(state) : null;
    }

    public HistoryStart Beginning(string id)
    {
        using var store = database.Connect();
        return BeginningOf(store, id) ?? throw NoCheckpoint(store, id);
    }

    public Checkpoint OldestCheckpoint(string id)
    {
        using var store = database.Connect();
        return StoredJson.Unpack<Checkpoint>(CheckpointsOf(store, id).Select(row => row.State).FirstOrDefault() ?? throw NoCheckpoint(store, id));
    }

    /// <summary>The sequence at which the oldest stretch ends. Null if it is the only one.</summary>
    public long? SecondCheckpoint(string id)
    {
        using var store = database.Connect();
        return CheckpointsOf(store, id).Skip(1).Select(row => (long?)row.Sequence).FirstOrDefault();
    }

    /// <summary>What trimming back to the checkpoint of this sequence would take out.</summary>
    public long BytesBefore(string id, long sequence)
    {
        using var store = database.Connect();
        return store.Entries.Where(row => row.RunId == id && row.Sequence <= sequence).Sum(row => (long)row.Events.Length + (row.Inputs == null ? 0 : row.Inputs.Length))
            + store.Checkpoints.Where(row => row.RunId == id && row.Sequence < sequence).Sum(row => (long)row.State.Length);
    }

    /// <summary>Entries in order, each with the checkpoint that follows it if one does. No connection stays open between them.</summary>
    public IEnumerable<(JournalEntry Entry, Checkpoint? Checkpoint)> History(string id, long after, long through)
    {
        while (Read(after) is [.., var last] rows)
        {
            foreach (var (row, state) in rows)
            {
                var entry = new JournalEntry(StoredJson.Unpack<RunEvent[]>(row.Events), row.Inputs is null ? [] : StoredJson.Unpack<TakenInput[]>(row.Inputs));
                yield return (entry, state is null ? null : StoredJson.Unpack<Checkpoint>(state));
            }

            after = last.Item1.Sequence;
        }

        List<Tuple<EntryRow, byte[]?>> Read(long from)
        {
            using var store = database.Connect();
            return
            [
                .. store.Entries.Where(row => row.RunId == id && row.Sequence > from && row.Sequence <= through).OrderBy(row => row.Sequence).Take(EntriesPerRead)
                    .Select(row => Tuple.Create(row, store.Checkpoints.Where(saved => saved.RunId == id && saved.Sequence == row.Sequence).Select(saved => saved.State).FirstOrDefault())),
            ];
        }
    }

    /// <summary>Oldest first.</summary>
    public List<KeyedFault> LatestKeys(string id, int count)
    {
        using var store = database.Connect();
        var latest = store.Keys.Where(key => key.RunId == id).OrderByDescending(key => key.Sequence).Take(count).ToList();
        return [.. latest.Select(key => StoredJson.Unpack<KeyedFault>(key.Answer)).Reverse()];
    }

    /// <summary>The stretch in which an event happens; for one past the head, the last. Null if the history from before it is gone.</summary>
    public Stretch? StretchWith(string id, long sequence)
    {
        using var store = database.Connect();
        var checkpoints = store.Checkpoints.Where(row => row.RunId == id);

        // The events with which a lap begins come before its first checkpoint.
        var next = checkpoints.Where(row => row.Sequence >= sequence).OrderBy(row => row.Sequence).Select(row => new { row.Sequence, row.Lap, row.Time }).FirstOrDefault();
        var start = checkpoints.Where(row => row.Sequence < sequence).OrderByDescending(row => row.Sequence).FirstOrDefault();
        return From(store, next is { Time: 0 } && next.Lap <= sequence && next.Lap != start?.Lap ? checkpoints.First(row => row.Sequence == next.Sequence) : start);
    }

    /// <summary>The stretch in which an instant of a lap ends. Null if the history from before it is gone.</summary>
    public Stretch? StretchAt(string id, long lap, SimTime instant)
    {
        using var store = database.Connect();
        var ticks = instant.Ticks;
        var earlier = store.Checkpoints.Where(row => row.RunId == id && row.Lap == lap && row.Time <= ticks);
        return From(store, earlier.OrderByDescending(row => row.Time).ThenByDescending(row => row.Sequence).FirstOrDefault());
    }

    private static IQueryable<CheckpointRow> CheckpointsOf(StoreContext store, string id) => store.Checkpoints.Where(row => row.RunId == id).OrderBy(row => row.Sequence);

    private static HistoryStart? BeginningOf(StoreContext store, string id) => CheckpointsOf(store, id)
        .Select(row => new HistoryStart(row.Sequence, row.Lap, new SimTime(row.Time), !store.Entries.Any(entry => entry.RunId == id && entry.Sequence <= row.Sequence)))
        .FirstOrDefault();

    private static InvalidDataException NoCheckpoint(StoreContext store, string id) => new($"It has no checkpoint up to event {RowOf(store, id).Sequence}.");

    // PostgreSQL refuses even to compare a text that holds NUL.
    private static RunRow RowOf(StoreContext store, string id) =>
        (id.Contains('\0', StringComparison.Ordinal) ? null : store.Runs.FirstOrDefault(run => run.Id == id && run.Sequence != RunRow.Hidden))
        ?? throw NoRun(id);

    private static RunHead HeadOf(RunRow run) => new(run.Sequence, run.Lap, new SimTime(run.Time), DateTimeOffset.FromUnixTimeMilliseconds(run.WallTime));

    private static Stretch? From(StoreContext store, CheckpointRow? start)
    {
        if (start is null)
        {
            return null;
        }

        var (id, after) = (start.RunId, start.Sequence);
        var next = store.Checkpoints.Where(row => row.RunId == id && row.Sequence > after).OrderBy(row => row.Sequence).Select(row => new { row.Sequence, row.Lap, row.Time }).FirstOrDefault();
        var until = next is null ? long.MaxValue : next.Lap == start.Lap ? next.Sequence + 1 : next.Lap;
        var last = next?.Sequence ?? long.MaxValue;
        var inputs = store.Entries.Where(entry => entry.RunId == id && entry.Sequence > after && entry.Sequence <= last && entry.Inputs != null)
            .OrderBy(entry => entry.Sequence).Select(entry => entry.Inputs!).ToList();
        return new Stretch(
            StoredJson.Unpack<Checkpoint>(start.State),
            [.. inputs.SelectMany(StoredJson.Unpack<TakenInput[]>)],
            until,
            next?.Lap == start.Lap ? new SimTime(next.Time) : SimTime.Never);
    }
}

using Microsoft.EntityFrameworkCore;
using PetNMA.Server.Storage.Database;
using PetNMA.Shared.Runs;
using PetNMA.Simulation;

namespace PetNMA.Server.Storage;

/// <summary>Writes runs. Each method completes once its change is on disk, or refuses and has changed nothing.</summary>
internal sealed class RunStore(StoreWriter writer)
{
    /// <inheritdoc cref="StoreWriter.Trouble"/>
    public string? Trouble => writer.Trouble;

    public Task CreateAsync(RunOrigin origin, DateTimeOffset createdAt, Commit first)
    {
        var (head, rows) = (first.Head, RowsOf(first));
        rows.Add(new OriginRow { RunId = first.RunId, Origin = StoredJson.Pack(origin) });
        rows.Add(Moved(new RunRow { Id = first.RunId, CreatedAt = createdAt.ToUnixTimeMilliseconds() }, head));
        return writer.WriteAsync(store => store.AddRange(rows));
    }

    public Task CommitAsync(Commit commit)
    {
        // Packed here, so that the one writer does nothing but write.
        var rows = RowsOf(commit);
        return writer.WriteAsync(store =>
        {
            var run = store.Attach(new RunRow { Id = commit.RunId, Sequence = commit.Follows, Lap = -1, Time = -1, WallTime = -1 });
            Moved(run.Entity, commit.Head);
            store.AddRange(rows);
        });
    }

    public Task DeleteAsync(string id) => writer.WriteAsync(store => store.Runs.Where(run => run.Id == id).ExecuteDelete());

    private static RunRow Moved(RunRow run, RunHead head)
    {
        (run.Sequence, run.Lap, run.Time, run.WallTime) = (head.Sequence, head.Lap, head.Time.Ticks, head.WallTime.ToUnixTimeMilliseconds());
        return run;
    }

    private static List<object> RowsOf(Commit commit) =>
    [
        .. commit.Entries.Select(entry => new EntryRow
        {
            RunId = commit.RunId,
            Sequence = entry.Events[^1].Sequence,
            Events = StoredJson.Pack(entry.Events),
            Inputs = entry.Inputs.Count == 0 ? null : StoredJson.Pack(entry.Inputs),
        }),
        .. commit.Entries.SelectMany(entry => entry.Events).Where(happening => happening.Kind == EventKind.Failed).Select(failure => new FaultRow
        {
            RunId = commit.RunId,
            Sequence = failure.Sequence,
            Time = SimTime.FromUnits(failure.Time).Ticks,
            Machine = failure.Machine!,
        }),
        .. commit.Checkpoints.Select(checkpoint => new CheckpointRow
        {
            RunId = commit.RunId,
            Sequence = checkpoint.Run.Sequence,
            Lap = checkpoint.Lap,
            Time = checkpoint.Run.Now.Ticks,
            State = StoredJson.Pack(checkpoint),
        }),
        .. commit.Keys.Select(key => new KeyRow { RunId = commit.RunId, Sequence = key.Sequence, Answer = StoredJson.Pack(key.Answer) }),
    ];
}

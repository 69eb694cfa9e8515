using System.Collections.Concurrent;
using System.Data.Common;
using Microsoft.EntityFrameworkCore;
using PetNMA.Server.Storage.Database;
using PetNMA.Shared;
using PetNMA.Shared.Runs;
using PetNMA.Simulation;

namespace PetNMA.Server.Storage;

/// <summary>Writes runs. Each method completes once its change is on disk, or refuses and has changed nothing.</summary>
internal sealed class RunStore(StoreWriter writer)
{
    private const string UniqueViolation = "23505";

    // Commits wait behind each write, so long work goes in slices.
    private const int RowsPerSlice = 200;

    private readonly ConcurrentDictionary<string, bool> assembling = [];

    /// <inheritdoc cref="StoreWriter.Trouble"/>
    public string? Trouble => writer.Trouble;

    /// <summary>One run, or the lanes of a race.</summary>
    public Task CreateAsync(IReadOnlyList<(RunOrigin Origin, Commit First)> lanes, DateTimeOffset createdAt)
    {
        var rows = lanes.SelectMany(lane => RowsOf(lane.First)).ToList();
        foreach (var (origin, first) in lanes)
        {
            rows.Add(new OriginRow { RunId = first.RunId, Origin = StoredJson.Pack(origin) });
            rows.Add(Moved(new RunRow { Id = first.RunId, CreatedAt = createdAt.ToUnixTimeMilliseconds(), Race = lanes.Count > 1 ? lanes[0].First.RunId : null }, first.Head));
        }

        return writer.WriteAsync(store =>
        {
            // The demo's id is used again, and a crash may have left its last holder half deleted.
            Hidden(store, lanes[0].First.RunId).ExecuteDelete();
            store.AddRange(rows);
        });
    }

    /// <exception cref="FencedException">The runs have a newer owner.</exception>
    public async Task CommitAsync(IReadOnlyList<Commit> commits, long owner = 0)
    {
        // Packed here, so that the one writer does nothing but write.
        var rows = commits.SelectMany(RowsOf).ToList();
        try
        {
            await writer.WriteAsync(store =>
            {
                foreach (var commit in commits)
                {
                    Moved(store.Attach(new RunRow { Id = commit.RunId, Sequence = commit.Follows, Owner = owner, Lap = -1, Time = -1, WallTime = -1 }).Entity, commit.Head);
                }

                store.AddRange(rows);
            });
        }
        catch (DbUpdateException failure) when (failure is DbUpdateConcurrencyException || failure.InnerException is DbException { SqlState: UniqueViolation })
        {
            // The newer owner's rows may be met before the run's own.
            throw new FencedException(failure);
        }
    }

    public Task CommitAsync(Commit commit) => CommitAsync([commit]);

    /// <summary>From here on, no former owner of this run or race can commit.</summary>
    public async Task<StoredLoop> ClaimAsync(string id)
    {
        List<RunRow> lanes = [];
        await writer.WriteAsync(store =>
        {
            var rows = store.Runs.Where(run => (run.Id == id || run.Race == id) && run.Sequence != RunRow.Hidden);
            rows.ExecuteUpdate(set => set.SetProperty(run => run.Owner, run => run.Owner + 1));
            lanes = [.. rows];
        });
        return lanes.Count > 0 ? StoredLoop.Of(lanes) : throw JournalReader.NoRun(id);
    }

    /// <summary>The runs are gone with the first write. Their rows follow.</summary>
    public async Task DeleteAsync(IReadOnlyList<string> ids)
    {
        await writer.WriteAsync(store => store.Runs.Where(run => ids.Contains(run.Id)).ExecuteUpdate(set => set.SetProperty(run => run.Sequence, RunRow.Hidden)));
        foreach (var id in ids)
        {
            await SweepAsync(id);
        }
    }

    /// <summary>Taking a run off leaves another run's place alone.</summary>
    public Task SetOnDisplayAsync(string id, bool on) => writer.WriteAsync(store => _ = on
        ? store.Database.ExecuteSql(
            $"""INSERT INTO "Secrets" ("Name", "Value") VALUES ({SecretRow.OnDisplay}, {id}) ON CONFLICT ("Name") DO UPDATE SET "Value" = {id}""")
        : store.Secrets.Where(row => row.Name == SecretRow.OnDisplay && row.Value == id).ExecuteDelete());

    /// <summary>Makes a run out of many writes. It stays hidden until they are all done, and is swept away if they fail.</summary>
    /// <param name="write">Calls <see cref="CreateHiddenAsync"/> and <see cref="AppendHiddenAsync"/>, and gives the head.</param>
    public async Task AssembleAsync(string id, Func<Task<RunHead>> write)
    {
        assembling[id] = true;
        try
        {
            var head = await write();
            await writer.WriteAsync(store => Hidden(store, id).ExecuteUpdate(set => set.SetProperty(run => run.ImportedThrough, head.Sequence)));
            await CommitAsync(new Commit(id, RunRow.Hidden, head, [], [], []));
        }
        finally
        {
            assembling.TryRemove(id, out _);
            await SweepAsync(id);
        }
    }

    public Task CreateHiddenAsync(string id, RunOrigin origin, DateTimeOffset createdAt)
    {
        object[] rows = [new RunRow { Id = id, CreatedAt = createdAt.ToUnixTimeMilliseconds(), Sequence = RunRow.Hidden }, new OriginRow { RunId = id, Origin = StoredJson.Pack(origin) }];
        return writer.WriteAsync(store => store.AddRange(rows));
    }

    public Task AppendHiddenAsync(Commit commit)
    {
        var rows = RowsOf(commit);
        return writer.WriteAsync(store => store.AddRange(rows));
    }

    /// <summary>Removes a run if it is hidden and nobody is assembling it. What the store does not take now is left for a later call.</summary>
    public async Task SweepAsync(string id)
    {
        try
        {
            for (var isLeft = !assembling.ContainsKey(id); isLeft;)
            {
                await writer.WriteAsync(store => isLeft = Hidden(store, id).Any() && DeleteSlice(store, id));
            }
        }
        catch (RefusalException)
        {
            // Retention comes back to it.
        }
    }

    /// <summary>Makes the checkpoint of this sequence the run's oldest. Give the second oldest, so that the write is small.</summary>
    /// <param name="keysKept">The latest keys stay, however old their faults are.</param>
    public Task TrimAsync(string id, long checkpoint, int keysKept) => writer.WriteAsync(store =>
    {
        store.Entries.Where(row => row.RunId == id && row.Sequence <= checkpoint).ExecuteDelete();
        store.Faults.Where(row => row.RunId == id && row.Sequence <= checkpoint).ExecuteDelete();
        store.Checkpoints.Where(row => row.RunId == id && row.Sequence < checkpoint).ExecuteDelete();
        var keys = store.Keys.Where(row => row.RunId == id);
        var newestForgotten = Math.Min(checkpoint, keys.OrderByDescending(row => row.Sequence).Skip(keysKept).Select(row => row.Sequence).FirstOrDefault());
        keys.Where(row => row.Sequence <= newestForgotten).ExecuteDelete();
    });

    private static IQueryable<RunRow> Hidden(StoreContext store, string id) => store.Runs.Where(run => run.Id == id && run.Sequence == RunRow.Hidden);

    /// <summary>False once the run is gone.</summary>
    private static bool DeleteSlice(StoreContext store, string id)
    {
        var deleted = store.Entries.Where(row => row.RunId == id).OrderBy(row => row.Sequence).Take(RowsPerSlice).ExecuteDelete()
            + store.Checkpoints.Where(row => row.RunId == id).OrderBy(row => row.Sequence).Take(RowsPerSlice / 10).ExecuteDelete()
            + store.Faults.Where(row => row.RunId == id).OrderBy(row => row.Sequence).Take(RowsPerSlice).ExecuteDelete()
            + store.Keys.Where(row => row.RunId == id).OrderBy(row => row.Sequence).Take(RowsPerSlice).ExecuteDelete();
        return deleted > 0 || Hidden(store, id).ExecuteDelete() == 0;
    }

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
            WallTime = commit.Head.WallTime.ToUnixTimeMilliseconds(),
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

using Microsoft.EntityFrameworkCore;
using PetNMA.Server.Storage;
using PetNMA.Server.Storage.Database;
using PetNMA.Shared;
using PetNMA.Shared.Studies;
using PetNMA.Simulation.Shops;
using PetNMA.Simulation.Studies;

namespace PetNMA.Server.Studies;

/// <summary>Studies and their outcomes, kept beside the journal. One that is over never changes again. Damage gives an <see cref="InvalidDataException"/>.</summary>
internal sealed class StudyStore(IStoreDatabase database, StoreWriter writer)
{
    public const int MostRunning = 3;
    public const int MostKept = 20;

    private const string Running = nameof(StudyState.Running);

    /// <summary>The oldest that is over makes room.</summary>
    public async Task<StudyStatus> CreateAsync(string id, StudySetup setup, DateTimeOffset createdAt)
    {
        var heading = new Heading(setup.Shop.Name, setup.Settings, setup.Planned);
        var (packedHeading, description) = (StoredJson.Pack(heading), StoredJson.Pack(setup.Description));
        for (var (attempt, hasRoom) = (0, false); ; attempt++)
        {
            try
            {
                await writer.WriteAsync(store => hasRoom = TryAdd(store));
                return hasRoom
                    ? heading.Status(id, Running, played: 0)
                    : throw new RefusalException(Refusal.Busy, $"{MostRunning} studies are running, which is the limit; wait for one, or cancel it.");
            }
            catch (DbUpdateException) when (attempt < MostKept)
            {
                // Another server of the cluster has just taken that number.
            }
        }

        bool TryAdd(StoreContext store)
        {
            var kept = store.Studies.OrderBy(row => row.Number).Select(row => new { row.Id, row.Number, row.State }).ToList();
            if (kept.Count(row => row.State == Running) >= MostRunning)
            {
                return false;
            }

            if (kept.Count >= MostKept)
            {
                RowOf(store, kept.First(row => row.State != Running).Id).ExecuteDelete();
            }

            var number = (kept.LastOrDefault()?.Number ?? 0) + 1;
            store.Add(new StudyRow { Id = id, Number = number, CreatedAt = createdAt.ToUnixTimeMilliseconds(), State = Running, Heading = packedHeading, Description = description });
            return true;
        }
    }

    /// <summary>False, with nothing stored, if the study is over or somebody else has added to it.</summary>
    /// <param name="follows">How many outcomes the store has.</param>
    public async Task<bool> AppendAsync(string id, int follows, List<ReplicationOutcome> outcomes, StudyState state)
    {
        var (part, name, isTaken) = (new StudyPartRow { StudyId = id, Played = follows + outcomes.Count, Outcomes = StoredJson.Pack(outcomes) }, state.ToString(), false);
        await writer.WriteAsync(store =>
        {
            isTaken = RowOf(store, id).Where(row => row.State == Running && row.Played == follows)
                .ExecuteUpdate(set => set.SetProperty(row => row.Played, part.Played).SetProperty(row => row.State, name)) == 1;
            if (isTaken && outcomes.Count > 0)
            {
                store.Add(part);
            }
        });
        return isTaken;
    }

    public Task CancelAsync(string id) => writer.WriteAsync(store =>
        RowOf(store, id).Where(row => row.State == Running).ExecuteUpdate(set => set.SetProperty(row => row.State, nameof(StudyState.Cancelled))));

    /// <summary>Each with the time at which it was started.</summary>
    public Dictionary<string, DateTimeOffset> Unfinished()
    {
        using var store = database.Connect();
        return store.Studies.Where(row => row.State == Running).Select(row => new { row.Id, row.CreatedAt }).ToDictionary(row => row.Id, row => DateTimeOffset.FromUnixTimeMilliseconds(row.CreatedAt));
    }

    /// <summary>Newest first. A damaged one is left out, so that it does not hide the others.</summary>
    public List<StudyStatus> List()
    {
        using var store = database.Connect();
        List<StudyStatus> sound = [];
        foreach (var row in store.Studies.OrderByDescending(row => row.Number).Select(row => new { row.Id, row.State, row.Played, row.Heading }))
        {
            try
            {
                sound.Add(StoredJson.Unpack<Heading>(row.Heading).Status(row.Id, row.State, row.Played));
            }
            catch (InvalidDataException)
            {
                // Its own address says so.
            }
        }

        return sound;
    }

    public StudyStatus Status(string id)
    {
        using var store = database.Connect();

        // PostgreSQL refuses even to compare a text that holds NUL.
        var found = (id.Contains('\0', StringComparison.Ordinal) ? null : RowOf(store, id).Select(row => new { row.State, row.Played, row.Heading }).FirstOrDefault()) ?? throw Unknown(id);
        return StoredJson.Unpack<Heading>(found.Heading).Status(id, found.State, found.Played);
    }

    /// <summary>With none of its outcomes yet.</summary>
    public RunningStudy Open(string id)
    {
        using var store = database.Connect();
        return new RunningStudy(new StudySetup(StoredJson.Unpack<StudyDescription>(RowOf(store, id).Select(row => row.Description).FirstOrDefault() ?? throw Unknown(id))));
    }

    /// <summary>Adds the outcomes that were stored since it last caught up.</summary>
    public void CatchUp(string id, RunningStudy study)
    {
        using var store = database.Connect();
        var known = study.Played;
        study.Add([.. store.StudyParts.Where(row => row.StudyId == id && row.Played > known).OrderBy(row => row.Played).Select(row => row.Outcomes).AsEnumerable().SelectMany(StoredJson.Unpack<ReplicationOutcome[]>)]);
    }

    private static IQueryable<StudyRow> RowOf(StoreContext store, string id) => store.Studies.Where(row => row.Id == id);

    private static RefusalException Unknown(string id) => new(Refusal.NotFound, $"There is no study {UserText.Quote(id)}. The server keeps the latest {MostKept}.");

    private sealed record Heading(string Shop, StudySettings Settings, int Planned)
    {
        public StudyStatus Status(string id, string state, int played) => new(id, Shop, Settings, Enum.Parse<StudyState>(state), played, Planned);
    }
}

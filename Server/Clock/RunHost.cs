using System.Security.Cryptography;
using PetNMA.Server.Searches;
using PetNMA.Server.Settings;
using PetNMA.Server.Storage;
using PetNMA.Shared;
using PetNMA.Shared.Runs;
using PetNMA.Simulation.Runs;
using PetNMA.Simulation.Shops;

namespace PetNMA.Server.Clock;

internal sealed record NewRun(Shop Shop, RunSettings Settings, ClockSettings Clock, FailureSettings Failures)
{
    /// <summary>The operator's name, for the journal.</summary>
    public string? By { get; init; }

    /// <summary>The policies of a race. The settings' algorithm then only makes the first plan.</summary>
    public IReadOnlyList<string>? Race { get; init; }

    /// <summary>For a run that is made while the server starts, when a time limit would go into compiling the search.</summary>
    public bool CountsFirstSearch { get; init; }
}

/// <summary>Where the rest of the server makes, finds and deletes runs, whether their loops are in this process or in a cluster.</summary>
internal abstract class RunHost(RunServices services, EngineSettings settings)
{
    public const string DemoId = "demo";
    public const int MostRunsPerServer = 1000;

    private readonly StartingRuns starting = new();
    private readonly Lock recalling = new();
    private volatile string? onDisplay;

    /// <summary>How many more runs there may be.</summary>
    protected abstract int Room { get; }

    public static string NewId() => RandomNumberGenerator.GetString("abcdefghjkmnpqrstuvwxyz23456789", 10);

    public static RefusalException Unknown(string id) => JournalReader.NoRun(id);

    /// <summary>Makes the first plan, stores the run, and starts its clock.</summary>
    public async Task<IRun> CreateAsync(NewRun request, string? id = null, CancellationToken cancellation = default)
    {
        RequireRoom();
        using var place = starting.Enter(room: Room);
        var setup = new RunSetup(request.Shop, request.Settings, settings.WithDefaults(request.Failures)) { Clock = RunClock.Checked(request.Clock) };
        SearchLimit.Require(setup);
        List<RunSetup> lanes = request.Race is null
            ? [setup]
            : RaceEntry.SettingsOfLanes(request.Settings, request.Race).ConvertAll(own => new RunSetup(request.Shop, own, setup.Failures.Settings) { Clock = setup.Clock });
        var limit = request is { Clock.Mode: ClockMode.Real, CountsFirstSearch: false } ? services.Guard.Budget : (TimeSpan?)null;
        var firstPlan = await services.Guard.SearchAsync(setup.Policy, setup.FirstSearch, limit, cancellation)
            ?? throw new RefusalException(Refusal.Busy, "The search for the first plan failed; the server's log says why.");
        cancellation.ThrowIfCancellationRequested();

        return await BeginAsync(await RunLoop.CreateAsync(id ?? NewId(), lanes, firstPlan, request.By, services));
    }

    /// <summary>Takes up the stored run of this id if it is sound and has the same shop. Otherwise a new one takes its place.</summary>
    public async Task ResumeOrReplaceAsync(string id, NewRun request, CancellationToken cancellation)
    {
        if (services.Journal.List().Find(stored => stored.Ids[0] == id) is { } found)
        {
            if (await Resume(found).SummariseAsync() is { Trouble: null }
                && StoredJson.Pack(services.Journal.Run(id).Origin.Shop).SequenceEqual(StoredJson.Pack(request.Shop.Document)))
            {
                return;
            }

            await DeleteAsync(id);
        }

        await CreateAsync(request, id, cancellation);
    }

    public void RequireRoom()
    {
        if (Room <= 0)
        {
            throw new RefusalException(Refusal.Busy, $"There are {MostRunsPerServer} runs for each server, which is the limit; delete one first.");
        }
    }

    /// <summary>Oldest first.</summary>
    public async Task<IReadOnlyList<RunSummary>> ListAsync() =>
    [
        .. (await SummariseAllAsync()).OrderBy(run => run.CreatedAt).ThenBy(run => run.Id, StringComparer.Ordinal)
            .Select(run => RaceEntry.RaceOf(run.Id) == onDisplay ? run with { OnDisplay = true } : run),
    ];

    /// <summary>A lane stands for its whole race.</summary>
    public async Task SetOnDisplayAsync(string id, bool on)
    {
        // Refuses a run that is not there.
        Find(id);
        await services.Store.SetOnDisplayAsync(RaceEntry.RaceOf(id), on);
        RecallOnDisplay();
    }

    public abstract IRun Find(string id);

    /// <summary>Takes up a run that is in the store. One that cannot be read is listed as damaged.</summary>
    public abstract IRun Resume(StoredLoop stored);

    /// <summary>A lane takes its whole race with it.</summary>
    public abstract Task DeleteAsync(string id);

    /// <summary>The choice is kept here, so that the list of runs needs no database.</summary>
    protected void RecallOnDisplay()
    {
        lock (recalling)
        {
            onDisplay = services.Journal.OnDisplay();
        }
    }

    /// <param name="created">Stored, and not running yet.</param>
    protected abstract Task<IRun> BeginAsync(RunLoop created);

    protected abstract Task<IEnumerable<RunSummary>> SummariseAllAsync();
}

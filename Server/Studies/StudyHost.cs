using PetNMA.Server.Clock;
using PetNMA.Server.Settings;
using PetNMA.Shared;
using PetNMA.Shared.Studies;
using PetNMA.Simulation.Shops;
using PetNMA.Simulation.Studies;

namespace PetNMA.Server.Studies;

/// <summary>Starts, shows and cancels studies. It goes by the store alone, so it does not matter which server plays them.</summary>
internal sealed partial class StudyHost(StudyStore store, StudyPlayer player, EngineSettings server, TimeProvider wall, ILogger<StudyHost> logger)
{
    public const int MostRuns = 20_000;
    public const int MostOperations = 5_000;

    private readonly Lock gate = new();

    // A page asks twice a second, so each outcome is read from the store only once.
    private readonly OrderedDictionary<string, RunningStudy> opened = [];

    /// <param name="by">The operator's name, for the log.</param>
    public async Task<StudyStatus> StartAsync(Shop shop, StudySettings settings, string by)
    {
        if (StudyOrders.MostOperations(settings.Arrivals, shop) > MostOperations)
        {
            throw InputErrors.TooMany(
                shop.Operations.Length > MostOperations ? "shop" : "arrivals.orders", "operations in a study on the server", MostOperations);
        }

        var setup = new StudySetup(new StudyDescription(shop.Document!, settings with { Failures = server.WithDefaults(settings.Failures) }));
        if (StudySetup.RunsOf(settings) > MostRuns)
        {
            throw InputErrors.TooMany("policies x replications x sweep values", "runs in a study on the server", MostRuns);
        }

        var status = await store.CreateAsync(RunHost.NewId(), setup, wall.GetUtcNow());
        player.Wake();
        LogStarted(logger, status.Id, by);
        return status;
    }

    /// <summary>Newest first.</summary>
    public IReadOnlyList<StudyStatus> List() => store.List();

    public StudyStatus Read(string id)
    {
        var (status, study) = Find(id);
        var result = study.Result;
        return status with { Played = result.Played, Result = result };
    }

    public RunningStudy StudyOf(string id) => Find(id).Study;

    /// <summary>Its figures are final when this returns. One that is over stays as it is.</summary>
    public async Task CancelAsync(string id)
    {
        Find(id);
        await store.CancelAsync(id);
        player.Wake();
    }

    [LoggerMessage(LogLevel.Information, "Study {StudyId} was started by {Name}.")]
    private static partial void LogStarted(ILogger logger, string studyId, string name);

    private (StudyStatus Status, RunningStudy Study) Find(string id)
    {
        try
        {
            // The state first, so that a study which is over never shows less than all it played.
            var status = store.Status(id);
            lock (gate)
            {
                var study = opened[id] = opened.GetValueOrDefault(id) ?? store.Open(id);
                if (opened.Count > StudyStore.MostKept)
                {
                    opened.RemoveAt(0);
                }

                if (study.Played < status.Played)
                {
                    store.CatchUp(id, study);
                }

                return (status, study);
            }
        }
        catch (InvalidDataException damage)
        {
            throw new RefusalException(Refusal.Conflict, $"Study {UserText.Quote(id)} is damaged. {damage.Message}");
        }
    }
}

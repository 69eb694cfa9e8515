using PetNMA.Server.Clock;
using PetNMA.Server.Hosting;
using PetNMA.Shared;
using PetNMA.Shared.Studies;
using PetNMA.Simulation.Shops;
using PetNMA.Simulation.Studies;

namespace PetNMA.Server.Studies;

/// <summary>The server's studies. Each goes on whoever watches, and the latest are kept in memory.</summary>
internal sealed partial class StudyHost(IReplicator replicator, ServerSettings server, TimeProvider wall, ILogger<StudyHost> logger) : IHostedService
{
    public const int MostRuns = 20_000;
    public const int MostOperations = 5_000;
    public const int MostRunning = 3;
    public const int MostKept = 20;

    public static readonly TimeSpan LongestStudy = TimeSpan.FromHours(1);

    private readonly Lock gate = new();
    private readonly List<Hosted> studies = [];

    /// <param name="by">The operator's name, for the log.</param>
    public StudyStatus Start(Shop shop, StudySettings settings, string by)
    {
        if (shop.Operations.Length > MostOperations)
        {
            throw InputErrors.TooMany("shop", "operations in a study on the server", MostOperations);
        }

        var setup = new StudySetup(new StudyDescription(shop.Document!, settings with { Failures = server.WithDefaults(settings.Failures) }));
        if (StudySetup.RunsOf(settings) > MostRuns)
        {
            throw InputErrors.TooMany("policies x replications x sweep values", "runs in a study on the server", MostRuns);
        }

        lock (gate)
        {
            if (studies.Count(study => !study.Work.IsCompleted) >= MostRunning)
            {
                throw new RefusalException(Refusal.Busy, $"{MostRunning} studies are running, which is the limit; wait for one, or cancel it.");
            }

            if (studies.Count >= MostKept)
            {
                studies.Remove(studies.First(study => study.Work.IsCompleted));
            }

            var hosted = new Hosted(RunHost.NewId(), new RunningStudy(setup));

            // It outlives the request or circuit that started it, and must not keep its context alive.
            using (ExecutionContext.SuppressFlow())
            {
                hosted.Work = Task.Run(() => PlayAsync(hosted));
            }

            studies.Add(hosted);
            LogStarted(logger, hosted.Id, by);
            return hosted.Status;
        }
    }

    /// <summary>Newest first.</summary>
    public IReadOnlyList<StudyStatus> List() => [.. All().Select(study => study.Status).Reverse()];

    public StudyStatus Read(string id)
    {
        // The state first, so that a study which is over never shows less than all it played.
        var hosted = Find(id);
        var (status, result) = (hosted.Status, hosted.Study.Result);
        return status with { Played = result.Played, Result = result };
    }

    public RunningStudy StudyOf(string id) => Find(id).Study;

    /// <summary>Returns once it has stopped. One that is over stays as it is.</summary>
    public Task CancelAsync(string id) => CancelAsync(Find(id));

    public Task StartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StopAsync(CancellationToken cancellationToken) => Task.WhenAll(All().Select(CancelAsync)).WaitAsync(cancellationToken);

    private static async Task CancelAsync(Hosted hosted)
    {
        await hosted.Stop.CancelAsync();
        await hosted.Work;
    }

    [LoggerMessage(LogLevel.Information, "Study {StudyId} was started by {Name}.")]
    private static partial void LogStarted(ILogger logger, string studyId, string name);

    private async Task<StudyState> PlayAsync(Hosted hosted)
    {
        using var overdue = new CancellationTokenSource(LongestStudy, wall);
        using var either = CancellationTokenSource.CreateLinkedTokenSource(overdue.Token, hosted.Stop.Token);
        await hosted.Study.PlayAsync(replicator, progress: null, either.Token);
        return hosted.Study.Played == hosted.Study.Setup.Planned ? StudyState.Finished : overdue.IsCancellationRequested ? StudyState.TimedOut : StudyState.Cancelled;
    }

    private List<Hosted> All()
    {
        lock (gate)
        {
            return [.. studies];
        }
    }

    private Hosted Find(string id) => All().Find(study => study.Id == id)
        ?? throw new RefusalException(Refusal.NotFound, $"There is no study {UserText.Quote(id)}. The server keeps the latest {MostKept}, until it stops.");

    private sealed record Hosted(string Id, RunningStudy Study)
    {
        public CancellationTokenSource Stop { get; } = new();

        public Task<StudyState> Work { get; set; } = null!;

        public StudyStatus Status =>
            new(Id, Study.Setup.Shop.Name, Study.Setup.Settings, Work.IsCompleted ? Work.Result : StudyState.Running, Study.Played, Study.Setup.Planned);
    }
}

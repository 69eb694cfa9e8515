using PetNMA.Server.Observability;
using PetNMA.Server.Settings;
using PetNMA.Simulation.Runs;
using PetNMA.Simulation.Scheduling;
using PetNMA.Simulation.Scheduling.Dispatch;
using Polly;
using Polly.Fallback;

namespace PetNMA.Server.Searches;

/// <summary>Does searches off the runs' loops. One that throws or overruns gives no result, so right shift stands.</summary>
internal sealed partial class GuardedSearch : IDisposable
{
    // Below this, a rule plans in about the time that a thread takes to start.
    private const int OperationsWorthAThread = 1000;

    private readonly TimeProvider wall;
    private readonly ResiliencePipeline<SearchResult?> timed;
    private readonly ResiliencePipeline<SearchResult?> counted;
    private readonly SearchQueue queue;
    private readonly Telemetry? telemetry;

    public GuardedSearch(TimeProvider wall, EngineSettings settings, ILogger<GuardedSearch> logger, Telemetry? telemetry = null)
    {
        (this.wall, this.telemetry, queue) = (wall, telemetry, new SearchQueue(wall, Environment.ProcessorCount));
        Budget = settings.SearchBudget;
        timed = Guard((2 * Budget) + TimeSpan.FromSeconds(5), logger);

        // A counted search must give the same plan on a slow or busy machine, so only a hang may cut it off.
        counted = Guard((20 * Budget) + TimeSpan.FromMinutes(2), logger);
    }

    public TimeSpan Budget { get; }

    public SearchesUnderWay UnderWay { get; } = new();

    /// <param name="timeLimit">Includes any wait for a core. Null counts out the budget's worth of work instead, for virtual time.</param>
    /// <param name="overtaken">Ends the search early, with its best plan so far.</param>
    public async Task<SearchResult?> SearchAsync(IPolicy policy, SearchRequest request, TimeSpan? timeLimit, CancellationToken overtaken)
    {
        using var timing = telemetry?.TimeSearch(isTimed: timeLimit is not null);

        // These are done in one pass, which is quicker than any turn that they could wait for.
        var isInstant = policy is RulePolicy || (policy is RightShiftPolicy && request.Problem.Current is not null);
        var isSmall = request.Problem.Shop.Operations.Length <= OperationsWorthAThread;
        using var entry = isInstant && isSmall ? null : UnderWay.Enter();
        using var turn = isInstant ? null : await queue.EnterAsync(timeLimit, overtaken);
        var options = new SearchOptions { Clock = wall, TimeLimit = turn?.TimeLimit ?? timeLimit, Effort = Budget, Seed = request.Seed, Threads = turn?.Threads ?? 1 };
        return await (timeLimit is null ? counted : timed).ExecuteAsync(SearchOnOwnThread, CancellationToken.None);

        // A thread of its own leaves the pool to the feed, and lets the timeout walk away from a policy that hangs.
        async ValueTask<SearchResult?> SearchOnOwnThread(CancellationToken timeout) => await Task.Factory.StartNew(
            () =>
            {
                using var either = CancellationTokenSource.CreateLinkedTokenSource(timeout, overtaken, turn?.Over ?? default);
                return Planner.Plan(policy, request.Problem, options, either.Token);
            },
            CancellationToken.None,
            (isInstant && isSmall ? TaskCreationOptions.None : TaskCreationOptions.LongRunning) | TaskCreationOptions.RunContinuationsAsynchronously,
            TaskScheduler.Default).WaitAsync(timeout);
    }

    public void Dispose() => queue.Dispose();

    [LoggerMessage(LogLevel.Warning, "A search failed, so the right-shifted plan stays in force.")]
    private static partial void LogFallback(ILogger logger, Exception? cause);

    private ResiliencePipeline<SearchResult?> Guard(TimeSpan timeout, ILogger logger) =>
        new ResiliencePipelineBuilder<SearchResult?> { TimeProvider = wall }
            .AddFallback(new FallbackStrategyOptions<SearchResult?>
            {
                ShouldHandle = new PredicateBuilder<SearchResult?>().Handle<Exception>(),
                FallbackAction = failure =>
                {
                    telemetry?.FellBack();
                    LogFallback(logger, failure.Outcome.Exception);
                    return Outcome.FromResultAsValueTask<SearchResult?>(null);
                },
            })
            .AddTimeout(timeout)
            .Build();
}

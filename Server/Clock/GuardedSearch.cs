using PetNMA.Server.Hosting;
using PetNMA.Simulation.Runs;
using PetNMA.Simulation.Scheduling;
using Polly;
using Polly.Fallback;

namespace PetNMA.Server.Clock;

/// <summary>Does searches off the runs' loops. One that throws or overruns gives no result, so right shift stands.</summary>
internal sealed partial class GuardedSearch
{
    private readonly TimeProvider wall;
    private readonly ResiliencePipeline<SearchResult?> timed;
    private readonly ResiliencePipeline<SearchResult?> counted;
    private int underWay;

    public GuardedSearch(TimeProvider wall, ServerSettings settings, ILogger<GuardedSearch> logger)
    {
        this.wall = wall;
        Budget = settings.SearchBudget;
        timed = Guard((2 * Budget) + TimeSpan.FromSeconds(5), logger);

        // A counted search must give the same plan on a slow or busy machine, so only a hang may cut it off.
        counted = Guard((20 * Budget) + TimeSpan.FromMinutes(2), logger);
    }

    public TimeSpan Budget { get; }

    /// <param name="timeLimit">Null counts out the budget's worth of work instead, for virtual time.</param>
    /// <param name="overtaken">Ends the search early, with its best plan so far.</param>
    public async Task<SearchResult?> SearchAsync(IPolicy policy, SearchRequest request, TimeSpan? timeLimit, CancellationToken overtaken)
    {
        var options = new SearchOptions
        {
            Clock = wall,
            TimeLimit = timeLimit,
            Effort = Budget,
            Seed = request.Seed,
            Threads = Math.Max(1, Environment.ProcessorCount / Interlocked.Increment(ref underWay)),
        };
        try
        {
            return await (timeLimit is null ? counted : timed).ExecuteAsync(SearchOnOwnThread, CancellationToken.None);
        }
        finally
        {
            Interlocked.Decrement(ref underWay);
        }

        // A thread of its own leaves the pool to the feed, and lets the timeout walk away from a policy that hangs.
        async ValueTask<SearchResult?> SearchOnOwnThread(CancellationToken timeout) => await Task.Factory.StartNew(
            () =>
            {
                using var either = CancellationTokenSource.CreateLinkedTokenSource(timeout, overtaken);
                return Planner.Plan(policy, request.Problem, options, either.Token);
            },
            CancellationToken.None,
            TaskCreationOptions.LongRunning | TaskCreationOptions.RunContinuationsAsynchronously,
            TaskScheduler.Default).WaitAsync(timeout);
    }

    [LoggerMessage(LogLevel.Warning, "A search failed, so the right-shifted plan stays in force.")]
    private static partial void LogFallback(ILogger logger, Exception? cause);

    private ResiliencePipeline<SearchResult?> Guard(TimeSpan timeout, ILogger logger) =>
        new ResiliencePipelineBuilder<SearchResult?> { TimeProvider = wall }
            .AddFallback(new FallbackStrategyOptions<SearchResult?>
            {
                ShouldHandle = new PredicateBuilder<SearchResult?>().Handle<Exception>(),
                FallbackAction = failure =>
                {
                    LogFallback(logger, failure.Outcome.Exception);
                    return Outcome.FromResultAsValueTask<SearchResult?>(null);
                },
            })
            .AddTimeout(timeout)
            .Build();
}

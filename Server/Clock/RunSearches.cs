using PetNMA.Server.Searches;
using PetNMA.Shared.Runs;
using PetNMA.Simulation;
using PetNMA.Simulation.Runs;
using PetNMA.Simulation.Scheduling;

namespace PetNMA.Server.Clock;

/// <summary>Keeps the one search going that a run asks for. Only the run's loop calls it.</summary>
/// <param name="wake">Called from any thread when a search has ended.</param>
internal sealed class RunSearches(GuardedSearch guard, Action wake) : IDisposable
{
    // The share of the held stretch that a search may use, so that its plan arrives before the first start that it moved.
    private const double SearchShareOfHold = 0.9;

    private Attempt? current;

    public Task? UnderWay => current?.Search;

    /// <summary>The answer to the search that the run is asking for, once there is one.</summary>
    public (int Id, SearchResult? Result)? TakeAnswer()
    {
        if (current is not { Search.IsCompleted: true } done)
        {
            return null;
        }

        Dispose();
        return (done.Id, done.Search.GetAwaiter().GetResult());
    }

    /// <summary>Starts the search that the run wants, and cancels the one that it no longer does.</summary>
    public void Follow(Run run, RunClock clock)
    {
        if (run.WantedSearch == current?.Id)
        {
            return;
        }

        // What a cancelled search had found depends on the wall clock, so virtual time does without it.
        var overtaken = clock.Settings.Mode == ClockMode.Real ? current : null;
        Dispose();
        if (run.WantedSearch is { } id)
        {
            var (limit, hold) = Allowance(run, clock);
            var cancellation = new CancellationTokenSource();
            var request = run.PrepareSearch(hold);
            var search = SearchAsync(run.Setup.Policy, request, limit, overtaken, cancellation.Token);
            search.GetAwaiter().OnCompleted(wake);
            current = new Attempt(id, request.Problem, search, cancellation);
        }
    }

    /// <summary>Cancels the search under way. Another may follow.</summary>
    public void Dispose()
    {
        current?.Cancellation.Cancel();
        current = null;
    }

    private (TimeSpan? Limit, SimTime Hold) Allowance(Run run, RunClock clock)
    {
        if (!clock.FollowsWall)
        {
            return (clock.Settings.Mode == ClockMode.Real ? guard.Budget : null, SimTime.Zero);
        }

        var hold = SimTime.Min(clock.LengthOf(guard.Budget / SearchShareOfHold), new SimTime(run.Shop.MeanOperationTime.Ticks / 4));
        var limit = clock.WallTimeOf(hold) * SearchShareOfHold;
        return (limit > guard.Budget ? guard.Budget : limit < SearchQueue.ShortestSearch ? SearchQueue.ShortestSearch : limit, hold);
    }

    private async Task<SearchResult?> SearchAsync(
        IPolicy policy, SearchRequest request, TimeSpan? limit, Attempt? overtaken, CancellationToken cancellation)
    {
        if (overtaken is not null && await overtaken.Search is { } best)
        {
            request = request with { Problem = request.Problem.WarmedBy(overtaken.Problem, best.Schedule) };
        }

        // In a burst of faults, a search that is overtaken before it begins only hands the best plan on.
        return cancellation.IsCancellationRequested
            ? new SearchResult(request.Problem.Current!)
            : await guard.SearchAsync(policy, request, limit, cancellation);
    }

    private sealed record Attempt(int Id, Problem Problem, Task<SearchResult?> Search, CancellationTokenSource Cancellation);
}

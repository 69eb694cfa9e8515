using System.Diagnostics;
using PetNMA.Benchmarks.Shops;
using PetNMA.Shared.Plans;
using PetNMA.Simulation;
using PetNMA.Simulation.Scheduling;
using PetNMA.Simulation.Scheduling.Memetic;
using PetNMA.Simulation.Scheduling.Memetic.Limits;
using PetNMA.Simulation.Scheduling.Memetic.Model;

namespace PetNMA.Benchmarks.Search;

/// <summary>The local search that a first child gets, outside the memetic loop. No other benchmark reaches into the search.</summary>
internal sealed class LoneSearch : IDisposable
{
    private readonly Budget budget;
    private readonly LocalSearches searches;
    private readonly Individual start;

    /// <param name="kind">The makespan goes to the tabu search, and tardiness to annealing.</param>
    public LoneSearch(ShopRecipe recipe, ObjectiveKind kind)
    {
        var problem = GeneratedShops.FromStart(recipe, kind);
        var (flat, options) = (new FlatProblem(problem), new SearchOptions { Clock = TimeProvider.System, Threads = 1 });
        start = Individual.From(flat, Planner.Plan(Policies.Named(kind == ObjectiveKind.Makespan ? "mrwt" : "atc"), problem, options).Schedule);
        budget = new Budget(flat, lowerBound: 0, options, options.Clock.GetTimestamp(), CancellationToken.None);
        searches = new LocalSearches(flat, SearchParts.All, threads: 1);
    }

    public static string NameOf(ObjectiveKind kind) => kind == ObjectiveKind.Makespan ? "Tabu search" : "Annealing";

    /// <summary>The steps that this much work buys, which are the same each time.</summary>
    public long Run(double work)
    {
        var quota = new WorkQuota(budget, number: 0, work, until: null);
        searches.Improve(start, serial: 0, thread: 0, quota, RandomStream.For(1, "quota"));
        return quota.Steps;
    }

    public double MicrosecondsPerStep(double work)
    {
        var began = Stopwatch.GetTimestamp();
        var steps = Run(work);
        return Stopwatch.GetElapsedTime(began).TotalMicroseconds / steps;
    }

    public void Dispose() => budget.Dispose();
}

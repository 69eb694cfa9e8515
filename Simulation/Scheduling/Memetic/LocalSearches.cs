using PetNMA.Simulation.Scheduling.Memetic.Fast;
using PetNMA.Simulation.Scheduling.Memetic.General;
using PetNMA.Simulation.Scheduling.Memetic.Limits;
using PetNMA.Simulation.Scheduling.Memetic.Model;

namespace PetNMA.Simulation.Scheduling.Memetic;

/// <summary>Keeps each thread's local searches, and chooses the one that suits a child.</summary>
internal sealed class LocalSearches(FlatProblem problem, SearchParts parts, int threads)
{
    private readonly ILocalSearch?[] annealings = new ILocalSearch?[threads];
    private readonly ILocalSearch?[] tabuSearches = new ILocalSearch?[threads];
    private readonly Lazy<PooledProblem?> pooled =
        new(() => problem.CountsTardiness && parts.HasFlag(SearchParts.PooledList) ? PooledProblem.From(problem) : null);

    /// <summary>Spends the first part of a member's quota on a priority rule, where that can help.</summary>
    public Individual Tune(Individual member, WorkQuota quota, ref RandomStream random) =>
        !parts.HasFlag(SearchParts.RuleTuning) ? member
        : PriorityTuning.Suits(problem) && !problem.ChangeIsDear ? new PriorityTuning(problem).Improve(member, quota, ref random)
        : RuleTuning.Suits(problem) ? new RuleTuning(problem).Improve(member, quota, ref random)
        : member;

    /// <param name="serial">How many children were born before this one.</param>
    public Individual Improve(Individual child, long serial, int thread, WorkQuota quota, RandomStream random)
    {
        if (quota.IsCalledOff)
        {
            return child;
        }

        var canTabu = parts.HasFlag(SearchParts.TabuSearch) && TabuSearch<PlainArcs>.Suits(problem);
        if (parts.HasFlag(SearchParts.Annealing) && (!canTabu || IsAnnealingsTurn(serial)))
        {
            return (annealings[thread] ??= NewAnnealing()).Improve(child, quota, random);
        }

        return canTabu ? (tabuSearches[thread] ??= NewTabuSearch()).Improve(child, quota, random) : child;
    }

    private ILocalSearch NewAnnealing() => pooled.Value is { } form ? new PooledAnnealing(form) : new Annealing(problem);

    private ILocalSearch NewTabuSearch() => problem.IsPlain ? new TabuSearch<PlainArcs>(problem) : new TabuSearch<LaggedArcs>(problem);

    /// <summary>The tabu search does not see breaks, the price of change, or that an operation put between two others can shorten their setup.</summary>
    private bool IsAnnealingsTurn(long serial) =>
        problem.Constraints.HasBreaks || problem.PricesChange ? serial % 2 == 1 : problem.Constraints.HasSetups && serial % 4 == 3;
}

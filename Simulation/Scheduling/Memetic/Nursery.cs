namespace PetNMA.Simulation.Scheduling.Memetic;

/// <summary>Keeps each thread's local searches, and chooses the one that suits a child.</summary>
internal sealed class Nursery(FlatProblem problem, SearchParts parts, int threads)
{
    private readonly ILocalSearch?[] annealings = new ILocalSearch?[threads];
    private readonly ILocalSearch?[] tabuSearches = new ILocalSearch?[threads];
    private readonly Lazy<PooledProblem?> pooled = new(() => problem.CountsTardiness && parts.HasFlag(SearchParts.PooledList) ? PooledProblem.From(problem) : null);

    /// <summary>Spends the first part of a founder's stint on a priority rule, where that can help.</summary>
    public Individual Tune(Individual founder, Stint stint, ref RandomStream random) =>
        parts.HasFlag(SearchParts.RuleTuning) && RuleTuning.Suits(problem) ? new RuleTuning(problem).Improve(founder, stint, ref random) : founder;

    /// <param name="serial">How many children were born before this one.</param>
    public Individual Improve(Individual child, long serial, int thread, Stint stint, RandomStream random)
    {
        if (stint.IsCalledOff)
        {
            return child;
        }

        var canTabu = parts.HasFlag(SearchParts.TabuSearch) && TabuSearch<PlainArcs>.Suits(problem);
        if (parts.HasFlag(SearchParts.Annealing) && (!canTabu || IsAnnealingsTurn(serial)))
        {
            return (annealings[thread] ??= NewAnnealing()).Improve(child, stint, random);
        }

        return canTabu ? (tabuSearches[thread] ??= NewTabuSearch()).Improve(child, stint, random) : child;
    }

    private ILocalSearch NewAnnealing() => pooled.Value is { } form ? new ListAnnealing(form) : new Annealing(problem);

    private ILocalSearch NewTabuSearch() => problem.IsPlain ? new TabuSearch<PlainArcs>(problem) : new TabuSearch<LaggedArcs>(problem);

    /// <summary>The tabu search does not see breaks, the price of change, or that an operation put between two others can shorten their setup.</summary>
    private bool IsAnnealingsTurn(long serial) =>
        problem.Constraints.HasBreaks || problem.PricesChange ? serial % 2 == 1 : problem.Constraints.HasSetups && serial % 4 == 3;
}

using PetNMA.Simulation.Objectives;
using PetNMA.Simulation.Shops;
using PetNMA.Simulation.Timing;

namespace PetNMA.Simulation.Scheduling.Paper;

/// <summary>
/// PetNMA as published: a genetic algorithm for the first schedule, and the same with annealing after each generation
/// from the marking at a failure. It runs its generations whatever <see cref="SearchOptions.Effort"/> says.
/// <para>
/// Ours: the search never sees the plan in force, but that plan, right-shifted, stays if the search finds nothing as
/// good. A parameter that is set holds for both stages.
/// </para>
/// </summary>
internal sealed class PaperPolicy(PolicyOptions chosen) : IPolicy
{
    private const ShopFeatures Supported = ShopFeatures.Setups | ShopFeatures.Transport | ShopFeatures.Calendars | ShopFeatures.Waits;

    public static PolicyDefinition Definition { get; } = new(
        "paper", "The published method: a genetic algorithm decoded by the net", options => new PaperPolicy(options))
    {
        Searches = true,
        Parameters =
        [
            new("generations", 0, 1_000_000, Whole: true, "How many generations each search breeds"),
            new("population", 2, 1000, Whole: true, "How many chromosomes a generation has"),
            new("crossover", 0, 1, Whole: false, "The probability that a child has two parents"),
            new("mutation", 0, 1, Whole: false, "The probability that a child is mutated"),
            new("mutatedGenes", 1, 1000, Whole: true, "How many genes one mutation changes"),
            new("elitism", 0, 0.99, Whole: false, "The share of the population, best first, that lives on unchanged"),
            new("cooling", 0.0001, 1, Whole: false, "The share of its start by which the annealing's temperature falls after each move"),
        ],
    };

    public SearchResult Plan(Problem problem, SearchOptions options, CancellationToken cancellation)
    {
        if ((problem.Shop.Features & ~Supported) is not ShopFeatures.None and var unknown)
        {
            throw InputErrors.Only("algorithm", $"paper cannot plan a shop with {unknown.InWords()}; choose another");
        }

        var watch = new SearchWatch(options, cancellation);
        if (problem.Current is not null)
        {
            watch.Note(problem.Totals(problem.Current).Objective, fraction: 0);
        }

        if (problem.OpenCount == 0 || (problem.Current is not null && watch.IsOver))
        {
            var asItIs = problem.Current ?? Timetable.Build(problem, [], [], keepStarts: false);
            return watch.Finish(asItIs, problem.Totals(asItIs).Objective) with { Optimal = problem.OpenCount == 0 };
        }

        using var search = new GeneticSearch(problem, SettingsFor(problem, options), options, watch);
        var found = search.Run();
        var kept = problem.Current is { } current && Levels(current).CompareTo(Levels(found)) < 0 ? current : found;
        return watch.Finish(kept, problem.Totals(kept).Objective);

        Score Levels(Schedule plan) => problem.Standing(plan) with { OtherFigure = 0 };
    }

    /// <summary>The table's column for this stage, objective and size, under whatever was set.</summary>
    public PaperSettings SettingsFor(Problem problem, SearchOptions options)
    {
        var (objective, jobs) = (problem.Objective.Kind, problem.Shop.Jobs.Length);
        var table = problem.Current is null ? PaperSettings.ForFirstSchedule(objective, jobs) : PaperSettings.ForRescheduling(objective, jobs);
        return new PaperSettings(
            Math.Min(chosen.Whole("generations") ?? options.Iterations ?? table.Generations, options.Iterations ?? int.MaxValue),
            chosen.Whole("population") ?? table.Population,
            chosen.Number("crossover") ?? table.Crossover,
            chosen.Number("mutation") ?? table.Mutation,
            chosen.Whole("mutatedGenes") ?? table.MutatedGenes,
            chosen.Number("elitism") ?? table.Elitism,
            table.Cooling is null ? null : chosen.Number("cooling") ?? table.Cooling);
    }
}

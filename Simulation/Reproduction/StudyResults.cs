using PetNMA.Shared.Plans;
using PetNMA.Simulation.Scheduling;

namespace PetNMA.Simulation.Reproduction;

/// <summary>Every run of a study, and their summaries beside the paper's figures for the same shops.</summary>
internal sealed record StudyResults(Study Study, IReadOnlyList<FirstTrial> FirstTrials, IReadOnlyList<FailureTrial> FailureTrials)
{
    public IEnumerable<BaselineSummary> Baselines =>
        from objective in Study.Objectives
        from shop in Study.Shops
        from baseline in Baseline.All
        select Summarise(objective, shop, baseline);

    public IEnumerable<FirstSummary> FirstSchedules =>
        from objective in Study.Objectives
        from shop in Study.Shops
        select SummariseFirst(objective, shop);

    /// <summary>For each shop and scenario, and for all of either together.</summary>
    public IEnumerable<FailureSummary> Reschedules =>
        from objective in Study.Objectives
        from shop in Study.Shops.Append<string?>(null)
        from scenario in Study.Scenarios.Cast<int?>().Append(null)
        select SummariseFailures(objective, shop, scenario);

    public BaselineSummary Summarise(ObjectiveKind objective, string shop, Baseline baseline) => new(
        objective,
        shop,
        baseline.Name,
        PrintedFigures.AreComparable(objective, baseline),
        PrintedFigures.For(objective).Of(shop, baseline),
        FirstObjectives(objective, shop, baseline.Name).Single());

    public FirstSummary SummariseFirst(ObjectiveKind objective, string shop) => new(
        objective,
        shop,
        PrintedFigures.AreComparable(objective),
        PrintedFigures.For(objective).Genetic(shop),
        Spread.Of(FirstObjectives(objective, shop, Study.PaperMethod)),
        Spread.Of(FirstObjectives(objective, shop, Policies.Default)));

    public FailureSummary SummariseFailures(ObjectiveKind objective, string? shop = null, int? scenario = null)
    {
        var (shops, scenarios) = (shop is null ? Study.Shops : [shop], scenario is { } only ? [only] : Study.Scenarios);
        var printed = MeanOutcome.Of([.. from name in shops from number in scenarios select PrintedFigures.For(objective).Rescheduled(name, number)]);
        return new FailureSummary(objective, shop, scenario, PrintedFigures.AreComparable(objective), printed, Ours(Study.PaperMethod), Ours(Policies.Default));

        MeanOutcome Ours(string method) => MeanOutcome.Of(
        [
            .. from trial in FailureTrials
               where trial.First.Objective == objective && trial.First.Method == method && shops.Contains(trial.First.Shop) && scenarios.Contains(trial.Scenario)
               select trial.Outcome,
        ]);
    }

    private List<double> FirstObjectives(ObjectiveKind objective, string shop, string method) =>
        [.. FirstTrials.Where(trial => trial.Objective == objective && trial.Shop == shop && trial.Method == method).Select(trial => trial.Totals.Objective)];
}

using PetNMA.Shared.Plans;

namespace PetNMA.Simulation.Reproduction;

internal sealed record Spread(double Best, double Mean, double Worst)
{
    public static Spread Of(IReadOnlyList<double> values) => new(values.Min(), values.Average(), values.Max());
}

/// <summary>Means over some failures.</summary>
/// <param name="Variation">The mean of those that are defined, or null if none is.</param>
/// <param name="Undefined">How many runs began from an objective of 0.</param>
internal sealed record MeanOutcome(int Runs, double First, double Final, double? Variation, int Undefined)
{
    public static MeanOutcome Of(IReadOnlyList<Outcome> outcomes) => new(
        outcomes.Count,
        outcomes.Average(outcome => outcome.First),
        outcomes.Average(outcome => outcome.Final),
        outcomes.Average(outcome => outcome.Variation),
        outcomes.Count(outcome => outcome.Variation is null));
}

internal sealed record BaselineSummary(ObjectiveKind Objective, string Shop, string Method, bool Comparable, double? Printed, double Ours);

/// <param name="Printed">The paper's figures for its genetic algorithm.</param>
/// <param name="Paper">Ours by the paper's method.</param>
/// <param name="Memetic">Ours by the default search.</param>
internal sealed record FirstSummary(ObjectiveKind Objective, string Shop, bool Comparable, Spread Printed, Spread Paper, Spread Memetic);

/// <param name="Shop">Null for all the study's shops together.</param>
/// <param name="Scenario">Null for all four together.</param>
internal sealed record FailureSummary(
    ObjectiveKind Objective, string? Shop, int? Scenario, bool Comparable, MeanOutcome Printed, MeanOutcome Paper, MeanOutcome Memetic);

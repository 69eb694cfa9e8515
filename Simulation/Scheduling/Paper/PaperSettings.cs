using PetNMA.Shared.Plans;

namespace PetNMA.Simulation.Scheduling.Paper;

/// <summary>One column of the paper's Table 7 or Table 11. Probabilities and shares run from 0 to 1.</summary>
/// <param name="Mutation">The probability that a child is mutated.</param>
/// <param name="MutatedGenes">The paper's intensity of mutations: how many genes one mutation changes.</param>
/// <param name="Cooling">The paper's decremental factor. The first schedule has no annealing, and so none.</param>
internal sealed record PaperSettings(int Generations, int Population, double Crossover, double Mutation, int MutatedGenes, double Elitism, double? Cooling = null)
{
    /// <summary>Table 7.</summary>
    public static PaperSettings ForFirstSchedule(ObjectiveKind objective, int jobs) => (objective, SizeOf(jobs)) switch
    {
        (ObjectiveKind.Makespan, ShopSize.Big) => new(100, 100, 0.6, 0.5, 2, 0),
        (ObjectiveKind.Makespan, _) => new(100, 100, 0.6, 0.5, 2, 0.5),
        (ObjectiveKind.Twt, _) or (_, ShopSize.Big) => new(200, 100, 0.9, 0.5, 4, 0.5),
        _ => new(200, 100, 0.6, 0.5, 4, 0.5),
    };

    /// <summary>Table 11.</summary>
    public static PaperSettings ForRescheduling(ObjectiveKind objective, int jobs) => (objective, SizeOf(jobs)) switch
    {
        (ObjectiveKind.Makespan, ShopSize.Small) => new(100, 100, 0.9, 0.1, 1, 0.5, 0.1),
        (ObjectiveKind.Makespan, ShopSize.Medium) => new(100, 100, 0.9, 0.5, 2, 0, 0.01),
        (ObjectiveKind.Makespan, _) => new(100, 50, 0.6, 0.1, 1, 0, 0.01),
        (ObjectiveKind.Twt, ShopSize.Big) => new(200, 50, 0.9, 0.5, 2, 0.5, 0.01),
        (ObjectiveKind.Twt, _) => new(200, 100, 0.6, 0.5, 2, 0, 0.1),
        (_, ShopSize.Small) => new(200, 50, 0.9, 0.1, 4, 0, 0.1),
        (_, ShopSize.Medium) => new(100, 100, 0.9, 0.5, 4, 0, 0.01),
        _ => new(200, 50, 0.9, 0.5, 1, 0.5, 0.01),
    };

    /// <summary>Ours: the paper sorts only its own shops into sizes. These bounds sort the nine that it prints the same way.</summary>
    private static ShopSize SizeOf(int jobs) => jobs < 10 ? ShopSize.Small : jobs < 15 ? ShopSize.Medium : ShopSize.Big;

    private enum ShopSize
    {
        Small,
        Medium,
        Big,
    }
}

using PetNMA.Shared.Studies;

namespace PetNMA.Client.Studies;

/// <summary>One of the figures that a study gives for each policy.</summary>
/// <param name="Key">Its heading in a CSV file.</param>
internal sealed record Measure(string Key, string Title, Func<StudyFigures?, Estimate?> Of)
{
    public static IReadOnlyList<Measure> All { get; } =
    [
        new("objective", "Objective", figures => figures?.Objective),
        new("makespan", "Makespan", figures => figures?.Makespan),
        new("twt", "Weighted tardiness", figures => figures?.TotalWeightedTardiness),
        new("moved", "Operations moved", figures => figures?.Moved),
        new("search_ms", "Search time (ms)", figures => figures?.SearchMs),
    ];
}

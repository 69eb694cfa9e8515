using PetNMA.Shared.Plans;
using PetNMA.Shared.Studies;

namespace PetNMA.Client.Studies;

/// <summary>One of the figures that a study gives for each policy.</summary>
/// <param name="Key">Its heading in a CSV file.</param>
/// <param name="IsRate">It is another figure, over the number of operations.</param>
internal sealed record Measure(string Key, string Title, Func<StudyFigures?, Estimate?> Of, bool IsRate = false)
{
    private static readonly Measure Objective = new("objective", "Objective", figures => figures?.Objective);
    private static readonly Measure Makespan = new("makespan", "Makespan", figures => figures?.Makespan);
    private static readonly Measure Tardiness = new("twt", "Weighted tardiness", figures => figures?.TotalWeightedTardiness);
    private static readonly Measure Switches = new("switches", "Switches", figures => figures?.Switches);
    private static readonly Measure SwitchRate = new("switches_per_operation", "Switches per op.", figures => figures?.SwitchesPerOperation, IsRate: true);
    private static readonly Measure Moved = new("moved", "Moves", figures => figures?.Moved);
    private static readonly Measure MoveRate = new("moved_per_operation", "Moves per op.", figures => figures?.MovedPerOperation, IsRate: true);
    private static readonly Measure Search = new("search_ms", "Search time (ms)", figures => figures?.SearchMs);

    /// <summary>Their columns keep their places in a CSV file, and the added ones come after all others.</summary>
    public static IReadOnlyList<Measure> First { get; } = [Objective, Makespan, Tardiness, Moved, Search];

    public static IReadOnlyList<Measure> Added { get; } = [Switches, SwitchRate, MoveRate];

    public string Format => IsRate ? "0.00" : "0.0";

    /// <summary>The objective comes first, and only once. What an old study did not count is left out.</summary>
    public static List<Measure> Shown(StudyResult result)
    {
        var objective = result.Settings.Objective switch { ObjectiveKind.Makespan => Makespan, ObjectiveKind.Twt => Tardiness, _ => Objective };
        Measure[] all = [objective, Makespan, Tardiness, Switches, SwitchRate, Moved, MoveRate, Search];
        return [.. all.Distinct().Where(measure => !result.Policies.Any(row => row.Replications > 0 && measure.Of(row) is null))];
    }
}

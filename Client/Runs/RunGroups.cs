using PetNMA.Shared.Runs;

namespace PetNMA.Client.Runs;

internal static class RunGroups
{
    /// <summary>Each lone run by itself, and the lanes of each race together, in the list's order.</summary>
    public static List<RunSummary[]> Of(IEnumerable<RunSummary> runs) => [.. runs.GroupBy(run => run.Race?[0].Id ?? run.Id).Select(group => group.ToArray())];
}

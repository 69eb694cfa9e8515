using PetNMA.Simulation.Scheduling;
using PetNMA.Simulation.Scheduling.Paper;

namespace PetNMA.Simulation.Reproduction;

/// <summary>The paper's search at its tables' settings, without the policy's safeguard: its plan stands even if the right shift is better.</summary>
internal sealed class AsPublished : IPolicy
{
    public SearchResult Plan(Problem problem, SearchOptions options, CancellationToken cancellation)
    {
        var policy = new PaperPolicy(PolicyOptions.None);
        if (problem.OpenCount == 0)
        {
            return policy.Plan(problem, options, cancellation);
        }

        using var search = new GeneticSearch(problem, policy.SettingsFor(problem, options), options, new SearchWatch(options, cancellation));
        return new SearchResult(search.Run());
    }
}

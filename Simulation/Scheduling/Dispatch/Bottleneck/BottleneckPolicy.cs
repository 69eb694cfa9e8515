namespace PetNMA.Simulation.Scheduling.Dispatch.Bottleneck;

/// <summary>The shifting bottleneck heuristic. See docs/policies.md.</summary>
internal sealed class BottleneckPolicy : IPolicy
{
    public SearchResult Plan(Problem problem, SearchOptions options, CancellationToken cancellation) =>
        new(new ShiftingBottleneck(problem, options, cancellation).Build());
}

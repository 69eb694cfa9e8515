namespace PetNMA.Simulation.Scheduling;

/// <summary>Waits for the repair and changes nothing else. It can only mend a plan, so another policy makes the first.</summary>
internal sealed class RightShiftPolicy(IPolicy firstPlanner) : IPolicy
{
    public SearchResult Plan(Problem problem, SearchOptions options, CancellationToken cancellation) =>
        problem.Current is { } shifted ? new SearchResult(shifted) : firstPlanner.Plan(problem, options, cancellation);
}

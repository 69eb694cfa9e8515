namespace PetNMA.Simulation.Scheduling.Dispatch.Bottleneck;

/// <summary>How long the heuristic may go on: by the clock under a time limit, and otherwise by counted work, so that it repeats.</summary>
internal sealed class Allowance(SearchOptions options, Problem problem, CancellationToken cancellation)
{
    private const double VisitsPerSecond = 4e7;

    // Kept back from a time limit, to finish the plan by dispatching.
    private const double FinishingSecondsPerAlternative = 2e-6;

    private readonly long began = options.Clock.GetTimestamp();
    private readonly double finishingSeconds = FinishingSecondsPerAlternative
        * Enumerable.Range(0, problem.Shop.Operations.Length).Where(problem.IsOpen).Sum(operation => problem.AlternativesOf(operation).Length);

    private long visits;

    /// <summary>From here on there is time only to sequence the remaining centres, not to improve any.</summary>
    public bool IsHalfSpent => HasUsed(0.5);

    public bool IsSpent => HasUsed(1);

    public bool IsCancelled => cancellation.IsCancellationRequested;

    public void Spend(int operationVisits) => visits += operationVisits;

    private bool HasUsed(double share) => IsCancelled || (options.TimeLimit is { } limit
        ? options.Clock.GetElapsedTime(began).TotalSeconds >= share * (limit.TotalSeconds - finishingSeconds)
        : visits >= share * options.Effort.TotalSeconds * VisitsPerSecond);
}

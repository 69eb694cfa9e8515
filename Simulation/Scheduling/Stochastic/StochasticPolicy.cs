using PetNMA.Shared.Plans;
using PetNMA.Shared.Runs;

namespace PetNMA.Simulation.Scheduling.Stochastic;

/// <summary>
/// Where a run is uncertain, it judges plans by how they turn out in sampled futures: the plan in force, one that the search
/// sequences, and one that is dispatched as the work comes. See docs/uncertainty.md.
/// </summary>
internal sealed class StochasticPolicy(IPolicy search) : IPolicy
{
    public SearchResult Plan(Problem problem, SearchOptions options, CancellationToken cancellation) =>
        problem is { Uncertainty: { } uncertainty, OpenCount: > 0, Objective: { CountsSetups: false, Stability: 0 } }
        && (problem.Shop.Rules.Variation > 0 || GuardsDueDates(problem, uncertainty) || uncertainty.Steadiness == Steadiness.Calm)
            ? new PlanChoice(search, problem, uncertainty, options, cancellation).Make()
            : search.Plan(problem, options, cancellation);

    /// <summary>The objective counts lateness, and varying times or new orders can make a job late that the plan has on time.</summary>
    public static bool GuardsDueDates(Problem problem, Uncertainty uncertainty) =>
        (problem.Shop.Rules.Variation > 0 || uncertainty.HasArrivals) && WeighsDueDates(problem);

    private static bool WeighsDueDates(Problem problem) =>
        problem.Objective is { Kind: ObjectiveKind.Twt or ObjectiveKind.Weighted or ObjectiveKind.LateJobs, TardinessWeight: > 0 }
        && problem.Shop.Jobs.Any(job => job.Due is not null);
}

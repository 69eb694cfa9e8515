using PetNMA.Benchmarks.Search;

namespace PetNMA.Benchmarks.Compare;

/// <summary>Both sides on one trial with one seed.</summary>
/// <param name="Ours">By limit: each is a search of its own.</param>
/// <param name="Theirs">The plans of CP-SAT's solves, with the time at which each was found.</param>
internal sealed record Contest(Trial Trial, int Seed, Dictionary<double, Outcome> Ours, List<(double Seconds, Outcome Outcome)> Theirs)
{
    /// <summary>The best known value, or the best that this sitting has seen.</summary>
    public double Best { get; init; }

    public double BestSeen => Ours.Values.Concat(Theirs.Select(plan => plan.Outcome)).Min(outcome => outcome.Objective);

    /// <summary>Null while CP-SAT has no plan.</summary>
    public Outcome? TheirsAt(double seconds) => Theirs.Where(plan => plan.Seconds <= seconds).Select(plan => plan.Outcome).MinBy(outcome => outcome.Objective);

    public double Gap(Outcome outcome) => Searches.Gap(outcome.Objective, Best, Trial.Problem.Objective.Kind);
}

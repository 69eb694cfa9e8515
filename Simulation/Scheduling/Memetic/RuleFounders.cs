using PetNMA.Simulation.Scheduling.Dispatch;

namespace PetNMA.Simulation.Scheduling.Memetic;

/// <summary>
/// On a very large shop the tabu search has too few steps to make up for a poor start, and a plain rule would beat it.
/// So it starts from no worse than the two rules that suit the makespan: <c>spt</c> picks fast machines, <c>mrwt</c> feeds the long jobs.
/// </summary>
internal static class RuleFounders
{
    private const int WorkPerOperation = 400;
    private const double MostOfStint = 0.2;

    private static readonly Rule[] MakespanRules = [Rules.Spt, Rules.Mrwt];

    public static Individual OrCheaper(FlatProblem problem, Individual founder, Stint stint)
    {
        var work = WorkPerOperation * problem.Count;
        if (problem.CountsTardiness || problem.Constraints.Held.Length > 0 || work * MakespanRules.Length > stint.Work * MostOfStint)
        {
            return founder;
        }

        foreach (var rule in MakespanRules.TakeWhile(_ => stint.Afford(work)))
        {
            var dispatched = Individual.From(problem, new NonDelayDispatching(problem.Source, rule).Build());
            founder = dispatched.Cost < founder.Cost ? dispatched : founder;
        }

        return founder;
    }
}

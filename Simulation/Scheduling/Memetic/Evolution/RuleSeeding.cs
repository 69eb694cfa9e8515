using PetNMA.Simulation.Scheduling.Dispatch;
using PetNMA.Simulation.Scheduling.Memetic.Limits;
using PetNMA.Simulation.Scheduling.Memetic.Model;

namespace PetNMA.Simulation.Scheduling.Memetic.Evolution;

/// <summary>
/// On a very large shop the tabu search has too few steps to make up for a poor start, and a plain rule would beat it.
/// So it starts from no worse than the two rules that suit the makespan: <c>spt</c> picks fast machines, <c>mrwt</c> feeds the long jobs.
/// </summary>
internal static class RuleSeeding
{
    private const int WorkPerOperation = 400;
    private const double MostOfQuota = 0.2;

    private static readonly Rule[] MakespanRules = [Rules.Spt, Rules.Mrwt];

    public static Individual OrCheaper(FlatProblem problem, Individual member, WorkQuota quota)
    {
        var work = WorkPerOperation * problem.Count;
        if (problem.CountsTardiness || problem.Constraints.Held.Length > 0 || work * MakespanRules.Length > quota.Work * MostOfQuota)
        {
            return member;
        }

        foreach (var rule in MakespanRules.TakeWhile(_ => quota.Afford(work)))
        {
            var dispatched = Individual.From(problem, RulePolicy.Dispatch(problem.Source, rule, active: false));
            member = dispatched.Cost < member.Cost ? dispatched : member;
        }

        return member;
    }
}

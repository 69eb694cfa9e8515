using PetNMA.Shared.Plans;
using PetNMA.Shared.Runs;

namespace PetNMA.Simulation.Tests.Runs.Storms.Rules;

/// <summary>At every snapshot the plan is whole, can be carried out from there, and has the totals that it claims.</summary>
internal static class ValidPlanRule
{
    // Totals are rounded to six places.
    private const double Rounding = 2e-6;

    public static IEnumerable<string> Violations(History history) =>
        from moment in history.Moments
        from flaw in InRoutes(moment.Snapshot, history).Concat(OnMachines(moment.Snapshot, moment.SoFar)).Concat(InTotals(moment.Snapshot, history))
        select $"in snapshot {moment.Snapshot.Sequence} at {moment.Snapshot.Time}, {flaw}";

    private static IEnumerable<string> InRoutes(RunSnapshot snapshot, History history)
    {
        var operations = snapshot.Plan.Operations;
        if (!operations.Select(step => (step.Job, step.Index)).SequenceEqual(history.Shop.Jobs.SelectMany(job => job.Operations.Select((_, index) => (job.Id, index)))))
        {
            yield return "the plan does not list every operation once";
            yield break;
        }

        foreach (var (position, step) in operations.Index())
        {
            if ((decimal)step.End - (decimal)step.Start != history.Duration(step.Job, step.Index, step.Machine))
            {
                yield return $"{step} has the wrong machine or length";
            }

            if (step.Start < (step.Index == 0 ? history.Job(step.Job).Release : operations[position - 1].End))
            {
                yield return $"{step} starts before its job is ready";
            }

            if (step.State == OperationState.Planned && step.Start < snapshot.Time)
            {
                yield return $"{step} is planned in the past";
            }
        }
    }

    private static IEnumerable<string> OnMachines(RunSnapshot snapshot, History soFar)
    {
        foreach (var queue in snapshot.Plan.Operations.OrderBy(step => step.Start).ThenBy(step => step.End).GroupBy(step => step.Machine))
        {
            foreach (var (first, second) in queue.Zip(queue.Skip(1)).Where(pair => pair.Second.Start < pair.First.End))
            {
                yield return $"{second} overlaps {first}";
            }

            if (soFar.Outages.LastOrDefault(outage => outage.Machine == queue.Key) is { } latest
                && queue.FirstOrDefault(step => step.State == OperationState.Planned && (decimal)step.Start < latest.To) is { } early)
            {
                yield return $"{early} is planned during {latest}";
            }
        }
    }

    private static IEnumerable<string> InTotals(RunSnapshot snapshot, History history)
    {
        var plan = snapshot.Plan;
        var ends = plan.Operations.GroupBy(step => step.Job).ToDictionary(job => job.Key, job => job.Max(step => step.End));
        var makespan = ends.Values.Max();
        var tardiness = history.Shop.Jobs.Sum(job => job.Weight * Math.Max(0, ends[job.Id] - (job.Due ?? double.MaxValue)));
        var alpha = snapshot.Settings.Objective switch { ObjectiveKind.Makespan => 1, ObjectiveKind.Twt => 0, _ => snapshot.Settings.Alpha };
        if (plan.Makespan != makespan
            || Math.Abs(plan.TotalWeightedTardiness - tardiness) > Rounding
            || Math.Abs(plan.Objective - ((alpha * makespan) + ((1 - alpha) * tardiness))) > Rounding
            || snapshot.Jobs.Any(job => job.End != ends[job.Id]))
        {
            yield return $"the totals are not those of makespan {makespan} and tardiness {tardiness}";
        }
    }
}

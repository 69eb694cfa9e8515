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
        from flaw in InRoutes(moment.Snapshot, moment.SoFar).Concat(OnMachines(moment.Snapshot, moment.SoFar)).Concat(InTotals(moment.Snapshot, moment.SoFar))
        select $"in snapshot {moment.Snapshot.Sequence} at {moment.Snapshot.Time}, {flaw}";

    private static IEnumerable<string> InRoutes(RunSnapshot snapshot, History soFar)
    {
        var (operations, scene, now) = (snapshot.Plan.Operations, soFar.Scene, (decimal)snapshot.Time);
        if (!operations.Select(step => (step.Job, step.Index)).SequenceEqual(scene.Jobs.SelectMany(job => job.Operations.Select((_, index) => (job.Id, index)))))
        {
            yield return "the plan does not list every operation once";
            yield break;
        }

        foreach (var (position, step) in operations.Index().Where(entry => entry.Item.State == OperationState.Planned))
        {
            var (hours, start) = (scene.Machines[step.Machine].Hours, (decimal)step.Start);
            if (soFar.Duration(step.Job, step.Index, step.Machine) is not { } duration || hours.EndOf(start, duration) != (decimal)step.End)
            {
                yield return $"{step} has the wrong machine or length";
            }

            var before = step.Index == 0 ? null : operations[position - 1];
            var free = Math.Max(now, Math.Max(soFar.FreeAfter(step.Job, before), (decimal)(scene.Trips.GetValueOrDefault(step.Job)?.Until ?? 0)));
            if (start < free + soFar.Trip(before?.State == OperationState.Planned ? before.Machine : scene.Places.GetValueOrDefault(step.Job), step.Machine))
            {
                yield return $"{step} {(start < now ? "is planned in the past" : "starts before its job is ready")}";
            }

            if (!hours.IsOpen(start) || !hours.IsOpen((decimal?)step.SetupStart ?? start))
            {
                yield return $"{step} is planned in a break";
            }
        }
    }

    private static IEnumerable<string> OnMachines(RunSnapshot snapshot, History soFar)
    {
        foreach (var queue in snapshot.Plan.Operations.OrderBy(step => (step.Start, step.End, step.SetupStart ?? step.Start)).GroupBy(step => step.Machine))
        {
            foreach (var (first, second) in queue.Zip(queue.Skip(1)).Where(pair => (pair.Second.SetupStart ?? pair.Second.Start) < pair.First.End))
            {
                yield return $"{second} overlaps {first}";
            }

            var (machine, outage) = (soFar.Scene.Machines[queue.Key], soFar.Outages.LastOrDefault(outage => outage.Machine == queue.Key));
            var family = machine.Setup?.Family ?? machine.Family;
            foreach (var step in queue.Where(step => step.State == OperationState.Planned))
            {
                var begin = (decimal)(step.SetupStart ?? step.Start);
                if (begin < outage?.To || begin < soFar.Scene.SetupEnd(queue.Key))
                {
                    yield return $"{step} is planned during a setup or {outage}";
                }

                if (machine.Hours.Work(begin, (decimal)step.Start) != soFar.Setup(queue.Key, family, soFar.Family(step.Job, step.Index)) || begin < (decimal)snapshot.Time)
                {
                    yield return $"{step} is planned with the wrong setup after {family}";
                }

                family = soFar.Family(step.Job, step.Index);
            }
        }
    }

    private static IEnumerable<string> InTotals(RunSnapshot snapshot, History soFar)
    {
        var plan = snapshot.Plan;
        var ends = plan.Operations.GroupBy(step => step.Job).ToDictionary(job => job.Key, job => job.Max(step => step.End));
        var makespan = ends.Values.DefaultIfEmpty().Max();
        var tardiness = soFar.Scene.Jobs.Sum(job => job.Weight * Math.Max(0, ends[job.Id] - (job.Due ?? double.MaxValue)));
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

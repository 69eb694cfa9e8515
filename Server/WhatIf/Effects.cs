using PetNMA.Shared.Plans;
using PetNMA.Shared.Runs;

namespace PetNMA.Server.WhatIf;

/// <summary>Reads the effect of a change off the snapshots from before and after it.</summary>
internal static class Effects
{
    public static WhatIfPreview Between(RunSnapshot before, RunSnapshot after)
    {
        var (old, plan) = (before.Plan, after.Plan);
        var story = after.Reschedules is [.., var last] && last != (before.Reschedules is [.., var told] ? told : null) ? last : null;
        var oldEnds = before.Jobs.ToDictionary(job => job.Id, job => (double?)EndOf(job));
        return new WhatIfPreview
        {
            Cost = new PlanTotals(Rise(old.Makespan, plan.Makespan), Rise(old.TotalWeightedTardiness, plan.TotalWeightedTardiness), Rise(old.Objective, plan.Objective)),
            Waiting = story?.Waiting ?? new PlanTotals(plan.Makespan, plan.TotalWeightedTardiness, plan.Objective),
            Moved = story?.Moved ?? 0,
            Outcome = story?.Outcome ?? RescheduleOutcome.Kept,
            Late =
            [
                .. from job in after.Jobs
                   let oldEnd = oldEnds.GetValueOrDefault(job.Id)
                   let end = EndOf(job)
                   where end > job.Due && !(end <= oldEnd)
                   let delayed = new DelayedJob(job.Id, job.Due!.Value, oldEnd, end)
                   orderby delayed.TurnsLate descending, delayed.NewEnd - delayed.Due descending
                   select delayed,
            ],
            Released = [.. before.Pins.Except(after.Pins)],
            Before = before,
            After = after,
        };
    }

    private static double EndOf(JobStatus job) => job.ExpectedEnd ?? job.End;

    private static double Rise(double from, double to) => Math.Round(to - from, 3);
}

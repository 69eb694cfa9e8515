using PetNMA.Shared.Plans;

namespace PetNMA.Simulation.Tests.Runs.Storms.Rules;

/// <summary>The past never changes: every snapshot shows the work that has begun just as it happened, and no plan moves it.</summary>
internal static class PastRule
{
    public static IEnumerable<string> Violations(History history)
    {
        foreach (var (snapshot, soFar) in history.Moments)
        {
            var begun = soFar.Attempts.Where(attempt => !attempt.IsLost).ToLookup(attempt => (attempt.Job, attempt.Index));
            foreach (var step in snapshot.Plan.Operations.Where(step => !Shows(step, begun[(step.Job, step.Index)].LastOrDefault())))
            {
                yield return $"snapshot {snapshot.Sequence} shows {step}, which is not what happened";
            }
        }

        var replanned = history.Events.SelectMany(happening => happening.Operations ?? [], (happening, step) => (happening.Sequence, Step: step))
            .ToLookup(change => (change.Step.Job, change.Step.Index));
        foreach (var attempt in history.Attempts.Where(attempt => !attempt.IsLost && replanned[(attempt.Job, attempt.Index)].Any(change => Rewrites(change.Step, change.Sequence, attempt))))
        {
            yield return $"{attempt} was planned again after it began";
        }
    }

    /// <summary>Only the end of work under way is still a guess.</summary>
    private static bool Rewrites(PlannedOperation step, long sequence, Attempt attempt) => sequence > attempt.Start.Sequence
        && ((step.Machine, step.Start) != (attempt.Machine, attempt.First.Start.Time) || (attempt.IsDone && sequence > attempt.Stop!.Sequence && step.End != attempt.Stop.Time));

    private static bool Shows(PlannedOperation step, Attempt? attempt) => attempt is null
        ? step.State == OperationState.Planned
        : (step.Machine, step.Start, step.End, step.State)
            == (attempt.Machine, attempt.First.Start.Time, attempt.IsDone ? attempt.Stop!.Time : step.End, attempt.IsDone ? OperationState.Done : OperationState.Running);
}

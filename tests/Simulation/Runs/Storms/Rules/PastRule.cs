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
            foreach (var step in snapshot.Plan.Operations.Where(step => !Shows(step, begun[(step.Job, step.Index)].FirstOrDefault())))
            {
                yield return $"snapshot {snapshot.Sequence} shows {step}, which is not what happened";
            }
        }

        var replanned = history.Events.SelectMany(happening => happening.Operations ?? [], (happening, step) => (happening.Sequence, step.Job, step.Index))
            .ToLookup(change => (change.Job, change.Index), change => change.Sequence);
        foreach (var attempt in history.Attempts.Where(attempt => !attempt.IsLost && replanned[(attempt.Job, attempt.Index)].Any(sequence => sequence > attempt.Start.Sequence)))
        {
            yield return $"{attempt} was planned again after it began";
        }
    }

    private static bool Shows(PlannedOperation step, Attempt? attempt) => attempt is null
        ? step.State == OperationState.Planned
        : (step.Machine, step.Start, step.End, step.State)
            == (attempt.Machine, attempt.Start.Time, attempt.Stop?.Time ?? step.End, attempt.IsDone ? OperationState.Done : OperationState.Running);
}

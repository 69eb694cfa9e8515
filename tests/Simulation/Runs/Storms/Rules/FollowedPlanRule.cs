using PetNMA.Shared.Plans;
using PetNMA.Shared.Runs;

namespace PetNMA.Simulation.Tests.Runs.Storms.Rules;

/// <summary>The journal alone rebuilds the plan, work starts just where and when that says, and no search makes it worse.</summary>
internal static class FollowedPlanRule
{
    public static IEnumerable<string> Violations(History history)
    {
        var snapshots = history.Snapshots.ToLookup(snapshot => snapshot.Sequence);
        Dictionary<(string?, int?), PlannedOperation> plan = [];
        PlanTotals? totals = null;
        foreach (var happening in history.Events)
        {
            foreach (var step in happening.Operations ?? [])
            {
                plan[(step.Job, step.Index)] = step;
            }

            if (happening.Kind == EventKind.Started && plan[(happening.Job, happening.Index)] is var planned
                && (planned.Machine, planned.Start) != (happening.Machine, happening.Time))
            {
                yield return $"event {happening.Sequence} at {happening.Time} on {happening.Machine} strays from {planned}";
            }

            if (happening.Kind == EventKind.Planned && happening.Totals!.Objective > totals!.Objective)
            {
                yield return $"event {happening.Sequence} adopts {happening.Totals}, which is worse than {totals}";
            }

            totals = happening.Totals ?? totals;
            if (snapshots[happening.Sequence].Any(snapshot => snapshot.Plan.Objective != totals?.Objective
                || snapshot.Plan.Operations.Any(step => step with { State = null } != plan[(step.Job, step.Index)])))
            {
                yield return $"snapshot {happening.Sequence} does not show the plan of the journal";
            }
        }
    }
}

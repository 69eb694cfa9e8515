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
        var resumptions = history.Attempts.Where(attempt => attempt.Earlier is not null).Select(attempt => attempt.Start.Sequence).ToHashSet();

        // With a price on changes, a search may give up some of the objective to undo some.
        var pricesChanges = history.Snapshots[0].Settings.Stability > 0;
        foreach (var happening in history.Events)
        {
            foreach (var step in happening.Operations ?? [])
            {
                plan[(step.Job, step.Index)] = step;
            }

            if (happening.Kind == EventKind.Started && !resumptions.Contains(happening.Sequence) && plan[(happening.Job, happening.Index)] is var planned
                && (planned.Machine, planned.Start) != (happening.Machine, happening.Time))
            {
                yield return $"event {happening.Sequence} at {happening.Time} on {happening.Machine} strays from {planned}";
            }

            var mayBeWorse = pricesChanges || history.JudgedByFutures.Contains(happening.Reschedule ?? -1);
            if (happening.Kind == EventKind.Planned && !mayBeWorse && happening.Totals!.Objective > totals?.Objective)
            {
                yield return $"event {happening.Sequence} adopts {happening.Totals}, which is worse than {totals}";
            }

            if (happening is { Kind: EventKind.Planned, Totals: { } adopted } && !mayBeWorse && history.Snapshots[0].Settings.Objective != ObjectiveKind.Weighted
                && adopted.Objective == totals?.Objective && (adopted.Makespan > totals.Makespan || adopted.TotalWeightedTardiness > totals.TotalWeightedTardiness))
            {
                yield return $"event {happening.Sequence} adopts {adopted}, which only ties with {totals} and is worse in the other figure";
            }

            totals = happening.Kind == EventKind.JobLeft ? null : happening.Totals ?? totals;
            foreach (var shown in snapshots[happening.Sequence].Select(snapshot => snapshot.Plan))
            {
                var stray = shown.Operations.FirstOrDefault(step => !Agree(step, plan.GetValueOrDefault((step.Job, step.Index))));
                if (stray is not null || shown.Objective != (totals?.Objective ?? shown.Objective))
                {
                    yield return $"snapshot {happening.Sequence} does not show the plan of the journal: {stray}";
                }
            }
        }
    }

    /// <summary>A snapshot leaves out a setup that has begun, and may cut a piece where a repair took no time.</summary>
    private static bool Agree(PlannedOperation shown, PlannedOperation? told) => told is not null
        && (shown.Machine, shown.Start, shown.End, shown.SetupStart ?? told.SetupStart) == (told.Machine, told.Start, told.End, told.SetupStart)
        && Edges(shown).SequenceEqual(Edges(told));

    private static IEnumerable<double> Edges(PlannedOperation step) => PiecesRule.PiecesOf(step)
        .SelectMany(piece => new[] { piece.Start, piece.End }).CountBy(edge => edge).Where(edge => edge.Value == 1).Select(edge => edge.Key);
}

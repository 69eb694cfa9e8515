using PetNMA.Shared.Runs;

namespace PetNMA.Simulation.Tests.Runs.Storms.Rules;

/// <summary>Once the faults stop all work gets done, the run finishes with its last operation, and then only its clock can change.</summary>
internal static class FinishRule
{
    public static IEnumerable<string> Violations(History history)
    {
        var (done, all) = (history.Attempts.Count(attempt => attempt.IsDone), history.Shop.Jobs.Sum(job => job.Operations.Count));
        if (done != all)
        {
            yield return $"{done} of {all} operations were done";
        }

        if (history.Events.SkipWhile(happening => happening.Kind != EventKind.Finished).Where(happening => happening.Kind != EventKind.ClockChanged).ToList()
            is not [var finish])
        {
            yield return "the journal does not end with the finish";
        }
        else if (history.Snapshots[^1].Time != history.Attempts.Max(attempt => attempt.Stop?.Time)
            || history.Snapshots.Any(snapshot => snapshot.State == RunState.Finished != snapshot.Sequence >= finish.Sequence))
        {
            yield return "the run does not finish with its last operation";
        }

        if (history.Snapshots[^1].Reschedules.Any(story => story.Outcome == RescheduleOutcome.Searching))
        {
            yield return "a search is still open";
        }
    }
}

using PetNMA.Shared.Runs;

namespace PetNMA.Simulation.Tests.Runs.Storms.Rules;

/// <summary>
/// Once the disturbances stop all work gets done, the run finishes with its last operation, and then only its clock can
/// change. An endless run lets go of every job that it had by then.
/// </summary>
internal static class FinishRule
{
    public static IEnumerable<string> Violations(History history)
    {
        if (history.Snapshots[^1].Settings.Arrivals is not null)
        {
            var calmFrom = history.Orders.Select(order => order.Request).OfType<Calm>().Single().Sequence;
            var latecomers = history.Events.Where(happening => happening.Kind == EventKind.JobAdded && happening.Sequence > calmFrom).Select(happening => happening.Job);
            foreach (var job in history.Scene.Jobs.Select(job => job.Id).Except(latecomers))
            {
                yield return $"{job} never left the endless run";
            }

            yield break;
        }

        var (done, all) = (history.Attempts.Count(attempt => attempt.IsDone), history.Scene.Jobs.Sum(job => job.Operations.Count));
        if (done != all)
        {
            yield return $"{done} of {all} operations were done";
        }

        if (history.Events.SkipWhile(happening => happening.Kind != EventKind.Finished).Where(happening => happening.Kind != EventKind.ClockChanged).ToList()
            is not [var finish])
        {
            yield return "the journal does not end with the finish";
        }
        else if (history.Snapshots[^1].Time != history.Events.Last(happening => happening.Kind is EventKind.Ended or EventKind.JobCancelled).Time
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

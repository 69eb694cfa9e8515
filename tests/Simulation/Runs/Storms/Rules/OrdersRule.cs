using PetNMA.Shared.Runs;

namespace PetNMA.Simulation.Tests.Runs.Storms.Rules;

/// <summary>An endless run takes an order in just when its backlog has room, and its totals are what the events add up to.</summary>
internal static class OrdersRule
{
    public static IEnumerable<string> Violations(History history)
    {
        if (history.Snapshots[0].Settings.Arrivals is not { } arrivals)
        {
            yield break;
        }

        var (scene, totals, snapshots) = (new Scene(history), new OrderTotals(), history.Snapshots.ToLookup(snapshot => snapshot.Sequence));
        Dictionary<(string?, int?), double> ends = [];
        foreach (var happening in history.Events)
        {
            var isTaken = happening.Kind == EventKind.JobAdded && happening.Job!.Contains('#', StringComparison.Ordinal);
            if (isTaken || happening.Kind == EventKind.OrderTurnedAway)
            {
                totals = isTaken ? totals with { Arrived = totals.Arrived + 1 } : totals with { TurnedAway = totals.TurnedAway + 1 };
                if (isTaken != scene.Jobs.Count(job => !ends.ContainsKey((job.Id, job.Operations.Count - 1))) < arrivals.Backlog)
                {
                    yield return $"event {happening.Sequence} does not keep to the backlog of {arrivals.Backlog}";
                }
            }
            else if (happening.Kind == EventKind.Ended)
            {
                ends[(happening.Job, happening.Index)] = happening.Time;
            }
            else if (happening.Kind == EventKind.JobLeft && !scene.Cancelled.Contains(happening.Job!))
            {
                var job = scene.Jobs.First(job => job.Id == happening.Job);
                var end = ends[(job.Id, job.Operations.Count - 1)];
                totals = totals with
                {
                    Finished = totals.Finished + 1,
                    Late = totals.Late + (end > job.Due ? 1 : 0),
                    FlowTime = (double)((decimal)totals.FlowTime + (decimal)end - (decimal)job.Release),
                    WeightedTardiness = (double)((decimal)totals.WeightedTardiness + ((decimal)job.Weight * Math.Max(0, (decimal)end - (decimal)(job.Due ?? end)))),
                };
            }

            scene.Apply(happening);
            if (snapshots[happening.Sequence].Any(snapshot => snapshot.Orders! with { Load = 0, Overloaded = false } != totals))
            {
                yield return $"snapshot {happening.Sequence} does not count the orders as {totals}";
            }
        }
    }
}

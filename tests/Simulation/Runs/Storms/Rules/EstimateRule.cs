using PetNMA.Shared.Runs;

namespace PetNMA.Simulation.Tests.Runs.Storms.Rules;

/// <summary>
/// A hidden repair gives nothing away while it lasts. Its first estimate is the same whatever was drawn, the next comes only
/// when that has passed, and no snapshot knows better. <see cref="ValidPlanRule"/> holds the plan to the estimate.
/// </summary>
internal static class EstimateRule
{
    public static IEnumerable<string> Violations(History history)
    {
        var firstEstimates =
            from fault in history.Outages.Select(outage => outage.Faults[0])
            where fault.Repair is null && !history.AwaitsReport(fault)
            let model = history.Events.Last(happening => happening.Failures is not null && happening.Sequence < fault.Sequence).Sequence
            group (decimal)fault.Until! - (decimal)fault.Time by (fault.Machine, model);
        foreach (var estimates in firstEstimates.Where(estimates => estimates.Distinct().Count() > 1))
        {
            yield return $"the first estimates of {estimates.Key.Machine} differ from fault to fault";
        }

        foreach (var outage in history.Outages)
        {
            if (outage.Estimates.Exists(news => (decimal)news.Time != outage.ExpectedBefore(news.Sequence) || news.Until <= news.Time)
                || (decimal)(outage.Repair ?? history.Events[^1]).Time > outage.ExpectedBefore(long.MaxValue))
            {
                yield return $"{outage} does not get a new estimate just when the old one passes";
            }
        }

        foreach (var (snapshot, soFar) in history.Moments)
        {
            foreach (var outage in soFar.Outages.Where(outage => outage.Repair is null && outage.HasUnknownEnd))
            {
                if (snapshot.Faults.Any(listed => listed.Repair is not null && outage.Standing.Any(fault => fault.Fault == listed.Id && fault.Repair is null))
                    || (decimal?)snapshot.Machines.First(machine => machine.Id == outage.Machine).Until != outage.To)
                {
                    yield return $"snapshot {snapshot.Sequence} knows more than the estimate of {outage}";
                }
            }
        }
    }
}

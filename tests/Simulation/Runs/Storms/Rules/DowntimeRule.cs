using PetNMA.Shared.Runs;

namespace PetNMA.Simulation.Tests.Runs.Storms.Rules;

/// <summary>No work or setup runs on a machine that is down, and it is down until its latest repair ends or someone repairs it.</summary>
internal static class DowntimeRule
{
    public static IEnumerable<string> Violations(History history)
    {
        foreach (var outage in history.Outages)
        {
            foreach (var attempt in history.Attempts.Where(attempt => attempt.Machine == outage.Machine && attempt.From < outage.To && outage.From < attempt.To))
            {
                yield return $"{attempt} runs during {outage}";
            }

            foreach (var setup in history.Scene.Activities.Where(activity => activity.Kind == ActivityKind.Setup
                && activity.Machine == outage.Machine && (decimal)activity.Start < outage.To && outage.From < (decimal)activity.End))
            {
                yield return $"{setup} is done during {outage}";
            }

            var awaitsReport = outage.Repair is not null && outage.Standing.Any(history.AwaitsReport);
            decimal[] repairsByHand = [.. history.Orders.Where(order => order.Request.Equals(new RepairRequest(outage.Machine))).Select(order => (decimal)order.Time)];
            if ((outage.To < outage.Due || awaitsReport) && !repairsByHand.Contains(outage.To))
            {
                yield return $"{outage} ends early, and nobody repaired it";
            }

            var lasted = (decimal)(outage.Repair ?? history.Events[^1]).Time;
            if ((lasted > outage.Due && !outage.HasUnknownEnd) || repairsByHand.Any(time => outage.From < time && time < lasted))
            {
                yield return $"{outage} outlasts its repair";
            }
        }
    }
}

using PetNMA.Shared.Runs;

namespace PetNMA.Simulation.Tests.Runs.Storms.Rules;

/// <summary>A snapshot lists the latest faults, each with its own repair as cut short, and the work that they destroyed.</summary>
internal static class FaultListRule
{
    public static IEnumerable<string> Violations(History history)
    {
        foreach (var (snapshot, soFar) in history.Moments)
        {
            var faults = soFar.Outages.SelectMany(outage => outage.Faults.Select(fault => Listed(fault, outage, snapshot))).OrderBy(fault => fault.Id);
            if (!snapshot.Faults.SequenceEqual(faults.TakeLast(Math.Max(snapshot.Faults.Count, 1))))
            {
                yield return $"snapshot {snapshot.Sequence} does not list the latest faults as they were";
            }

            var lost =
                from fault in snapshot.Faults
                join attempt in soFar.Attempts.Where(attempt => attempt.IsLost) on fault.Id equals attempt.Stop!.Fault
                select new LostAttempt(fault.Id, attempt.Job, attempt.Index, attempt.Machine, attempt.Start.Time, attempt.Stop!.Time);
            if (!snapshot.Interrupted.SequenceEqual(lost))
            {
                yield return $"snapshot {snapshot.Sequence} does not list the work that its faults destroyed";
            }
        }
    }

    /// <summary>A length that was hidden shows once the machine is back. Alone in its outage, it is the length of that.</summary>
    private static Fault Listed(RunEvent fault, Outage outage, RunSnapshot snapshot)
    {
        var (at, isShown) = ((decimal)fault.Time, fault.Repair is not null);
        var revealed = outage.Faults.Count == 1 ? null : snapshot.Faults.FirstOrDefault(listed => listed.Id == fault.Fault)?.Repair;
        var length = (decimal?)(fault.Repair ?? revealed) ?? decimal.MaxValue;

        // A correction gives the latest fault its length, and cuts the earlier ones short.
        foreach (var correction in outage.Corrections.Where(correction => correction.Sequence > fault.Sequence))
        {
            var isLatest = !outage.Faults.Exists(other => other.Sequence > fault.Sequence && other.Sequence < correction.Sequence);
            var told = correction.Repair is null ? decimal.MaxValue : (decimal)correction.Until! - at;
            (length, isShown) = isLatest ? (told, correction.Repair is not null) : (Math.Min(length, told), isShown || correction.Repair is not null);
        }

        var shown = outage.Repair is not null ? Math.Min(length, outage.To - at) : isShown ? length : (decimal?)null;
        return new(fault.Fault!.Value, outage.Machine, fault.Time, (double?)shown);
    }
}

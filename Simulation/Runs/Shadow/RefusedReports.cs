using System.Collections.Immutable;
using PetNMA.Shared;
using PetNMA.Shared.Runs;

namespace PetNMA.Simulation.Runs.Shadow;

/// <summary>The reports that a shadow run has refused, and that nobody has put right or dismissed.</summary>
internal sealed class RefusedReports(Run run)
{
    public const int Kept = 50;

    /// <summary>Oldest first.</summary>
    public ImmutableList<RefusedReport> Listed { get; set; } = [];

    public RefusalException Refuse(MachineReport report, Verdict.Refused verdict)
    {
        // A machine that keeps sending the same report is listed once.
        if (!Listed.Exists(listed => IsSame(listed.Report, report) && listed.Advice == verdict.Advice && IsSame(listed.Remedy, verdict.Remedy)))
        {
            var refused = new RefusedReport(run.Sequence + 1, run.Now.Units, report, verdict.Reason, verdict.Advice) { Remedy = verdict.Remedy };
            var others = Listed.RemoveAll(listed => IsSame(listed.Report, report));
            Listed = (others.Count < Kept ? others : others.RemoveAt(0)).Add(refused);
            run.Record(new RunEvent { Kind = EventKind.ReportRefused, Refused = refused });
        }

        return new RefusalException(verdict.Kind, $"{verdict.Reason} {verdict.Advice}");

        static bool IsSame(MachineReport? a, MachineReport? b) => a is null || b is null ? a == b : a with { Time = b.Time } == b;
    }

    public void Dismiss(Predicate<RefusedReport> isSettled)
    {
        foreach (var refused in Listed.FindAll(isSettled))
        {
            Listed = Listed.Remove(refused);
            run.Record(new RunEvent { Kind = EventKind.ReportDismissed, Refused = refused });
        }
    }

    /// <summary>A report that the run now knows settles its earlier refusals.</summary>
    public void Resolve(MachineReport report) => Dismiss(refused => refused.Report is var earlier
        && (earlier.Machine, earlier.State, earlier.Job) == (report.Machine, report.State, report.Job)
            && (earlier.Index ?? report.Index) == (report.Index ?? earlier.Index));
}

using PetNMA.Shared.Plans;
using PetNMA.Shared.Runs;

namespace PetNMA.Simulation.Tests.Runs.Storms.Rules;

/// <summary>An operation's pieces lie in order between its start and its end, clear of breaks and repairs, and add up to its work.</summary>
internal static class PiecesRule
{
    public static IReadOnlyList<Period> PiecesOf(PlannedOperation step) => step.Segments ?? [new Period(step.Start, step.End)];

    public static IEnumerable<string> Violations(History history) =>
        from moment in history.Moments
        from step in moment.Snapshot.Plan.Operations
        let flaw = FlawOf(step, (decimal)moment.Snapshot.Time, moment.SoFar)
        where flaw is not null
        select $"in snapshot {moment.Snapshot.Sequence}, the pieces {string.Join(", ", PiecesOf(step))} of {step} {flaw}";

    private static string? FlawOf(PlannedOperation step, decimal now, History soFar)
    {
        var (pieces, hours) = (PiecesOf(step).Where(piece => piece.Start != piece.End).ToList(), soFar.Scene.Machines[step.Machine].Hours);
        List<double> edges = [step.Start, .. pieces.SelectMany(piece => new[] { piece.Start, piece.End }), step.End];
        if (!edges.SequenceEqual(edges.Order()) || pieces.Exists(piece => hours.Work(piece.Start, piece.End) != (decimal)piece.End - (decimal)piece.Start
            || soFar.Outages.Any(outage => outage.Machine == step.Machine && Math.Max(outage.From, (decimal)piece.Start) < Math.Min(outage.To, (decimal)piece.End))))
        {
            return "lie where no work can";
        }

        var attempt = step.State == OperationState.Planned ? null : soFar.Attempts.LastOrDefault(attempt => (attempt.Job, attempt.Index) == (step.Job, step.Index));
        var isAsPlanned = attempt is null || (!attempt.IsDone && !soFar.Events.Any(happening =>
            happening.Kind == EventKind.Estimated && (happening.Job, happening.Index) == (step.Job, step.Index) && happening.Sequence > attempt.First.Start.Sequence));
        return WorkBy(now) != (attempt?.WorkBy(now, hours) ?? 0) || (isAsPlanned && WorkBy(decimal.MaxValue) != soFar.Duration(step.Job, step.Index, step.Machine))
            ? "do not add up"
            : null;

        decimal WorkBy(decimal instant) => pieces.Sum(piece => Math.Max(0, Math.Min(instant, (decimal)piece.End) - (decimal)piece.Start));
    }
}

using PetNMA.Shared.Plans;
using PetNMA.Shared.Runs;

namespace PetNMA.Client.Machines;

/// <summary>How far a machine's work, setup or repair is: the span that it would fill if it had no pauses.</summary>
/// <param name="StandsAt">While it is paused, the instant of that span which it has reached.</param>
/// <param name="PausesAhead">A break comes before its end, so the time until then is not the work that is left.</param>
public sealed record MachineProgress(double Since, double Until, double? StandsAt = null, bool PausesAhead = false)
{
    /// <summary>Gives null for a machine that has nothing under way, or whose end is only a guess.</summary>
    internal static Func<MachineStatus, MachineProgress?> In(RunSnapshot run)
    {
        var running = run.Plan.Operations.Where(work => work.State == OperationState.Running).ToLookup(work => work.Machine);
        return machine => machine switch
        {
            { State: MachineState.Idle } or { Until: null } or { Estimated: true } => null,
            { State: not MachineState.Down } when PiecesOf(machine, running[machine.Id].FirstOrDefault(), run) is { } pieces => Over(pieces, machine),
            { State: MachineState.Off } or { AwaitsWorker: true } => null,
            { State: MachineState.Down } => new(FaultWords.DownSince(machine), machine.Until.Value),
            _ => new(machine.Since, machine.Until.Value),
        };
    }

    private static IReadOnlyList<Period>? PiecesOf(MachineStatus machine, PlannedOperation? work, RunSnapshot run)
    {
        if (work is not null)
        {
            return work.Segments ?? [new(work.Start, work.End)];
        }

        var setup = machine.State == MachineState.Busy ? null : run.Activities.LastOrDefault(entry => entry.Kind == ActivityKind.Setup && entry.Machine == machine.Id);
        if (setup is null || setup.End <= machine.Since)
        {
            return null;
        }

        if (setup.Crew is { } crew)
        {
            return [.. crew.Select(turn => new Period(turn.Start, turn.End))];
        }

        var breaks = run.Calendars.FirstOrDefault(calendar => calendar.Machine == machine.Id)?.Breaks ?? [];
        Period[] pauses = [.. breaks.Where(pause => pause.End > setup.Start && pause.Start < setup.End)];
        return [.. pauses.Select(pause => pause.End).Prepend(setup.Start).Zip(pauses.Select(pause => pause.Start).Append(setup.End), (from, to) => new Period(from, Math.Max(from, to)))];
    }

    private static MachineProgress Over(IReadOnlyList<Period> pieces, MachineStatus machine)
    {
        var since = machine.Since - pieces.Sum(piece => Math.Clamp(machine.Since - piece.Start, 0, piece.End - piece.Start));
        return new(
            since,
            since + pieces.Sum(piece => piece.End - piece.Start),
            machine.State == MachineState.Off || machine.AwaitsWorker is true ? machine.Since : null,
            pieces.Count(piece => piece.End > machine.Since) > 1);
    }
}

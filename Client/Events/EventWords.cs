using PetNMA.Client.Jobs;
using PetNMA.Client.Reschedules;
using PetNMA.Client.Shadow;
using PetNMA.Client.Shell;
using PetNMA.Shared.Runs;

namespace PetNMA.Client.Events;

/// <summary>A journal entry as a sentence.</summary>
internal static class EventWords
{
    /// <summary>A drawn failure is still in the future, and nobody on a floor would know of it. The others only repeat a start or an end.</summary>
    public static bool IsTold(RunEvent entry) =>
        entry.Quiet is null && entry.Kind is not (EventKind.Drawn or EventKind.Left or EventKind.Loaded or EventKind.Unloaded or EventKind.ToolsTaken);

    public static string Tell(RunEvent entry, RunSnapshot run, Instants instants) => entry.Kind switch
    {
        EventKind.Created => $"The run began.{Ending(entry, "Its first plan ends", instants)}",
        EventKind.Started => $"{entry.Machine} started {Work(entry, run)}{At(" at", entry.At, instants)}.",
        EventKind.Ended => $"{entry.Machine} finished {Work(entry, run)}{At(" at", entry.At, instants)}.",
        EventKind.Failed => Failure(entry, run, instants),
        EventKind.Repaired => $"{entry.Machine} is back up{At(" since", entry.At, instants)}.",
        EventKind.Shifted when entry.Reschedule is null => $"The plan moved slightly.{Ending(entry, "It ends", instants)}",
        EventKind.Shifted => $"The plan was shifted.{Ending(entry, "It ends", instants)}",
        EventKind.Planned => $"A new plan is in force.{Ending(entry, "It ends", instants)}",
        EventKind.Kept => $"The search ended and the plan stays.{Ending(entry, "It ends", instants)}",
        EventKind.ClockChanged => Clock(entry.Clock),
        EventKind.FailuresChanged => Failures(entry.Failures, instants.Unit),
        EventKind.Finished => "All jobs are done.",
        EventKind.SetupStarted => $"{entry.Machine} began a setup to {entry.Family} for {Work(entry, run)}.",
        EventKind.SetupEnded => $"{entry.Machine} is set up.",
        EventKind.Departed => $"{entry.Job} left for {entry.Machine}{At(", to arrive at", entry.Until, instants)}.",
        EventKind.Arrived => $"{entry.Job} arrived for {JobWords.Step(run, entry.Job, entry.Index)}.",
        EventKind.Closed => $"{entry.Machine} is off for a break or a stop.",
        EventKind.Opened => $"{entry.Machine} is on shift again.",
        EventKind.Estimated when entry.Job is null => $"{entry.Machine} is still down{At(", now estimated until", entry.Until, instants)}.",
        EventKind.Estimated => $"{Work(entry, run)} on {entry.Machine} is now expected to end{At(" at", entry.Until, instants)}.",
        EventKind.JobAdded => $"Order {entry.Job} came in.",
        EventKind.JobCancelled => $"Order {entry.Job} was cancelled.{(entry.Index > 0 ? " Work that had started stays." : "")}",
        EventKind.JobChanged => $"Order {entry.Job} now has weight {Numbers.Short(entry.Weight ?? 1)}{At(" and is due at", entry.Due, instants)}.",
        EventKind.JobLeft => $"{entry.Job} left the shop.",
        EventKind.OrderTurnedAway => "An order was turned away, since the backlog is full.",
        EventKind.StopAdded => $"{entry.Machine ?? "Every machine"} has a new stop{At(" from", entry.At, instants)}{At(" to", entry.Until, instants)}.",
        EventKind.StopChanged => $"The stop{(entry.Machine is null ? "" : $" of {entry.Machine}")}{At(" from", entry.At, instants)} "
            + (entry.Until > entry.At ? $"now ends{At(" at", entry.Until, instants)}." : "was taken away."),
        EventKind.RepairCorrected => $"The repair of {entry.Machine} {(entry.Repair is null ? "is now estimated to end" : "now ends")}{At(" at", entry.Until, instants)}.",
        EventKind.Pinned => $"A pin was set: {PinWords.Of(entry.Pin, instants)}.",
        EventKind.Unpinned => $"A pin was taken away: {PinWords.Of(entry.Pin, instants)}.",
        EventKind.PinReleased => $"A pin could not hold and was released: {PinWords.Of(entry.Pin, instants)}.",
        EventKind.ReportRefused => entry.Refused is { } refused ? $"A report was refused: {ReportWords.Of(refused.Report)}. {refused.Reason}" : "A report was refused.",
        EventKind.ReportDismissed => entry.Refused is { } settled ? $"A refused report is settled: {ReportWords.Of(settled.Report)}." : "A refused report is settled.",
        EventKind.Attended => $"{entry.Worker} went to {entry.Machine}.",
        EventKind.ClockedIn => $"{entry.Worker} came in.",
        EventKind.ClockedOut => $"{entry.Worker} went off.",
        EventKind.AbsenceAdded => $"{entry.Worker} is absent{At(" from", entry.At, instants)}{At(", expected back at", entry.Until, instants)}.",
        EventKind.AbsenceEnded => $"The absence of {entry.Worker} {(entry.At > entry.Time ? "was taken back" : "is over")}.",
        EventKind.ToolsReturned => $"The tools of {Work(entry, run)} went back.",
        EventKind.Interrupted => $"The fault on {entry.Machine} hit {Work(entry, run)}.",
        _ => $"{entry.Kind}.",
    };

    public static string Symbol(EventKind kind) => kind switch
    {
        EventKind.Started or EventKind.Opened => "play_arrow",
        EventKind.Ended => "check",
        EventKind.Failed or EventKind.Interrupted => "bolt",
        EventKind.Attended or EventKind.ClockedIn or EventKind.AbsenceEnded => "person",
        EventKind.ClockedOut or EventKind.AbsenceAdded => "person_off",
        EventKind.Repaired => "build",
        EventKind.Shifted or EventKind.Kept => "arrow_range",
        EventKind.Planned => "alt_route",
        EventKind.ClockChanged or EventKind.Estimated or EventKind.RepairCorrected => "schedule",
        EventKind.FailuresChanged or EventKind.SetupStarted or EventKind.SetupEnded => "tune",
        EventKind.Departed or EventKind.Arrived => "local_shipping",
        EventKind.Closed or EventKind.StopAdded or EventKind.StopChanged => "pause",
        EventKind.JobAdded => "add",
        EventKind.JobChanged => "edit",
        EventKind.JobCancelled or EventKind.OrderTurnedAway or EventKind.ReportRefused => "block",
        EventKind.Pinned or EventKind.Unpinned or EventKind.PinReleased => "push_pin",
        _ => "flag",
    };

    private static string Work(RunEvent entry, RunSnapshot run) => JobWords.Operation(run, entry.Job, entry.Index);

    private static string At(string words, double? time, Instants instants) => time is { } known ? $"{words} {instants.WithUnit(known)}" : "";

    private static string Failure(RunEvent entry, RunSnapshot run, Instants instants)
    {
        var length = entry.Repair is { } repair ? Numbers.Time(repair, instants.Unit) : $"an unknown time{At(", estimated until", entry.Until, instants)}";

        // In a shop whose work resumes, a fault leaves no lost attempt.
        var fate = entry.Pieces > 0 ? $"keeps {Numbers.Count(entry.Pieces.Value, "finished piece")}"
            : run.Interrupted.Any(lost => lost.Fault == entry.Fault) ? "is lost"
            : run.Faults.Any(fault => fault.Id == entry.Fault) ? "resumes after the repair"
            : "is interrupted";
        return $"{entry.Machine} is down{At(" from", entry.At, instants)} for {length}."
            + (entry.Job is null ? "" : $" The work on {Work(entry, run)} {fate}.");
    }

    private static string Ending(RunEvent entry, string subject, Instants instants) => entry.Totals switch
    {
        null => "",
        { TotalWeightedTardiness: > 0 } totals =>
            $" {subject} at {instants.WithUnit(totals.Makespan)}, with weighted tardiness {Numbers.Short(totals.TotalWeightedTardiness)}.",
        var totals => $" {subject} at {instants.WithUnit(totals.Makespan)}.",
    };

    private static string Clock(ClockSettings? clock) => clock switch
    {
        null => "The clock was changed.",
        { Paused: true } => "The clock is paused.",
        { Mode: ClockMode.Virtual } => "The clock runs in virtual time.",
        _ => $"The clock runs at {Numbers.Short(clock.Speed)}× real time.",
    };

    private static string Failures(FailureSettings? failures, string unit) => failures switch
    {
        { Mtbf: { } mtbf } => $"Each machine now fails every {Numbers.Time(mtbf, unit)} on average.",
        { Scenario: { } scenario } => $"Machines now fail by scenario {Numbers.Short(scenario)}.",
        { FromShop: true } => "Machines now fail by the shop's own data.",
        _ => "Random failures are off.",
    };
}

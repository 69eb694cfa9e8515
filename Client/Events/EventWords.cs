using PetNMA.Client.Shell;
using PetNMA.Shared.Runs;

namespace PetNMA.Client.Events;

/// <summary>A journal entry as a sentence.</summary>
internal static class EventWords
{
    /// <summary>A drawn failure is still in the future, and nobody on a floor would know of it.</summary>
    public static bool IsTold(RunEvent entry) => entry.Kind != EventKind.Drawn;

    public static string Tell(RunEvent entry, string unit) => entry.Kind switch
    {
        EventKind.Created => $"The run began.{Ending(entry, "Its first plan ends", unit)}",
        EventKind.Started => $"{entry.Machine} started {Work(entry)}.",
        EventKind.Ended => $"{entry.Machine} finished {Work(entry)}.",
        EventKind.Failed => Failure(entry, unit),
        EventKind.Repaired => $"{entry.Machine} is back up.",
        EventKind.Shifted => $"The plan was shifted.{Ending(entry, "It ends", unit)}",
        EventKind.Planned => $"A new plan is in force.{Ending(entry, "It ends", unit)}",
        EventKind.Kept => $"The search ended and the plan stays.{Ending(entry, "It ends", unit)}",
        EventKind.ClockChanged => Clock(entry.Clock),
        EventKind.FailuresChanged => Failures(entry.Failures, unit),
        EventKind.Finished => "All jobs are done.",
        _ => $"{entry.Kind}.",
    };

    public static string Symbol(EventKind kind) => kind switch
    {
        EventKind.Started => "play_arrow",
        EventKind.Ended => "check",
        EventKind.Failed => "bolt",
        EventKind.Repaired => "build",
        EventKind.Shifted or EventKind.Kept => "arrow_range",
        EventKind.Planned => "alt_route",
        EventKind.ClockChanged => "schedule",
        EventKind.FailuresChanged => "tune",
        _ => "flag",
    };

    private static string Work(RunEvent entry) => $"{entry.Job}, {Numbers.Step(entry.Index)}";

    private static string Failure(RunEvent entry, string unit)
    {
        var length = entry.Repair is { } repair ? Numbers.Time(repair, unit) : "an unknown time";
        var loss = entry.Job is null ? "" : $" The work on {Work(entry)} is lost.";
        return $"{entry.Machine} is down for {length}.{loss}";
    }

    private static string Ending(RunEvent entry, string subject, string unit) => entry.Totals switch
    {
        null => "",
        { TotalWeightedTardiness: > 0 } totals =>
            $" {subject} at {Numbers.Time(totals.Makespan, unit)}, with weighted tardiness {Numbers.Short(totals.TotalWeightedTardiness)}.",
        var totals => $" {subject} at {Numbers.Time(totals.Makespan, unit)}.",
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
        _ => "Random failures are off.",
    };
}

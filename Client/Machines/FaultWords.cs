using PetNMA.Client.Shell;
using PetNMA.Shared.Plans;
using PetNMA.Shared.Runs;

namespace PetNMA.Client.Machines;

internal static class FaultWords
{
    public static string Down(Fault fault, string unit) =>
        $"{fault.Machine} is down for {(fault.Repair is { } repair ? Numbers.Time(repair, unit) : "an unknown time")}.";

    public static bool HasNoKnownEnd(MachineStatus machine) => machine is { State: MachineState.Down } and ({ Estimated: true } or { Until: null });

    /// <summary>The plan needs an end for every repair, and takes one from the usual repair times if nobody gave it.</summary>
    public static string Guess(MachineStatus machine, Instants instants) =>
        machine.Until is { } until ? $"A guess: back at {instants.WithUnit(until)}" : "End unknown";

    /// <summary>What the machine's latest fault did to the plan, in a few words. Null once that story has left the snapshot.</summary>
    public static string? Cost(RunSnapshot run, string machine)
    {
        if (run.Reschedules.LastOrDefault(story => story.Cause == RescheduleCause.Fault && story.Machine == machine) is not { } story)
        {
            return null;
        }

        var after = story.After ?? story.Waiting;
        var later = Math.Round(after.Makespan - story.Before.Makespan, 3);
        var tardier = Math.Round(after.TotalWeightedTardiness - story.Before.TotalWeightedTardiness, 3);
        return story.Outcome == RescheduleOutcome.Searching ? "Rescheduling"
            : tardier > 0 && (later <= 0 || run.Settings.Objective == ObjectiveKind.Twt) ? $"Tardiness {Numbers.Signed(tardier)}"
            : later > 0 ? $"End {Numbers.Signed(later)} {run.TimeUnit}"
            : "No delay";
    }
}

using PetNMA.Client.Reschedules;
using PetNMA.Client.Shell;
using PetNMA.Shared.Plans;
using PetNMA.Shared.Runs;

namespace PetNMA.Client.Machines;

internal static class FaultWords
{
    public static string Down(Fault fault, string unit) =>
        $"{fault.Machine} is down for {(fault.Repair is { } repair ? Numbers.Time(repair, unit) : "an unknown time")}.";

    public static double DownSince(MachineStatus machine) => machine.DownSince ?? machine.Since;

    public static bool HasNoKnownEnd(MachineStatus machine) => machine is { State: MachineState.Down } and ({ Estimated: true } or { Until: null });

    /// <summary>The plan needs an end for every repair, and takes one from the usual repair times if nobody gave it.</summary>
    public static string Guess(MachineStatus machine, Instants instants) =>
        machine.Until is { } until ? $"A guess: back at {instants.WithUnit(until)}" : "End unknown";

    /// <summary>What a machine's present outage has done to the plan so far, in a few words. Null once its beginning has left the snapshot.</summary>
    public static string? Cost(RunSnapshot run, string machine)
    {
        var own = StoriesOfOutage(run, machine);
        var searches = Searches(run.Reschedules).Where(search => search.Exists(own.Contains)).ToList();
        if (searches.Count == 0 || searches[^1][^1].Outcome == RescheduleOutcome.Searching)
        {
            return searches.Count == 0 ? null : "Rescheduling";
        }

        var (later, tardier) = (Rise(totals => totals.Makespan), Rise(totals => totals.TotalWeightedTardiness));
        var isJoint = searches.Exists(search => !search.TrueForAll(own.Contains));
        return tardier > 0 && (later <= 0 || run.Settings.Objective == ObjectiveKind.Twt) ? $"{(isJoint ? "Joint tardiness" : "Tardiness")} {Numbers.Signed(tardier)}"
            : later > 0 ? $"{(isJoint ? "Jointly" : "End")} {Numbers.Signed(later)} {run.TimeUnit}"
            : run.Machines.Any(status => status.Id == machine && status.Estimated is true) ? "No delay yet"
            : "No delay";

        double Rise(Func<PlanTotals, double> figure) =>
            Math.Round(searches.Sum(search => figure(RescheduleWords.Answer(search[^1])) - figure(search[0].Before)), 3);
    }

    /// <summary>Its faults since it was last up, and each new word on their repair. None if one of them is no longer listed.</summary>
    private static List<Reschedule> StoriesOfOutage(RunSnapshot run, string machine)
    {
        var (since, faults) = (double.NegativeInfinity, 0);
        foreach (var fault in run.Faults.Reverse().Where(fault => fault.Machine == machine && !(Math.Round(fault.At + (fault.Repair ?? double.NaN), 3) <= since)))
        {
            (since, faults) = (fault.At, faults + 1);
        }

        List<Reschedule> stories = [];
        foreach (var story in run.Reschedules.Reverse().Where(story => story.Machine == machine).TakeWhile(_ => faults > 0))
        {
            if (story.Cause is RescheduleCause.Fault or RescheduleCause.RepairOverdue or RescheduleCause.RepairCorrected)
            {
                stories.Add(story);
                faults -= story.Cause == RescheduleCause.Fault ? 1 : 0;
            }
        }

        return faults == 0 ? stories : [];
    }

    /// <summary>The stories that one search answered together, since each took over from the one before.</summary>
    private static IEnumerable<List<Reschedule>> Searches(IEnumerable<Reschedule> stories)
    {
        List<Reschedule> together = [];
        foreach (var story in stories)
        {
            together.Add(story);
            if (story.Outcome != RescheduleOutcome.Superseded)
            {
                yield return together;
                together = [];
            }
        }
    }
}

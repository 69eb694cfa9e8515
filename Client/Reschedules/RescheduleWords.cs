using PetNMA.Client.Shell;
using PetNMA.Shared.Plans;
using PetNMA.Shared.Runs;

namespace PetNMA.Client.Reschedules;

/// <summary>A reschedule in words. All of it is plain text.</summary>
internal static class RescheduleWords
{
    public static string Tell(Reschedule story, RunSnapshot run) => $"{Headline(story, run.TimeUnit)}. {Consequence(story, run)}";

    public static string Headline(Reschedule story, string unit) => story switch
    {
        { Cause: RescheduleCause.Fault, Repair: { } repair } => $"{story.Machine} down at {Numbers.Short(story.At)} for {Numbers.Time(repair, unit)}",
        { Cause: RescheduleCause.Fault } => $"{story.Machine} down at {Numbers.Time(story.At, unit)} until further notice",
        { Cause: RescheduleCause.EarlyRepair } => $"{story.Machine} back early at {Numbers.Time(story.At, unit)}",
        _ => $"New plan asked for at {Numbers.Time(story.At, unit)}",
    };

    public static string Consequence(Reschedule story, RunSnapshot run)
    {
        var objective = run.Settings.Objective;
        var waiting = Result(story.Waiting, objective);
        var subject = story.Cause switch
        {
            RescheduleCause.Fault => "Waiting",
            RescheduleCause.EarlyRepair => "Pulling work forward",
            _ => "Carrying on",
        };
        var otherwise = story.Cause == RescheduleCause.Fault && story.Waiting == story.Before
            ? $"Waiting costs nothing and would still end at {waiting}"
            : $"{subject} would end at {waiting}";
        return story.Outcome switch
        {
            RescheduleOutcome.Searching => $"{otherwise}. Searching for a better plan.",
            RescheduleOutcome.Adopted => $"{otherwise}; {NewPlan(story, objective)}.",
            RescheduleOutcome.Kept when story.Optimal => $"{otherwise}. No plan is better, so the order of work stays.",
            RescheduleOutcome.Kept => $"{otherwise}. Rescheduling gained nothing, so the order of work stays.",
            RescheduleOutcome.Superseded => $"{otherwise}. The next change came before the search was over, and took it over.",
            RescheduleOutcome.FellBack => $"{otherwise}. The search gave no answer, so the order of work stays.",
            _ => $"No work was left to reschedule. The plan ends at {waiting}.",
        };
    }

    /// <summary>The outcome in a word or two.</summary>
    public static string Verdict(Reschedule story, RunSnapshot run) => story.Outcome switch
    {
        RescheduleOutcome.Searching => "Searching",
        RescheduleOutcome.Adopted when Saved(story) > 0 => $"Saved {Amount(Saved(story), run)}",
        RescheduleOutcome.Adopted => "No gain",
        RescheduleOutcome.Kept => "Order kept",
        RescheduleOutcome.Superseded => "Taken over",
        RescheduleOutcome.FellBack => "No answer",
        _ => "Nothing left",
    };

    /// <summary>What the run minimises.</summary>
    public static string Measure(ObjectiveKind objective) => objective switch
    {
        ObjectiveKind.Makespan => "End of the plan",
        ObjectiveKind.Twt => "Weighted tardiness",
        _ => "Score of end and tardiness",
    };

    /// <summary>An amount of the objective. Only a makespan is a plain time.</summary>
    public static string Amount(double value, RunSnapshot run) =>
        run.Settings.Objective == ObjectiveKind.Makespan ? Numbers.Time(value, run.TimeUnit) : Numbers.Short(value);

    public static string Milliseconds(double value) => value < 1 ? "under 1 ms" : $"{Numbers.Short(Math.Round(value))} ms";

    /// <summary>When the search last improved its plan; null if it never did.</summary>
    public static double? FoundAfterMs(Reschedule story) =>
        story.Progress.Zip(story.Progress.Skip(1)).LastOrDefault(step => step.Second.Objective < step.First.Objective).Second?.ElapsedMs;

    public static double Saved(Reschedule story) => Change(story.After ?? story.Waiting, story.Waiting);

    /// <summary>Rounded, since sums of decimal times leave dust.</summary>
    public static double Change(PlanTotals from, PlanTotals to) => Math.Round(to.Objective - from.Objective, 3);

    private static string NewPlan(Reschedule story, ObjectiveKind objective)
    {
        var result = Result(story.After ?? story.Waiting, objective);
        var ends = Saved(story) > 0 ? $"ends at {result}" : $"gains nothing, ends at {result}";
        var found = Saved(story) > 0 && FoundAfterMs(story) is { } elapsed ? $", found in {Milliseconds(elapsed)}," : "";
        var moves = story.Moved == 0 ? "keeps every operation on its machine" : $"moves {Numbers.Count(story.Moved, "operation")}";
        return $"the new plan {ends}{found} and {moves}";
    }

    private static string Result(PlanTotals totals, ObjectiveKind objective) => Numbers.Short(totals.Makespan) + objective switch
    {
        ObjectiveKind.Makespan => "",
        ObjectiveKind.Twt => $" with weighted tardiness {Numbers.Short(totals.TotalWeightedTardiness)}",
        _ => $" with a score of {Numbers.Short(totals.Objective)}",
    };
}

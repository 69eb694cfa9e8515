using PetNMA.Client.Jobs;
using PetNMA.Client.Shell;
using PetNMA.Shared.Plans;
using PetNMA.Shared.Runs;

namespace PetNMA.Client.Reschedules;

/// <summary>A reschedule in words. All of it is plain text.</summary>
internal static class RescheduleWords
{
    private const int MostPinsNamed = 3;

    /// <summary>The stories that a page may speak of.</summary>
    public static IReadOnlyList<Reschedule> Told(RunSnapshot run) =>
        run.Reschedules is [.., { IsQuiet: true }] ? [.. run.Reschedules.SkipLast(1)] : run.Reschedules;

    public static string Tell(Reschedule story, RunSnapshot run) => $"{Headline(story, run)}. {Consequence(story, run)} {Released(story, run)}".TrimEnd();

    public static string Headline(Reschedule story, RunSnapshot run)
    {
        var instants = Instants.Of(run);
        var cameLater = story.HappenedAt is { } happened && instants.Text(happened) != instants.Text(story.At);
        return News(story, run, instants) + (cameLater ? $", reported at {instants.WithUnit(story.At)}" : "");
    }

    /// <summary>The instant answer to a disturbance: as the subject of a sentence, and as the name of a plan. Null where nothing shifts.</summary>
    public static (string Subject, string Name)? FirstAnswer(RescheduleCause cause) => cause switch
    {
        RescheduleCause.Fault or RescheduleCause.RepairOverdue or RescheduleCause.RanLong or RescheduleCause.LateStart or RescheduleCause.Maintenance => ("Waiting", "Waiting"),
        RescheduleCause.EarlyRepair or RescheduleCause.EndedEarly or RescheduleCause.CancelledOrder => ("Pulling work forward", "Pulled forward"),
        RescheduleCause.RepairCorrected or RescheduleCause.StopChanged => ("Carrying on", "Same order"),
        RescheduleCause.Absence => ("Waiting", "Waiting"),
        RescheduleCause.AbsenceEnded => ("Pulling work forward", "Pulled forward"),
        RescheduleCause.NewOrder => ("Putting it last", "Put last"),
        RescheduleCause.ChangedOrder or RescheduleCause.Pin or RescheduleCause.OutOfOrder => ("Carrying on", "Same order"),
        _ => null,
    };

    /// <summary>Null unless a component was cancelled.</summary>
    public static string? Dependants(Reschedule story, RunSnapshot run) => story.Dependants switch
    {
        [var only] => $"{JobWords.Operation(run, only.Job, only.Index)} needed it, and no longer waits for it.",
        [_, ..] all => $"Work on {Names.Listed(all.Select(work => work.Job).Distinct())} needed it, and no longer waits for it.",
        _ => null,
    };

    /// <summary>Null if the disturbance released no pin.</summary>
    public static string? Released(Reschedule story, RunSnapshot run)
    {
        if (story.Released is not { Count: > 0 } pins)
        {
            return null;
        }

        var named = string.Join("; ", pins.Take(MostPinsNamed).Select(pin => PinWords.Of(pin, Instants.Of(run))));
        var more = pins.Count > MostPinsNamed ? $"; and {Numbers.Short(pins.Count - MostPinsNamed)} more" : "";
        return $"{Numbers.Count(pins.Count, "pin")} could not hold and {(pins.Count == 1 ? "was" : "were")} released: {named}{more}.";
    }

    public static string Consequence(Reschedule story, RunSnapshot run)
    {
        var waiting = Result(Waiting(story), run);
        var subject = FirstAnswer(story.Cause)?.Subject ?? "Carrying on";
        var otherwise = story.Cause == RescheduleCause.Fault && Waiting(story) == story.Before
            ? $"Waiting costs nothing and would still end at {waiting}"
            : $"{subject} would end at {waiting}";
        return story.Outcome switch
        {
            RescheduleOutcome.Searching => $"{otherwise}. Searching for a better plan.",
            RescheduleOutcome.Adopted when GainsOnlyOnTheFloor(story) =>
                $"The new plan was chosen for how it will turn out, and {Moves(story)}. On paper it ends at {Result(story.After!, run)}.",
            RescheduleOutcome.Adopted => $"{otherwise}; {NewPlan(story, run)}.",
            RescheduleOutcome.Kept when story.Optimal => $"{otherwise}. No plan is better, so the order of work stays.",
            RescheduleOutcome.Kept when story.JudgedByFutures is true => $"{otherwise}. The order of work stays, chosen again for how it will turn out.",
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
        RescheduleOutcome.Adopted when GainsOnlyOnTheFloor(story) => "Likely better",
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
        ObjectiveKind.LateJobs => "Weight of late jobs",
        ObjectiveKind.Flow => "Total flow time",
        ObjectiveKind.Setup => "Total setup time",
        _ => "Score of end and tardiness",
    };

    /// <summary>An amount of the objective. Only a makespan is a plain time.</summary>
    public static string Amount(double value, RunSnapshot run) =>
        run.Settings.Objective == ObjectiveKind.Makespan ? Numbers.Time(value, run.TimeUnit) : Numbers.Short(value);

    /// <summary>A value of the objective. Only a makespan is an instant.</summary>
    public static string Score(double value, RunSnapshot run) =>
        run.Settings.Objective == ObjectiveKind.Makespan ? Instants.Of(run).Text(value) : Numbers.Short(value);

    public static string Milliseconds(double value) => value < 1 ? "under 1 ms" : $"{Numbers.Short(Math.Round(value))} ms";

    /// <summary>When the search last improved its plan; null if it never did.</summary>
    public static double? FoundAfterMs(Reschedule story) =>
        story.Progress.Zip(story.Progress.Skip(1)).LastOrDefault(step => step.Second.Objective < step.First.Objective).Second?.ElapsedMs;

    /// <summary>The plan without the search. Time may have moved it while the search ran, which is not the search's doing.</summary>
    public static PlanTotals Waiting(Reschedule story) => story.WaitingAtEnd ?? story.Waiting;

    public static double Saved(Reschedule story) => Math.Max(0, Change(story.After ?? Waiting(story), Waiting(story)));

    /// <summary>The new plan was chosen for how it will turn out, and on paper it saves nothing.</summary>
    public static bool GainsOnlyOnTheFloor(Reschedule story) => story is { Outcome: RescheduleOutcome.Adopted, JudgedByFutures: true } && Saved(story) == 0;

    /// <summary>The totals by which a disturbance's cost is told. What a plan gives up on paper is not the disturbance's doing.</summary>
    public static PlanTotals Answer(Reschedule story) => GainsOnlyOnTheFloor(story) ? Waiting(story) : story.After ?? story.Waiting;

    /// <summary>Rounded, since sums of decimal times leave dust.</summary>
    public static double Change(PlanTotals from, PlanTotals to) => Math.Round(to.Objective - from.Objective, 3);

    private static string News(Reschedule story, RunSnapshot run, Instants instants)
    {
        var when = story.HappenedAt ?? story.At;
        var at = instants.WithUnit(when);
        var length = story.Repair is { } repair ? $"{(story.Estimated is true ? "an estimated " : "")}{Numbers.Time(repair, run.TimeUnit)}" : null;
        return story.Cause switch
        {
            RescheduleCause.Fault when length is not null => $"{story.Machine} down at {instants.Text(when)} for {length}",
            RescheduleCause.Fault => $"{story.Machine} down at {at} until further notice",
            RescheduleCause.EarlyRepair when story.HappenedAt is not null => $"{story.Machine} back up at {at}",
            RescheduleCause.EarlyRepair => $"{story.Machine} back early at {at}",
            RescheduleCause.RepairOverdue => $"{story.Machine} still down at {at}{(length is null ? "" : $", for {length} more")}",
            RescheduleCause.RepairCorrected => $"Repair of {story.Machine} corrected at {at}, to {length} more",
            RescheduleCause.StopChanged => $"Stop{(story.Machine is null ? "" : $" for {story.Machine}")} changed at {at}",
            RescheduleCause.MachineFree => $"{story.Machine} free at {at}",
            RescheduleCause.Absence when story.ExpectedEnd is { } back =>
                $"Absence of {story.Worker} at {at}, {(story.Estimated is true ? "guessed " : "")}until {instants.WithUnit(back)}",
            RescheduleCause.Absence => $"Absence of {story.Worker} at {at}",
            RescheduleCause.AbsenceEnded => $"{story.Worker} back at {at}",
            RescheduleCause.NewOrder => $"New order {story.Job} at {at}",
            RescheduleCause.CancelledOrder => $"{story.Job} cancelled at {at}",
            RescheduleCause.ChangedOrder => $"Due date or weight of {story.Job} changed at {at}",
            RescheduleCause.RanLong when story.Estimated is true => $"No end reported for {story.Job} on {story.Machine} by {at}",
            RescheduleCause.RanLong or RescheduleCause.EndedEarly when story.ExpectedEnd is { } end =>
                $"{story.Job} on {story.Machine} will end {(story.Cause == RescheduleCause.RanLong ? "later" : "sooner")}, at {instants.WithUnit(end)}",

            // While the report was awaited the plan went by a guess, so an end before that guess need not be early.
            RescheduleCause.EndedEarly when story.HappenedAt is not null => $"{story.Job} ended on {story.Machine} at {at}",
            RescheduleCause.RanLong when story.HappenedAt is not null => $"{story.Job} ended late on {story.Machine} at {at}",
            RescheduleCause.LateStart when story.HappenedAt is not null => $"{story.Job} started late on {story.Machine} at {at}",
            RescheduleCause.RanLong => $"{story.Job} runs long on {story.Machine} at {at}",
            RescheduleCause.EndedEarly => $"{story.Job} ends early on {story.Machine} at {at}",
            RescheduleCause.LateStart => $"{story.Job} is late to start on {story.Machine} at {at}",
            RescheduleCause.OutOfOrder => $"{story.Job} started on {story.Machine} against the plan at {at}",
            RescheduleCause.Maintenance => $"Stop for {story.Machine ?? "all machines"} added at {at}",
            RescheduleCause.Pin when story.Job is null => $"Kept stretch changed at {at}",
            RescheduleCause.Pin => story.Machine is null ? $"{story.Job} unpinned at {at}" : $"{story.Job} pinned to {story.Machine} at {at}",
            _ => $"New plan asked for at {at}",
        };
    }

    private static string NewPlan(Reschedule story, RunSnapshot run)
    {
        var result = Result(story.After ?? story.Waiting, run);
        var ends = Saved(story) > 0 ? $"ends at {result}" : $"gains nothing, ends at {result}";
        var found = Saved(story) > 0 && FoundAfterMs(story) is { } elapsed ? $", found in {Milliseconds(elapsed)}," : "";
        return $"the new plan {ends}{found} and {Moves(story)}";
    }

    private static string Moves(Reschedule story) =>
        story.Moved == 0 ? "keeps every operation on its machine" : $"moves {Numbers.Count(story.Moved, "operation")}";

    private static string Result(PlanTotals totals, RunSnapshot run) => Instants.Of(run).Text(totals.Makespan) + run.Settings.Objective switch
    {
        ObjectiveKind.Makespan => "",
        ObjectiveKind.Twt => $" with weighted tardiness {Numbers.Short(totals.TotalWeightedTardiness)}",
        _ => $" with a score of {Numbers.Short(totals.Objective)}",
    };
}

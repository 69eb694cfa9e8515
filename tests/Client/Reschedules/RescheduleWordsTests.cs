using PetNMA.Client.Reschedules;
using PetNMA.Shared.Plans;

namespace PetNMA.Client.Tests.Reschedules;

public sealed class RescheduleWordsTests
{
    [Fact]
    public void A_fault_is_told_with_the_time_of_the_last_improvement() => Assert.Equal(
        "Mill down at 142 for 31 min. Waiting would end at 468; the new plan ends at 441, found in 80 ms, and moves 3 operations.",
        Tell(Stories.Adopted with { Progress = [.. Stories.Adopted.Progress, new(250, 441)] }));

    [Theory]
    [InlineData(RescheduleOutcome.Searching, "Waiting would end at 468. Searching for a better plan.")]
    [InlineData(RescheduleOutcome.Kept, "Waiting would end at 468. Rescheduling gained nothing, so the order of work stays.")]
    [InlineData(RescheduleOutcome.Superseded, "Waiting would end at 468. The next change came before the search was over, and took it over.")]
    [InlineData(RescheduleOutcome.FellBack, "Waiting would end at 468. The search gave no answer, so the order of work stays.")]
    [InlineData(RescheduleOutcome.NothingLeft, "No work was left to reschedule. The plan ends at 468.")]
    public void No_other_outcome_speaks_of_a_new_plan(RescheduleOutcome outcome, string words) =>
        Assert.Equal($"Mill down at 142 for 31 min. {words}", Tell(Stories.Searching with { Outcome = outcome }));

    [Theory]
    [InlineData(RescheduleCause.Fault, "Mill down at 142 min until further notice. Waiting would")]
    [InlineData(RescheduleCause.EarlyRepair, "Mill back early at 142 min. Pulling work forward would")]
    [InlineData(RescheduleCause.Request, "New plan asked for at 142 min. Carrying on would")]
    public void Each_cause_has_its_own_opening(RescheduleCause cause, string opening) =>
        Assert.StartsWith(opening, Tell(Stories.Adopted with { Cause = cause, Repair = null }));

    [Theory]
    [InlineData(ObjectiveKind.Twt, "end at 468 with weighted tardiness 90; the new plan ends at 470 with weighted tardiness 12.5,")]
    [InlineData(ObjectiveKind.Weighted, "end at 468 with a score of 279; the new plan ends at 470 with a score of 241.5,")]
    public void A_better_plan_that_ends_later_says_what_it_is_better_at(ObjectiveKind objective, string words)
    {
        using var german = new CultureScope("de-DE");

        Assert.Contains(words, Tell(Stories.Adopted with { Waiting = new(468, 90, 279), After = new(470, 12.5, 241.5) }, objective));
    }

    [Fact]
    public void A_fault_that_costs_nothing_says_so() => Assert.EndsWith(
        "Waiting costs nothing and would still end at 437. No plan is better, so the order of work stays.",
        Tell(Stories.Searching with { Waiting = Stories.Searching.Before, Outcome = RescheduleOutcome.Kept, Optimal = true }));

    [Fact]
    public void A_new_plan_that_is_only_as_good_claims_no_gain() => Assert.EndsWith(
        "the new plan gains nothing, ends at 468 and keeps every operation on its machine.",
        Tell(Stories.Adopted with { After = Stories.Adopted.Waiting, Moved = 0 }));

    [Fact]
    public void No_two_causes_share_a_headline() =>
        Assert.Distinct(Enum.GetValues<RescheduleCause>().Select(cause => RescheduleWords.Headline(Stories.Adopted with { Cause = cause, Job = "A" }, Samples.Run())));

    [Fact]
    public void An_estimate_and_a_released_pin_are_told_in_clock_times() => Assert.Equal(
        "Mill down at Sun 00:22 for an estimated 31 min. Waiting would end at Sun 04:48. Searching for a better plan. "
        + "1 pin could not hold and was released: A, step 2 on Mill.",
        RescheduleWords.Tell(Stories.Searching with { Estimated = true, Released = [new() { Job = "A", Index = 1, Machine = "Mill" }] }, Samples.Run().Dated()));

    [Theory]
    [InlineData(RescheduleCause.Fault, 100, "Mill down at 100 for 31 min, reported at 142 min.")]
    [InlineData(RescheduleCause.EarlyRepair, 100, "Mill back up at 100 min, reported at 142 min.")]
    [InlineData(RescheduleCause.EndedEarly, 100, "A ended on Mill at 100 min, reported at 142 min.")]
    [InlineData(RescheduleCause.RanLong, 142, "A ended late on Mill at 142 min.")]
    [InlineData(RescheduleCause.LateStart, 100, "A started late on Mill at 100 min, reported at 142 min.")]
    [InlineData(RescheduleCause.OutOfOrder, 100, "A started on Mill against the plan at 100 min, reported at 142 min.")]
    public void A_report_is_told_at_its_own_time(RescheduleCause cause, double happened, string opening) =>
        Assert.StartsWith(opening, Tell(Stories.Adopted with { Cause = cause, Job = "A", HappenedAt = happened }));

    [Theory]
    [InlineData(RescheduleCause.EndedEarly, null, "A on Mill will end sooner, at 300 min.")]
    [InlineData(RescheduleCause.RanLong, null, "A on Mill will end later, at 300 min.")]
    [InlineData(RescheduleCause.RanLong, true, "No end reported for A on Mill by 142 min.")]
    public void Work_that_still_runs_is_not_said_to_end_now(RescheduleCause cause, bool? estimated, string opening) =>
        Assert.StartsWith(opening, Tell(Stories.Adopted with { Cause = cause, Job = "A", ExpectedEnd = 300, Estimated = estimated }));

    [Fact]
    public void The_saving_counts_from_the_plan_as_it_stood_when_the_search_ended_and_is_never_negative()
    {
        var overtaken = Stories.Adopted with { After = Stories.EndingAt(508.5) };

        Assert.Equal(0, RescheduleWords.Saved(overtaken));
        Assert.Equal(11.5, RescheduleWords.Saved(overtaken with { WaitingAtEnd = Stories.EndingAt(520) }));
        Assert.Contains("Waiting would end at 520; the new plan ends at 508.5", Tell(overtaken with { WaitingAtEnd = Stories.EndingAt(520) }));
    }

    private static string Tell(Reschedule story, ObjectiveKind objective = ObjectiveKind.Makespan) =>
        RescheduleWords.Tell(story, Samples.Run() with { Settings = new() { Objective = objective } });
}

using PetNMA.Shared;
using PetNMA.Shared.Plans;
using PetNMA.Shared.Runs;
using PetNMA.Shared.Shops;
using PetNMA.Simulation.Runs;
using static PetNMA.Shared.Runs.Intervention;
using static PetNMA.Simulation.Tests.Sketch;

namespace PetNMA.Simulation.Tests.Runs;

public class OrderTests
{
    private readonly Rig rig = new(Shop("M1:4 M2:3", "M1:2|M2:9"), "M1@0 M2@4 / M1@4");

    // Its copy of J2 ends at 8 on M1 and at 16 on M2. Due at 6 with weight 5, it costs 10 until a search puts it first.
    [Fact]
    public void A_rush_order_is_appended_at_once_and_a_search_may_move_it_up()
    {
        rig.Apply(1, new AddOrder(new JobDocument { Id = "rush", Due = 6, Weight = 5, Operations = [] }, Like: "J2"));

        Assert.Equal(("M1:0-4 M2:4-7 / M1:4-6 / M1:6-8", new PlanTotals(8, 10, 8)), (rig.Work, rig.Run.Totals));
        Assert.Equal(["rush"], rig.Events[^1].Operations!.Select(step => step.Job));
        Assert.Equal(1, rig.Snapshot.Jobs[2].Release);

        rig.Answer(2, "M1@0 M2@4 / M1@6 / M1@4");
        Assert.Equal(("M1:0-4 M2:4-7 / M1:6-8 / M1:4-6", new PlanTotals(8, 0, 8)), (rig.WorkDone(), rig.Run.Totals));
    }

    [Fact]
    public void A_new_order_that_leaves_the_machine_where_it_was_appended_has_not_moved()
    {
        rig.Apply(1, new AddOrder(Document("M1:2|M2:2").Jobs[0] with { Id = "new" }));

        rig.Answer(1, "M1@0 M2@4 / M1@4 / M2@1");

        Assert.Equal((RescheduleOutcome.Adopted, 0), (rig.Snapshot.Reschedules[^1].Outcome, rig.Snapshot.Reschedules[^1].Moved));
    }

    [Fact]
    public void A_new_order_waits_for_its_release()
    {
        rig.Apply(1, new AddOrder(Document("M2:1 M1:1").Jobs[0] with { Id = "later", Release = 20 }));

        Assert.Equal("M1:0-4 M2:4-7 / M1:4-6 / M2:20-21 M1:21-22", rig.WorkDone());
    }

    [Fact]
    public void A_cancelled_order_keeps_only_what_has_started()
    {
        rig.Apply(1, new CancelOrder("J1"));

        Assert.Equal("M1:0-4 / M1:4-6", rig.WorkDone());
        Assert.Equal([JobState.Cancelled, JobState.Done], rig.Snapshot.Jobs.Select(job => job.State));
    }

    [Fact]
    public void The_lost_work_of_a_cancelled_order_is_not_done_again()
    {
        rig.Apply(5, new CancelOrder("J1"));

        rig.Break("M2", at: 6, repair: 1);

        Assert.Equal(("M1:0-4 / M1:4-6", RunState.Finished), (rig.Work, rig.Snapshot.State));
    }

    [Fact]
    public void An_order_cancelled_before_it_starts_stays_listed_until_its_id_is_used_again()
    {
        rig.Apply(1, new CancelOrder("J2"));
        Assert.Equal(["J1"], rig.Snapshot.Jobs.Select(job => job.Id));
        Assert.Equal([new JobStatus { Id = "J2", State = JobState.Cancelled, End = 1 }], rig.Snapshot.WithdrawnJobs);
        Assert.Equal(rig.Snapshot.WithdrawnJobs, rig.Run.Copy().WithdrawnJobs);

        rig.Apply(5, new AddOrder(new JobDocument { Id = "J2", Operations = [] }, Like: "J2"));
        Assert.Empty(rig.Snapshot.WithdrawnJobs!);
        Assert.Equal("M1:0-4 M2:4-7 / M1:5-7", rig.WorkDone());
    }

    [Fact]
    public void Cancelling_the_last_open_work_finishes_the_run_even_on_its_way()
    {
        var moving = Rig.Of(Document("M1:4 M2:3") with { Transport = [new() { Duration = 2 }] }, "M1@0 M2@6");

        moving.Apply(5, new CancelOrder("J1"));

        Assert.Equal((RunState.Finished, 5, 4), (moving.Snapshot.State, moving.Snapshot.Time, moving.Snapshot.Plan.Makespan));
        Assert.Contains("completed_J1", moving.Snapshot.Marking);
    }

    // J1 ends at 7, so 2 after its new due date.
    [Fact]
    public void A_changed_due_date_or_weight_counts_at_once_and_the_same_again_is_no_change()
    {
        rig.Apply(1, new ChangeOrder("J1", Due: 5));
        rig.Apply(1, new ChangeOrder("J1", Weight: 3));
        rig.Apply(1, new ChangeOrder("J1", Due: 5, Weight: 3));

        Assert.Equal([(0, 2), (2, 6)], rig.Run.Reschedules.Select(story => (story.Before.TotalWeightedTardiness, story.Waiting.TotalWeightedTardiness)));
    }

    [Fact]
    public void A_refusal_names_its_cause_and_records_nothing()
    {
        rig.AdvanceTo(6);
        var events = rig.Events.Count;
        (Intervention Command, string Cause)[] cases =
        [
            (new AddOrder(new JobDocument { Id = "J1", Operations = [] }, Like: "J2"), "already"),
            (new CancelOrder("J2"), "is done"),
            (new ChangeOrder("J1"), "give a due date, a weight, or both"),
            (new ReportProgress("J1", 0, 1), "is not running"),
            (new AddStop("M1", From: 1, Duration: 5), "would end at 6"),
            (new PinOperation("J1", 1), "has started already"),
            (new PinOperation("J1", 1, "M1"), "cannot do step 2"),
        ];

        Assert.All(cases, bad => Assert.Contains(bad.Cause, Assert.Throws<RefusalException>(() => rig.Apply(6, bad.Command)).Message, StringComparison.Ordinal));
        Assert.Equal(events, rig.Events.Count);
    }
}

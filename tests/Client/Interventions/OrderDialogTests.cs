using PetNMA.Client.Interventions;
using PetNMA.Shared.Plans;

namespace PetNMA.Client.Tests.Interventions;

public sealed class OrderDialogTests : DialogTest
{
    [Fact]
    public async Task A_rush_order_copies_the_route_with_a_tight_due_date_and_is_sent_once()
    {
        Open<OrderDialog>(("Job", "B"), ("Rush", true));

        await SubmitAsync();
        await SubmitAsync();

        // B has 8 min of work, and a quarter more makes 10.
        var (job, like) = Assert.IsType<Intervention.AddOrder>(Sent);
        Assert.Equal(("Rush 1", 20.5, 5, 0, "B"), (job.Id, job.Due, job.Weight, job.Operations.Count, like));
        Assert.Equal("Rush 1 is added, due at 20.5 min.", Receipt);
    }

    [Fact]
    public async Task Suggestions_follow_the_route_and_the_rush_but_leave_what_was_typed()
    {
        var run = Samples.Run();
        Viewer.Publish(run with { Jobs = [.. run.Jobs, new() { Id = "Order 1", State = JobState.Cancelled, End = 3, Weight = 4 }] });
        Open<OrderDialog>();

        // Twice the 32.5 min of A.
        Assert.Equal(("Order 2", "65", "1"), (ValueOf("Order id"), ValueOf("Due"), ValueOf("Weight")));
        Assert.Equal(["A", "B"], Field("Same route").Children.Select(Text));

        await TypeAsync("Order id", "Mine");
        await SetAsync("Same route", "B");
        await SetAsync("Rush", true);

        Assert.Equal(("Mine", "10", "8"), (ValueOf("Order id"), ValueOf("Due"), ValueOf("Weight")));
    }

    [Theory]
    [InlineData(ObjectiveKind.Makespan, 0.5, true)]
    [InlineData(ObjectiveKind.Weighted, 1, true)]
    [InlineData(ObjectiveKind.Weighted, 0.5, false)]
    [InlineData(ObjectiveKind.Twt, 0.5, false)]
    public void It_says_when_the_objective_ignores_due_dates(ObjectiveKind objective, double alpha, bool says)
    {
        Viewer.Publish(Samples.Run() with { Settings = new() { Objective = objective, Alpha = alpha } });

        Open<OrderDialog>(("Rush", true));

        Assert.Equal(says, Says.Contains("ignores due dates", StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_refusal_is_shown_in_place_and_what_was_typed_can_be_sent_again()
    {
        Open<OrderDialog>();
        await TypeAsync("Order id", Samples.Markup);
        await TypeAsync("Due", "");
        Operator.Refusal = new RefusalException(Refusal.Conflict, $"The run has a job {Samples.Markup} already.");

        await SubmitAsync();
        Assert.Contains(Operator.Refusal.Message, Says, StringComparison.Ordinal);
        Assert.Null(Receipt);

        Operator.Refusal = null;
        await SubmitAsync();
        Assert.Equal($"{Samples.Markup} is added.", Receipt);
    }

    [Fact]
    public async Task A_run_without_jobs_has_nothing_to_copy()
    {
        Viewer.Publish(Samples.Run() with { Jobs = [] });
        Open<OrderDialog>();

        await SubmitAsync();

        Assert.Contains("no job whose route", Says, StringComparison.Ordinal);
        Assert.Empty(Operator.Changes);
    }

    [Fact]
    public async Task A_due_date_follows_the_clock_and_counts_from_the_moment_of_sending()
    {
        var dated = Samples.Run() with { Start = new(2026, 3, 2, 5, 0, 0, TimeSpan.Zero), TimeZone = "Europe/Berlin" };
        Open<ChangeOrderDialog>(("Job", "A"));
        await TypeAsync("Due", "60,1");
        await ShowLaterAsync(dated with { Time = 15 }, "Due at 07:15.");

        Viewer.Publish(dated with { Time = 20.2 });
        await SubmitAsync();

        Assert.Equal((new Intervention.ChangeOrder("A", Due: 80.3), "A is due at 07:20."), (Sent, Receipt));
    }

    [Fact]
    public async Task A_change_must_change_something_and_a_weight_alone_leaves_the_due_date()
    {
        Open<ChangeOrderDialog>(("Job", "A"));
        await SubmitAsync();
        Assert.Contains("Type a new due date", Says, StringComparison.Ordinal);

        await TypeAsync("Weight", "2,5");
        await SubmitAsync();

        Assert.Equal((new Intervention.ChangeOrder("A", Weight: 2.5), "A has the weight 2.5."), (Sent, Receipt));
    }

    [Fact]
    public async Task An_order_is_cancelled_only_when_the_question_is_answered()
    {
        Open<CancelOrderDialog>(("Job", "A"));
        Assert.Empty(Operator.Changes);

        await SubmitAsync();

        Assert.Equal((new Intervention.CancelOrder("A"), "A is cancelled."), (Sent, Receipt));
    }

    [Fact]
    public async Task A_run_that_is_gone_is_named_and_nothing_is_sent()
    {
        Viewer.Delete("cell");
        Open<CancelOrderDialog>(("Job", "A"));

        await SubmitAsync();

        Assert.Contains("There is no run", Says, StringComparison.Ordinal);
        Assert.Empty(Operator.Changes);
    }
}

using PetNMA.Client.Interventions;
using PetNMA.Client.Machines;
using PetNMA.Client.Tests.Interventions;

namespace PetNMA.Client.Tests.WhatIf;

public sealed class PreviewDialogTests : DialogTest
{
    [Fact]
    public async Task A_preview_sends_nothing_and_Apply_sends_once_the_very_change_that_was_shown()
    {
        Open<OrderDialog>();
        await TypeAsync("Due", "20");
        await PressAsync("What if?");

        Assert.Contains("A turns late, by 5 min", Says, StringComparison.Ordinal);
        Assert.Contains("32.5 → 45; 60 without a new plan", Says, StringComparison.Ordinal);
        Assert.Empty(Operator.Changes);

        Viewer.Publish(Samples.Run() with { Time = 12 });
        await SubmitAsync();
        await SubmitAsync();

        Assert.Equal(30.5, ((Intervention.AddOrder)Sent).Job.Due);
        Assert.Same(((Proposal.Intervene)Assert.Single(WhatIf.Asked)).Intervention, Sent);
    }

    [Fact]
    public async Task Bad_fields_get_no_preview_and_Back_brings_the_fields_back_as_they_were()
    {
        Open<BreakDialog>();
        await PressAsync("What if?");
        Assert.Empty(WhatIf.Asked);

        await SetAsync("No known end", true);
        await PressAsync("What if?");
        Assert.Contains("assumed to take its mean, 14 min", Says, StringComparison.Ordinal);

        await PressAsync("Back");
        await TypeAsync("Estimated repair", "7");
        await SubmitAsync();
        Assert.Equal(new FaultRequest("Lathe", 7, UntilRepaired: true), Sent);
    }

    [Theory]
    [InlineData(16, "The stop was to begin at 15.5 min, and it is 16 min already.")]
    [InlineData(2, "The run has begun again since this preview.")]
    public async Task A_change_that_no_longer_fits_is_refused(double now, string why)
    {
        Open<StopDialog>();
        await TypeAsync("Begins", "5");
        await TypeAsync("Lasts", "30");
        await PressAsync("What if?");

        Viewer.Publish(Samples.Run() with { Time = now });
        await SubmitAsync();

        Assert.Contains(why, Says, StringComparison.Ordinal);
        Assert.Empty(Operator.Changes);
    }

    [Fact]
    public async Task An_order_whose_due_date_has_passed_is_applied_only_after_a_new_preview()
    {
        Open<OrderDialog>();
        await TypeAsync("Due", "20");
        await PressAsync("What if?");

        await ShowLaterAsync(Samples.Run() with { Time = 31 }, "The order was to be due at 30.5 min, and it is 31 min already.");
        await SubmitAsync();
        Assert.Empty(Operator.Changes);

        await PressAsync("Preview again");
        await SubmitAsync();
        Assert.Equal(51, ((Intervention.AddOrder)Sent).Job.Due);
    }

    [Fact]
    public async Task A_preview_names_the_pins_that_it_releases_and_says_when_work_has_moved_on()
    {
        var run = Samples.Run() with { Pins = [new() { Job = "A", Index = 1, Machine = "Mill" }] };
        Viewer.Publish(run);
        Open<StopDialog>();
        await TypeAsync("Lasts", "30");
        await PressAsync("What if?");

        Assert.Contains("This releases 1 pin: A, step 2 on Mill.", Says, StringComparison.Ordinal);
        await ShowLaterAsync(run with { Machines = [run.Machines[0] with { State = MachineState.Idle, Job = null }, run.Machines[1]] }, "Work has started or ended since");
    }

    [Fact]
    public async Task A_later_disturbance_marks_the_preview_as_outdated_until_it_is_made_again()
    {
        Open<StopDialog>();
        await TypeAsync("Lasts", "30");
        await PressAsync("What if?");

        var run = Samples.Run();
        var story = new Reschedule { Id = 1, At = 10.5, Cause = RescheduleCause.Fault, Outcome = RescheduleOutcome.Kept, Before = run.FirstPlan, Waiting = run.FirstPlan };
        await ShowLaterAsync(run with { Reschedules = [story] }, "disturbed since");
        await PressAsync("Preview again");

        Assert.Equal(2, WhatIf.Asked.Count);
        Assert.DoesNotContain("disturbed since", Says, StringComparison.Ordinal);
    }
}

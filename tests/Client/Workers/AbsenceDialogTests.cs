using PetNMA.Client.Interventions;
using PetNMA.Client.Tests.Interventions;
using PetNMA.Client.Workers;

namespace PetNMA.Client.Tests.Workers;

public sealed class AbsenceDialogTests : DialogTest
{
    private readonly RunSnapshot run = Samples.Run().Staffed();

    [Fact]
    public async Task Leaving_early_is_previewed_and_then_sent_as_shown()
    {
        Viewer.Publish(run);
        Open<AbsenceDialog>();
        await SetAsync("Worker", "Ben");
        await TypeAsync("Ben leaves", "30");
        await TypeAsync("Away for", "60");
        await PressAsync("What if?");

        Assert.Contains("What if Ben is away from 40.5 min until 100.5 min?", Says, StringComparison.Ordinal);
        await SubmitAsync();
        Assert.Equal(new Intervention.AddAbsence("Ben", 40.5, 60), Sent);
    }

    [Fact]
    public async Task An_absent_worker_is_offered_as_back()
    {
        Viewer.Publish(run.WithBenSick());
        Open<AbsenceDialog>(("Worker", "Ben"));
        await SubmitAsync();

        Assert.Equal((new Intervention.EndAbsence("Ben"), "Ben is back now."), (Sent, Receipt));
    }

    [Fact]
    public async Task An_absence_that_lies_ahead_can_be_taken_back()
    {
        Viewer.Publish(run with { WorkerCalendars = [new("Ben", [new(50, 90)], [new(50, 90)])] });
        Open<AbsenceDialog>(("Worker", "Ben"));
        await SetAsync("Ben does not leave at 50 min", true);
        await SubmitAsync();

        Assert.Equal(new Intervention.EndAbsence("Ben"), Sent);
    }

    [Fact]
    public void Cancelling_a_component_says_what_waits_for_it()
    {
        Viewer.Publish(run);
        Open<CancelOrderDialog>(("Job", "B"));

        Assert.Contains("A needs it as a component", Says, StringComparison.Ordinal);
    }
}

using PetNMA.Client.Interventions;
using PetNMA.Shared.Nets;
using PetNMA.Shared.Plans;

namespace PetNMA.Client.Tests.Interventions;

public sealed class FloorDialogTests : DialogTest
{
    private static readonly RunSnapshot OnTheMill = Samples.Run()
        .WithOperation(new("A", 0, "Lathe", 0, 12.5) { State = OperationState.Done })
        .WithOperation(new("A", 1, "Mill", 12.5, 32.5) { State = OperationState.Running });

    [Theory]
    [InlineData(false, 7.5, "A, step 1 has 7.5 min of work left.")]
    [InlineData(true, 0, "A, step 1 has ended.")]
    public async Task A_running_operation_runs_long_or_ends_now(bool endsNow, double left, string receipt)
    {
        Open<ProgressDialog>();
        await TypeAsync("Work left", "7,5");
        Assert.Contains("It ends at 18 min, in place of 12.5 min.", Says, StringComparison.Ordinal);

        await SetAsync("It ends now", endsNow);
        await SubmitAsync();

        Assert.Equal((new Intervention.ReportProgress("A", 0, left), receipt), (Sent, Receipt));
    }

    [Fact]
    public async Task A_report_on_an_operation_that_has_ended_meanwhile_does_not_reach_the_next()
    {
        Open<ProgressDialog>(("Job", "A"));
        await TypeAsync("Work left", "5");

        await ShowLaterAsync(OnTheMill, "A, step 1 is no longer running.");
        await SubmitAsync();

        Assert.Contains("Lathe: A, step 1", Field("Running").Children.Select(Text));
        Assert.Empty(Operator.Changes);
    }

    [Theory]
    [InlineData("Mill", "", "Mill", null, "Mill stops from now until 40.5 min.")]
    [InlineData("", "4,5", null, 15.0, "All machines stop from 15 min until 45 min.")]
    public async Task A_stop_is_for_one_machine_or_all_and_begins_now_or_later(string choice, string begins, string? machine, double? from, string receipt)
    {
        Open<StopDialog>();

        await SetAsync("Machine", choice);
        await TypeAsync("Begins", begins);
        await TypeAsync("Lasts", "30");
        await SubmitAsync();

        Assert.Equal((new Intervention.AddStop(machine, from, 30), receipt), (Sent, Receipt));
    }

    [Fact]
    public async Task A_pin_offers_the_steps_ahead_and_only_the_machines_that_can_do_them()
    {
        Viewer.Net = new(
            [
                new("a", PlaceKind.InProcess, "A", 0, "Saw", 3),
                new("b", PlaceKind.InProcess, "A", 1, "Mill", 20),
                new("c", PlaceKind.InProcess, "A", 1, "Lathe", 25),
                new("d", PlaceKind.Setup, "A", 1, "Drill", null),
                new("e", PlaceKind.InProcess, "B", 1, "Press", 8),
            ],
            []);
        Open<PinDialog>();
        Assert.Equal(["step 2, on Mill at 12.5 min"], Field("Operation").Children.Select(Text));
        Assert.Equal(["Mill, 20 min", "Lathe, 25 min"], Field("Machine").Children.Select(Text));

        await SetAsync("Machine", "Lathe");
        await SubmitAsync();

        Assert.Equal((new Intervention.PinOperation("A", 1, "Lathe"), "A, step 2 is pinned to Lathe."), (Sent, Receipt));
    }

    [Fact]
    public async Task An_operation_that_has_started_meanwhile_is_not_pinned()
    {
        Open<PinDialog>(("Job", "A"));
        Viewer.Publish(OnTheMill);

        await SubmitAsync();

        Assert.Contains("A, step 2 no longer waits to start.", Says, StringComparison.Ordinal);
        Assert.Empty(Operator.Changes);
    }

    [Fact]
    public async Task The_next_stretch_is_kept()
    {
        Open<KeepDialog>();

        await TypeAsync("Keep", "20");
        await SubmitAsync();

        Assert.Equal((new Intervention.KeepNext(20), "The plan is kept until 30.5 min."), (Sent, Receipt));
    }
}

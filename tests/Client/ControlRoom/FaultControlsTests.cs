using Microsoft.AspNetCore.Components.Web;
using PetNMA.Client.ControlRoom;

namespace PetNMA.Client.Tests.ControlRoom;

public sealed class FaultControlsTests : DashboardTest
{
    [Theory]
    [InlineData("random-fault", "random fault")]
    [InlineData("reschedule", "reschedule")]
    [InlineData("failures", "failures on")]
    public async Task A_double_click_does_it_once(string action, string change)
    {
        var controls = Controls(Samples.Run());

        await controls.Find($"[data-action={action}]").ClickAsync(new MouseEventArgs { Detail = 1 });
        await controls.Find($"[data-action={action}]").ClickAsync(new MouseEventArgs { Detail = 2 });

        Assert.Equal([("cell", change)], Operator.Changes);
    }

    [Theory]
    [InlineData(2, null, null)]
    [InlineData(null, 90.0, false)]
    [InlineData(null, null, true)]
    public async Task Failures_by_scenario_by_mean_time_or_from_the_shop_are_on_and_can_be_switched_off(int? scenario, double? mtbf, bool? fromShop)
    {
        var toggle = Controls(Samples.Run() with { Failures = new() { Scenario = scenario, Mtbf = mtbf, FromShop = fromShop } }).Find("[role=switch]");
        Assert.Equal("true", toggle.GetAttribute("aria-checked"));

        await toggle.ClickAsync();

        Assert.Equal([("cell", "failures off")], Operator.Changes);
    }

    [Fact]
    public void A_finished_run_cannot_be_disturbed() => Assert.Equal(3, Controls(Samples.Run().Finished()).FindAll("button:disabled").Count);

    private IRenderedComponent<FaultControls> Controls(RunSnapshot run) =>
        Render<FaultControls>(parameters => parameters.Add(controls => controls.Run, run));
}

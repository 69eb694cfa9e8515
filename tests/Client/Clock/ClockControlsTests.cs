using PetNMA.Client.Clock;

namespace PetNMA.Client.Tests.Clock;

public sealed class ClockControlsTests : DashboardTest
{
    [Theory]
    [InlineData(false, "Pause")]
    [InlineData(true, "Resume")]
    public async Task One_button_pauses_and_resumes(bool paused, string label)
    {
        var button = Controls(paused ? Samples.Run().Paused() : Samples.Run()).Find("[data-action=pause]");
        Assert.EndsWith(label, Text(button));

        await button.ClickAsync();

        Assert.Equal([("cell", new ClockChange(Paused: !paused))], Operator.Changes);
    }

    [Fact]
    public async Task Step_speed_and_mode_each_change_only_their_part()
    {
        var controls = Controls(Samples.Run());

        await controls.Find("[data-action=step]").ClickAsync();
        await controls.FindAll("[role=option]").Single(option => Text(option) == "300×").ClickAsync();
        await controls.FindAll("[data-action=mode] .rz-button")[1].ClickAsync();

        Assert.Equal([("cell", "step"), ("cell", new ClockChange(Speed: 300)), ("cell", new ClockChange(ClockMode.Virtual))], Operator.Changes);
    }

    [Fact]
    public void An_unusual_speed_is_shown_as_it_is() =>
        Assert.Equal("2.5×", Text(Controls(Samples.Run() with { Clock = new(Speed: 2.5) }).Find(".rz-dropdown-label")));

    [Fact]
    public async Task After_a_refusal_the_controls_show_what_the_run_has()
    {
        Operator.Refusal = new RefusalException(Refusal.NotSignedIn, "Sign in first.");
        var controls = Controls(Samples.Run());

        await controls.FindAll("[data-action=mode] .rz-button")[1].ClickAsync();

        Assert.Equal("Real", Text(controls.Find("[data-action=mode] .rz-state-active")));
    }

    [Fact]
    public void A_finished_run_cannot_be_paused_or_stepped()
    {
        var controls = Controls(Samples.Run().Finished());

        Assert.True(controls.Find("[data-action=pause]").HasAttribute("disabled"));
        Assert.True(controls.Find("[data-action=step]").HasAttribute("disabled"));
    }

    private IRenderedComponent<ClockControls> Controls(RunSnapshot run) =>
        Render<ClockControls>(parameters => parameters.Add(controls => controls.Run, run));
}

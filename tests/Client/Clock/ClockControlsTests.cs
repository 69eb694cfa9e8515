using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Web;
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
        await controls.Find("select").ChangeAsync(new ChangeEventArgs { Value = "300" });
        await controls.Find("[data-action=mode]").ClickAsync();

        Assert.Equal([("cell", "step"), ("cell", new ClockChange(Speed: 300)), ("cell", new ClockChange(ClockMode.Virtual))], Operator.Changes);
    }

    [Fact]
    public void An_unusual_speed_is_shown_as_it_is()
    {
        using var german = new CultureScope("de-DE");

        Assert.Equal("2.5×", Text(Controls(Samples.Run() with { Clock = new(Speed: 2.5) }).Find("option[selected]")));
    }

    [Theory]
    [InlineData(45, ",", 30)]
    [InlineData(45, ".", 60)]
    [InlineData(1, ",", 1)]
    [InlineData(9000, ".", 9000)]
    public async Task Slower_and_faster_go_to_the_next_usual_speed_if_there_is_one(double speed, string key, double next)
    {
        await Controls(Samples.Run() with { Clock = new(Speed: speed) }).Find($"[data-key='{key}']").ClickAsync();

        Assert.Equal([("cell", new ClockChange(Speed: next))], Operator.Changes);
    }

    [Theory]
    [InlineData("pause")]
    [InlineData("step")]
    [InlineData("mode")]
    public async Task The_second_click_of_a_double_click_does_nothing(string action)
    {
        await Controls(Samples.Run()).Find($"[data-action={action}]").ClickAsync(new MouseEventArgs { Detail = 2 });

        Assert.Empty(Operator.Changes);
    }

    [Fact]
    public async Task After_a_refusal_the_controls_show_what_the_run_has()
    {
        Operator.Refusal = new RefusalException(Refusal.NotSignedIn, "Sign in first.");
        var controls = Controls(Samples.Run());

        await controls.Find("[data-action=mode]").ClickAsync();

        Assert.Equal("false", controls.Find("[data-action=mode]").GetAttribute("aria-checked"));
    }

    [Fact]
    public async Task A_finished_run_can_leave_virtual_time_and_restart_but_not_pause_or_step()
    {
        var controls = Controls(Samples.Run().Finished() with { Clock = new(ClockMode.Virtual) });

        await controls.Find("[data-action=mode]:enabled").ClickAsync();
        await controls.Find("[data-action=restart]").ClickAsync();

        Assert.Equal([("cell", new ClockChange(ClockMode.Real)), ("cell", "restart")], Operator.Changes);
        Assert.Empty(controls.FindAll("[data-action=pause], [data-action=step]:enabled"));
    }

    private IRenderedComponent<ClockControls> Controls(RunSnapshot run) =>
        Render<ClockControls>(parameters => parameters.Add(controls => controls.Run, run));
}

using PetNMA.Client.Nets;

namespace PetNMA.Client.Tests.Nets;

public sealed class NetPatchTests
{
    private static readonly NetLayout Layout = new(SampleNets.Small, NetScope.Whole);
    private static readonly NetState Shown = new(Layout, Samples.Run().WithEvents(Fired("start_A_0_Lathe")), new(null, null, true));

    [Fact]
    public void The_first_patch_has_the_drawing_and_replays_no_firing()
    {
        var patch = NetPatch.Between(null, Shown)!;

        Assert.Same(Layout.Drawing, patch.Drawing);
        Assert.Equal(Layout.Find(["free_Mill", "completed_B", "process_A_0_Lathe"]), patch.Marked);
        Assert.Empty(patch.Fired);
    }

    [Fact]
    public void An_event_that_fires_nothing_sends_nothing() => Assert.Null(After(new RunEvent { Kind = EventKind.Kept }));

    [Fact]
    public void New_firings_are_sent_in_order_without_the_drawing()
    {
        var patch = After(Fired("end_A_0_Lathe"), Fired("start_A_1_Mill"))!;

        Assert.Null(patch.Drawing);
        Assert.Equal(Layout.Find(["end_A_0_Lathe", "start_A_1_Mill"]), patch.Fired);
    }

    [Fact]
    public void Of_hundreds_of_firings_only_the_latest_are_sent()
    {
        var fired = After([.. Enumerable.Repeat(Fired("failIdle_Mill"), 300), Fired("repaired_Mill")])!.Fired;

        Assert.Equal((NetPatch.MostFirings, Layout.Find(["repaired_Mill"])[0]), (fired.Length, fired[^1]));
    }

    [Fact]
    public void Firings_from_before_a_restart_are_dropped() => Assert.Equal(
        Layout.Find(["start_B_0_Mill"]),
        After(Fired("end_A_0_Lathe"), new() { Kind = EventKind.Created }, Fired("start_B_0_Mill"))!.Fired);

    private static RunEvent Fired(string transition) => new() { Kind = EventKind.Started, Transition = transition };

    private static NetPatch? After(params RunEvent[] events) => NetPatch.Between(Shown, Shown with { Run = Shown.Run.WithEvents(events) });
}

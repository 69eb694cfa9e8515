using Microsoft.AspNetCore.Components.Forms;
using PetNMA.Client.ControlRoom;
using PetNMA.Client.Display;
using PetNMA.Client.NewRun;
using PetNMA.Client.Runs;

namespace PetNMA.Client.Tests.Runs;

public sealed class TroubleAndImportTests : DashboardTest
{
    private const string Why = "Nothing can be stored, because the disk is full.";

    [Fact]
    public void The_control_room_the_wall_and_the_list_say_why_a_run_is_halted_for_as_long_as_it_is()
    {
        var paused = Samples.Run() with { State = RunState.Paused };
        Viewer.Publish(paused with { Trouble = Why });
        var (room, wall) = (Render<ControlRoomPage>(page => page.Add(it => it.RunId, "cell")), Render<DisplayPage>());
        Assert.All([room.Find(".trouble"), wall.Find(".wall-verdict p"), Render<RunsPage>().Find(".trouble")], notice => Assert.Equal(Why, Text(notice)));

        Viewer.Publish(paused);

        room.WaitForAssertion(() => Assert.Empty(room.FindAll(".trouble")));
        wall.WaitForAssertion(() => Assert.Equal("paused", wall.Find(".wall-banner").GetAttribute("data-verdict")));
    }

    [Fact]
    public void Home_lists_a_lone_damaged_run_which_can_only_be_deleted_and_the_wall_passes_over_it()
    {
        var damaged = Samples.Run("broken") with { Trouble = "It is damaged.", Machines = [] };
        Viewer.Publish(damaged);

        var home = Render<HomePage>();
        Assert.Equal("It is damaged.", Text(home.Find(".run-card .trouble")));
        Assert.Single(home.FindAll(".run-card button")).Click();
        home.FindAll("button").Single(button => Text(button) == "Yes, delete").Click();

        Assert.Equal("delete", Assert.Single(Operator.Changes).Request);
        Viewer.Publish(Samples.Run());
        Viewer.Publish(damaged with { Id = "newer" });
        Assert.Equal("cell", Render<DisplayPage>().Find(".wall-run").GetAttribute("data-run"));
    }

    [Fact]
    public void An_import_says_why_it_was_refused_or_opens_the_new_run()
    {
        var page = Render<RunsPage>();

        page.FindComponent<InputFile>().UploadFiles(InputFileContent.CreateFromText("", "old.gz"));
        page.WaitForAssertion(() => Assert.Equal(["old.gz was not imported.", "file: is empty"], page.FindAll(".problem-list p").Select(Text)));
        page.FindComponent<InputFile>().UploadFiles(InputFileContent.CreateFromText("made", "good.gz"));

        WaitUntil(() => Navigation.Uri.EndsWith("runs/made", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("1", true)]
    [InlineData("60", false)]
    public void A_new_run_follows_the_wall_clock_only_at_speed_1(string speed, bool follows)
    {
        var page = Render<NewRunPage>();
        Assert.DoesNotContain("Follow the wall clock", page.Markup, StringComparison.Ordinal);

        Input("Speed").Change("1");
        Input("Follow the wall clock").Change(true);
        Input("Speed").Change(speed);
        page.Find("form").Submit();

        Assert.Equal(follows, (((Shared.Shops.ShopSource, RunSettings, ClockSettings, FailureSettings))Assert.Single(Operator.Changes).Request).Item3.FollowWallClock);

        AngleSharp.Dom.IElement Input(string label) => page.FindAll("label").First(field => Text(field).StartsWith(label, StringComparison.Ordinal)).QuerySelector("input")!;
    }
}

using Microsoft.AspNetCore.Components.Web;
using PetNMA.Client.Runs;

namespace PetNMA.Client.Tests.Runs;

public sealed class RunListTests : DashboardTest
{
    [Fact]
    public void Home_shows_the_only_run()
    {
        Viewer.Publish(Samples.Run());

        Assert.Equal("cell", Render<HomePage>().Find(".control-room").GetAttribute("data-run"));
    }

    [Fact]
    public void Home_lists_several_runs_newest_first_with_links_relative_to_the_base()
    {
        Viewer.Publish(Samples.Run("old"));
        Viewer.Publish(Samples.Run("new one?"));

        Assert.Equal(["runs/new%20one%3F", "runs/old"], Render<HomePage>().FindAll(".run-card h2 a").Select(link => link.GetAttribute("href")));
    }

    [Fact]
    public void The_list_keeps_itself_up_to_date()
    {
        Viewer.Publish(Samples.Run());
        var page = Render<RunsPage>();
        Assert.Equal(["10.5 of 32.5 min", "1 of 2 jobs done"], page.FindAll(".run-card-figures span").Select(Text));

        Viewer.Publish(Samples.Run().WithFault("Mill", 31));
        Time.Advance(TimeSpan.FromSeconds(1));

        page.WaitForAssertion(() => Assert.Equal(["Running", "1 machine down"], page.FindAll(".chip").Select(Text)));
    }

    [Fact]
    public void A_card_gives_clock_times_if_it_can_and_says_when_its_run_is_endless()
    {
        var dated = Samples.Run() with { Start = new(2026, 3, 2, 5, 0, 0, TimeSpan.Zero), TimeZone = "Europe/Berlin", Time = 10 };
        Viewer.Publish(dated);
        Viewer.Publish(dated with { Id = "endless", Settings = new() { Arrivals = new(30) } });

        var page = Render<RunsPage>();

        Assert.Equal(["At 06:10", "1 job open", "06:10, ends 06:32", "1 of 2 jobs done"], page.FindAll(".run-card-figures span").Select(Text));
        Assert.Equal(["Running", "Endless", "Running"], page.FindAll(".chip").Select(Text));
    }

    [Theory]
    [InlineData("Restart", "Yes, restart", "restart")]
    [InlineData("Delete", "Yes, delete", "delete")]
    [InlineData("Delete", "Keep", null)]
    [InlineData("Restart", "Keep", null)]
    public void Restart_and_delete_ask_first_and_a_double_click_is_no_answer(string ask, string answer, string? change)
    {
        Viewer.Publish(Samples.Run());
        var page = Render<RunsPage>();

        Press(ask, detail: 1);
        Press(answer, detail: 2);
        Assert.Empty(Operator.Changes);
        Press(answer, detail: 1);

        Assert.Equal(change, Operator.Changes.SingleOrDefault().Request);
        Assert.Equal(["Put on the wall", "Restart", "Delete"], page.FindAll(".run-card button").Select(Text));

        void Press(string text, int detail) => page.FindAll("button").Single(button => Text(button) == text).Click(new MouseEventArgs { Detail = detail });
    }

    [Fact]
    public void A_card_has_its_title_and_the_time_when_it_was_made_and_chooses_what_the_wall_shows()
    {
        Viewer.Publish(Samples.Run("old") with { Settings = new() { Title = "Early shift" } });
        Viewer.Publish(Samples.Run("new"));
        Viewer.OnDisplay = "old";
        var page = Render<RunsPage>();

        Assert.Equal(["Shop new", "Early shift"], page.FindAll("h2").Select(Text));
        Assert.StartsWith("old · Shop old · ", Text(page.Find("[data-run=old] .muted")), StringComparison.Ordinal);
        Assert.Equal("0", page.Find("[data-run=old] local-time").GetAttribute("at"));
        Assert.Equal("On the wall", Text(Assert.Single(page.FindAll(".run-card-made .chip"))));

        page.Find("[data-run=old] button").Click();
        page.Find("[data-run=new] button").Click();

        Assert.Equal([("old", "off display"), ("new", "on display")], Operator.Changes);
    }

    [Fact]
    public void Without_the_key_the_list_has_no_actions_and_says_how_to_sign_in()
    {
        Operator.SignedIn = false;
        Viewer.Publish(Samples.Run());

        var page = Render<RunsPage>();

        Assert.Empty(page.FindAll("button, .new-run-link"));
        Assert.StartsWith("Sign in", Text(page.Find(".read-only")), StringComparison.Ordinal);
    }

    [Fact]
    public void Without_runs_it_says_so() => Assert.Equal("No runs yet", Text(Render<HomePage>().Find(".empty-state strong")));

    [Fact]
    public void A_refusal_shows_its_message()
    {
        Viewer.Refusal = new RefusalException(Refusal.Busy, "The server is starting.");

        Assert.Equal("The server is starting.", Text(Render<HomePage>().Find(".empty-state p")));
    }
}

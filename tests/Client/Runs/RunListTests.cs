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

        Assert.Equal(["runs/new%20one%3F", "runs/old"], Render<HomePage>().FindAll(".run-card a").Select(link => link.GetAttribute("href")));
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
    public void Without_runs_it_says_so() => Assert.Equal("No runs yet", Text(Render<HomePage>().Find(".empty-state strong")));

    [Fact]
    public void A_refusal_shows_its_message()
    {
        Viewer.Refusal = new RefusalException(Refusal.Busy, "The server is starting.");

        Assert.Equal("The server is starting.", Text(Render<HomePage>().Find(".empty-state p")));
    }
}

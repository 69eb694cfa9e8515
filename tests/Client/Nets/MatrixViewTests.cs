using PetNMA.Client.Nets;
using PetNMA.Shared.Nets;

namespace PetNMA.Client.Tests.Nets;

public sealed class MatrixViewTests : DashboardTest
{
    // One operation has three places of its job, beside those of the two machines.
    [Fact]
    public void The_table_and_the_links_follow_the_choices()
    {
        var view = Open(SampleNets.Of(("A", [["Lathe"]])));
        Assert.Equal(["−1 1 0 −1 0", "0 −1 1 1 0"], Rows(view));

        view.Find("select").Change(nameof(MatrixKind.Output));
        view.Find("[role=switch]").Click();

        // The failure gives the job back, and marks the lathe's repair, which this sample lists after its free place.
        Assert.Equal("1 0 0 0 1 0 0", Rows(view)[2]);
        Assert.Equal("api/v1/runs/r/net/output.csv?form=dense&failures=true", view.Find("a").GetAttribute("href"));
    }

    [Fact]
    public void A_large_net_offers_only_the_download_that_the_server_gives()
    {
        var view = Open(SampleNets.Large);

        view.Find("[role=switch]").Click();

        Assert.Empty(view.FindAll("table"));
        Assert.Contains("form=sparse", Assert.Single(view.FindAll("a")).GetAttribute("href"), StringComparison.Ordinal);
    }

    private static string[] Rows(IRenderedComponent<MatrixView> view) =>
        [.. view.FindAll("tbody tr").Select(row => string.Join(' ', row.QuerySelectorAll("td").Select(Text)))];

    private IRenderedComponent<MatrixView> Open(NetDescription net)
    {
        var view = Render<MatrixView>(with => with.Add(view => view.RunId, "r").Add(view => view.Net, net));
        view.Find("button").Click();
        return view;
    }
}

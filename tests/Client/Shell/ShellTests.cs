using Microsoft.AspNetCore.Components;
using PetNMA.Client.Shell;

namespace PetNMA.Client.Tests.Shell;

public sealed class ShellTests : DashboardTest
{
    [Theory]
    [InlineData(true, "true")]
    [InlineData(false, "false")]
    public void The_page_says_whether_its_buttons_work_yet(bool interactive, string mark)
    {
        SetRendererInfo(new RendererInfo("Server", interactive));

        Assert.Equal(mark, Render<Routes>().Find(".app").GetAttribute("data-interactive"));
    }

    [Theory]
    [InlineData("", ".control-room")]
    [InlineData("runs", ".run-list")]
    [InlineData("runs/cell", ".control-room")]
    public void With_one_run_each_address_has_its_page(string address, string page)
    {
        Viewer.Publish(Samples.Run());
        Navigation.NavigateTo(address);

        Assert.Single(Render<Routes>().FindAll($"main {page}"));
    }

    [Theory]
    [InlineData(0.125, "0.125")]
    [InlineData(2.346, "2.35")]
    [InlineData(142, "142")]
    [InlineData(12345.67, "12,345.7")]
    public void Numbers_read_the_same_in_every_culture(double value, string text)
    {
        using var german = new CultureScope("de-DE");

        Assert.Equal(text, Numbers.Short(value));
    }
}

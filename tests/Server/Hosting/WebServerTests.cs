using System.Text.RegularExpressions;
using PetNMA.Server.Hosting;
using PetNMA.Server.Storage;
using PetNMA.Shared;

namespace PetNMA.Server.Tests.Hosting;

public sealed partial class WebServerTests
{
    [Fact]
    public async Task The_first_page_and_every_asset_that_it_names_have_content()
    {
        await using var host = await TestHost.StartAsync();

        var assets = Asset().Matches(await host.Http.GetStringAsync("/")).Select(match => match.Groups[1].Value).ToList();

        Assert.Contains(assets, asset => asset.Contains("blazor.web", StringComparison.Ordinal));
        foreach (var asset in assets.Append("healthz"))
        {
            Assert.True((await host.Http.GetStringAsync(asset)).Length > 0, $"{asset} is empty");
        }
    }

    [Fact]
    public async Task It_listens_on_loopback_unless_told_otherwise()
    {
        using var folder = new ScratchFolder();

        await using var app = WebServer.Build(["--urls=", "--http_ports=", "--https_ports="], DataFolder.Open(folder.Path));

        Assert.True(new Uri(app.Configuration["urls"]!).IsLoopback);
    }

    [Fact]
    public void All_bad_settings_are_reported_together()
    {
        using var folder = new ScratchFolder();
        string[] arguments = ["--PetNMA:Search:Budget=0,5", "--PetNMA:Demo:Enabled=maybe", "--PetNMA:Access:OperatorKy=x"];

        var refusal = Assert.Throws<RefusalException>(() => WebServer.Build(arguments, DataFolder.Open(folder.Path)));

        Assert.Equal(
            [
                "PetNMA:Search:Budget: \"0,5\" is not a number from 0.001 to 60",
                "PetNMA:Demo:Enabled: \"maybe\" is not true or false",
                "PetNMA:Access:OperatorKy: is not a setting; did you mean PetNMA:Access:OperatorKey?",
            ],
            refusal.Problems);
    }

    [Fact]
    public async Task The_settings_give_g1_and_g2_to_runs_without_a_scenario()
    {
        await using var host = await TestHost.StartAsync("--PetNMA:Failures:G1=2", "--PetNMA:Failures:G2=0");
        var id = await host.CreateAsync();

        var fault = await host.CallAsync("POST", $"runs/{id}/faults", """{"machine": "Mill"}""");

        // With no variance a repair is g1 times the mean operation of 12.5.
        Assert.Equal(25, (double)fault["repair"]!);
    }

    [GeneratedRegex("""(?:src|href)="([^"]+\.(?:js|css))" ?""")]
    private static partial Regex Asset();
}

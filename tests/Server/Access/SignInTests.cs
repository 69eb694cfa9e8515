using System.Net;
using static PetNMA.Server.Tests.Access.Visitor;

namespace PetNMA.Server.Tests.Access;

public sealed class SignInTests
{
    [Theory]
    [InlineData("/signin?key=test-key", "/", true)]
    [InlineData("/signin?key=test-key&returnUrl=/runs/x", "/runs/x", true)]
    [InlineData("/signin?key=test-key&returnUrl=//elsewhere.invalid", "/", true)]
    [InlineData("/signin?key=wrong", "/sign-in?refused=true", false)]
    [InlineData("/signin", "/sign-in?refused=true", false)]
    [InlineData($"/display?stations=A%20B&key={ViewerKey}&theme=dark", "/display?stations=A%20B&theme=dark", true)]
    [InlineData("/display?KEY=wrong", "/sign-in?refused=true&returnUrl=%2Fdisplay", false)]
    public async Task A_link_signs_a_browser_in_and_takes_the_key_out_of_the_address(string link, string target, bool signedIn)
    {
        await using var host = await TestHost.StartAsync(Closed);

        using var response = await host.AskAsync("GET", link);

        Assert.Equal((target, signedIn), (response.Headers.Location!.OriginalString, response.Cookie() is not null));
    }

    [Fact]
    public async Task An_operator_who_opens_a_displays_link_stays_an_operator()
    {
        await using var host = await TestHost.StartAsync(Closed);

        using var response = await host.AskAsync("GET", $"/display?key={ViewerKey}", await host.SignInAsync(TestHost.Key));

        Assert.Equal(("/display", null), (response.Headers.Location!.OriginalString, response.Cookie()));
    }

    [Fact]
    public async Task Signing_out_takes_the_cookie_and_its_rights_from_that_browser_alone()
    {
        await using var host = await TestHost.StartAsync(Closed);
        var (mine, colleagues) = (await host.SignInAsync(TestHost.Key), await host.SignInAsync(TestHost.Key));

        Assert.Equal(HttpStatusCode.Forbidden, await host.StatusAsync("POST", "/signout", colleagues, "Origin: https://elsewhere.invalid"));
        using var response = await host.AskAsync("POST", "/signout", mine);

        Assert.Equal(("/", "Cookie: petnma-operator="), (response.Headers.Location!.OriginalString, response.Cookie()));
        Assert.Equal(HttpStatusCode.Redirect, await host.StatusAsync("GET", "/display", mine));
        Assert.Equal(HttpStatusCode.OK, await host.StatusAsync("GET", "/display", colleagues));
    }

    [Fact]
    public async Task Cookies_outlast_a_restart_and_a_displays_lasts_for_months_and_is_renewed()
    {
        await using var host = await TestHost.StartAsync(Closed);
        var (display, desk) = (await host.SignInAsync(ViewerKey), await host.SignInAsync(TestHost.Key));

        await host.RestartAsync(null, Closed);
        Assert.Equal(HttpStatusCode.OK, await host.StatusAsync("GET", "/display", desk));

        await host.RestartAsync(() => host.Wall.Advance(TimeSpan.FromDays(300)), Closed);
        Assert.Equal(HttpStatusCode.Redirect, await host.StatusAsync("GET", "/display", desk));
        var renewed = (await host.AskAsync("GET", "/display", display)).Cookie();

        await host.RestartAsync(() => host.Wall.Advance(TimeSpan.FromDays(300)), Closed);
        Assert.Equal(HttpStatusCode.OK, await host.StatusAsync("GET", "/display", renewed));
    }
}

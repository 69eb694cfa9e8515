using PetNMA.Client.Access;

namespace PetNMA.Client.Tests.Access;

public sealed class SignInTests : DashboardTest
{
    [Fact]
    public void The_form_sends_the_key_and_the_way_back_to_the_server()
    {
        Operator.SignedIn = false;
        Navigation.NavigateTo("sign-in?returnUrl=%2Fruns%2Fcell");
        var page = Render<SignInPage>();

        Assert.Equal(
            [("key", null), ("returnUrl", "/runs/cell")],
            page.FindAll("form[method=post][action=signin] input").Select(input => (input.GetAttribute("name"), input.GetAttribute("value"))));
        Assert.Empty(page.FindAll("[role=alert]"));
    }

    [Fact]
    public void A_wrong_key_is_named_as_such()
    {
        Navigation.NavigateTo("sign-in?refused=true");

        Assert.Equal("That is not a key of this server.", Text(Render<SignInPage>().Find("[role=alert]")));
    }

    [Fact]
    public void An_operator_is_not_asked_again() => Assert.Equal("You are signed in", Text(Render<SignInPage>().Find("h1")));

    [Theory]
    [InlineData(true, "operator")]
    [InlineData(false, "read-only")]
    public void The_badge_shows_what_this_browser_may_do(bool signedIn, string access)
    {
        Operator.SignedIn = signedIn;

        Assert.Equal(access, Render<AccessBadge>().Find(".access-badge").GetAttribute("data-access"));
    }

    [Fact]
    public void The_link_follows_the_page()
    {
        var link = Render<SignInLink>();

        Navigation.NavigateTo("runs/other");

        link.WaitForAssertion(() => Assert.Equal("sign-in?returnUrl=%2Fruns%2Fother", link.Find("a").GetAttribute("href")));
    }
}

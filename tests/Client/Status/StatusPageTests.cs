using PetNMA.Client.Status;

namespace PetNMA.Client.Tests.Status;

public sealed class StatusPageTests : DashboardTest
{
    [Fact]
    public void It_lists_each_connection_and_says_how_to_switch_on_the_rest()
    {
        var page = Render<StatusPage>();

        Assert.Equal(
            ["Store healthy", "MQTT healthy", "Webhook off", "OTLP off"],
            page.FindAll("[data-connection]").Select(card => $"{card.GetAttribute("data-connection")} {card.GetAttribute("data-health")}"));
        Assert.Equal("12", Text(page.Find("[data-connection=MQTT] dd")));
        Assert.StartsWith("--PetNMA:Otlp:Endpoint=", Text(page.Find("[data-connection=OTLP] code")), StringComparison.Ordinal);
    }

    [Fact]
    public void A_failure_comes_first_by_itself_with_its_last_error_as_text()
    {
        var page = Render<StatusPage>();

        Status.Connections![1] = Status.Connections[1] with { IsHealthy = false, Errors = [new(Time.GetUtcNow().AddMinutes(-3), "<b>Refused</b>"), new(Time.GetUtcNow().AddDays(-2), "Older")] };
        Time.Advance(TimeSpan.FromSeconds(2));

        page.WaitForAssertion(() => Assert.Equal("1 connection failing", Text(page.Find("[role=status]"))));
        Assert.Equal("MQTT", page.Find("[data-connection]").GetAttribute("data-connection"));
        Assert.Equal(["3 min ago <b>Refused</b>", "2 days ago Older"], page.FindAll(".connection-errors p").Select(Text));
    }

    [Fact]
    public void When_the_key_is_taken_away_it_shows_nothing_but_the_way_to_sign_in()
    {
        var page = Render<StatusPage>();

        Status.Connections = null;
        Time.Advance(TimeSpan.FromSeconds(2));

        page.WaitForAssertion(() => Assert.Equal("Sign in", Text(page.Find(".empty-state a"))));
        Assert.Empty(page.FindAll("[data-connection]"));
    }
}

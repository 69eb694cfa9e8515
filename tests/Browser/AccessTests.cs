using PetNMA.Server.Tests.Access;

namespace PetNMA.Browser.Tests;

public sealed class AccessTests : BrowserTest
{
    private const string ViewerKey = "key-of-the-displays-0123456789";
    private const string AdasKey = "key-of-ada-0123456789";

    [BrowserFact]
    public async Task An_operator_signs_out_on_a_phone()
    {
        var page = await OpenAsOperatorAsync("/runs", new() { ViewportSize = new() { Width = 360, Height = 700 } });
        await Expect(page.GetByLabel("Sign out")).ToBeInViewportAsync(new() { Ratio = 1 });

        await page.GetByLabel("Sign out").ClickAsync();

        await Expect(page.Locator(".access-badge")).ToHaveAttributeAsync("data-access", "read-only");
    }

    [BrowserFact]
    public async Task Behind_a_TLS_proxy_a_display_enters_by_its_link_and_goes_dark_when_the_key_is_taken_away()
    {
        UseOwnServer();
        await File.WriteAllTextAsync(Server.KeyFile, $$$"""{"ViewerKey": "{{{ViewerKey}}}", "Operators": {"Ada": "{{{AdasKey}}}"}}""");
        Server.Environment["PetNMA__Proxy__Addresses"] = "127.0.0.1";
        await Server.StartAsync();
        await using var proxy = await ReverseProxy.StartAsync(Server.Address, stripsPrefix: true);
        Site = proxy.Address;
        var run = await Server.CreateRunAsync(Shops.WithASpare());

        var wall = await OpenAsync($"display?key={ViewerKey}&theme=dark", new() { IgnoreHTTPSErrors = true });
        Assert.Equal($"{Site}display?theme=dark", wall.Url);

        var desk = await NewWindowAsync(new() { IgnoreHTTPSErrors = true });
        await desk.GotoAsync($"{Site}runs/{run}");
        await desk.GetByLabel("Operator key").FillAsync(AdasKey);
        await desk.Keyboard.PressAsync("Enter");
        await WaitUntilInteractiveAsync(desk);
        await desk.GetByLabel("Break Mill").First.ClickAsync();
        await Expect(wall.Locator("[data-machine=Mill]")).ToHaveAttributeAsync("data-state", "down");
        await desk.GetByRole(AriaRole.Tab, new() { Name = "Jobs and events" }).ClickAsync();
        await Expect(desk.Locator("[data-event=failed] .event-by")).ToHaveTextAsync("by Ada");
        Assert.Equal(200, await wall.EvaluateAsync<int>("run => fetch(`api/v1/runs/${run}/plan.svg`).then(answer => answer.status)", run));

        await File.WriteAllTextAsync(Server.KeyFile, "{}");
        await Expect(wall.GetByText("This browser has no key that is in force")).ToBeVisibleAsync();
        await Expect(wall.Locator("[data-machine]")).ToHaveCountAsync(0);
        await Expect(wall.Locator(".empty-state")).ToContainTextAsync("No valid key");

        // After a restart the wall cannot rejoin. The server is not silent, though: it asks for a key.
        ExpectsConsoleErrors = true;
        await desk.CloseAsync();
        await Server.StopAsync();
        await File.WriteAllTextAsync(Server.KeyFile, $$"""{"ViewerKey": "new-{{ViewerKey}}"}""");
        await Server.StartAsync();
        await Expect(wall.Locator(".wall-stale [data-cause=key]")).ToBeVisibleAsync();
        await Expect(wall.Locator(".wall-stale [data-cause=silence]")).ToBeHiddenAsync();
        await wall.CloseAsync();
    }
}

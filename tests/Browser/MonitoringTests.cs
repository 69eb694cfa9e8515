using PetNMA.Server.Tests.Access;

namespace PetNMA.Browser.Tests;

public sealed class MonitoringTests : BrowserTest
{
    // The fixture fails a test for any request to another host, console error or breach of the content security policy.
    [BrowserFact]
    public async Task Behind_a_proxy_the_status_leads_to_a_reference_that_works_offline_and_can_call_the_API()
    {
        UseOwnServer();
        Server.Environment["PetNMA__Proxy__Addresses"] = "127.0.0.1";
        Server.Environment["PetNMA__Access__ViewerKey"] = "key-of-the-displays-0123456789";
        Server.Environment["PetNMA__Demo__Enabled"] = "false";
        await Server.StartAsync();
        await using var proxy = await ReverseProxy.StartAsync(Server.Address, stripsPrefix: true);
        Site = proxy.Address;

        var page = await OpenAsync($"runs?key={ServerProcess.OperatorKey}", new() { IgnoreHTTPSErrors = true });
        await page.GetByRole(AriaRole.Link, new() { Name = "Status" }).ClickAsync();
        await Expect(page.Locator("[data-connection=Store]")).ToHaveAttributeAsync("data-health", "healthy");
        Assert.Contains("petnma_viewers{via=\"page\"} 1", await Server.Api.GetStringAsync("/metrics"), StringComparison.Ordinal);

        var reference = await page.RunAndWaitForPopupAsync(() => page.GetByRole(AriaRole.Link, new() { Name = "API reference" }).ClickAsync());
        await Expect(reference.GetByRole(AriaRole.Heading, new() { Name = "List the runs" })).ToBeVisibleAsync();
        await reference.GetByRole(AriaRole.Button, new() { Name = "Test Request" }).First.ClickAsync();
        var answer = await reference.RunAndWaitForResponseAsync(
            () => reference.GetByRole(AriaRole.Button, new() { NameRegex = new("^Send") }).First.ClickAsync(),
            response => response.Url.Contains("/api/", StringComparison.Ordinal));

        Assert.Equal($"{Site}api/v1/runs", answer.Url);
        await Task.WhenAll(page.CloseAsync(), reference.CloseAsync());
    }
}

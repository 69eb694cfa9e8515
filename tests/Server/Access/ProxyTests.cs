using System.Net.Http.Json;
using static PetNMA.Server.Tests.Access.Visitor;

namespace PetNMA.Server.Tests.Access;

public sealed class ProxyTests
{
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Behind_TLS_and_a_prefix_links_cookies_and_pages_name_the_public_address(bool stripsPrefix)
    {
        await using var host = await TestHost.StartAsync(Closed, "--PetNMA:Proxy:Addresses=127.0.0.0/8", $"--PetNMA:Proxy:PathBase={(stripsPrefix ? "" : ReverseProxy.Prefix)}");
        await using var proxy = await ReverseProxy.StartAsync(host.Address, stripsPrefix);
        using var http = new HttpClient(proxy.NewHandler()) { BaseAddress = proxy.Address, DefaultRequestHeaders = { Authorization = new("Bearer", TestHost.Key) } };

        using var stranger = await http.GetAsync("display");
        using var link = await http.GetAsync($"display?key={ViewerKey}");
        using var created = await http.PostAsJsonAsync("api/v1/runs", new { shop = "example", clock = new { mode = "virtual", paused = true } });

        Assert.Equal("/plant/petnma/sign-in?returnUrl=%2Fplant%2Fpetnma%2Fdisplay", stranger.Headers.Location!.OriginalString);
        Assert.Equal("/plant/petnma/display", link.Headers.Location!.OriginalString);
        Assert.EndsWith("path=/plant/petnma; secure; samesite=lax; httponly", link.Headers.GetValues("Set-Cookie").Single(), StringComparison.Ordinal);
        Assert.StartsWith("/plant/petnma/api/v1/runs/", created.Headers.Location!.OriginalString, StringComparison.Ordinal);
        Assert.Contains("""<base href="/plant/petnma/" """, await http.GetStringAsync("sign-in"), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("")]
    [InlineData("192.0.2.7")]
    public async Task Forwarded_headers_from_anyone_else_are_ignored(string proxies)
    {
        await using var host = await TestHost.StartAsync($"--PetNMA:Proxy:Addresses={proxies}");

        using var response = await host.AskAsync("GET", $"/signin?key={TestHost.Key}", "X-Forwarded-For: 192.0.2.7", "X-Forwarded-Proto: https", "X-Forwarded-Prefix: /other");

        Assert.Equal("/", response.Headers.Location!.OriginalString);
        Assert.EndsWith("path=/; samesite=lax; httponly", response.Headers.GetValues("Set-Cookie").Single(), StringComparison.Ordinal);
    }
}

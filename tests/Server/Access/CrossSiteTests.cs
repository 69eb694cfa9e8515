using System.Net;
using System.Net.WebSockets;
using static PetNMA.Server.Tests.Access.Visitor;

namespace PetNMA.Server.Tests.Access;

// Other sites are only named in headers. Every request goes to the test's own server.
public sealed class CrossSiteTests
{
    private const string Browser = "User-Agent: Mozilla/5.0";
    private const string Listed = "--PetNMA:Access:Origins=http://board.example:8080";

    [Theory]
    [InlineData("/hubs/live", null, 101)]
    [InlineData("/hubs/live", "OWN", 101)]
    [InlineData("/hubs/live", "http://board.example:8080", 101)]
    [InlineData("/hubs/live", "http://board.example", 403)]
    [InlineData("/hubs/live", "null", 403)]
    [InlineData("/hubs/live?access_token=wrong", "https://other.example", 403)]
    [InlineData("/hubs/live?access_token=test-key", "https://other.example", 101)]
    [InlineData("/_blazor", "OWN", 101)]
    [InlineData("/_blazor", "http://127.0.0.1:1", 403)]
    public async Task A_WebSocket_from_another_site_needs_a_key_or_to_be_listed(string path, string? origin, int status)
    {
        await using var host = await TestHost.StartAsync(Listed);
        using var socket = new ClientWebSocket { Options = { CollectHttpResponseDetails = true, Proxy = null } };
        if (origin is not null)
        {
            socket.Options.SetRequestHeader("Origin", origin == "OWN" ? $"http://{host.Address.Authority}" : origin);
        }

        socket.Options.SetRequestHeader("Cookie", (await host.SignInAsync(TestHost.Key))["Cookie: ".Length..]);

        await Record.ExceptionAsync(() => socket.ConnectAsync(new Uri($"ws://{host.Address.Authority}{path}"), CancellationToken.None));

        Assert.Equal(status, (int)socket.HttpStatusCode);
    }

    [Theory]
    [InlineData(403, "POST", "/signin", "Origin: https://other.example")]
    [InlineData(403, "POST", "/_blazor/negotiate", "Origin: https://other.example")]
    [InlineData(200, "POST", "/_blazor/negotiate", "Origin: https://plant.example", "X-Forwarded-Host: plant.example")]
    [InlineData(403, "GET", "/signin?key=guess", "Sec-Fetch-Site: cross-site", "Sec-Fetch-Mode: no-cors")]
    [InlineData(302, "GET", "/signin?key=test-key", "Sec-Fetch-Site: cross-site", "Sec-Fetch-Mode: navigate")]
    [InlineData(403, "GET", "/api/v1/runs", "Host: rebound.example", Browser)]
    [InlineData(403, "POST", "/hubs/live/negotiate", "Host: rebound.example", "Origin: http://rebound.example")]
    [InlineData(200, "GET", "/api/v1/runs", "Host: plant.example")]
    [InlineData(200, "GET", "/api/v1/runs", "Host: plant.example", Browser, "Sec-Fetch-Site: none")]
    [InlineData(200, "GET", "/api/v1/runs", "Host: plant.example", Browser, "Authorization: Bearer test-key")]
    [InlineData(200, "GET", "/api/v1/runs", "Host: board.example:8080", Browser)]
    [InlineData(200, "GET", "/api/v1/runs", "Host: localhost:5080", Browser)]
    public async Task Requests_that_another_site_set_off_are_refused(int status, string method, string path, params string[] headers)
    {
        await using var host = await TestHost.StartAsync(Listed);

        Assert.Equal((HttpStatusCode)status, await host.StatusAsync(method, path, headers));
    }

    [Fact]
    public async Task Every_answer_has_the_policy_and_only_a_display_may_be_framed()
    {
        await using var host = await TestHost.StartAsync();

        foreach (var path in new[] { "/", "/display", "/sign-in", "/nowhere", "/api/v1/runs/none", "/icon.svg" })
        {
            using var response = await host.AskAsync("GET", path);
            var policy = Assert.Single(response.Headers.GetValues("Content-Security-Policy"));

            Assert.StartsWith("default-src 'self';", policy, StringComparison.Ordinal);
            Assert.Equal((path, path != "/display", false), (path, policy.Contains("frame-ancestors 'self'", StringComparison.Ordinal), response.Headers.Contains("X-Frame-Options")));
        }
    }
}

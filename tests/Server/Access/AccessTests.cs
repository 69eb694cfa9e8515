using System.Net;
using System.Reflection;
using System.Security.Claims;
using Microsoft.AspNetCore.Components.Authorization;
using Microsoft.AspNetCore.Components.Server;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.SignalR;
using Microsoft.AspNetCore.SignalR.Client;
using Microsoft.Extensions.DependencyInjection;
using PetNMA.Server.Access;
using PetNMA.Server.Feed;
using PetNMA.Server.Storage;
using PetNMA.Server.Tests.Feed;
using PetNMA.Shared;
using PetNMA.Shared.Dashboard;

namespace PetNMA.Server.Tests.Access;

// Routes and methods are listed by the framework and by reflection, so that a new one cannot be missed.
public sealed class AccessTests
{
    [Theory]
    [InlineData(null)]
    [InlineData("wrong")]
    public async Task Every_route_that_changes_something_needs_the_key_even_from_a_signed_in_browser(string? key)
    {
        await using var host = await TestHost.StartAsync();
        var id = await host.CreateAsync();
        await host.Http.GetAsync($"/signin?key={TestHost.Key}");
        var changes = (
            from endpoint in host.Services.GetRequiredService<EndpointDataSource>().Endpoints.OfType<RouteEndpoint>()
            where endpoint.RoutePattern.RawText!.StartsWith("/api/v1/", StringComparison.Ordinal)
            from method in endpoint.Metadata.GetMetadata<HttpMethodMetadata>()!.HttpMethods
            where method != "GET"
            select (method, endpoint.RoutePattern.RawText!["/api/v1/".Length..].Replace("{id}", id, StringComparison.Ordinal))).ToList();

        Assert.Contains(("POST", $"runs/{id}/faults"), changes);
        foreach (var (method, path) in changes)
        {
            using var response = await host.SendAsync(method, path, """{"machine": "Mill"}""", key);
            Assert.Equal((path, HttpStatusCode.Unauthorized, "application/problem+json"), (path, response.StatusCode, response.Content.Headers.ContentType?.MediaType));
        }

        Assert.Equal(HttpStatusCode.OK, (await host.SendAsync("GET", $"runs/{id}", key: key)).StatusCode);
    }

    [Fact]
    public async Task Every_hub_method_but_Watch_needs_the_key()
    {
        await using var host = await TestHost.StartAsync();
        var id = await host.CreateAsync();
        await using var viewer = await HubWatcher.ConnectAsync(host, key: "wrong");
        var methods = typeof(LiveHub).GetMethods(BindingFlags.Public | BindingFlags.Instance)
            .Where(method => method.GetBaseDefinition().DeclaringType == typeof(LiveHub) && method.Name != nameof(LiveHub.Watch)).ToList();

        Assert.NotEmpty(methods);
        foreach (var method in methods)
        {
            var refusal = await Assert.ThrowsAsync<HubException>(() => viewer.Connection.InvokeAsync(method.Name, id, new { machine = "Mill" }));
            Assert.Contains("unauthorized", refusal.Message, StringComparison.Ordinal);
        }
    }

    [Fact]
    public async Task Every_action_of_a_page_is_refused_to_a_circuit_that_is_not_signed_in()
    {
        await using var host = await TestHost.StartAsync();
        using var circuit = host.Services.CreateScope();
        ((ServerAuthenticationStateProvider)circuit.ServiceProvider.GetRequiredService<AuthenticationStateProvider>())
            .SetAuthenticationState(Task.FromResult(new AuthenticationState(new ClaimsPrincipal())));
        var actions = circuit.ServiceProvider.GetRequiredService<IRunOperator>();

        Assert.False(await actions.IsSignedInAsync());
        foreach (var method in typeof(IRunOperator).GetMethods().Where(method => method.Name != nameof(actions.IsSignedInAsync)))
        {
            var refusal = await Assert.ThrowsAsync<RefusalException>(() => (Task)method.Invoke(actions, new object?[method.GetParameters().Length])!);
            Assert.Equal(Refusal.NotSignedIn, refusal.Reason);
        }
    }

    [Theory]
    [InlineData("key=test-key", "/", true)]
    [InlineData("key=test-key&returnUrl=/runs/x", "/runs/x", true)]
    [InlineData("key=test-key&returnUrl=//elsewhere.invalid", "/", true)]
    [InlineData("key=wrong", "/sign-in?refused=true", false)]
    public async Task The_link_signs_a_browser_in_and_takes_the_key_out_of_the_address(string query, string target, bool signedIn)
    {
        await using var host = await TestHost.StartAsync();

        using var response = await host.Http.GetAsync($"/signin?{query}");

        Assert.Equal((target, signedIn), (response.Headers.Location!.ToString(), response.Headers.Contains("Set-Cookie")));
    }

    [Fact]
    public void A_key_that_the_server_made_is_kept_and_one_from_the_settings_is_never_printed()
    {
        using var folder = new ScratchFolder();
        var data = DataFolder.Open(folder.Path);

        var (made, kept, set) = (OperatorKey.From(null, data), OperatorKey.From("", data), OperatorKey.From("mine", data));
        var user = kept.Admit(made.Printable, "test")!;

        Assert.Equal(32, made.Printable!.Length);
        Assert.Null(set.Printable);
        Assert.Equal((true, false), (made.IsHeldBy(user), set.IsHeldBy(user)));
    }
}

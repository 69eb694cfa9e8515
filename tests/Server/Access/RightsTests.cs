using System.Net;
using System.Reflection;
using System.Text.RegularExpressions;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Components.Endpoints;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.SignalR;
using Microsoft.AspNetCore.SignalR.Client;
using Microsoft.AspNetCore.StaticAssets;
using Microsoft.Extensions.DependencyInjection;
using PetNMA.Server.Api;
using PetNMA.Server.Hosting;
using PetNMA.Server.Storage;
using PetNMA.Server.Tests.Feed;
using PetNMA.Shared;
using PetNMA.Shared.Dashboard;
using static PetNMA.Server.Tests.Access.Visitor;

namespace PetNMA.Server.Tests.Access;

// Routes and methods are listed by the framework and by reflection, so that a new one cannot be missed.
public sealed partial class RightsTests
{
    private static readonly string[] OpenToAll = ["/healthz", "/signin", "/sign-in", "/signout"];

    [Fact]
    public async Task With_a_viewer_key_set_every_route_is_refused_without_a_key()
    {
        await using var host = await TestHost.StartAsync(Closed);
        var routes = Routes(host, await host.CreateAsync());

        Assert.Superset(new HashSet<string> { "/display", "/_blazor/negotiate", "/hubs/live", "/api/v1/runs" }, routes.Select(route => route.Path).ToHashSet());
        foreach (var (method, path, endpoint) in routes)
        {
            foreach (var offer in new[] { null, Bearer("wrong"), "Cookie: petnma-operator=wrong" })
            {
                using var response = await host.AskAsync(method, path, offer);
                var expected = endpoint.Metadata.GetMetadata<ComponentTypeMetadata>() is null ? (401, null) : (302, "/sign-in");
                Assert.Equal((method, path, expected), (method, path, ((int)response.StatusCode, response.Headers.Location?.OriginalString.Split('?')[0])));
            }
        }

        Assert.Equal(HttpStatusCode.OK, await host.StatusAsync("GET", "/healthz"));
        Assert.Equal(HttpStatusCode.OK, await host.StatusAsync("GET", "/sign-in"));
        Assert.Equal(HttpStatusCode.OK, await host.StatusAsync("GET", "/css/base.css"));
    }

    [Theory]
    [InlineData]
    [InlineData(Closed)]
    public async Task Every_route_that_changes_something_needs_an_operator_key_even_from_a_signed_in_browser(params string[] settings)
    {
        await using var host = await TestHost.StartAsync(settings);
        var id = await host.CreateAsync();
        var cookie = await host.SignInAsync(TestHost.Key);
        var changes = Routes(host, id).Where(route => route.Method != "GET" && !IsPageOrHub(route.Path, route.Endpoint)).ToList();

        Assert.Contains(("POST", $"/api/v1/runs/{id}/faults"), changes.Select(route => (route.Method, route.Path)));
        foreach (var (method, path, _) in changes)
        {
            foreach (var (offer, status) in new[] { (null, 401), (Bearer("wrong"), 401), (cookie, 401), (Bearer(ViewerKey), settings.Length > 0 ? 403 : 401) })
            {
                using var response = await host.AskAsync(method, $"{path}?key={TestHost.Key}&access_token={TestHost.Key}", offer);
                Assert.Equal((method, path, status, "application/problem+json"), (method, path, (int)response.StatusCode, response.Content.Headers.ContentType?.MediaType));
            }
        }
    }

    [Fact]
    public async Task A_viewer_reads_pages_and_downloads_and_with_no_viewer_key_set_so_does_anyone()
    {
        await using var closed = await TestHost.StartAsync(Closed);
        await using var open = await TestHost.StartAsync();
        var cookie = await closed.SignInAsync(ViewerKey);

        foreach (var (host, offer) in new[] { (closed, cookie), (open, null), (open, Bearer("wrong")) })
        {
            var id = await host.CreateAsync();
            Assert.Equal(HttpStatusCode.OK, await host.StatusAsync("GET", $"/runs/{id}/display", offer));
            Assert.Equal(HttpStatusCode.OK, await host.StatusAsync("GET", $"/api/v1/runs/{id}/plan.csv", offer));
            Assert.Equal(HttpStatusCode.OK, await host.StatusAsync("POST", "/_blazor/negotiate", offer));
            Assert.Equal(HttpStatusCode.NotFound, await host.StatusAsync("GET", "/nowhere", offer));
        }

        Assert.Equal(HttpStatusCode.OK, await closed.StatusAsync("GET", "/api/v1/runs", Bearer(ViewerKey)));
        Assert.Equal(HttpStatusCode.OK, await closed.StatusAsync("POST", $"/hubs/live/negotiate?access_token={ViewerKey}"));
        Assert.Equal(HttpStatusCode.Unauthorized, await closed.StatusAsync("POST", "/hubs/live/negotiate", cookie));
    }

    [Fact]
    public async Task A_new_route_that_names_no_right_is_closed()
    {
        using var folder = new ScratchFolder();
        await using var app = WebServer.Build(["--urls=http://127.0.0.1:0", "--PetNMA:Demo:Enabled=false", Closed, WithAda], DataFolder.Open(folder.Path));
        app.Map("/new", () => "reached");
        await app.StartAsync();

        var statuses = new List<int>();
        foreach (var key in new[] { "wrong", ViewerKey, AdasKey })
        {
            using var http = new HttpClient { BaseAddress = new Uri(app.Urls.First()), DefaultRequestHeaders = { Authorization = new("Bearer", key) } };
            statuses.AddRange((int)(await http.GetAsync("new")).StatusCode, (int)(await http.PostAsync("new", null)).StatusCode);
        }

        await app.StopAsync();
        Assert.Equal([401, 401, 200, 403, 200, 200], statuses);
    }

    [Theory]
    [InlineData("wrong")]
    [InlineData(ViewerKey, Closed)]
    public async Task Every_hub_method_but_Watch_needs_an_operator_key(string key, params string[] settings)
    {
        await using var host = await TestHost.StartAsync(settings);
        var id = await host.CreateAsync();
        await using var viewer = await HubWatcher.ConnectAsync(host, key: key);
        var methods = typeof(LiveHub).GetMethods(BindingFlags.Public | BindingFlags.Instance)
            .Where(method => method.GetBaseDefinition().DeclaringType == typeof(LiveHub) && method.Name != nameof(LiveHub.Watch)).ToList();

        await viewer.WatchAsync(id);
        Assert.NotEmpty(methods);
        foreach (var method in methods)
        {
            var refusal = await Assert.ThrowsAsync<HubException>(() => viewer.Connection.InvokeAsync(method.Name, id, new { machine = "Mill" }));
            Assert.Contains("unauthorized", refusal.Message, StringComparison.Ordinal);
        }
    }

    [Fact]
    public async Task Every_call_of_every_dashboard_interface_is_refused_to_a_circuit_without_a_key()
    {
        await using var host = await TestHost.StartAsync(Closed);
        var faces = typeof(IRunViewer).Assembly.GetTypes().Where(type => type.IsInterface && type.Namespace == typeof(IRunViewer).Namespace).ToList();

        Assert.Contains(typeof(IRunViewer), faces);
        foreach (var face in faces)
        {
            await AssertAllRefusedAsync(host, null, face);
        }

        await AssertAllRefusedAsync(host, ViewerKey, typeof(IRunOperator));
        await AssertAllRefusedAsync(host, ViewerKey, typeof(IRaceOperator));
        await AssertAllRefusedAsync(host, ViewerKey, typeof(IFloorReporter));
        await AssertAllRefusedAsync(host, ViewerKey, typeof(IWhatIf));
        await AssertAllRefusedAsync(host, ViewerKey, typeof(IServerStatus));
    }

    [Fact]
    public async Task Where_anyone_may_watch_a_circuit_without_a_key_still_changes_nothing()
    {
        await using var host = await TestHost.StartAsync();

        await AssertAllRefusedAsync(host, null, typeof(IRunOperator));
    }

    private static async Task AssertAllRefusedAsync(TestHost host, string? key, Type face)
    {
        using var circuit = host.Circuit(key);
        var served = circuit.ServiceProvider.GetRequiredService(face);
        foreach (var method in face.GetMethods().Where(method => !method.IsSpecialName && method.Name != nameof(IRunOperator.IsSignedInAsync)))
        {
            var failure = await Record.ExceptionAsync(() => method.Invoke(served, new object?[method.GetParameters().Length]) switch
            {
                IAsyncEnumerable<object> stream => stream.FirstAsync().AsTask(),
                var call => (Task)call!,
            });
            Assert.Equal((face.Name, method.Name, Refusal.NotSignedIn), (face.Name, method.Name, (failure as RefusalException)?.Reason));
        }
    }

    private static bool IsPageOrHub(string path, RouteEndpoint endpoint) =>
        path.StartsWith("/_blazor", StringComparison.Ordinal) || path.StartsWith("/_framework", StringComparison.Ordinal)
        || endpoint.Metadata.Any(entry => entry is ComponentTypeMetadata or HubMetadata);

    /// <summary>All but the static files and those that are open to all.</summary>
    private static List<(string Method, string Path, RouteEndpoint Endpoint)> Routes(TestHost host, string id) =>
    [
        .. from endpoint in host.Services.GetRequiredService<EndpointDataSource>().Endpoints.OfType<RouteEndpoint>()
           where endpoint.Metadata.GetMetadata<StaticAssetDescriptor>() is null && endpoint.RoutePattern.RawText != "{**path:file}"
           let path = "/" + Parameter().Replace(endpoint.RoutePattern.RawText!, match => match.Value.Contains(':', StringComparison.Ordinal) ? "1" : id).Trim('/')
           where !OpenToAll.Contains(path)
           from method in endpoint.Metadata.GetMetadata<HttpMethodMetadata>()?.HttpMethods ?? ["GET", "POST"]
           select (method, path, endpoint),
    ];

    [GeneratedRegex("{[^}]+}")]
    private static partial Regex Parameter();
}

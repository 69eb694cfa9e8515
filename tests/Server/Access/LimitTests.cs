using System.Net;
using System.Net.WebSockets;
using System.Text;
using Microsoft.AspNetCore.SignalR;
using Microsoft.AspNetCore.SignalR.Client;
using Microsoft.Extensions.DependencyInjection;
using PetNMA.Server.Access;
using PetNMA.Server.Clock;
using PetNMA.Server.Tests.Feed;
using PetNMA.Shared;
using PetNMA.Shared.Dashboard;
using static PetNMA.Server.Tests.Access.Visitor;

namespace PetNMA.Server.Tests.Access;

public sealed class LimitTests
{
    [Fact]
    public async Task An_operators_commands_are_counted_over_api_hub_and_pages_and_hinder_no_other()
    {
        await using var host = await TestHost.StartAsync(WithAda, "--PetNMA:Limits:CommandsPerSecond=1");
        var id = await host.CreateAsync();
        await using var hub = await HubWatcher.ConnectAsync(host, key: AdasKey);
        using var circuit = host.Circuit(AdasKey);
        for (var sent = 0; sent < 10; sent++)
        {
            await hub.Connection.InvokeAsync("SetClock", id, new { speed = 2 });
        }

        Assert.Equal((429, 200), (await SetClockAsync(AdasKey), await SetClockAsync(TestHost.Key)));
        await Assert.ThrowsAsync<HubException>(() => hub.Connection.InvokeAsync("SetClock", id, new { speed = 2 }));
        Assert.Equal(Refusal.Busy, (await Assert.ThrowsAsync<RefusalException>(() => circuit.ServiceProvider.GetRequiredService<IRunOperator>().StepAsync(id))).Reason);

        host.Wall.Advance(TimeSpan.FromSeconds(1));
        Assert.Equal((200, 429), (await SetClockAsync(AdasKey), await SetClockAsync(AdasKey)));

        async Task<int> SetClockAsync(string key) => (int)(await host.SendAsync("PUT", $"runs/{id}/clock", """{"speed": 3}""", key)).StatusCode;
    }

    [Theory]
    [InlineData("HubConnections", "/hubs/live", "/_blazor")]
    [InlineData("Circuits", "/_blazor", "/hubs/live")]
    public async Task A_connection_past_the_limit_is_refused_until_one_closes_and_an_operator_still_gets_in(string limit, string path, string otherPath)
    {
        await using var host = await TestHost.StartAsync($"--PetNMA:Limits:{limit}=1");
        using var socket = new ClientWebSocket();
        await socket.ConnectAsync(new Uri($"ws://{host.Address.Authority}{path}"), CancellationToken.None);
        var handshake = $$"""{"protocol": "{{(path == "/_blazor" ? "blazorpack" : "json")}}", "version": 1}{{'\u001e'}}""";
        await socket.SendAsync(Encoding.UTF8.GetBytes(handshake), WebSocketMessageType.Text, true, CancellationToken.None);

        await Eventually.Async(() => host.StatusAsync("POST", $"{path}/negotiate"), status => status == HttpStatusCode.TooManyRequests);
        Assert.Equal(HttpStatusCode.OK, await host.StatusAsync("POST", $"{otherPath}/negotiate"));
        Assert.Equal(HttpStatusCode.OK, await host.StatusAsync("POST", $"{path}/negotiate", Bearer(TestHost.Key), await host.SignInAsync(TestHost.Key)));

        socket.Abort();
        await Eventually.Async(() => host.StatusAsync("POST", $"{path}/negotiate"), status => status == HttpStatusCode.OK);
    }

    [Fact]
    public async Task Guessing_stops_an_address_for_a_minute_but_an_old_key_that_is_repeated_does_not()
    {
        await using var host = await TestHost.StartAsync(Closed);
        var cookie = await host.SignInAsync(ViewerKey);
        for (var guess = 0; guess < KeyCheck.MostWrongKeys; guess++)
        {
            Assert.Equal(HttpStatusCode.Unauthorized, await host.StatusAsync("GET", "/api/v1/runs", Bearer("guess-0")));
            Assert.Equal(HttpStatusCode.Redirect, await host.StatusAsync("GET", $"/signin?key=guess-{guess}"));
        }

        Assert.Equal(HttpStatusCode.TooManyRequests, await host.StatusAsync("GET", $"/signin?key={ViewerKey}"));
        Assert.Equal(HttpStatusCode.TooManyRequests, await host.StatusAsync("GET", "/api/v1/runs", Bearer(ViewerKey)));
        Assert.Equal(HttpStatusCode.OK, await host.StatusAsync("GET", "/display", cookie));
        Assert.NotNull(host.Services.GetRequiredService<KeyCheck>().Admit(ViewerKey, IPAddress.IPv6Loopback, "test"));

        host.Wall.Advance(TimeSpan.FromMinutes(1));
        Assert.Equal(HttpStatusCode.OK, await host.StatusAsync("GET", "/api/v1/runs", Bearer(ViewerKey)));
    }

    [Theory]
    [InlineData("/signin", 20_000)]
    [InlineData("/runs", RequestLimits.LargestViewerBodyBytes + 1)]
    public async Task A_visitors_large_body_is_refused(string path, int bytes)
    {
        await using var host = await TestHost.StartAsync();

        using var response = await host.AskAsync("POST", path, new ByteArrayContent(new byte[bytes]), ["Expect: 100-continue"]);

        Assert.Equal(HttpStatusCode.RequestEntityTooLarge, response.StatusCode);
    }

    [Fact]
    public void Runs_that_are_being_started_count_against_the_room_that_is_left()
    {
        var starting = new StartingRuns();

        using (starting.Enter(room: 1))
        {
            Assert.Equal(Refusal.Busy, Assert.Throws<RefusalException>(() => starting.Enter(room: 1)).Reason);
        }

        starting.Enter(room: 1).Dispose();
    }

    [Fact]
    public async Task A_search_that_could_not_end_in_time_is_refused_before_it_starts()
    {
        await using var host = await TestHost.StartAsync();

        using var response = await host.SendAsync(
            "POST", "runs", """{"shop": "fms05", "algorithm": "paper", "parameters": {"generations": 1000000, "population": 1000}, "clock": {"mode": "virtual"}}""")
            .WaitAsync(Eventually.Deadline);

        Assert.Equal(HttpStatusCode.RequestEntityTooLarge, response.StatusCode);
    }
}

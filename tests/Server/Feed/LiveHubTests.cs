using System.Text.Json.Nodes;
using Microsoft.AspNetCore.SignalR;
using Microsoft.AspNetCore.SignalR.Client;

namespace PetNMA.Server.Tests.Feed;

public sealed class LiveHubTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_snapshot_plus_its_frames_equals_the_servers_state(bool messagePack)
    {
        await using var host = await TestHost.StartAsync();
        var id = await host.CreateAsync("\"fms04\"", """, "failures": {"mtbf": 600}""");
        await using var watcher = await HubWatcher.ConnectAsync(host, messagePack);
        await watcher.WatchAsync(id);
        var machines = (await host.ReadAsync(id))["machines"]!.AsArray().Select(machine => (string)machine!["id"]!).ToArray();

        var random = new Random(5);
        for (var turn = 0; turn < 40; turn++)
        {
            var body = $$"""{"machine": "{{machines[random.Next(machines.Length)]}}"}""";
            await host.CallAsync("POST", $"runs/{id}/{(turn % 4) switch { 0 => "faults", 1 => "repairs", _ => "step" }}", body);
            await AssertInStepAsync(host, watcher, await host.SettledAsync(id));
        }

        await AssertInStepAsync(host, watcher, await host.FinishAsync(id));
        Assert.NotNull(watcher.Frames[0]["snapshot"]);
        Assert.Contains(watcher.Frames, frame => frame["operations"] is not null && frame["interrupted"] is not null);
    }

    [Fact]
    public async Task Frames_keep_up_with_an_endless_real_shop_whose_jobs_come_and_go()
    {
        await using var host = await TestHost.StartAsync();
        var id = await host.CreateAsync(RealShop.Json, """, "arrivals": {"every": 60, "backlog": 4}""");
        await using var watcher = await HubWatcher.ConnectAsync(host);
        await watcher.WatchAsync(id);
        await host.CallAsync("POST", $"runs/{id}/pins", """{"job": "B", "index": 1}""");
        await host.CallAsync("POST", $"runs/{id}/stops", """{"machine": "Saw", "from": 200, "duration": 30}""");

        for (var step = 0; step < 80; step++)
        {
            await host.CallAsync("POST", $"runs/{id}/step");
            await AssertInStepAsync(host, watcher, await host.SettledAsync(id));
        }

        Assert.All(["pins", "orders", "changes", "activities", "calendars", "removed"], field => Assert.Contains(watcher.Frames, frame => frame[field] is not null));
        Assert.DoesNotContain((await host.CallAsync("GET", $"runs/{id}/net"))["places"]!.AsArray(), place => (string?)place!["job"] == "A");
    }

    [Fact]
    public async Task Frames_keep_up_with_workers_absences_and_loads()
    {
        await using var host = await TestHost.StartAsync();
        var id = await host.CreateAsync("\"works\"", """, "algorithm": "edd" """);
        await using var watcher = await HubWatcher.ConnectAsync(host);
        await watcher.WatchAsync(id);
        await host.CallAsync("POST", $"runs/{id}/absences", """{"worker": "Ben"}""");
        await host.CallAsync("POST", $"runs/{id}/absences", """{"worker": "Farah"}""");

        for (var step = 0; step < 30; step++)
        {
            await host.CallAsync("POST", $"runs/{id}/step");
            await AssertInStepAsync(host, watcher, await host.SettledAsync(id));
        }

        Assert.All(["workers", "workerCalendars", "stuck"], field => Assert.Contains(watcher.Frames, frame => frame[field] is not null));
    }

    [Fact]
    public async Task Old_faults_leave_a_watchers_state_as_they_leave_the_snapshot()
    {
        await using var host = await TestHost.StartAsync();
        var id = await host.CreateAsync(more: """, "algorithm": "right-shift" """);
        await using var watcher = await HubWatcher.ConnectAsync(host);
        await watcher.WatchAsync(id);

        // Five more than a snapshot lists.
        for (var fault = 0; fault < 505; fault++)
        {
            await host.CallAsync("POST", $"runs/{id}/faults", """{"machine": "Saw", "repair": 5}""");
        }

        var run = await host.SettledAsync(id);
        await AssertInStepAsync(host, watcher, run);
        Assert.Equal((6, 0), ((int)run["faults"]![0]!["id"]!, run["interrupted"]!.AsArray().Count));
        Assert.Contains(watcher.Frames, frame => frame["removed"] is not null);
    }

    [Fact]
    public async Task A_quiet_run_sends_a_heartbeat_each_second()
    {
        await using var host = await TestHost.StartAsync();
        var id = await host.CreateAsync();
        await using var watcher = await HubWatcher.ConnectAsync(host);
        await watcher.WatchAsync(id);

        host.Wall.Advance(TimeSpan.FromSeconds(1));
        await host.ReadAsync(id);
        await Eventually.Async(() => watcher.Frames.Length == 2);

        Assert.Equal(["sequence", "time"], watcher.Frames[1].Select(field => field.Key));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task An_operator_breaks_repairs_and_sets_the_clock_through_the_hub(bool messagePack)
    {
        await using var host = await TestHost.StartAsync();
        var id = await host.CreateAsync();
        await using var client = await HubWatcher.ConnectAsync(host, messagePack, TestHost.Key);

        await client.Connection.InvokeAsync("TriggerFault", id, new { machine = "Mill", repair = 12.5 });
        var broken = await host.ReadAsync(id);
        await client.Connection.InvokeAsync("Repair", id, new { machine = "Mill" });
        await client.Connection.InvokeAsync("SetClock", id, new { speed = 600 });
        var refusal = await Assert.ThrowsAsync<HubException>(() => client.Connection.InvokeAsync("TriggerFault", id, new { machine = "Oven" }));
        var run = await host.ReadAsync(id);

        Assert.Equal(12.5, (double)broken["machines"]![1]!["until"]!);
        Assert.Equal(("idle", 600), ((string?)run["machines"]![1]!["state"], (int)run["clock"]!["speed"]!));
        Assert.Contains("unknown machine \"Oven\"", refusal.Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Watching_another_run_ends_the_frames_of_the_first()
    {
        await using var host = await TestHost.StartAsync();
        var (first, second) = (await host.CreateAsync(), await host.CreateAsync());
        await using var watcher = await HubWatcher.ConnectAsync(host);
        await watcher.WatchAsync(first);
        await watcher.WatchAsync(second);

        await host.CallAsync("POST", $"runs/{first}/faults", """{"machine": "Mill"}""");
        await host.CallAsync("POST", $"runs/{second}/step");

        await AssertInStepAsync(host, watcher, await host.ReadAsync(second));
        await Assert.ThrowsAsync<HubException>(() => watcher.Connection.InvokeAsync("Watch", "nobody"));
    }

    private static async Task AssertInStepAsync(TestHost host, HubWatcher watcher, JsonNode server)
    {
        await Eventually.Async(() =>
        {
            // Lets the last batch go out.
            host.Wall.Advance(TimeSpan.FromMilliseconds(100));
            return watcher.State!["sequence"]!.ToJsonString() == server["sequence"]!.ToJsonString();
        });
        var watched = JsonNode.Parse(watcher.State!.ToJsonString())!;
        foreach (var (field, value) in server.AsObject())
        {
            Assert.True(JsonNode.DeepEquals(value, watched[field]), $"{field}: the server has {value?.ToJsonString()}, the watcher {watched[field]?.ToJsonString()}");
        }
    }
}

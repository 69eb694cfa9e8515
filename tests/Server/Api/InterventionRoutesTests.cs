using System.Text.Json.Nodes;

namespace PetNMA.Server.Tests.Api;

// The small shop begins with A on the saw until 10 and then on the mill until 30, and B on the saw from 10 to 15.
public sealed class InterventionRoutesTests
{
    [Theory]
    [InlineData("POST", "orders", """{"id": "C/1", "operations": [{"machines": {"Spare": 40}}]}""", "newOrder", 40)]
    [InlineData("POST", "orders", """{"id": "C", "like": "A", "due": 50}""", "newOrder", 40)] // Saw 10-20 and mill 20-40, with A on the spare
    [InlineData("DELETE", "orders?job=A", null, "cancelledOrder", 15)]
    [InlineData("PATCH", "orders", """{"job": "B", "due": 12, "weight": 2}""", "changedOrder", 30)]
    [InlineData("POST", "progress", """{"job": "A", "index": 0, "remaining": 14}""", "ranLong", 34)]
    [InlineData("POST", "progress", """{"job": "A", "index": 0, "remaining": 0}""", "endedEarly", 20)]
    [InlineData("POST", "stops", """{"machine": "Mill", "from": 15, "duration": 3}""", "maintenance", 33)]
    [InlineData("POST", "stops", """{"duration": 7}""", "maintenance", 37)]
    [InlineData("POST", "pins", """{"job": "A", "index": 1, "machine": "Spare"}""", "pin", 35)]
    [InlineData("POST", "faults", """{"machine": "Mill", "untilRepaired": true, "repair": 12}""", "fault", 32)]
    public async Task Each_disturbance_is_a_command_that_is_rescheduled(string method, string route, string? body, string cause, int makespan)
    {
        await using var host = await TestHost.StartAsync();
        var id = await host.CreateAsync();

        await host.CallAsync(method, $"runs/{id}/{route}", body);
        var run = await host.SettledAsync(id);

        Assert.Equal((cause, makespan), ((string?)Assert.Single(run["reschedules"]!.AsArray())!["cause"], (int)run["plan"]!["makespan"]!));
    }

    [Fact]
    public async Task A_fault_with_no_known_end_holds_virtual_time_until_it_is_reported_repaired()
    {
        await using var host = await TestHost.StartAsync();
        var id = await host.CreateAsync();
        var fault = await host.CallAsync("POST", $"runs/{id}/faults", """{"machine": "Saw", "untilRepaired": true}""");

        await host.CallAsync("PUT", $"runs/{id}/clock", """{"paused": false}""");
        await Eventually.Async(() => host.ReadAsync(id), run => run["reschedules"]!.AsArray().Count == 9);
        var waiting = await host.SettledAsync(id);
        await host.CallAsync("POST", $"runs/{id}/repairs", """{"machine": "Saw"}""");
        var finished = await host.FinishAsync(id);

        Assert.Contains("\"repair\":null", fault.ToJsonString(), StringComparison.Ordinal);
        Assert.Equal(("down", true), ((string?)waiting["machines"]![0]!["state"], (bool)waiting["machines"]![0]!["estimated"]!));
        Assert.Equal((double)waiting["time"]!, (double)finished["faults"]![0]!["repair"]!);
        Assert.Equal((double)waiting["time"]! + 30, (double)finished["time"]!, 3);
    }

    [Theory]
    [InlineData("stops", """{"from": 5, "duration": 7}""", "DELETE", "stops?from=5", null, 30)]
    [InlineData("stops", """{"duration": 7}""", "DELETE", "stops?from=0&until=7", null, 30)]
    [InlineData("stops", """{"from": 5, "duration": 7}""", "PATCH", "stops", """{"from": 5, "duration": 2}""", 32)]
    [InlineData("faults", """{"machine": "Saw", "repair": 29}""", "PATCH", "faults", """{"machine": "Saw", "remaining": 5}""", 35)]
    public async Task A_stop_or_a_repair_can_be_cut_and_that_outlasts_a_restart(string made, string first, string method, string route, string? body, int makespan)
    {
        await using var host = await TestHost.StartAsync();
        var id = await host.CreateAsync();
        await host.CallAsync("POST", $"runs/{id}/{made}", first);

        await host.CallAsync(method, $"runs/{id}/{route}", body);
        var cut = await host.SettledAsync(id);
        await host.RestartAsync(null);

        Assert.Equal(cut.ToJsonString(), (await host.CallAsync("GET", $"runs/{id}?sequence={cut["sequence"]}")).ToJsonString());
        Assert.Equal(makespan, (int)(await host.FinishAsync(id))["time"]!);
    }

    [Fact]
    public async Task A_preview_lists_the_pins_that_it_would_release()
    {
        await using var host = await TestHost.StartAsync();
        var id = await host.CreateAsync();
        await host.CallAsync("POST", $"runs/{id}/pins", """{"job": "A", "index": 1}""");

        var preview = await host.CallAsync("POST", $"runs/{id}/what-if/faults", """{"machine": "Mill", "untilRepaired": true}""");

        Assert.Equal("""[{"job":"A","index":1,"machine":"Mill"}]""", preview["released"]!.ToJsonString());
    }

    [Fact]
    public async Task Pins_are_listed_until_they_are_taken_away()
    {
        await using var host = await TestHost.StartAsync();
        var id = await host.CreateAsync();

        await host.CallAsync("POST", $"runs/{id}/pins", """{"next": 20}""");
        await host.CallAsync("POST", $"runs/{id}/pins", """{"job": "A", "index": 1}""");
        var both = (await host.ReadAsync(id))["pins"]!.ToJsonString();
        await host.CallAsync("DELETE", $"runs/{id}/pins");
        await host.CallAsync("DELETE", $"runs/{id}/pins?job=A&index=1");

        Assert.Equal("""[{"until":20},{"job":"A","index":1,"machine":"Mill"}]""", both);
        Assert.Empty((await host.ReadAsync(id))["pins"]!.AsArray());
    }

    [Theory]
    [InlineData("", true)]
    [InlineData(""", "failures": {"hideRepairs": true}""", true)]
    [InlineData(""", "failures": {}""", false)]
    public async Task A_shops_own_failure_data_count_unless_no_failures_are_asked_for(string more, bool fails)
    {
        await using var host = await TestHost.StartAsync();
        var shop = TestHost.SmallShop.Replace("""{"id": "Saw"}""", """{"id": "Saw", "failures": {"mtbf": 500}}""", StringComparison.Ordinal);

        var run = await host.ReadAsync(await host.CreateAsync(shop, more));

        Assert.Equal(fails, run["events"]!.AsArray().Any(happening => (string?)happening!["kind"] == "drawn"));
    }

    [Fact]
    public async Task A_bad_intervention_says_why_and_changes_nothing()
    {
        (string Method, string Path, string? Body, int Status, string Says)[] cases =
        [
            ("POST", "orders", """{"id": "A", "like": "B"}""", 409, "already"),
            ("POST", "orders", """{"id": "C", "like": "Z"}""", 400, "like: unknown job"),
            ("POST", "orders", """{"id": "C", "operations": [{"machines": {"Oven": 1}}]}""", 400, "unknown machine \"Oven\""),
            ("POST", "orders", """{"id": "C", "operations": []}""", 400, "the route is empty"),
            ("PATCH", "orders", """{"job": "A"}""", 400, "a due date, a weight, or both"),
            ("PATCH", "orders", """{"job": "A", "weight": -1}""", 400, "weight"),
            ("DELETE", "orders", null, 400, "job: is missing"),
            ("POST", "progress", """{"job": "B", "index": 0, "remaining": 1}""", 409, "has not started"),
            ("POST", "orders", """{"id": "Dated", "like": "A", "due": "2026-03-02T06:00:00Z"}""", 400, "needs a number on the run"),
            ("POST", "progress", """{"job": "B", "index": 7, "remaining": 1}""", 400, "operations 0 to 0"),
            ("POST", "stops", """{"duration": 0}""", 400, "duration"),
            ("DELETE", "stops", null, 400, "from: is missing"),
            ("DELETE", "stops?from=noon", null, 400, "is not a number"),
            ("DELETE", "stops?from=5&machine=Saw", null, 409, "has no stop from 5"),
            ("PATCH", "stops", """{"from": 5, "duration": -1}""", 400, "duration"),
            ("PATCH", "faults", """{"machine": "Saw"}""", 400, "remaining: is missing"),
            ("PATCH", "faults", """{"machine": "Saw", "remaining": 5}""", 409, "is not down"),
            ("POST", "pins", """{"job": "B", "index": 0, "machine": "Mill"}""", 400, "cannot do"),
            ("POST", "pins", """{"job": "A", "index": 0}""", 409, "has started"),
            ("DELETE", "pins?job=A", null, 400, "both a job and an index"),
        ];
        await using var host = await TestHost.StartAsync();
        var id = await host.CreateAsync();
        var before = (await host.ReadAsync(id)).ToJsonString();

        foreach (var (method, path, body, status, says) in cases)
        {
            using var response = await host.SendAsync(method, $"runs/{id}/{path}", body);
            Assert.Equal((says, status), (says, (int)response.StatusCode));
            Assert.Contains(says, (string?)JsonNode.Parse(await response.Content.ReadAsStringAsync())!["detail"], StringComparison.Ordinal);
        }

        Assert.Equal(before, (await host.ReadAsync(id)).ToJsonString());
    }
}

using System.Net;
using System.Text.Json.Nodes;

namespace PetNMA.Server.Tests.Clock;

public sealed class RaceTests
{
    private const string Three = """, "race": ["right-shift", "memetic", "spt"]""";

    [Theory]
    [InlineData("""{"mtbf": 300}""")]
    [InlineData("""{"scenario": 4, "faults": 4}""")]
    public async Task All_policies_start_from_one_plan_and_meet_the_same_failures_manual_ones_too(string failures)
    {
        await using var host = await TestHost.StartAsync();
        var ids = await LanesAsync(host, await host.CreateAsync("\"fms05\"", $$"""{{Three}}, "failures": {{failures}}"""));
        Assert.Single((await ReadAllAsync(host, ids)).Select(lane => lane["plan"]!["operations"]!.ToJsonString()).Distinct());

        await host.CallAsync("POST", $"runs/{ids[2]}/step");
        var machine = (string)(await host.ReadAsync(ids[0]))["machines"]![0]!["id"]!;
        await host.CallAsync("POST", $"runs/{ids[1]}/faults", $$"""{"machine": "{{machine}}"}""");
        foreach (var id in ids)
        {
            await FinishAsync(host, id, ids);
        }

        // A lane that has finished meets no more.
        var lanes = await ReadAllAsync(host, ids);
        var firstFinish = lanes.Min(lane => (double)lane["time"]!);
        var met = lanes.ConvertAll(lane => lane["faults"]!.AsArray().Where(fault => (double)fault!["at"]! < firstFinish).Select(fault => fault!.ToJsonString()).ToList());
        Assert.True(met[0].Count >= 3);
        Assert.All(met, faults => Assert.Equal(met[0], faults));
        Assert.Equal(["right-shift", "memetic", "spt"], lanes.Select(lane => (string?)lane["settings"]!["algorithm"]));
        Assert.NotEqual(lanes[0]["plan"]!["operations"]!.ToJsonString(), lanes[1]["plan"]!["operations"]!.ToJsonString());
    }

    [Fact]
    public async Task Where_failures_count_busy_time_all_policies_meet_the_same_draws()
    {
        await using var host = await TestHost.StartAsync();
        var shop = TestHost.SmallShop.Replace("""{"id": "Saw"}""", """{"id": "Saw", "failures": {"mtbf": 6, "counts": "busy"}}""", StringComparison.Ordinal);
        var ids = await LanesAsync(host, await host.CreateAsync(shop, Three));
        var draws = new List<List<double>>();
        foreach (var id in ids)
        {
            await FinishAsync(host, id, ids);
            var events = (await host.CallAsync("GET", $"runs/{id}/events"))["events"]!.AsArray();
            draws.Add([.. events.Where(happening => (string?)happening!["kind"] == "drawn").Select(drawn => (double)drawn!["repair"]!)]);
        }

        var shared = draws.Min(lane => lane.Count);
        Assert.True(shared >= 2);
        Assert.All(draws, lane => Assert.Equal(draws[0][..shared], lane[..shared]));
    }

    [Fact]
    public async Task The_lanes_keep_one_time_come_back_together_and_are_deleted_together()
    {
        await using var host = await TestHost.StartAsync();
        var ids = await LanesAsync(host, await host.CreateAsync(more: Three));
        var fault = await host.CallAsync("POST", $"runs/{ids[0]}/faults", """{"machine": "Mill", "repair": 100}""", "once");
        await host.CallAsync("POST", $"runs/{ids[0]}/step");
        await Eventually.Async(() => ReadAllAsync(host, ids), lanes => lanes.TrueForAll(lane => (double)lane["time"]! > 0));
        var before = await ReadAllAsync(host, ids);
        Assert.Single(before.Select(lane => (double)lane["time"]!).Distinct());

        await host.RestartAsync();

        Assert.Equal(fault.ToJsonString(), (await host.CallAsync("POST", $"runs/{ids[2]}/faults", """{"machine": "Mill", "repair": 100}""", "once")).ToJsonString());
        Assert.Equal(before.Select(lane => lane.ToJsonString()), (await ReadAllAsync(host, ids)).Select(lane => lane.ToJsonString()));

        await host.CallAsync("DELETE", $"runs/{ids[1]}");
        Assert.Empty((await host.CallAsync("GET", "runs")).AsArray());
        await host.RestartAsync();
        Assert.Empty((await host.CallAsync("GET", "runs")).AsArray());
    }

    [Fact]
    public async Task A_change_that_one_lane_cannot_take_reaches_none()
    {
        await using var host = await TestHost.StartAsync();
        var ids = await LanesAsync(host, await host.CreateAsync(more: """, "race": ["memetic", "right-shift"]"""));

        // The search moves A's second step to the spare machine, where it starts while the right shift still waits for the mill.
        await host.CallAsync("POST", $"runs/{ids[0]}/faults", """{"machine": "Mill", "repair": 100}""");
        await host.CallAsync("POST", $"runs/{ids[0]}/step");
        var before = await Eventually.Async(() => host.ReadAsync(ids[0]), lane => (string?)lane["machines"]![2]!["state"] == "busy");
        using var refused = await host.SendAsync("POST", $"runs/{ids[0]}/progress", """{"job": "A", "index": 1, "remaining": 3}""");

        Assert.Equal(HttpStatusCode.Conflict, refused.StatusCode);
        Assert.Contains("right-shift cannot take this one", await refused.Content.ReadAsStringAsync(), StringComparison.Ordinal);
        Assert.Equal(before.ToJsonString(), (await host.ReadAsync(ids[0])).ToJsonString());
    }

    [Theory]
    [InlineData("""["memetic"]""", "needs 2 to 4 policies")]
    [InlineData("""["spt", "lpt", "edd", "cr", "atc"]""", "policies")]
    [InlineData("""["memetic", "fastest"]""", "fastest")]
    [InlineData("""["spt", "spt"]""", "twice")]
    [InlineData("""["spt", 7]""", "text in quotes")]
    public async Task A_race_that_makes_no_sense_is_refused_and_starts_nothing(string race, string cause)
    {
        await using var host = await TestHost.StartAsync();

        using var refused = await host.SendAsync("POST", "runs", $$"""{"shop": "fms01", "race": {{race}}}""");

        Assert.InRange((int)refused.StatusCode, 400, 413);
        Assert.Contains(cause, await refused.Content.ReadAsStringAsync(), StringComparison.Ordinal);
        Assert.Empty((await host.CallAsync("GET", "runs")).AsArray());
    }

    private static async Task<List<string>> LanesAsync(TestHost host, string id) => [.. (await host.ReadAsync(id))["race"]!.AsArray().Select(lane => (string)lane!["id"]!)];

    private static async Task<List<JsonNode>> ReadAllAsync(TestHost host, List<string> ids) => [.. await Task.WhenAll(ids.Select(host.ReadAsync))];

    private static async Task FinishAsync(TestHost host, string id, List<string> ids)
    {
        await host.CallAsync("PUT", $"runs/{ids[0]}/clock", """{"paused": false}""");
        await Eventually.Async(() => host.ReadAsync(id), lane => (string?)lane["state"] == "finished");
    }
}

using System.Net;
using System.Text.Json.Nodes;
using PetNMA.Server.Tests.Storage;

namespace PetNMA.Server.Tests.Api;

public sealed class ReportRoutesTests
{
    [Fact]
    public async Task A_recorded_history_played_over_http_gives_the_same_history_also_when_imported()
    {
        await using var host = await TestHost.StartAsync();
        var simulated = await host.CreateAsync(more: """, "algorithm": "spt", "failures": {"mtbf": 25, "hideRepairs": true}""");
        var recorded = await host.FinishAsync(simulated);
        var id = await CreateAsync(host, more: """, "algorithm": "spt", "clock": {"mode": "virtual"}""");
        Dictionary<string, string> states = new() { ["started"] = "started", ["ended"] = "ended", ["failed"] = "down", ["repaired"] = "up" };

        foreach (var happening in (await host.CallAsync("GET", $"runs/{simulated}/events"))["events"]!.AsArray().Where(entry => states.ContainsKey((string)entry!["kind"]!)))
        {
            var report = new JsonObject { ["state"] = states[(string)happening!["kind"]!] };
            Array.ForEach(["machine", "job", "time"], field => report[field] = happening[field]?.DeepClone());
            await host.CallAsync("POST", $"runs/{id}/reports", report.ToJsonString());
        }

        Assert.NotEmpty(recorded["interrupted"]!.AsArray());
        Assert.Equal(History(recorded), History(await host.ReadAsync(id)));
        Assert.Equal(History(recorded), History(await host.ReadAsync(await host.ImportedAsync(await host.ExportAsync(id)))));

        static string History(JsonNode run) => $"{run["state"]}{run["plan"]!["operations"]}{run["faults"]}{run["interrupted"]}{run["machines"]}";
    }

    [Fact]
    public async Task Dates_are_read_against_the_wall_and_one_far_ahead_is_refused()
    {
        await using var host = await TestHost.StartAsync();
        var id = await CreateAsync(host);
        var created = host.Wall.GetUtcNow();
        host.Wall.Advance(TimeSpan.FromMinutes(2));

        await host.CallAsync("POST", $"runs/{id}/reports", Saw("started", $"\"{created.AddSeconds(90):O}\""));
        using var farAhead = await host.SendAsync("POST", $"runs/{id}/reports", Saw("ended", $"\"{created.AddHours(1):O}\""));
        await host.CallAsync("POST", $"runs/{id}/reports", Saw("ended", $"\"{created.AddSeconds(150):yyyy-MM-dd'T'HH':'mm':'ss}.000000001Z\""));

        var run = await host.ReadAsync(id);
        Assert.Equal(HttpStatusCode.Conflict, farAhead.StatusCode);
        Assert.Equal((1.5, 2.5), ((double)run["plan"]!["operations"]![0]!["start"]!, (double)run["plan"]!["operations"]![0]!["end"]!));
        Assert.Empty(run["refusedReports"]!.AsArray());
    }

    [Fact]
    public async Task A_shop_whose_start_lies_ahead_says_so_and_takes_reports_from_then_on()
    {
        await using var host = await TestHost.StartAsync();
        var start = host.Wall.GetUtcNow().AddHours(5);
        var id = await CreateAsync(host, TestHost.SmallShop.Replace("\"machines\": [", $"\"start\": \"{start:O}\", \"machines\": [", StringComparison.Ordinal));

        using var early = await host.SendAsync("POST", $"runs/{id}/reports", Saw("started", "null"));
        host.Wall.Advance(TimeSpan.FromMinutes(302));
        await host.CallAsync("POST", $"runs/{id}/reports", Saw("started", "null"));

        Assert.Equal(HttpStatusCode.Conflict, early.StatusCode);
        Assert.Contains($"starts at {start:yyyy-MM-dd HH':'mm}", await early.Content.ReadAsStringAsync(), StringComparison.Ordinal);
        Assert.Equal(2, (double)(await host.ReadAsync(id))["plan"]!["operations"]![0]!["start"]!);
    }

    [Fact]
    public async Task The_clock_of_a_shop_with_a_start_shows_the_time_since_then()
    {
        await using var host = await TestHost.StartAsync();
        var start = host.Wall.GetUtcNow().AddMinutes(-2);
        var id = await CreateAsync(host, TestHost.SmallShop.Replace("\"machines\": [", $"\"start\": \"{start:O}\", \"machines\": [", StringComparison.Ordinal));

        await host.CallAsync("POST", $"runs/{id}/reports", Saw("started", $"\"{start.AddMinutes(1):O}\""));

        var run = await host.ReadAsync(id);
        Assert.Equal((2, 1), ((double)run["time"]!, (double)run["plan"]!["operations"]![0]!["start"]!));
    }

    [Fact]
    public async Task A_refused_report_stays_listed_through_a_restart_and_an_import_until_it_is_dismissed()
    {
        await using var host = await TestHost.StartAsync();
        var id = await CreateAsync(host);

        using var refusal = await host.SendAsync("POST", $"runs/{id}/reports", Saw("ended", "null"));
        await host.RestartAsync();

        Assert.Equal(HttpStatusCode.Conflict, refusal.StatusCode);
        var refused = (await host.ReadAsync(id))["refusedReports"]![0]!;
        Assert.Equal("started", (string?)refused["remedy"]!["state"]);
        Assert.Equal(refused.ToJsonString(), (await host.ReadAsync(await host.ImportedAsync(await host.ExportAsync(id))))["refusedReports"]![0]!.ToJsonString());

        var reworded = RunFiles.Lines(await host.ExportAsync(id)).ConvertAll(line => line.Replace("\"reason\":\"", "\"reason\":\"In older words: ", StringComparison.Ordinal));
        Assert.Contains(reworded, line => line.Contains("In older words", StringComparison.Ordinal));
        await host.ImportedAsync(RunFiles.Pack(reworded));
        await host.CallAsync("DELETE", $"runs/{id}/reports?refused={refused["id"]}");
        var run = await host.ReadAsync(id);
        Assert.Equal((0, "idle"), (run["refusedReports"]!.AsArray().Count, (string?)run["machines"]![0]!["state"]));
    }

    [Fact]
    public async Task A_simulated_run_takes_down_and_up_once_each_and_no_start()
    {
        await using var host = await TestHost.StartAsync();
        var id = await host.CreateAsync();

        foreach (var state in new[] { "down", "down", "up", "up" })
        {
            await host.CallAsync("POST", $"runs/{id}/reports", $$"""{"machine": "Mill", "state": "{{state}}"}""");
        }

        using var start = await host.SendAsync("POST", $"runs/{id}/reports", Saw("started", "null"));
        var mill = (await host.ReadAsync(id))["machines"]![1]!;
        Assert.Equal((HttpStatusCode.Conflict, 1, 1), (start.StatusCode, (int)mill["failures"]!, (int)mill["repairs"]!));
    }

    [Fact]
    public async Task Bad_input_is_refused_with_its_place()
    {
        await using var host = await TestHost.StartAsync();
        var reports = $"runs/{await CreateAsync(host)}/reports";
        (string Path, string Body, string Words)[] cases =
        [
            (reports, """{"machine": "Saw", "state": "begun"}""", "state: "),
            (reports, """{"machine": "Saw", "state": "started"}""", "\"job\" is missing"),
            (reports, """{"machine": "Saw", "state": "up", "repair": 3}""", "repair: "),
            (reports, """{"machine": "Lathe", "state": "down"}""", "machine: "),
            (reports, Saw("started", "\"noon\""), "time: "),
            (reports, Saw("started", "-1"), "time: "),
            (reports, Saw("started", "1e999"), "time: "),
            ("runs", """{"shop": "fms05", "shadow": true, "failures": {"mtbf": 400}}""", "failures: "),
            ("runs", """{"shop": "fms05", "shadow": true, "arrivals": {"every": 40}}""", "arrivals: "),
            ("runs", """{"shop": "fms05", "shadow": true, "race": ["spt", "edd"]}""", "race: "),
        ];

        foreach (var (path, body, words) in cases)
        {
            using var answer = await host.SendAsync("POST", path, body);
            Assert.Equal((body, HttpStatusCode.BadRequest), (body, answer.StatusCode));
            Assert.Contains(words, (string?)JsonNode.Parse(await answer.Content.ReadAsStringAsync())!["detail"], StringComparison.Ordinal);
        }
    }

    private static string Saw(string state, string time) => $$"""{"machine": "Saw", "state": "{{state}}", "job": "A", "time": {{time}}}""";

    private static async Task<string> CreateAsync(TestHost host, string shop = TestHost.SmallShop, string more = """, "algorithm": "lpt" """) =>
        (string)(await host.CallAsync("POST", "runs", $$"""{"shop": {{shop}}, "shadow": true{{more}}}"""))["id"]!;
}

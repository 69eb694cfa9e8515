using System.Net;
using System.Text.Json.Nodes;

namespace PetNMA.Server.Tests.Api;

public sealed class RunRoutesTests
{
    [Fact]
    public async Task A_new_run_is_answered_with_its_snapshot_and_listed()
    {
        await using var host = await TestHost.StartAsync();

        using var response = await host.SendAsync("POST", "runs", """{"shop": "fms01", "objective": "twt", "seed": 7, "clock": {"mode": "virtual", "paused": true}}""");
        var run = JsonNode.Parse(await response.Content.ReadAsStringAsync())!;

        Assert.Equal(HttpStatusCode.Created, response.StatusCode);
        Assert.Equal($"/api/v1/runs/{run["id"]}", response.Headers.Location!.ToString());
        Assert.Equal(("paused", "twt", 7), ((string?)run["state"], (string?)run["settings"]!["objective"], (int)run["settings"]!["seed"]!));

        // FMS01 has 6 jobs of 10 operations on 19 machines.
        Assert.Equal((60, 19), (run["plan"]!["operations"]!.AsArray().Count, run["machines"]!.AsArray().Count));
        Assert.Equal((string?)run["id"], (string?)Assert.Single((await host.CallAsync("GET", "runs")).AsArray())!["id"]);
    }

    [Fact]
    public async Task A_list_of_objectives_is_kept_and_its_first_is_the_plans_objective()
    {
        await using var host = await TestHost.StartAsync();

        var run = await host.CallAsync("POST", "runs", """{"shop": "fms01", "objective": "flow, late-jobs", "clock": {"mode": "virtual", "paused": true}}""");
        using var refused = await host.SendAsync("POST", "runs", """{"shop": "fms01", "objective": "flow,flow"}""");

        Assert.Equal(("flow", """["late-jobs"]"""), ((string?)run["settings"]!["objective"], run["settings"]!["tieBreakers"]!.ToJsonString()));
        Assert.Equal(run["jobs"]!.AsArray().Sum(job => (double)job!["end"]! - (double)job["release"]!), (double)run["plan"]!["objective"]!);
        Assert.Contains("names an objective twice", await refused.Content.ReadAsStringAsync(), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_fault_moves_the_token_loses_the_work_and_brings_a_new_plan()
    {
        await using var host = await TestHost.StartAsync();
        var id = await host.CreateAsync();
        await host.CallAsync("POST", $"runs/{id}/step");

        var fault = await host.CallAsync("POST", $"runs/{id}/faults", """{"machine": "Mill", "repair": 100}""");
        var run = await host.SettledAsync(id);

        Assert.Equal("""{"id":1,"machine":"Mill","at":10,"repair":100}""", fault.ToJsonString());
        Assert.Equal(("down", 1), ((string?)run["machines"]![1]!["state"], (int)run["marking"]!["repair_Mill"]!));
        Assert.Equal("A", (string?)Assert.Single(run["interrupted"]!.AsArray())!["job"]);

        // Waiting ends at 10 + 100 + 20; the spare machine at 10 + 25.
        Assert.Equal((130, 35), ((int)run["reschedules"]![0]!["waiting"]!["makespan"]!, (int)run["plan"]!["makespan"]!));
    }

    [Fact]
    public async Task An_early_repair_cuts_the_fault_short()
    {
        await using var host = await TestHost.StartAsync();
        var id = await host.CreateAsync();
        await host.CallAsync("POST", $"runs/{id}/faults", """{"machine": "Saw", "repair": 100}""");

        await host.CallAsync("POST", $"runs/{id}/repairs", """{"machine": "Saw"}""");
        var run = await host.SettledAsync(id);

        Assert.Equal((0, 30), ((int)run["faults"]![0]!["repair"]!, (int)run["plan"]!["makespan"]!));
    }

    [Fact]
    public async Task A_repeated_idempotency_key_gives_the_first_fault_and_refuses_another_body()
    {
        await using var host = await TestHost.StartAsync();
        var id = await host.CreateAsync();

        var first = await host.CallAsync("POST", $"runs/{id}/faults", """{"machine": "Mill"}""", idempotencyKey: "k");
        var again = await host.CallAsync("POST", $"runs/{id}/faults", """{"machine": "Mill"}""", idempotencyKey: "k");
        using var other = await host.SendAsync("POST", $"runs/{id}/faults", """{"machine": "Saw"}""", idempotencyKey: "k");

        Assert.Equal(first.ToJsonString(), again.ToJsonString());
        Assert.Equal(HttpStatusCode.Conflict, other.StatusCode);
        Assert.Single((await host.ReadAsync(id))["faults"]!.AsArray());
    }

    [Fact]
    public async Task A_finished_run_refuses_a_fault()
    {
        await using var host = await TestHost.StartAsync();
        var id = await host.CreateAsync();
        await host.FinishAsync(id);

        using var response = await host.SendAsync("POST", $"runs/{id}/faults", """{"machine": "Mill"}""");

        Assert.Equal(HttpStatusCode.Conflict, response.StatusCode);
        Assert.Contains("finished at 30", await response.Content.ReadAsStringAsync(), StringComparison.Ordinal);
    }

    [Fact]
    public async Task One_seed_gives_one_journal_and_pages_give_all_of_it()
    {
        await using var host = await TestHost.StartAsync();
        var journals = new List<string>();
        foreach (var (seed, limit) in new[] { (3, 1000), (3, 17), (4, 1000) })
        {
            var body = $$"""{"shop": "fms01", "seed": {{seed}}, "clock": {"mode": "virtual"}, "failures": {"mtbf": 1500} }""";
            var id = (string)(await host.CallAsync("POST", "runs", body))["id"]!;
            var last = (int)(await host.FinishAsync(id))["sequence"]!;
            var events = new List<JsonNode>();
            JsonNode page;
            do
            {
                page = await host.CallAsync("GET", $"runs/{id}/events?after={events.Count}&limit={limit}");
                events.AddRange(page["events"]!.AsArray()!);
            }
            while ((bool)page["more"]!);

            Assert.Equal(Enumerable.Range(1, last), events.Select(happening => (int)happening["sequence"]!));
            Assert.Contains(events, happening => (string?)happening["kind"] == "failed");
            journals.Add(string.Join('\n', events.Select(happening => happening.ToJsonString())));
        }

        Assert.Equal(journals[0], journals[1]);
        Assert.NotEqual(journals[0], journals[2]);
    }

    [Fact]
    public async Task A_deleted_run_is_gone_and_the_others_stay()
    {
        await using var host = await TestHost.StartAsync();
        var (gone, stays) = (await host.CreateAsync(), await host.CreateAsync());

        await host.CallAsync("DELETE", $"runs/{gone}");

        Assert.Equal(HttpStatusCode.NotFound, (await host.SendAsync("GET", $"runs/{gone}")).StatusCode);
        Assert.Equal(stays, (string?)Assert.Single((await host.CallAsync("GET", "runs")).AsArray())!["id"]);
    }

    [Fact]
    public async Task Bad_input_gets_a_problem_with_its_place_and_cause_and_changes_nothing()
    {
        (string Method, string Path, string? Body, int Status, string Says)[] cases =
        [
            ("POST", "runs/ID/faults", """{"machine": "Mil"}""", 400, "unknown machine \"Mil\"; did you mean \"Mill\"?"),
            ("POST", "runs/ID/faults", """{"machine": "Mill", "repair": -1}""", 400, "repair"),
            ("POST", "runs/ID/faults", """{"machine": "Mill", "repair": 1e999}""", 400, "repair"),
            ("POST", "runs/ID/faults", """{"machine": "Mill", "repiar": 5}""", 400, "did you mean \"repair\"?"),
            ("POST", "runs/ID/faults", """{"machine": "Mill",""", 400, "broken JSON"),
            ("POST", "runs/ID/faults", "{}", 400, "\"machine\" is missing"),
            ("POST", "runs/ID/faults", "null", 400, "must be an object"),
            ("POST", "runs/ID/faults", null, 400, "is empty"),
            ("POST", "runs/ID/faults", new string(' ', 20_000), 413, "limit"),
            ("POST", "runs/ID/repairs", """{"machine": 3}""", 400, "machine: must be text"),
            ("PUT", "runs/ID/clock", """{"paused": false, "speed": 0}""", 400, "speed: 0 is not from"),
            ("PUT", "runs/ID/clock", """{"mode": "fast"}""", 400, "choose from real, virtual"),
            ("PUT", "runs/ID/clock", """{"paused": "no"}""", 400, "true or false"),
            ("GET", "runs/ID/events?after=-1", null, 400, "after"),
            ("GET", "runs/nobody", null, 404, "no run \"nobody\""),
            ("POST", "runs", """{"shop": "../appsettings.json"}""", 400, "is not built in"),
            ("POST", "runs", """{"shop": "fms01", "algorithm": "magic"}""", 400, "algorithm"),
            ("POST", "runs", """{"shop": "fms01", "seed": 1.5}""", 400, "seed: 1.5 is not a whole number"),
            ("POST", "runs", """{"shop": "fms01", "failures": {"scenario": 5}}""", 400, "scenario: 5"),
            ("POST", "runs", """{"shop": {"machines": [{"id": "M"}], "jobs": [{"id": "J", "operations": []}]}}""", 400, "shop.jobs[0]"),
        ];
        await using var host = await TestHost.StartAsync();
        var id = await host.CreateAsync();
        var before = (await host.ReadAsync(id)).ToJsonString();

        foreach (var (method, path, body, status, says) in cases)
        {
            using var response = await host.SendAsync(method, path.Replace("ID", id, StringComparison.Ordinal), body);
            Assert.Equal((path, says, status), (path, says, (int)response.StatusCode));
            Assert.Equal("application/problem+json", response.Content.Headers.ContentType!.MediaType);
            Assert.Contains(says, (string?)JsonNode.Parse(await response.Content.ReadAsStringAsync())!["detail"], StringComparison.Ordinal);
        }

        Assert.Equal(before, (await host.ReadAsync(id)).ToJsonString());
        Assert.Single((await host.CallAsync("GET", "runs")).AsArray());
    }

    [Fact]
    public async Task An_unknown_route_is_a_problem_too()
    {
        await using var host = await TestHost.StartAsync();

        using var response = await host.SendAsync("GET", "nothing");

        Assert.Equal((HttpStatusCode.NotFound, "application/problem+json"), (response.StatusCode, response.Content.Headers.ContentType!.MediaType));
    }
}

using System.Net;
using System.Text.Json;
using System.Text.Json.Nodes;
using PetNMA.Server.Integrations.Mqtt;
using PetNMA.Server.Integrations.Webhooks;
using PetNMA.Shared;
using PetNMA.Shared.Runs;

namespace PetNMA.Server.Tests.Api;

// Ann saws A until 10 and then B until 15. Nobody else can.
public sealed class AbsenceRoutesTests
{
    public const string Works = """{"shop": "works", "algorithm": "edd", "clock": {"mode": "virtual", "paused": true}}""";

    private const string Shop = """
        { "machines": [{"id": "Saw"}], "workers": [{"id": "Ann", "machines": ["Saw"]}],
          "jobs": [{"id": "A", "part": "PN-7", "quantity": 5, "due": 10, "operations": [{"step": "10", "machines": {"Saw": {"perPiece": 2}}}]},
                   {"id": "B", "release": 1, "due": 15, "operations": [{"machines": {"Saw": 5}}]}] }
        """;

    [Fact]
    public async Task An_absence_costs_what_its_preview_said_and_the_past_is_replayed_without_it()
    {
        await using var host = await TestHost.StartAsync();
        var id = await host.CreateAsync(Shop);
        var before = await host.ReadAsync(id);
        const string Absence = """{"worker": "Ann", "from": 4, "duration": 20}""";

        var preview = await host.CallAsync("POST", $"runs/{id}/what-if/absences", Absence);
        await host.CallAsync("POST", $"runs/{id}/absences", Absence);
        var after = await host.SettledAsync(id);
        await host.FinishAsync(id);
        var during = await host.CallAsync("GET", $"runs/{id}?time=6");
        var earlier = await host.CallAsync("GET", $"runs/{id}?sequence={before["sequence"]}");

        Assert.Equal((20, 35), ((double)preview["cost"]!["makespan"]!, (double)after["plan"]!["makespan"]!));
        Assert.Equal(("absent", true), ((string?)during["workers"]![0]!["state"], (bool?)during["machines"]![0]!["awaitsWorker"]));
        Assert.True(JsonNode.DeepEquals(before["workerCalendars"], earlier["workerCalendars"]));
    }

    [Fact]
    public async Task A_sick_call_and_a_return_reach_every_lane_of_a_race()
    {
        await using var host = await TestHost.StartAsync();
        var id = await host.CreateAsync(Shop, """, "race": ["memetic", "edd"] """);
        var lanes = (await host.ReadAsync(id))["race"]!.AsArray().Select(lane => (string)lane!["id"]!).ToList();

        await host.CallAsync("POST", $"runs/{id}/absences", """{"worker": "Ann"}""");
        var sick = await Task.WhenAll(lanes.Select(host.SettledAsync));
        await host.CallAsync("POST", $"runs/{id}/returns", """{"worker": "Ann"}""");
        var back = await Task.WhenAll(lanes.Select(host.SettledAsync));

        Assert.Equal(["A", "A"], sick.Select(lane => (string?)lane["stuck"]![0]!["job"]));
        Assert.Equal([(0, 15), (0, 15)], back.Select(lane => (lane["stuck"]!.AsArray().Count, (int)lane["plan"]!["makespan"]!)));
    }

    [Fact]
    public async Task Mqtt_and_webhooks_tell_who_works_and_who_is_absent()
    {
        await using var host = await TestHost.StartAsync();
        var id = await host.CreateAsync(Shop);
        var working = Assert.Single(MachineMessage.AllOf(Snapshot(await host.ReadAsync(id))));
        await host.CallAsync("POST", $"runs/{id}/absences", """{"worker": "Ann", "duration": 20}""");
        var waiting = Assert.Single(MachineMessage.AllOf(Snapshot(await host.SettledAsync(id))));
        await host.CallAsync("POST", $"runs/{id}/returns", """{"worker": "Ann"}""");

        var told = from happening in Snapshot(await host.SettledAsync(id)).Events
                   from message in WebhookMessage.Of(new WebhookRun(id, 0), "min", happening, DateTimeOffset.UnixEpoch, [])
                   let data = JsonNode.Parse(message.Body)!["data"]!
                   where data["worker"] is not null
                   select $"{message.Type} {data["worker"]} {data["until"]}";

        Assert.Equal(("PN-7", 5, "10", "Ann", "Ann"), (working.Part, working.Quantity, working.Step, working.Worker, working.Next[0].Worker));
        Assert.Equal((null, true), (waiting.Worker, waiting.AwaitsWorker));
        Assert.Equal(["worker.absent Ann 20", "worker.back Ann "], told);
    }

    [Fact]
    public async Task A_refusal_names_the_place_and_the_cause()
    {
        await using var host = await TestHost.StartAsync();
        var id = await host.CreateAsync(Shop);
        (string Route, string Body, HttpStatusCode Status, string Words)[] cases =
        [
            ("absences", "{}", HttpStatusCode.BadRequest, "worker"),
            ("absences", """{"worker": "Anne"}""", HttpStatusCode.BadRequest, "Anne"),
            ("what-if/absences", """{"worker": "Ann", "duration": 0}""", HttpStatusCode.BadRequest, "duration"),
            ("returns", """{"worker": "Ann"}""", HttpStatusCode.Conflict, "is not absent"),
        ];

        foreach (var (route, body, status, words) in cases)
        {
            using var answer = await host.SendAsync("POST", $"runs/{id}/{route}", body);
            Assert.Equal(status, answer.StatusCode);
            Assert.Contains(words, await answer.Content.ReadAsStringAsync(), StringComparison.Ordinal);
        }
    }

    private static RunSnapshot Snapshot(JsonNode run) => run.Deserialize<RunSnapshot>(WireJson.Options)!;
}

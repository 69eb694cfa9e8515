using System.Text.Json.Nodes;
using PetNMA.Server.Tests.Feed;

namespace PetNMA.Server.Tests.Api.OpenApi;

/// <summary>Calls every route on a real server, and holds each request and each answer against the document.</summary>
public sealed class TourTests(ServedDocument document) : IClassFixture<ServedDocument>
{
    // Setups, transport, shifts and dates fill the optional parts of a snapshot.
    private const string Plant = """
        { "shop": { "start": "2026-03-02T06:00", "timeZone": "UTC", "shifts": [{"days": ["mon", "tue"], "from": "06:00", "to": "07:00"}],
            "machines": [{"id": "Saw"}, {"id": "Mill 1"}, {"id": "Mill 2"}], "setups": [{"machine": "Mill 2", "duration": 2}], "transport": [{"duration": 1}],
            "jobs": [{"id": "A-100", "due": 50, "family": "a", "operations": [{"machines": {"Saw": 20}}, {"machines": {"Mill 1": 50, "Mill 2": 55}}]},
                     {"id": "B", "due": 30, "family": "b", "operations": [{"machines": {"Mill 1": 15, "Mill 2": 25}}, {"machines": {"Saw": 5}}]}] },
          "objective": "twt", "clock": {"mode": "virtual", "paused": true} }
        """;

    private readonly HashSet<string> visited = [];
    private string id = "";

    [Fact]
    public async Task Every_route_takes_its_example_and_answers_as_the_document_says()
    {
        id = (string)(await CallAsync("POST /runs", Plant))!["id"]!;
        await using var viewer = await HubWatcher.ConnectAsync(document.Host);
        await viewer.WatchAsync(id);
        await CallAsync("POST /runs/{id}/step");
        await CallAsync("POST /runs/{id}/step");
        await ExampleAsync("POST /runs/{id}/what-if/faults", "POST /runs/{id}/what-if/stops", "POST /runs/{id}/what-if/orders", "POST /runs/{id}/progress");
        await CallAsync("POST /runs/{id}/stops", """{"from": 480, "duration": 30}""");
        await ExampleAsync("PATCH /runs/{id}/stops");
        await CallAsync("DELETE /runs/{id}/stops?from=480");
        await ExampleAsync("POST /runs/{id}/faults", "PATCH /runs/{id}/faults", "POST /runs/{id}/repairs", "POST /runs/{id}/stops", "POST /runs/{id}/orders", "PATCH /runs/{id}/orders", "POST /runs/{id}/pins");
        await CallAsync("POST /runs/{id}/orders", """{"id": "Copy", "like": "B", "due": 10}""");
        await CallAsync("POST /runs/{id}/faults", """{"machine": "Mill 2", "untilRepaired": true}""");
        await ReadAsync("", "?sequence=2", "/net", "/net/{matrix}.csv?form=sparse", "/plan.{format}", "/history.{format}", "/timeline", "/chain?job=A-100");
        await document.Host.SettledAsync(id);
        await ReadAsync("/forecast");
        await CallAsync("DELETE /runs/{id}/pins?job=Rush%201&index=0");
        await CallAsync("DELETE /runs/{id}/orders?job=Copy");
        await CallAsync("POST /runs/{id}/repairs", """{"machine": "Mill 2"}""");
        await CallAsync("PUT /runs/{id}/display");
        await CallAsync("DELETE /runs/{id}/display");
        await ExampleAsync("PUT /runs/{id}/clock");
        await document.Host.FinishAsync(id);
        await ReadAsync("", "/events?after=0");
        await CallAsync("POST /runs/import", file: await BytesAsync("GET /runs/{id}/export"));
        await CallAsync("POST /runs/{id}/faults", """{"machine": "Saw"}""", expected: 409);
        await CallAsync("GET /runs/{id}/events?after=x", expected: 400);
        Assert.All(viewer.Frames, frame => document.AssertFits("Frame", frame.ToJsonString()));
        await CallAsync("DELETE /runs/{id}");
        await CallAsync("GET /runs/{id}", expected: 404);

        id = (string)(await CallAsync("POST /runs", Plant.Replace("\"objective\"", "\"shadow\": true, \"objective\"", StringComparison.Ordinal)))!["id"]!;
        await ExampleAsync("POST /runs/{id}/reports");
        await CallAsync("POST /runs/{id}/reports", """{"machine": "Mill 1", "state": "ended", "job": "B"}""", expected: 409);
        await CallAsync($"DELETE /runs/{{id}}/reports?refused={(await CallAsync("GET /runs/{id}"))!["refusedReports"]![0]!["id"]}");

        id = (string)(await CallAsync("POST /runs", AbsenceRoutesTests.Works))!["id"]!;
        await ExampleAsync("POST /runs/{id}/what-if/absences", "POST /runs/{id}/absences", "POST /runs/{id}/what-if/returns", "POST /runs/{id}/returns");
        await ReadAsync("", "/net", "/events?after=0");

        await ExampleAsync("POST /runs");
        await CallAsync("POST /runs", """{"shop": "example", "race": ["spt", "edd"], "arrivals": {"every": 30}, "algorithm": "spt"}""");
        await CallAsync("GET /runs");
        await CallAsync("GET /status");
        await CallAsync("POST /shops?name=week.csv", file: await BytesAsync("GET /shops/template.csv"));
        await BytesAsync("GET /shops/template.xlsx");

        id = (string)(await ExampleAsync("POST /studies"))!["id"]!;
        await Eventually.Async(() => CallAsync("GET /studies/{id}"), study => (int)study!["played"]! > 0);
        await CallAsync("POST /studies/{id}/cancel");
        await CallAsync("GET /studies");
        await BytesAsync("GET /studies/{id}/{file}");

        Assert.Empty(document.Operations.Keys.Except(visited));
    }

    private static string NameOf(string route) => route.Split('?')[0].Replace(" ", " /api/v1", StringComparison.Ordinal);

    private async Task ReadAsync(params string[] parts)
    {
        foreach (var part in parts)
        {
            await BytesAsync($"GET /runs/{{id}}{part}");
        }
    }

    private async Task<JsonNode?> ExampleAsync(params string[] routes)
    {
        JsonNode? answer = null;
        foreach (var route in routes)
        {
            foreach (var example in document.Resolved(ServedDocument.BodyOf(document.Operations[NameOf(route)])!)["examples"]!.AsArray())
            {
                answer = await CallAsync(route, example!.ToJsonString());
            }
        }

        return answer;
    }

    private async Task<JsonNode?> CallAsync(string route, string? body = null, byte[]? file = null, int? expected = null) =>
        await BytesAsync(route, body, file, expected) is [_, ..] answer ? JsonNode.Parse(answer) : null;

    private async Task<byte[]> BytesAsync(string route, string? body = null, byte[]? file = null, int? expected = null)
    {
        var operation = document.Operations[NameOf(route)];
        var parameters = operation["parameters"]?.AsArray().ToDictionary(parameter => (string)parameter!["name"]!, parameter => (string?)parameter!["schema"]!["enum"]?[0] ?? id) ?? [];
        var path = parameters.Aggregate(route.Split(' ')[1], (text, parameter) => text.Replace($"{{{parameter.Key}}}", parameter.Value, StringComparison.Ordinal));
        Assert.All(route.Split('?', '&').Skip(1), pair => Assert.Contains(pair.Split('=')[0], parameters.Keys));
        if (body is not null)
        {
            document.AssertFits(ServedDocument.BodyOf(operation)!, JsonNode.Parse(body)!);
        }

        using var request = new HttpRequestMessage(new HttpMethod(route.Split(' ')[0]), $"/api/v1{path}") { Headers = { Authorization = new("Bearer", TestHost.Key) } };
        request.Content = body is not null ? new StringContent(body) : file is not null ? new ByteArrayContent(file) : null;
        using var response = await document.Host.Http.SendAsync(request);
        var (status, type, bytes) = ((int)response.StatusCode, response.Content.Headers.ContentType?.MediaType, await response.Content.ReadAsByteArrayAsync());

        Assert.True(expected is null ? status < 300 : status == expected, $"{route}: {status} {await response.Content.ReadAsStringAsync()}");
        var described = operation["responses"]![$"{status}"] is { } listed ? document.Resolved(listed) : null;
        Assert.True(described is not null && (type is null ? described["content"] is null : described["content"]?[type] is not null), $"{route}: {status} {type} is not in the document");
        if (type is not null && described["content"]![type]!["schema"] is { } schema && (schema["$ref"] ?? schema["items"]) is not null)
        {
            document.AssertFits(schema, JsonNode.Parse(bytes)!);
        }

        visited.Add(NameOf(route));
        return bytes;
    }
}

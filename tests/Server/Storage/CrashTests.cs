using System.Collections.Concurrent;
using System.Globalization;
using System.Net;
using System.Net.Sockets;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.SignalR.Client;
using Xunit.Abstractions;

namespace PetNMA.Server.Tests.Storage;

public sealed class CrashTests(ITestOutputHelper log)
{
    private const int Senders = 3;
    private const string NoDemo = "--PetNMA:Demo:Enabled=false";

    private readonly ConcurrentDictionary<int, string> acknowledged = [];
    private readonly ConcurrentQueue<int> unanswered = [];
    private readonly ConcurrentBag<JsonNode> seen = [];
    private int sent;

    [Fact]
    public async Task Kills_at_random_moments_lose_and_double_nothing_that_was_acknowledged_and_take_back_nothing_that_was_seen()
    {
        var kills = int.Parse(Environment.GetEnvironmentVariable("PETNMA_KILLS") ?? "3", CultureInfo.InvariantCulture);
        var (random, id, cutOff) = (new Random(7), default(string), 0);
        using var data = new ScratchFolder();
        for (var kill = 0; kill < kills; kill++)
        {
            await using var server = await RealServer.StartAsync(data, NoDemo);
            id ??= (string)(await server.CallAsync("POST", "runs", """{"shop": "fms05", "arrivals": {"every": 200, "backlog": 8}, "clock": {"speed": 6000}}"""))["id"]!;
            await using var viewer = await WatchAsync(server, id);
            var before = acknowledged.Count;
            var streams = Task.WhenAll(Enumerable.Range(0, Senders).Select(_ => SendUntilKilledAsync(server, id)));
            await Eventually.Async(() => acknowledged.Count > before || streams.IsCompleted);
            await Task.Delay(random.Next(400));
            await server.KillAsync();
            await streams;
            cutOff += unanswered.Count;
        }

        await using var last = await RealServer.StartAsync(data, NoDemo);
        await last.CallAsync("PUT", $"runs/{id}/clock", """{"paused": true}""");
        foreach (var number in unanswered.Concat(acknowledged.Keys.Order().TakeLast(20)).ToList())
        {
            await SendAsync(last, id!, number);
        }

        var journal = await last.JournalAsync(id!);
        log.WriteLine($"{kills} kills, {sent} faults, {cutOff} requests cut off, {journal.Count} events, {seen.Count} seen on the hub");
        Assert.Equal(Enumerable.Range(1, journal.Count), journal.Select(happening => (int)happening["sequence"]!));
        Assert.Equal(
            Enumerable.Range(1, sent).Select(number => Identity(JsonNode.Parse(acknowledged[number])!, "id", "at")),
            journal.Where(happening => (string?)happening["kind"] == "failed").OrderBy(failure => (double)failure["repair"]!).Select(failure => Identity(failure, "fault", "time")));

        // Only the journal carries these.
        journal.ForEach(happening => _ = happening.Remove("operations") | happening.Remove("order"));
        Assert.NotEmpty(seen);
        Assert.All(seen, happening => Assert.Equal(happening.ToJsonString(), journal[(int)happening["sequence"]! - 1].ToJsonString()));

        static string Identity(JsonNode fault, string id, string time) => $"{fault[id]} {fault["machine"]} {fault[time]} {fault["repair"]}";
    }

    [Fact]
    public async Task After_a_kill_the_demo_goes_on_where_it_stood_and_a_search_that_was_cut_off_starts_again()
    {
        const string Short = "--PetNMA:Search:Budget=0.002";
        using var data = new ScratchFolder();
        await using (var first = await RealServer.StartAsync(data, Short))
        {
            await first.CallAsync("PUT", "runs/demo/clock", """{"paused": true}""");
        }

        JsonNode before;
        await using (var slow = await RealServer.StartAsync(data, "--PetNMA:Search:Budget=60"))
        {
            var machine = (await slow.CallAsync("GET", "runs/demo"))["machines"]![0]!["id"];
            await slow.CallAsync("POST", "runs/demo/faults", $$"""{"machine": "{{machine}}", "repair": 5}""");
            before = await slow.CallAsync("GET", "runs/demo");
            Assert.Equal("searching", Outcome(before));
        }

        await using var server = await RealServer.StartAsync(data, Short);

        var after = await Eventually.Async(() => server.CallAsync("GET", "runs/demo"), run => Outcome(run) != "searching");
        Assert.Matches("adopted|kept", Outcome(after));
        Assert.All(["time", "clock", "faults"], field => Assert.Equal(before[field]!.ToJsonString(), after[field]!.ToJsonString()));

        static string Outcome(JsonNode run) => (string)run["reschedules"]!.AsArray()[^1]!["outcome"]!;
    }

    private async Task<HubConnection> WatchAsync(RealServer server, string id)
    {
        var viewer = new HubConnectionBuilder().WithUrl(new Uri(server.Http.BaseAddress!, "hubs/live")).Build();
        viewer.On<JsonNode>("Frame", frame =>
        {
            foreach (var happening in (frame["snapshot"] ?? frame)["events"]?.AsArray() ?? [])
            {
                seen.Add(happening!);
            }
        });
        await viewer.StartAsync();
        await viewer.InvokeAsync("Watch", id);
        return viewer;
    }

    private async Task SendUntilKilledAsync(RealServer server, string id)
    {
        while (true)
        {
            var number = unanswered.TryDequeue(out var again) ? again : Interlocked.Increment(ref sent);
            try
            {
                await SendAsync(server, id, number);
            }
            catch (Exception killed) when (killed is HttpRequestException or SocketException)
            {
                unanswered.Enqueue(number);
                return;
            }
        }
    }

    // Each fault has a repair time of its own, by which the journal shows whether it came once.
    private async Task SendAsync(RealServer server, string id, int number)
    {
        var body = FormattableString.Invariant($$"""{"machine": "W{{1 + (number % 5)}}-1", "repair": {{number / 1000.0}}}""");
        var (status, answer) = await Eventually.Async(() => server.SendAsync("POST", $"runs/{id}/faults", body, $"fault-{number}"), reply => reply.Status != HttpStatusCode.TooManyRequests);
        Assert.True(status == HttpStatusCode.OK, answer);
        Assert.Equal(acknowledged.GetOrAdd(number, answer), answer);
    }
}

using System.Collections.Concurrent;
using System.Net;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.SignalR.Client;
using PetNMA.Server.Tests.Storage;

namespace PetNMA.Server.Tests.Cluster;

/// <summary>Breaks machines and watches runs through any server, and in the end holds the journals to all that it was told.</summary>
internal sealed class Witness(IReadOnlyList<string> runs) : IAsyncDisposable
{
    public const string EndlessRun = """{"shop": "fms05", "algorithm": "spt", "arrivals": {"every": 200, "backlog": 8}, "clock": {"speed": 600}}""";

    private readonly ConcurrentDictionary<int, string> acknowledged = [];
    private readonly ConcurrentBag<(string Run, JsonNode Event)> seen = [];
    private readonly List<HubConnection> viewers = [];
    private int sent;

    public IReadOnlyList<string> Runs => runs;

    public static async Task<Witness> OfNewRunsAsync(RealServer server, int count)
    {
        var ids = new List<string>();
        while (ids.Count < count)
        {
            ids.Add((string)(await server.CallAsync("POST", "runs", EndlessRun))["id"]!);
        }

        return new Witness(ids);
    }

    public async Task WatchAsync(RealServer server)
    {
        foreach (var run in runs)
        {
            var viewer = new HubConnectionBuilder().WithUrl(new Uri(server.Http.BaseAddress!, "hubs/live")).Build();
            viewers.Add(viewer);
            viewer.On<JsonNode>("Frame", frame =>
            {
                foreach (var happening in (frame["snapshot"] ?? frame)["events"]?.AsArray() ?? [])
                {
                    seen.Add((run, happening!));
                }
            });
            await viewer.StartAsync();
            await viewer.InvokeAsync("Watch", run);
        }
    }

    /// <summary>One fault for each run, and waits until a viewer has seen them all.</summary>
    public async Task BreakEachAndSeeAsync(RealServer server)
    {
        var numbers = runs.Select(_ => Interlocked.Increment(ref sent)).ToList();
        await Task.WhenAll(numbers.Select(number => SendAsync(server, number)));
        await Eventually.Async(() => numbers.TrueForAll(number => seen.Any(shown => IsFailure(shown.Event) && NumberOf(shown.Event) == number)));
    }

    /// <summary>Sends faults without a pause while something happens. Those that a server does not answer are sent again by <see cref="CheckAsync"/>.</summary>
    public async Task WhileBreakingAsync(RealServer[] servers, Func<Task> mishap)
    {
        using var over = new CancellationTokenSource();
        var before = acknowledged.Count;
        var streams = Task.WhenAll(servers.Select(async server =>
        {
            try
            {
                while (!over.IsCancellationRequested)
                {
                    await SendAsync(server, Interlocked.Increment(ref sent));
                    await Task.Delay(60);
                }
            }
            catch (HttpRequestException)
            {
                // The server is gone.
            }
        }));
        await Eventually.Async(() => acknowledged.Count >= before + (2 * runs.Count) || streams.IsCompleted);

        // A wrong answer to a fault says more than the wait that it would spoil.
        var happening = mishap();
        await await Task.WhenAny(happening, streams.ContinueWith(_ => streams.IsFaulted ? streams : happening, TaskScheduler.Default).Unwrap());
        await over.CancelAsync();
        await streams;
    }

    public async Task CheckAsync(RealServer server)
    {
        foreach (var number in Enumerable.Range(1, sent).Except(acknowledged.Keys).Concat(acknowledged.Keys.Order().TakeLast(10)).ToList())
        {
            await SendAsync(server, number);
        }

        var shown = seen.ToList();
        foreach (var run in runs)
        {
            var journal = await server.JournalAsync(run);
            Assert.Equal(Enumerable.Range(1, journal.Count), journal.Select(happening => (int)happening["sequence"]!));
            Assert.Equal(
                Enumerable.Range(1, sent).Where(number => RunOf(number) == run).Select(number => Identity(JsonNode.Parse(acknowledged[number])!, "id", "at")),
                journal.Where(IsFailure).OrderBy(NumberOf).Select(failure => Identity(failure, "fault", "time")));

            // Only the journal carries these.
            journal.ForEach(happening => _ = happening.Remove("operations") | happening.Remove("order"));
            var own = shown.FindAll(entry => entry.Run == run);
            Assert.NotEmpty(own);
            Assert.All(own, entry => Assert.Equal(entry.Event.ToJsonString(), journal[(int)entry.Event["sequence"]! - 1].ToJsonString()));
        }

        static string Identity(JsonNode fault, string id, string time) => $"{fault[id]} {fault["machine"]} {fault[time]} {fault["repair"]}";
    }

    public async ValueTask DisposeAsync() => await Task.WhenAll(viewers.Select(viewer => viewer.DisposeAsync().AsTask()));

    private static bool IsFailure(JsonNode happening) => (string?)happening["kind"] == "failed";

    private static int NumberOf(JsonNode failure) => (int)Math.Round((double)failure["repair"]! * 1000);

    private string RunOf(int number) => runs[number % runs.Count];

    // Each fault has a repair time of its own, by which the journal shows whether it came once.
    private async Task SendAsync(RealServer server, int number)
    {
        var body = FormattableString.Invariant($$"""{"machine": "W{{1 + (number % 5)}}-1", "repair": {{number / 1000.0}}}""");
        var (status, answer) = await Eventually.Async(
            async () =>
            {
                var reply = await server.SendAsync("POST", $"runs/{RunOf(number)}/faults", body, $"fault-{number}");
                await Task.Delay(reply.Status == HttpStatusCode.OK ? 0 : 200);
                return reply;
            },
            reply => reply.Status is not (HttpStatusCode.TooManyRequests or HttpStatusCode.ServiceUnavailable));
        Assert.True(status == HttpStatusCode.OK, answer);
        Assert.Equal(acknowledged.GetOrAdd(number, answer), answer);
    }
}

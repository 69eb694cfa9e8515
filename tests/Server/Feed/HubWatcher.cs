using System.Text.Json;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.SignalR.Client;
using Microsoft.Extensions.DependencyInjection;

namespace PetNMA.Server.Tests.Feed;

/// <summary>A real SignalR client that keeps a run's state by the hub's documented rules, with none of the product's types.</summary>
internal sealed class HubWatcher : IAsyncDisposable
{
    private readonly Lock gate = new();
    private readonly List<JsonObject> frames = [];
    private JsonObject? state;

    private HubWatcher(HubConnection connection) => Connection = connection;

    public HubConnection Connection { get; }

    public JsonObject[] Frames
    {
        get
        {
            lock (gate)
            {
                return [.. frames];
            }
        }
    }

    public JsonNode? State
    {
        get
        {
            lock (gate)
            {
                return state?.DeepClone();
            }
        }
    }

    public static async Task<HubWatcher> ConnectAsync(TestHost host, bool messagePack = false, string? key = null)
    {
        var builder = new HubConnectionBuilder().WithUrl(new Uri(host.Address, "hubs/live"), options => options.AccessTokenProvider = () => Task.FromResult(key));
        var watcher = new HubWatcher((messagePack ? builder.AddMessagePackProtocol() : builder).Build());
        watcher.Connection.On<object>("Frame", frame => watcher.Take(JsonSerializer.SerializeToNode(frame)!.AsObject()));
        await watcher.Connection.StartAsync();
        return watcher;
    }

    public async Task WatchAsync(string id)
    {
        await Connection.InvokeAsync("Watch", id);
        await Eventually.Async(() => (string?)State?["id"] == id);
    }

    public ValueTask DisposeAsync() => Connection.DisposeAsync();

    private static void Merge(JsonNode list, JsonNode? changed, params string[] key)
    {
        var entries = list.AsArray();
        foreach (var entry in changed?.AsArray() ?? [])
        {
            var old = entries.FirstOrDefault(other => key.All(field => JsonNode.DeepEquals(other![field], entry![field])));
            entries.Insert(old is null ? entries.Count : entries.IndexOf(old), entry!.DeepClone());
            entries.Remove(old);
        }
    }

    private static void Copy(JsonObject frame, JsonNode target, params string[] fields)
    {
        foreach (var field in fields.Where(frame.ContainsKey))
        {
            target[field] = frame[field]!.DeepClone();
        }
    }

    private static void Apply(JsonObject frame, JsonObject run)
    {
        Copy(frame, run, "sequence", "time", "state", "clock", "failures", "pins", "orders", "changes", "withdrawnJobs", "stuck");
        Copy(frame, run["plan"]!, "makespan", "totalWeightedTardiness", "objective", "elapsedMs");
        Merge(run["plan"]!["operations"]!, frame["operations"], "job", "index");
        Merge(run["interrupted"]!, frame["interrupted"], "fault", "job", "index");
        Merge(run["calendars"]!, frame["calendars"], "machine");
        Merge(run["workers"] ?? new JsonArray(), frame["workers"], "id");
        Merge(run["workerCalendars"] ?? new JsonArray(), frame["workerCalendars"], "worker");
        foreach (var list in new[] { "machines", "jobs", "faults", "reschedules", "activities" })
        {
            Merge(run[list]!, frame[list], "id");
        }

        foreach (var (place, tokens) in frame["marking"]?.AsObject() ?? [])
        {
            run["marking"]!.AsObject().Remove(place);
            if (tokens!.ToJsonString() != "0")
            {
                run["marking"]![place] = tokens.DeepClone();
            }
        }

        foreach (var removal in frame["removed"]?.AsArray() ?? [])
        {
            run["faults"]!.AsArray().RemoveAll(fault => JsonNode.DeepEquals(fault!["id"], removal!["fault"]));
            run["interrupted"]!.AsArray().RemoveAll(lost => JsonNode.DeepEquals(lost!["fault"], removal!["fault"]));
            run["reschedules"]!.AsArray().RemoveAll(story => JsonNode.DeepEquals(story!["id"], removal!["reschedule"]));
            run["activities"]!.AsArray().RemoveAll(activity => JsonNode.DeepEquals(activity!["id"], removal!["activity"]));
            run["jobs"]!.AsArray().RemoveAll(job => removal!["index"] is null && JsonNode.DeepEquals(job!["id"], removal["job"]));
            run["plan"]!["operations"]!.AsArray().RemoveAll(step => JsonNode.DeepEquals(step!["job"], removal!["job"]) && JsonNode.DeepEquals(step["index"], removal["index"]));
        }

        var events = run["events"]!.AsArray();
        foreach (var happening in frame["events"]?.AsArray() ?? [])
        {
            events.Add(happening!.DeepClone());
        }

        events.RemoveRange(0, Math.Max(0, events.Count - 200));
    }

    private void Take(JsonObject frame)
    {
        lock (gate)
        {
            frames.Add(frame);
            if (frame["snapshot"] is { } snapshot)
            {
                state = snapshot.DeepClone().AsObject();
            }
            else
            {
                Apply(frame, state!);
            }
        }
    }
}

using System.Collections.Concurrent;
using System.Text.Json;
using MQTTnet;
using PetNMA.Server.Clock;
using PetNMA.Server.Feed;
using PetNMA.Shared;
using PetNMA.Shared.Runs;

namespace PetNMA.Server.Integrations.Mqtt;

/// <summary>
/// Keeps the broker's retained states equal to the runs, over one connection: first all of them, then what changes.
/// It watches like any viewer, so a slow broker only skips states.
/// </summary>
internal sealed class StatePublisher(MqttSettings settings, BrokerLink link, RunHost runs, TimeProvider wall)
{
    private static readonly TimeSpan LookForRunsEvery = TimeSpan.FromSeconds(0.5);

    private readonly Dictionary<string, Watched> watched = [];

    // Topics with their runs, as an earlier connection left them on the broker.
    private readonly ConcurrentDictionary<string, string> leftovers = [];

    /// <summary>True for a machine's state, which is never a signal.</summary>
    public bool Recognises(MqttApplicationMessage message)
    {
        var ids = settings.Topics.Parse(message.Topic, Topics.State);
        if (ids is var (run, _) && message.Retain)
        {
            leftovers[message.Topic] = run;
        }

        return ids is not null;
    }

    public async Task RunAsync(CancellationToken cancellation)
    {
        using var pace = new PeriodicTimer(LookForRunsEvery, wall);
        await link.PeekAsync(settings.Topics.All(Topics.State), cancellation);
        await FollowRunsAsync(cancellation);
        await pace.WaitForNextTickAsync(cancellation);
        await link.UnsubscribeAsync(settings.Topics.All(Topics.State), cancellation);
        do
        {
            if (await FollowRunsAsync(cancellation) is { Count: > 0 } added)
            {
                // A new run learns from the retained signals which machines are down already.
                var maps = settings.Signals.Where(map => added.Exists(run => map.Run == run.Name || map.Run == run.Id));
                await link.SubscribeAsync(maps.Select(map => map.Filter), cancellation);
            }

            await ClearLeftoversAsync(cancellation);
        }
        while (await pace.WaitForNextTickAsync(cancellation));
    }

    /// <summary>Gives the runs that are new.</summary>
    private async Task<List<RunSummary>> FollowRunsAsync(CancellationToken cancellation)
    {
        var listed = (await runs.ListAsync()).ToDictionary(run => run.Id);
        foreach (var (id, run) in watched.Where(entry => entry.Value.Watching.IsCompleted).ToList())
        {
            await run.Watching;
            if (listed.ContainsKey(id))
            {
                run.Watching = WatchAsync(id, run, cancellation);
            }
            else
            {
                await ClearAsync(run.Published.Keys, cancellation);
                watched.Remove(id);
            }
        }

        var added = listed.Values.Where(run => !watched.ContainsKey(run.Id)).ToList();
        foreach (var id in added.Select(run => run.Id))
        {
            var run = watched[id] = new Watched();
            run.Watching = WatchAsync(id, run, cancellation);
        }

        return added;
    }

    private async Task WatchAsync(string id, Watched own, CancellationToken cancellation)
    {
        try
        {
            RunSnapshot? shown = null;
            var news = new MachineNews();
            await foreach (var (_, run, _) in runs.Find(id).WatchAsync(Pace.LatestOnly, cancellation))
            {
                if (shown?.Machines != run.Machines || shown.Plan.Operations != run.Plan.Operations || shown.Reschedules != run.Reschedules)
                {
                    await PublishAsync(run.Id, news.In(shown = run), own.Published, cancellation);
                    own.HasSpoken = true;
                }
            }
        }
        catch (RefusalException)
        {
            // It is gone, damaged or busy. The next look at the list decides.
        }
    }

    private Task PublishAsync(
        string run, List<MachineMessage> machines, ConcurrentDictionary<string, byte[]> published, CancellationToken cancellation) => Task.WhenAll(
        from machine in machines
        let topic = settings.Topics.Of(run, machine.Machine, Topics.State)
        let payload = JsonSerializer.SerializeToUtf8Bytes(machine, WireJson.Options)
        where !payload.AsSpan().SequenceEqual(published.GetValueOrDefault(topic))
        select link.RetainAsync(topic, published[topic] = payload, cancellation));

    /// <summary>Those of runs that were deleted meanwhile, and of machines that a run of the same id no longer has.</summary>
    private Task ClearLeftoversAsync(CancellationToken cancellation)
    {
        List<string> orphans = [];
        foreach (var (topic, id) in leftovers)
        {
            var run = watched.GetValueOrDefault(id);
            if (run is not { HasSpoken: false } && leftovers.TryRemove(topic, out _) && run?.Published.ContainsKey(topic) != true)
            {
                orphans.Add(topic);
            }
        }

        return ClearAsync(orphans, cancellation);
    }

    private Task ClearAsync(IEnumerable<string> topics, CancellationToken cancellation) => Task.WhenAll(topics.Select(topic => link.RetainAsync(topic, [], cancellation)));

    private sealed class Watched
    {
        public ConcurrentDictionary<string, byte[]> Published { get; } = [];

        public Task Watching { get; set; } = Task.CompletedTask;

        /// <summary>Each of its machines is among <see cref="Published"/>.</summary>
        public bool HasSpoken { get; set; }
    }
}

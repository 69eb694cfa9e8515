using PetNMA.Server.Cluster;
using Xunit.Abstractions;

namespace PetNMA.Server.Tests.Cluster;

public sealed class FailoverTests(ITestOutputHelper log)
{
    private const int Runs = 6;

    [ClusterFact]
    public async Task Runs_go_on_with_one_history_when_their_server_is_killed_or_frozen_or_stopped()
    {
        await using var webhooks = await WebhookWitness.StartAsync();
        using var mqtt = new MqttWitness();
        await mqtt.StartAsync();
        await using var cluster = await RealCluster.CreateAsync(log);
        string[] integrations = [mqtt.Setting, .. webhooks.Settings];

        // The first is alone for a while, so every duty falls to it, and is lost with it.
        var first = await cluster.JoinAsync(integrations);
        await mqtt.JoinAsync(first);
        var second = await cluster.JoinAsync(integrations);
        await using var witness = await Witness.OfNewRunsAsync(first, Runs);
        var unwatched = (await Witness.OfNewRunsAsync(second, Runs)).Runs.Append("demo").ToList();
        Assert.Equal((2 * Runs) + 2, (await second.CallAsync("GET", "runs")).AsArray().Count);

        // The viewers are all on one server, and the faults all go to the other.
        await witness.WatchAsync(second);
        await witness.BreakEachAndSeeAsync(first);
        await mqtt.ReportAsync(machines: 5);
        await mqtt.CheckAsync(second, lostListeners: 0);
        await webhooks.CheckAsync(second, witness.Runs, lostSenders: 0);

        var study = await StudyWitness.SpreadOverAsync(first, second);
        await MovesRunsAsync(() => witness.WhileBreakingAsync([first, second], async () =>
        {
            await first.KillAsync();
            await mqtt.ReportAsync(machines: 5);
            await cluster.AllGoOnAsync(unwatched);
        }));
        await study.CheckAsync(second);
        await witness.BreakEachAndSeeAsync(second);
        await mqtt.CheckAsync(second, lostListeners: 1);
        await webhooks.CheckAsync(second, witness.Runs, lostSenders: 1);

        // With no MQTT, nothing asks for a list of runs here, so only the cluster itself can wake those that nobody watches.
        var third = await cluster.JoinAsync();
        await witness.WatchAsync(third);
        await MovesRunsAsync(() => witness.WhileBreakingAsync([second, third], async () =>
        {
            await second.SignalAsync("STOP");
            await cluster.AllGoOnAsync(unwatched.Concat(witness.Runs));
            await second.SignalAsync("CONT");
            Assert.Equal(EvictionHandler.ExitCode, await second.ExitCodeAsync());
        }));
        await witness.BreakEachAndSeeAsync(third);

        var fourth = await cluster.JoinAsync();
        await witness.WatchAsync(fourth);
        await MovesRunsAsync(() => witness.WhileBreakingAsync([fourth], async () =>
        {
            await third.SignalAsync("TERM");
            Assert.Equal(0, await third.ExitCodeAsync());
        }));
        await witness.BreakEachAndSeeAsync(fourth);
        await witness.CheckAsync(fourth);

        async Task MovesRunsAsync(Func<Task> mishap)
        {
            var owners = cluster.Stored("Owner");
            await mishap();
            await cluster.AllGoOnAsync(owners.Keys);
            Assert.Contains(cluster.Stored("Owner"), run => run.Value > owners[run.Key]);
        }
    }
}

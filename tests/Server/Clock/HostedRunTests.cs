using System.Text;
using Microsoft.Extensions.DependencyInjection;
using PetNMA.Server.Clock;
using PetNMA.Server.Demos;
using PetNMA.Shared.Runs;
using PetNMA.Simulation.Formats;
using PetNMA.Simulation.Shops;

namespace PetNMA.Server.Tests.Clock;

public sealed class HostedRunTests
{
    [Fact]
    public async Task Several_runs_keep_their_own_time_with_nobody_asking()
    {
        await using var host = await TestHost.StartAsync();
        var (slow, fast) = (await host.CreateAsync(), await host.CreateAsync());
        await host.CallAsync("PUT", $"runs/{slow}/clock", """{"mode": "real", "speed": 1, "paused": false}""");
        await host.CallAsync("PUT", $"runs/{fast}/clock", """{"mode": "real", "speed": 600, "paused": false}""");
        var began = host.Wall.GetTimestamp();

        // The list shows what was published, and wakes no loop.
        await Eventually.Async(
            () =>
            {
                host.Wall.Advance(TimeSpan.FromSeconds(0.06));
                return host.CallAsync("GET", "runs");
            },
            runs => runs.AsArray().Any(run => (string?)run!["id"] == fast && (string?)run["state"] == "finished"));

        Assert.Equal(host.Wall.GetElapsedTime(began).TotalMinutes, (double)(await host.ReadAsync(slow))["time"]!, 3);
    }

    [Fact]
    public async Task The_demo_starts_again_when_it_has_finished_and_meets_other_failures()
    {
        await using var host = await TestHost.StartAsync();
        var runs = host.Services.GetRequiredService<RunHost>();

        // One operation meets its lower bound at once, so its searches need no wall clock.
        var shop = ShopJson.Read(Encoding.UTF8.GetBytes("""{"machines": [{"id": "M"}], "jobs": [{"id": "J", "operations": [{"machines": {"M": 5}}]}]}"""), "test");
        var demo = new Demo(shop, runs, host.Wall);
        await demo.StartAsync(default);
        using var stop = new CancellationTokenSource();
        var duty = demo.RunAsync(stop.Token);

        var again = await Eventually.Async(
            () =>
            {
                host.Wall.Advance(TimeSpan.FromSeconds(1));
                return runs.Find(Demo.RunId).ReadAsync();
            },
            run => run.Settings.Seed == 2);
        await stop.CancelAsync();
        await duty;

        Assert.Equal(EventKind.Created, again.Events[0].Kind);
        Assert.True(again.Events[0].Sequence > 1);
    }

    [Fact]
    public void The_demo_has_a_failure_about_every_15_seconds_on_any_built_in_shop()
    {
        Assert.All(BuiltInShops.Names.Select(BuiltInShops.Load), shop =>
        {
            var demo = Pacing.Of(shop);
            var minutesBetween = (demo.Mtbf + shop.MeanOperationTime.Units) / shop.Machines.Length;
            Assert.InRange(minutesBetween * 60 / demo.Speed, 14, 16);
        });
    }
}

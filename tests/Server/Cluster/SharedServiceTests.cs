using System.Net;
using System.Text.RegularExpressions;
using Xunit.Abstractions;

namespace PetNMA.Server.Tests.Cluster;

public sealed partial class SharedServiceTests(ITestOutputHelper log)
{
    [ClusterFact]
    public async Task Any_server_takes_any_request_and_restarts_of_PostgreSQL_and_Redis_lose_nothing()
    {
        await using var cluster = await RealCluster.CreateAsync(log);
        cluster.Settings.AddRange(["--PetNMA:Demo:Enabled=false", "--PetNMA:Access:OperatorKey=", $"--PetNMA:Access:Operators:ada={Storage.RealServer.Key}"]);
        var pair = await Task.WhenAll(cluster.JoinAsync(), cluster.JoinAsync());
        await KeysAndCookiesWorkOnBothAsync(pair[0], pair[1]);
        await EveryKindOfRequestCrossesAsync(pair[0], pair[1]);
        await using var witness = await Witness.OfNewRunsAsync(pair[0], count: 4);
        await witness.WatchAsync(pair[1]);

        await witness.WhileBreakingAsync(pair, async () =>
        {
            cluster.Postgres.Stop(crash: true);
            await Eventually.Async(() => pair[0].SendAsync("GET", "/healthz"), health => health.Status == HttpStatusCode.ServiceUnavailable);
            cluster.Postgres.Start();
            await cluster.AllGoOnAsync(witness.Runs);
        });
        await witness.WhileBreakingAsync(pair, async () =>
        {
            await cluster.Redis.KillAsync();
            await witness.BreakEachAndSeeAsync(pair[0]);
            await cluster.Redis.StartAsync();
            await witness.BreakEachAndSeeAsync(pair[0]);
        });
        await witness.WhileBreakingAsync(pair, async () =>
        {
            await cluster.Redis.KillAsync(forget: true);
            await cluster.Redis.StartAsync();
            await Task.WhenAll(pair.Select(server => server.KillAsync()));
        });

        var restarted = await cluster.JoinAsync();
        await cluster.AllGoOnAsync(witness.Runs);
        await witness.CheckAsync(restarted);
    }

    private static async Task KeysAndCookiesWorkOnBothAsync(Storage.RealServer one, Storage.RealServer other)
    {
        var key = await Eventually.Async(() => Task.FromResult(PrintedKey().Match(one.Said).Value), printed => printed.Length > 0);
        Assert.Equal(key, PrintedKey().Match(other.Said).Value);

        // Cookies do not tell ports apart, so this browser shows the one server's cookie to the other.
        using var browser = new HttpClient(new HttpClientHandler { UseProxy = false });
        Assert.DoesNotContain("You are signed in", await browser.GetStringAsync(new Uri(other.Http.BaseAddress!, "sign-in")), StringComparison.Ordinal);
        await browser.GetStringAsync(new Uri(one.Http.BaseAddress!, $"signin?key={key}"));
        Assert.Contains("You are signed in", await browser.GetStringAsync(new Uri(other.Http.BaseAddress!, "sign-in")), StringComparison.Ordinal);
    }

    // The race's loop is on one of the two, so one of each pair of answers has crossed the network.
    private static async Task EveryKindOfRequestCrossesAsync(Storage.RealServer one, Storage.RealServer other)
    {
        var race = (string)(await one.CallAsync("POST", "runs", """{"shop": "fms05", "race": ["right-shift", "spt"], "clock": {"paused": true}}"""))["id"]!;
        Assert.Equal(HttpStatusCode.NoContent, (await other.SendAsync("POST", $"runs/{race}/stops", """{"machine": "W1-1", "from": 50, "duration": 10}""")).Status);
        await one.CallAsync("POST", $"runs/{race}/faults", """{"machine": "W2-1", "repair": 9}""");
        await Eventually.Async(() => one.SendAsync("GET", $"runs/{race}-2"), run => !run.Text.Contains("\"outcome\":\"searching\"", StringComparison.Ordinal));
        foreach (var path in new[] { "", "/events", "/net", "/plan.csv", "/forecast", "?sequence=1" })
        {
            var answer = await one.SendAsync("GET", $"runs/{race}-2{path}");
            Assert.Equal((path, HttpStatusCode.OK), (path, answer.Status));
            Assert.Equal(answer, await other.SendAsync("GET", $"runs/{race}-2{path}"));
        }

        var refusal = await other.SendAsync("POST", $"runs/{race}/faults", """{"machine": "Nowhere"}""");
        Assert.Equal(HttpStatusCode.BadRequest, refusal.Status);
        Assert.Contains("Nowhere", refusal.Text, StringComparison.Ordinal);

        Assert.Equal(HttpStatusCode.NoContent, (await other.SendAsync("DELETE", $"runs/{race}-2")).Status);
        Assert.Equal(HttpStatusCode.NotFound, (await one.SendAsync("GET", $"runs/{race}")).Status);
        Assert.Empty((await one.CallAsync("GET", "runs")).AsArray());
    }

    [GeneratedRegex(@"(?<=signin\?key=)\w+")]
    private static partial Regex PrintedKey();
}

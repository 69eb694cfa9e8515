using System.Net;

namespace PetNMA.Server.Tests.Storage;

public sealed class DisplayChoiceTests
{
    [Theory, OnSqlite, OnPostgres]
    public async Task The_chosen_run_and_its_title_outlast_a_newer_run_and_a_restart(Engine engine)
    {
        await using var host = await TestHost.StartAsync(engine);
        var (first, chosen) = (await host.CreateAsync(), await host.CreateAsync(more: """, "title": "Early shift" """));
        Assert.Empty(await OnDisplayAsync(host));

        await host.CallAsync("PUT", $"runs/{first}/display");
        await host.CallAsync("PUT", $"runs/{chosen}/display");
        await host.CallAsync("DELETE", $"runs/{first}/display");
        await host.CreateAsync();
        await host.RestartAsync();

        Assert.Equal([chosen], await OnDisplayAsync(host));
        Assert.Equal("Early shift", (string?)(await host.ReadAsync(chosen))["settings"]!["title"]);
        await host.CallAsync("DELETE", $"runs/{chosen}/display");
        Assert.Empty(await OnDisplayAsync(host));
    }

    [Fact]
    public async Task A_lane_brings_its_race_and_only_an_operator_chooses_a_run_that_is_there()
    {
        await using var host = await TestHost.StartAsync();
        var race = await host.CreateAsync(more: """, "race": ["spt", "edd"]""");

        await host.CallAsync("PUT", $"runs/{race}-2/display");
        using var unknown = await host.SendAsync("PUT", "runs/nothing/display");
        using var visitor = await host.SendAsync("DELETE", $"runs/{race}/display", key: null);

        Assert.Equal((HttpStatusCode.NotFound, HttpStatusCode.Unauthorized), (unknown.StatusCode, visitor.StatusCode));
        Assert.Equal([race, $"{race}-2"], await OnDisplayAsync(host));
    }

    [Fact]
    public async Task A_title_that_is_blank_too_long_or_of_two_lines_is_refused()
    {
        await using var host = await TestHost.StartAsync();
        foreach (var title in new[] { " ", new string('x', 81), @"Early\nshift" })
        {
            using var refused = await host.SendAsync("POST", "runs", $$"""{"shop": "fms05", "title": "{{title}}"}""");

            Assert.Equal(HttpStatusCode.BadRequest, refused.StatusCode);
            Assert.Contains("title: ", await refused.Content.ReadAsStringAsync(), StringComparison.Ordinal);
        }
    }

    private static async Task<IEnumerable<string>> OnDisplayAsync(TestHost host) =>
        (await host.CallAsync("GET", "runs")).AsArray().Where(run => (bool?)run!["onDisplay"] is true).Select(run => (string)run!["id"]!);
}

using System.Net;
using System.Text.Json.Nodes;
using Microsoft.Extensions.DependencyInjection;
using PetNMA.Server.WhatIf;
using PetNMA.Shared;
using PetNMA.Shared.Runs;

namespace PetNMA.Server.Tests.WhatIf;

public sealed class PreviewTests
{
    // A is due at 32. It ends at 30 on the mill, or at 35 on the spare.
    private static readonly string Shop = TestHost.SmallShop.Replace("""{"id": "A",""", """{"id": "A", "due": 32, "weight": 2,""", StringComparison.Ordinal);

    [Fact]
    public async Task A_fault_is_shown_with_its_cost_and_the_job_that_turns_late()
    {
        await using var host = await TestHost.StartAsync();
        var id = await host.CreateAsync(Shop);

        var preview = await host.CallAsync("POST", $"runs/{id}/what-if/faults", """{"machine": "Mill", "repair": 100}""");

        Assert.Equal("""{"makespan":5,"totalWeightedTardiness":6,"objective":5}""", preview["cost"]!.ToJsonString());
        Assert.Equal("""[{"job":"A","due":32,"oldEnd":30,"newEnd":35,"turnsLate":true}]""", preview["late"]!.ToJsonString());
        Assert.Equal((120, 1), ((double)preview["waiting"]!["makespan"]!, (int)preview["moved"]!));
        Assert.Equal(["Mill", "Spare"], new[] { preview["before"]!, preview["after"]! }.Select(side => (string?)side["plan"]!["operations"]![1]!["machine"]));
        Assert.Null(preview["assumedRepair"]);
    }

    [Theory]
    [InlineData("faults", """{"machine": "M1", "repair": 200}""")]
    [InlineData("stops", """{"machine": "M1", "from": 20, "duration": 200}""")]
    [InlineData("orders", """{"id": "Rush", "like": "J1", "due": 1, "weight": 5}""")]
    public async Task In_virtual_time_the_change_once_made_gives_the_plan_that_was_shown(string route, string body)
    {
        await using var host = await TestHost.StartAsync();
        var id = await host.CreateAsync("\"fms05\"");
        body = await OnFirstOfAsync(host, id, body);

        var preview = await host.CallAsync("POST", $"runs/{id}/what-if/{route}", body);
        await host.CallAsync("POST", $"runs/{id}/{route}", body);

        Assert.NotEqual(Operations(preview["before"]!), Operations(preview["after"]!));
        Assert.Equal(Operations(await host.SettledAsync(id)), Operations(preview["after"]!));
    }

    [Fact]
    public async Task Previews_leave_a_virtual_time_runs_history_as_it_would_have_been()
    {
        await using var host = await TestHost.StartAsync();
        var histories = new List<JsonArray>();
        foreach (var isCurious in new[] { false, true })
        {
            var id = await host.CreateAsync("\"fms05\"", """, "failures": {"mtbf": 300}""");
            var fault = await OnFirstOfAsync(host, id, """{"machine": "M1"}""");
            for (var step = 0; step < 4; step++)
            {
                await host.CallAsync("POST", $"runs/{id}/step");
                await host.SettledAsync(id);
                if (isCurious)
                {
                    await host.CallAsync("POST", $"runs/{id}/what-if/faults", fault);
                    await host.CallAsync("POST", $"runs/{id}/what-if/stops", """{"duration": 50}""");
                    await host.CallAsync("POST", $"runs/{id}/what-if/orders", await OnFirstOfAsync(host, id, """{"id": "Rush", "like": "J1"}"""));
                }
            }

            await host.CallAsync("POST", $"runs/{id}/faults", fault);
            await host.SettledAsync(id);
            await host.FinishAsync(id);
            histories.Add((await host.CallAsync("GET", $"runs/{id}/events"))["events"]!.AsArray());
        }

        Assert.Contains(histories[0], entry => (string?)entry!["kind"] == "drawn");
        Assert.Equal(histories[0].Select(entry => entry!.ToJsonString()), histories[1].Select(entry => entry!.ToJsonString()));
    }

    [Fact]
    public async Task Without_a_repair_time_the_mean_is_assumed_whatever_the_run_would_draw()
    {
        await using var host = await TestHost.StartAsync();
        var drawn = new HashSet<double>();
        foreach (var seed in new[] { 1, 2 })
        {
            var shop = Shop.Replace("""{"id": "Mill"}""", """{"id": "Mill", "failures": {"mtbf": 500}}""", StringComparison.Ordinal);
            var id = await host.CreateAsync(shop, $$""", "seed": {{seed}}, "failures": {"g1": 1, "g2": 1}""");
            var preview = await host.CallAsync("POST", $"runs/{id}/what-if/faults", """{"machine": "Mill"}""");
            drawn.Add((double)(await host.CallAsync("POST", $"runs/{id}/faults", """{"machine": "Mill"}"""))["repair"]!);

            // The median is the mean operation, (10 + 22.5 + 5) / 3, and the mean is e^(g2 / 2) times that.
            Assert.Equal(12.5 * Math.Exp(0.5), (double)preview["assumedRepair"]!, tolerance: 0.001);
            Assert.Equal((double)preview["assumedRepair"]!, (double)Assert.Single(preview["after"]!["faults"]!.AsArray())!["repair"]!);
            Assert.Empty(preview["after"]!["events"]!.AsArray());
        }

        Assert.Equal(2, drawn.Count);
    }

    [Fact]
    public async Task What_the_run_would_refuse_is_refused_in_a_preview_and_again_when_it_is_applied()
    {
        const string Order = """{"id": "Rush", "like": "B", "due": 1}""";
        await using var host = await TestHost.StartAsync();
        var id = await host.CreateAsync(Shop);

        var rush = (await host.CallAsync("POST", $"runs/{id}/what-if/orders", Order))["late"]!.AsArray().Single(job => (string?)job!["job"] == "Rush")!;
        Assert.Null(rush["oldEnd"]);
        await host.CallAsync("POST", $"runs/{id}/orders", Order);
        await AssertRefusedAsync("orders", Order, HttpStatusCode.Conflict, "already");
        await AssertRefusedAsync("what-if/orders", Order, HttpStatusCode.Conflict, "already");
        await AssertRefusedAsync("what-if/faults", """{"machine": "Mil"}""", HttpStatusCode.BadRequest, "Mill");
        await AssertRefusedAsync("what-if/stops", """{"duration": 0}""", HttpStatusCode.BadRequest, "duration");
        await host.FinishAsync(id);
        await AssertRefusedAsync("what-if/faults", """{"machine": "Mill"}""", HttpStatusCode.Conflict, "finished");

        async Task AssertRefusedAsync(string route, string body, HttpStatusCode status, string words)
        {
            using var answer = await host.SendAsync("POST", $"runs/{id}/{route}", body);
            Assert.Equal(status, answer.StatusCode);
            Assert.Contains(words, await answer.Content.ReadAsStringAsync(), StringComparison.Ordinal);
        }
    }

    [Fact]
    public async Task While_previews_search_the_run_goes_on_and_one_past_the_limit_is_refused()
    {
        // The first plan has no job late, which ends its search. After the stop many are late, so that search lasts until it is cancelled.
        await using var host = await TestHost.StartAsync("--PetNMA:Search:Budget=60");
        var id = await host.CreateAsync("\"workshop\"", """, "objective": "twt" """);
        var previews = host.Services.GetRequiredService<Previews>();
        var stop = new Proposal.Intervene(new Intervention.AddStop(null, null, 200));
        using var patience = new CancellationTokenSource();

        // In real time a search ends by the wall clock, and that stands still here.
        await host.CallAsync("PUT", $"runs/{id}/clock", """{"mode": "real"}""");
        var asked = Enumerable.Range(0, Previews.MostAtOnce + Previews.MostWaiting).Select(_ => previews.PreviewAsync(id, stop, patience.Token)).ToList();

        Assert.Equal(Refusal.Busy, (await Assert.ThrowsAsync<RefusalException>(() => previews.PreviewAsync(id, stop, patience.Token))).Reason);
        Assert.True((double)(await host.CallAsync("POST", $"runs/{id}/step"))["time"]! > 0);
        await patience.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => Task.WhenAll(asked));
    }

    private static string Operations(JsonNode run) => run["plan"]!["operations"]!.ToJsonString();

    /// <summary>Puts the run's own first machine and first job in the place of M1 and J1.</summary>
    private static async Task<string> OnFirstOfAsync(TestHost host, string id, string body)
    {
        var run = await host.ReadAsync(id);
        return body.Replace("M1", (string?)run["machines"]![0]!["id"], StringComparison.Ordinal).Replace("J1", (string?)run["jobs"]![0]!["id"], StringComparison.Ordinal);
    }
}

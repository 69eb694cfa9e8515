using System.Net;
using Microsoft.Extensions.DependencyInjection;
using PetNMA.Server.Clock;
using PetNMA.Server.Forecasts;
using PetNMA.Server.Searches;
using PetNMA.Server.Tests.Access;
using PetNMA.Shared;
using PetNMA.Shared.Dashboard;

namespace PetNMA.Server.Tests.Forecasts;

public sealed class ForecastRoutesTests
{
    private const string Failing = """, "failures": {"mtbf": 60}, "algorithm": "right-shift" """;

    [Fact]
    public async Task A_forecast_and_a_chain_follow_a_fault_and_leave_the_history_as_it_would_have_been()
    {
        await using var host = await TestHost.StartAsync();
        var (asked, alone) = (await host.CreateAsync(more: Failing), await host.CreateAsync(more: Failing));
        var before = await host.CallAsync("GET", $"runs/{asked}/forecast");
        foreach (var id in new[] { asked, alone })
        {
            await host.CallAsync("POST", $"runs/{id}/faults", """{"machine": "Saw", "repair": 500}""");
            await host.SettledAsync(id);
        }

        var (after, chain) = (await host.CallAsync("GET", $"runs/{asked}/forecast"), await host.CallAsync("GET", $"runs/{asked}/chain?job=A"));
        await host.FinishAsync(asked);
        await host.FinishAsync(alone);

        Assert.Equal((1000, "right-shift", 30), ((int)before["futures"]!, (string?)before["policy"], (double)before["finish"]!["p10"]!));
        Assert.InRange((double)after["finish"]!["p10"]!, 530, 560);
        Assert.Equal("""{"kind":"repair","time":500}""", chain["shares"]![0]!.ToJsonString());
        Assert.Equal((await host.CallAsync("GET", $"runs/{alone}/events")).ToJsonString(), (await host.CallAsync("GET", $"runs/{asked}/events")).ToJsonString());
        Assert.True((bool)(await host.CallAsync("GET", $"runs/{asked}/chain?job=A"))["done"]!);
        Assert.Equal((double)(await host.ReadAsync(asked))["time"]!, (double)(await host.CallAsync("GET", $"runs/{asked}/forecast"))["finish"]!["p90"]!);
    }

    [Fact]
    public async Task An_unknown_run_or_job_gets_a_problem_that_names_it()
    {
        await using var host = await TestHost.StartAsync();
        var id = await host.CreateAsync();

        foreach (var (path, status, words) in new[]
        {
            ("runs/nowhere/forecast", HttpStatusCode.NotFound, "nowhere"),
            ($"runs/{id}/chain", HttpStatusCode.BadRequest, "job: is missing"),
            ($"runs/{id}/chain?job=Z%2F9", HttpStatusCode.NotFound, "Z/9"),
        })
        {
            using var response = await host.SendAsync("GET", path);
            Assert.Equal(status, response.StatusCode);
            Assert.Contains(words, await response.Content.ReadAsStringAsync(), StringComparison.Ordinal);
        }
    }

    [Fact]
    public async Task All_who_ask_or_watch_share_one_forecast()
    {
        await using var host = await TestHost.StartAsync();
        var (id, desk) = (await host.CreateAsync(more: Failing), host.Services.GetRequiredService<ForecastService>());
        using var circuit = host.Circuit(null);

        var asked = await Task.WhenAll(Enumerable.Range(0, 20).Select(_ => desk.GetAsync(id, default)));
        var watched = await circuit.ServiceProvider.GetRequiredService<IRunOutlook>().WatchForecastAsync(id).FirstAsync();

        Assert.All(asked, forecast => Assert.Same(watched.Value, forecast));
    }

    [Fact]
    public async Task A_forecast_waits_for_a_search_and_in_the_end_says_that_the_server_is_busy()
    {
        await using var host = await TestHost.StartAsync();
        var run = host.Services.GetRequiredService<RunHost>().Find(await host.CreateAsync(more: Failing));
        var worker = host.Services.GetRequiredService<ForecastWorker>();
        Task<Made> patient;

        using (host.Services.GetRequiredService<GuardedSearch>().UnderWay.Enter())
        {
            var impatient = worker.MakeAsync(run, default);
            host.Wall.Advance(ForecastWorker.Patience);
            Assert.Equal(Refusal.Busy, (await Assert.ThrowsAsync<RefusalException>(() => impatient)).Reason);
            patient = worker.MakeAsync(run, default);
        }

        Assert.Equal(1000, (await patient.WaitAsync(Eventually.Deadline)).Forecast?.Futures);
    }
}

using System.Text.Json;
using Microsoft.Extensions.DependencyInjection;
using PetNMA.Server.Archive;
using PetNMA.Server.Clock;
using PetNMA.Server.Observability;
using PetNMA.Server.Storage;
using PetNMA.Server.Tests.Observability;
using PetNMA.Server.Tests.Storage;
using PetNMA.Shared.Dashboard;
using PetNMA.Shared.Runs;

namespace PetNMA.Server.Tests.Integrations.Webhooks;

public sealed class WebhookTests
{
    private const string Fault = """{"machine": "Mill", "repair": 30}""";
    private const string OnlyFaults = "Events=machine.failed";

    // A ends at 30 on Mill, or at 35 on Spare.
    private static readonly string ShopWithDueDate = TestHost.SmallShop.Replace("\"id\": \"A\",", "\"id\": \"A\", \"due\": 36,", StringComparison.Ordinal);

    [Fact]
    public async Task A_receiver_that_fails_hangs_throttles_and_redirects_gets_every_event_in_order_while_the_run_stays_on_time()
    {
        await using var receiver = await Receiver.StartAsync();
        await using var host = await TestHost.StartAsync(receiver.Settings());
        foreach (var answer in new[] { Receiver.Answer(500), Receiver.Hang, Receiver.Answer(429, "Retry-After", "600"), Receiver.Answer(307, "Location", "/elsewhere") })
        {
            receiver.Script.Enqueue(answer);
        }

        var id = await host.CreateAsync(ShopWithDueDate, """, "algorithm": "spt" """);
        await host.CallAsync("POST", $"runs/{id}/faults", """{"machine": "Saw", "repair": 20}""");
        await host.SettledAsync(id);
        await host.CallAsync("PUT", $"runs/{id}/clock", """{"mode": "real", "speed": 1, "paused": false}""");
        var began = host.Wall.GetUtcNow();

        await host.PassTimeUntilAsync(() => receiver.Requests.Count >= 2);
        Assert.Equal((host.Wall.GetUtcNow() - began).TotalMinutes, (double)(await host.ReadAsync(id))["time"]!, tolerance: 0.002);
        await host.PassTimeUntilAsync(() => Status(host).Errors.Any(error => error.Message.Contains("429", StringComparison.Ordinal)), step: 0.2);
        var throttled = Status(host);
        await host.PassTimeUntilAsync(() => receiver.Taken.Count > 0, step: 5);
        await host.FinishAsync(id);
        await host.PassTimeUntilAsync(() => receiver.Taken is [.., { Type: "run.finished" }]);

        var (requests, taken) = (receiver.Requests, receiver.Taken.DistinctBy(request => request.Id).ToList());
        Assert.All(requests, request => Assert.True(request.IsSound));
        Assert.Single(requests.Take(5).DistinctBy(request => (request.Id, request.Body)));
        Assert.True(requests[3].SentAt - requests[2].SentAt >= 600, "Retry-After is honoured.");
        var journal = host.Services.GetRequiredService<JournalReader>().Events(id, 0, int.MaxValue).Events;
        Assert.Equal(
            journal.Where(happening => happening.Kind is EventKind.Created or EventKind.Failed or EventKind.Shifted or EventKind.Planned or EventKind.Repaired or EventKind.Finished).Select(happening => happening.Sequence),
            taken.Where(request => request.Type != "job.late").Select(request => request.Sequence));
        Assert.Equal(["plan.changed", "machine.failed", "job.late", "machine.repaired", "run.finished"], taken.Select(request => request.Type).Distinct());
        Assert.False(throttled.IsHealthy);
        Assert.Contains(throttled.Errors, error => error.Message == "It gave no answer within 15 s.");
        Assert.DoesNotContain("secret", JsonSerializer.Serialize(Status(host)), StringComparison.Ordinal);
    }

    [Theory, OnSqlite, OnPostgres]
    public async Task A_dead_receiver_holds_up_no_other_and_after_a_restart_gets_what_it_missed_and_nothing_older(Engine engine)
    {
        await using Receiver dead = await Receiver.StartAsync(), alive = await Receiver.StartAsync();
        string[] settings = [.. dead.Settings("dead", OnlyFaults), .. alive.Settings("alive", OnlyFaults)];
        await using var host = await TestHost.StartAsync(engine);
        var id = await host.CreateAsync();
        await BreakAsync(host, id);
        await host.RestartAsync(null, settings);
        dead.Otherwise = 503;
        await BreakAsync(host, id);
        await BreakAsync(host, id);
        await host.PassTimeUntilAsync(() => dead.Requests.Count > 0 && alive.Taken is [.., var last]
            && Convert.ToInt64(host.Sql($"""SELECT count(*) FROM "WebhookCursors" WHERE "Webhook" = 'alive' AND "Sequence" = {last.Sequence}"""), null) == 1 && (int)last.Data["fault"]! == 3);

        await host.RestartAsync(() => dead.Otherwise = 204, settings);
        await BreakAsync(host, id);

        await host.PassTimeUntilAsync(() => dead.Taken.Count >= 3 && alive.Taken.Count >= 3);
        Assert.Equal([2, 3, 4], alive.Taken.Select(request => (int)request.Data["fault"]!));
        Assert.Equal(alive.Taken.Select(request => (request.Id, request.Body)), dead.Taken.Select(request => (request.Id, request.Body)));
        Assert.Equal(dead.Requests[0].Id, dead.Taken[0].Id);
    }

    [Fact]
    public async Task A_job_is_late_once_for_each_turning_and_not_when_the_search_saves_it()
    {
        await using var receiver = await Receiver.StartAsync();
        var settings = receiver.Settings("erp", "Events=job.late,run.finished", "TimeoutSeconds=300");
        await using var host = await TestHost.StartAsync(settings);
        var id = await host.CreateAsync(ShopWithDueDate);

        // Waiting for Mill would end A at 50, and the search moves it to Spare.
        await BreakAsync(host, id);
        await SetDueAsync(34);
        await SetDueAsync(33);
        await host.PassTimeUntilAsync(() => host.Sql("SELECT 1 FROM WebhookCursors") is not null);
        await host.RestartAsync(null, settings);
        await SetDueAsync(32);
        await SetDueAsync(40);
        await SetDueAsync(31);
        await host.FinishAsync(id);

        await host.PassTimeUntilAsync(() => receiver.Taken is [.., { Type: "run.finished" }]);
        Assert.Equal([("A", 34, 35), ("A", 31, 35)], receiver.Taken[..^1].Select(late => ((string)late.Data["job"]!, (int)late.Data["due"]!, (int)late.Data["end"]!)));

        async Task SetDueAsync(int due)
        {
            await host.CallAsync("PATCH", $"runs/{id}/orders", $$"""{"job": "A", "due": {{due}}}""");
            await host.SettledAsync(id);
        }
    }

    [Fact]
    public async Task The_history_of_an_imported_run_is_not_sent_and_neither_is_a_run_that_was_not_asked_for()
    {
        await using Receiver receiver = await Receiver.StartAsync(), choosy = await Receiver.StartAsync();
        await using var host = await TestHost.StartAsync();
        var original = await host.CreateAsync();
        await BreakAsync(host, original);
        await host.RestartAsync(null, [.. receiver.Settings("all", OnlyFaults), .. choosy.Settings("choosy", OnlyFaults, $"Runs={original}")]);
        var imported = await host.ImportedAsync(await host.ExportAsync(original));

        await BreakAsync(host, imported);
        await host.PassTimeUntilAsync(() => receiver.Taken.Count > 0);
        await BreakAsync(host, original);
        await host.PassTimeUntilAsync(() => choosy.Taken.Count > 0);

        Assert.Equal((imported, 2), (receiver.Taken[0].Run, (int)receiver.Taken[0].Data["fault"]!));
        Assert.Equal(original, choosy.Taken[0].Run);
    }

    [Fact]
    public async Task Failures_open_the_circuit_and_deleting_the_run_withdraws_its_message()
    {
        await using var receiver = await Receiver.StartAsync();
        receiver.Otherwise = 400;
        await using var host = await TestHost.StartAsync(receiver.Settings("erp", "TimeoutSeconds=300"));
        await host.ScrapeAsync();
        var refused = await host.CreateAsync();

        await host.PassTimeUntilAsync(() => Status(host).Facts[0].Value.StartsWith("Circuit open", StringComparison.Ordinal), step: 0.2);
        await host.CallAsync("DELETE", $"runs/{refused}");
        receiver.Otherwise = 204;
        var next = await host.CreateAsync();

        await host.PassTimeUntilAsync(() => receiver.Taken.Count > 0 && Status(host).IsHealthy, step: 1);
        Assert.Equal(next, receiver.Taken[0].Run);
        await host.ShowsAsync("petnma_webhook_attempts_total{outcome=\"delivered\",webhook=\"erp\"}", 1);
        Assert.Contains("was deleted", Status(host).Errors[0].Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_receiver_that_is_gone_gets_nothing_until_a_restart_and_is_then_told_of_what_retention_left()
    {
        await using var receiver = await Receiver.StartAsync();
        receiver.Script.Enqueue(Receiver.Answer(410));
        string[] settings = [.. receiver.Settings("erp", "Events=plan.changed"), "--PetNMA:Storage:RunMegabytes=0.001"];
        await using var host = await TestHost.StartAsync(settings);
        var id = await host.CreateAsync();
        await host.PassTimeUntilAsync(() => !Status(host).IsHealthy);
        await RestartRunAsync();
        await host.Services.GetRequiredService<Retention>().TidyAsync(CancellationToken.None);
        var trimmed = (long)(await host.CallAsync("GET", $"runs/{id}/events"))["trimmedThrough"]!;
        host.Wall.Advance(TimeSpan.FromHours(1));
        Assert.Equal("Switched off by the receiver", Status(host).Facts[0].Value);

        await host.RestartAsync(() => Assert.Single(receiver.Requests), settings);
        await RestartRunAsync();

        await host.PassTimeUntilAsync(() => receiver.Taken.Count > 0);
        Assert.Equal(trimmed + 1, receiver.Taken[0].Sequence);
        Assert.StartsWith($"Retention removed events 1 to {trimmed} of run", Assert.Single(Status(host).Errors).Message, StringComparison.Ordinal);

        Task RestartRunAsync() => host.Services.GetRequiredService<RunHost>().Find(id).ExecuteAsync(new ClockCommand.Restart());
    }

    [Fact]
    public async Task A_message_that_is_always_refused_is_named_once_and_the_next_gets_through_when_its_type_is_left_out()
    {
        await using var receiver = await Receiver.StartAsync();
        receiver.Otherwise = 413;
        await using var host = await TestHost.StartAsync(receiver.Settings());
        var id = await host.CreateAsync();
        await BreakAsync(host, id);

        await host.PassTimeUntilAsync(() => Refusals().Count > 0 && receiver.Requests.Count >= 4, step: 0.2);
        Assert.False(Status(host).IsHealthy);
        Assert.StartsWith($"It answered 413 to plan.changed, event 1 of run \"{id}\".", Assert.Single(Refusals()).Message, StringComparison.Ordinal);
        Assert.Single(receiver.Requests.DistinctBy(request => request.Id));

        await host.RestartAsync(null, receiver.Settings("erp", OnlyFaults));
        await host.PassTimeUntilAsync(() => receiver.Requests[^1].Type == "machine.failed");

        List<ConnectionError> Refusals() => [.. Status(host).Errors.Where(error => error.Message.Contains("To get past it", StringComparison.Ordinal))];
    }

    private static ConnectionStatus Status(TestHost host) =>
        host.Services.GetServices<IConnectionHealth>().SelectMany(health => health.Report()).Single(status => status.Kind == "Webhook");

    private static async Task BreakAsync(TestHost host, string id)
    {
        await host.CallAsync("POST", $"runs/{id}/faults", Fault);
        await host.SettledAsync(id);
    }
}

using System.Net;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Microsoft.Extensions.DependencyInjection;
using PetNMA.Server.Archive;
using PetNMA.Server.Clock;
using PetNMA.Server.Storage;
using PetNMA.Server.Tests.Replay;
using PetNMA.Shared;

namespace PetNMA.Server.Tests.Storage;

public sealed class RunFileTests
{
    [Theory, OnSqlite, OnPostgres]
    public async Task An_imported_run_has_the_same_state_and_journal_over_its_laps_and_the_same_future(Engine engine)
    {
        await using var host = await TestHost.StartAsync(engine);
        var id = await host.CreateAsync(more: """, "algorithm": "spt", "failures": {"mtbf": 25}""");
        await host.FinishAsync(id);
        await host.CallAsync("PUT", $"runs/{id}/clock", """{"paused": true}""");
        await host.Services.GetRequiredService<RunHost>().Find(id).ExecuteAsync(new ClockCommand.Restart(Seed: 5));
        await host.CallAsync("POST", $"runs/{id}/faults", """{"machine": "Saw"}""");
        var state = await host.StateAsync(id);

        var copy = await host.ImportedAsync(await host.ExportAsync(id));
        await host.RestartAsync();

        Assert.NotEqual(id, copy);
        Assert.Equal(state, await host.StateAsync(copy));
        await Task.WhenAll(host.FinishAsync(id), host.FinishAsync(copy));
        Assert.Equal((await host.CallAsync("GET", $"runs/{id}/events")).ToJsonString(), (await host.CallAsync("GET", $"runs/{copy}/events")).ToJsonString());
    }

    [Fact]
    public async Task Storms_come_back_with_every_event_also_when_trimmed_to_any_checkpoint()
    {
        using var store = new ScratchStore();
        await using var host = await TestHost.StartAsync();
        var journal = host.Services.GetRequiredService<JournalReader>();
        for (var seed = 0; seed < 3; seed++)
        {
            var storm = await StoredStorm.PlayAsync(seed, store);
            for (long? cut = 0; cut is { } after; cut = store.Journal.SecondCheckpoint(storm.Id))
            {
                await store.Runs.TrimAsync(storm.Id, after, keysKept: 0);
                using var file = new MemoryStream();
                await new RunExport(store.Journal, storm.Id).WriteAsync(file, CancellationToken.None);

                var copy = await host.ImportedAsync(file.ToArray());

                var events = storm.Events[(int)after..];
                Assert.Equal(JsonSerializer.Serialize(events, WireJson.Options), JsonSerializer.Serialize(journal.Events(copy, 0, events.Count).Events, WireJson.Options));
                await host.CallAsync("DELETE", $"runs/{copy}");
            }
        }
    }

    [Fact]
    public async Task A_run_that_races_on_exports_whole()
    {
        await using var host = await TestHost.StartAsync();
        var id = await host.LongRunAsync(events: 3000);
        await host.CallAsync("PUT", $"runs/{id}/clock", """{"paused": false}""");

        var file = await host.ExportAsync(id);
        await host.CallAsync("DELETE", $"runs/{id}");

        Assert.True((long)(await host.ReadAsync(await host.ImportedAsync(file)))["sequence"]! > 3000);
    }

    [Fact]
    public async Task A_bad_file_is_refused_with_its_cause_and_leaves_nothing_behind()
    {
        await using var host = await TestHost.StartAsync();
        var id = await host.LongRunAsync(events: 4000);
        var file = await host.ExportAsync(id);
        await host.CallAsync("DELETE", $"runs/{id}");
        var lines = RunFiles.Lines(file);
        var late = lines.FindLastIndex(line => line.StartsWith("{\"event\"", StringComparison.Ordinal) && line.Contains("\"started\"", StringComparison.Ordinal));
        (byte[] File, string Cause)[] cases =
        [
            ([], "file: is empty"),
            (Encoding.UTF8.GetBytes(TestHost.SmallShop), "file: is not an exported run"),
            (RunFiles.Pack(["""{"format": "petnma-run/3", "origin": 7}"""]), "file: has format 3, from a newer version"),
            (file[..(file.Length * 9 / 10)], "file: is cut short"),
            (RunFiles.Pack(lines[..^1]), "file: is cut short"),
            ([.. file[..^8], .. new byte[8]], "file: is damaged"),
            (RunFiles.Pack([.. lines, lines[^1]]), "comes after the end of the run"),
            (With(late, null), $"line {late + 1}: is not consistent."),
            (With(late, lines[late].Replace("started", "ended", StringComparison.Ordinal)), "does not follow from the history before it"),
            (With(late, """{"event": {"kind": 7}}"""), $"line {late + 1}: cannot be read at $.event.kind"),
            (With(1, lines[1].Replace("\"Mill\":20", "\"Mill\":-20", StringComparison.Ordinal)), "line 2: is not consistent."),
            (With(lines.Count - 1, lines[^1].Replace("}}", "000000}}", StringComparison.Ordinal)), $"line {lines.Count}: is not consistent."),
        ];

        foreach (var (bad, cause) in cases)
        {
            var (status, answer) = await host.ImportAsync(bad);
            Assert.Contains(cause, (string?)answer["detail"], StringComparison.Ordinal);
            Assert.Equal((HttpStatusCode.BadRequest, 0), (status, host.RowsOfRuns()));
        }

        await host.ImportedAsync([.. Encoding.UTF8.Preamble, .. Encoding.UTF8.GetBytes(string.Join("\r\n", lines))]);

        byte[] With(int position, string? line) => RunFiles.Pack(lines.Select((old, index) => index == position ? line : old).OfType<string>());
    }

    [Theory]
    [InlineData(2000, 10_000, 1000, "2,000 bytes once unpacked")]
    [InlineData(100_000, 200, 1000, "200 bytes in line 2")]
    [InlineData(100_000, 10_000, 5, "5 objects and lists in line 2")]
    public async Task A_file_past_a_limit_is_too_large(long unpacked, int lineBytes, int lineValues, string cause)
    {
        await using var host = await TestHost.StartAsync();
        using var file = new MemoryStream(await host.ExportAsync(await host.CreateAsync()));
        var import = new RunImport(host.Services.GetRequiredService<RunHost>(), host.Services.GetRequiredService<RunStore>(), host.Wall)
        {
            Limits = new(UnpackedBytes: unpacked, LineBytes: lineBytes, LineValues: lineValues),
        };

        var refusal = await Assert.ThrowsAsync<RefusalException>(() => import.ImportAsync(file, CancellationToken.None));

        Assert.Equal((Refusal.TooLarge, $"file: more than {cause}, which is the limit"), (refusal.Reason, refusal.Message));
    }

    [Fact]
    public async Task A_forged_opening_checkpoint_is_refused_or_runs_and_never_hangs()
    {
        await using var host = await TestHost.StartAsync();
        var id = await host.LongRunAsync(events: 1000);
        await host.RestartAsync(null, "--PetNMA:Storage:RunMegabytes=0.001");
        await host.Services.GetRequiredService<Retention>().TidyAsync(CancellationToken.None);
        var lines = RunFiles.Lines(await host.ExportAsync(id));
        var (random, outcomes) = (new Random(1), new HashSet<HttpStatusCode>());
        for (var attempt = 0; attempt < 50; attempt++)
        {
            var forged = JsonNode.Parse(lines[2])!;
            var run = forged["checkpoint"]!["run"]!;
            var numbers = "shop marking plan failures orders".Split(' ').SelectMany(part => Numbers(run[part])).ToList();
            numbers[random.Next(numbers.Count)].ReplaceWith(new[] { -1, 0, 1, 99, int.MaxValue, long.MinValue, long.MaxValue }[random.Next(7)]);

            var (status, answer) = await host.ImportAsync(RunFiles.Pack([.. lines[..2], forged.ToJsonString(), .. lines[3..]])).WaitAsync(Eventually.Deadline);

            outcomes.Add(status);
            for (var step = 0; status == HttpStatusCode.Created && step < 10; step++)
            {
                (await host.SendAsync("POST", $"runs/{answer["id"]}/step").WaitAsync(Eventually.Deadline)).Dispose();
            }
        }

        Assert.Superset(new HashSet<HttpStatusCode> { HttpStatusCode.Created, HttpStatusCode.BadRequest }, outcomes);
        Assert.DoesNotContain(HttpStatusCode.InternalServerError, outcomes);
        Assert.NotEmpty((await host.CallAsync("GET", "runs")).AsArray());

        static IEnumerable<JsonNode> Numbers(JsonNode? node) => node switch
        {
            JsonObject fields => fields.SelectMany(field => Numbers(field.Value)),
            JsonArray items => items.SelectMany(Numbers),
            _ => node?.GetValueKind() == JsonValueKind.Number ? [node] : [],
        };
    }
}

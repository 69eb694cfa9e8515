using System.IO.Compression;
using System.Text.Json;
using Microsoft.Extensions.DependencyInjection;
using PetNMA.Server.Clock;
using PetNMA.Server.Replay;
using PetNMA.Server.Storage;
using PetNMA.Shared;
using PetNMA.Shared.Runs;
using PetNMA.Simulation.Runs.Commands;

namespace PetNMA.Server.Tests.Storage.Fixtures;

/// <summary>A failure here means that users' stores or exported runs would no longer open, or would show another past.</summary>
public sealed class FormatOneTests
{
    private static readonly Lazy<Task<string>> Folder = new(async () =>
    {
        if (Environment.GetEnvironmentVariable("PETNMA_MAKE_FIXTURES") != "1")
        {
            return Path.Combine(AppContext.BaseDirectory, "Storage", "Fixtures");
        }

        await FixtureMaker.MakeAsync(FixtureMaker.SourceFolder());
        return FixtureMaker.SourceFolder();
    });

    [Fact]
    public async Task A_store_of_format_1_opens_replays_to_each_recorded_state_and_goes_on()
    {
        var folder = await Folder.Value;
        using var states = ReadStates(folder);
        await using var host = await TestHost.StartAsync();

        await host.RestartAsync(() => File.Copy(Path.Combine(folder, FixtureMaker.Store), host.DatabaseFile(), overwrite: true));

        var first = states.RootElement.EnumerateObject().First();
        var keyed = first.Value.EnumerateArray().Last().GetProperty("faults").EnumerateArray().Last();
        var again = await host.CallAsync("POST", $"runs/{first.Name}/faults", $$"""{"machine": {{keyed.GetProperty("machine").GetRawText()}}, "repair": 3}""", FixtureMaker.Key);
        Assert.Equal(keyed.GetProperty("id").GetInt32(), (int)again["id"]!);
        Assert.Equal("wal", host.Sql("PRAGMA journal_mode"));
        foreach (var run in states.RootElement.EnumerateObject())
        {
            await AssertReplaysAndGoesOnAsync(host, run.Name, run.Value);
        }

        var study = await Eventually.Async(() => host.CallAsync("GET", $"studies/{FixtureMaker.Study}"), stored => (string?)stored["state"] == "timedOut");
        AssertHolds(JsonElement.Parse(await File.ReadAllTextAsync(Path.Combine(folder, FixtureMaker.StudyFigures))), JsonSerializer.SerializeToElement(study["result"]), "the study");
    }

    [Fact]
    public async Task An_exported_run_of_format_1_imports_replays_to_each_recorded_state_and_goes_on()
    {
        var folder = await Folder.Value;
        using var states = ReadStates(folder);
        await using var host = await TestHost.StartAsync();

        var id = await host.ImportedAsync(await File.ReadAllBytesAsync(Path.Combine(folder, FixtureMaker.Export)));

        await AssertReplaysAndGoesOnAsync(host, id, states.RootElement.EnumerateObject().First().Value);
    }

    private static JsonDocument ReadStates(string folder)
    {
        using var file = new BrotliStream(File.OpenRead(Path.Combine(folder, FixtureMaker.States)), CompressionMode.Decompress);
        return JsonDocument.Parse(file);
    }

    private static async Task AssertReplaysAndGoesOnAsync(TestHost host, string id, JsonElement states)
    {
        var run = host.Services.GetRequiredService<RunHost>().Find(id);
        await run.ExecuteAsync(new ClockCommand.ChangeClock(new ClockChange(ClockMode.Virtual, Paused: true) { FollowWallClock = false }));
        var past = new PastRun(host.Services.GetRequiredService<JournalReader>(), id);
        foreach (var recorded in states.EnumerateArray())
        {
            past.GoTo(recorded.GetProperty("sequence").GetInt64());
            var replayed = past.Snapshot with { Id = recorded.GetProperty("id").GetString()! };
            AssertHolds(recorded, JsonSerializer.SerializeToElement(replayed, WireJson.Options), $"{id} at {replayed.Sequence}");
        }

        if ((await run.ReadAsync()).State == RunState.Finished)
        {
            await run.ExecuteAsync(new ClockCommand.Restart());
        }

        RunCommand fault = await run.ReadAsync() is { Settings.Shadow: true } shadow ? new ClockCommand.ReceiveReport(new(shadow.Machines[^1].Id, ReportedState.Down) { Repair = 3 }) : new RunCommand.BreakAny();
        var before = (await run.ExecuteAsync(fault)).Snapshot;
        await run.ExecuteAsync(new ClockCommand.Step());
        await Eventually.Async(run.ReadAsync, now => now.Time > before.Time || now.Sequence > before.Sequence);
    }

    // A later release may add fields, and word the reason of a refusal otherwise.
    private static void AssertHolds(JsonElement recorded, JsonElement actual, string place)
    {
        if (JsonElement.DeepEquals(recorded, actual) || (place.EndsWith(".reason", StringComparison.Ordinal) && actual.ValueKind == JsonValueKind.String))
        {
            return;
        }

        var parts = (recorded.ValueKind, actual.ValueKind) switch
        {
            (JsonValueKind.Object, JsonValueKind.Object) => recorded.EnumerateObject().Select(field => (field.Value, actual.TryGetProperty(field.Name, out var value) ? value : JsonElement.Parse("null"), field.Name)),
            (JsonValueKind.Array, JsonValueKind.Array) when recorded.GetArrayLength() == actual.GetArrayLength() => recorded.EnumerateArray().Zip(actual.EnumerateArray(), (one, other) => (one, other, "[]")),
            _ => null,
        };
        foreach (var (was, now, name) in parts ?? throw Xunit.Sdk.FailException.ForFailure($"{place}: was {recorded}, and is now {actual}"))
        {
            AssertHolds(was, now, $"{place}.{name}");
        }
    }
}

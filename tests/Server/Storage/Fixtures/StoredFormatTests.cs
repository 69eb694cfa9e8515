using System.IO.Compression;
using System.Text.Json;
using Microsoft.Extensions.DependencyInjection;
using PetNMA.Server.Archive;
using PetNMA.Server.Clock;
using PetNMA.Server.Storage;
using PetNMA.Server.Storage.Format;
using PetNMA.Shared;
using PetNMA.Shared.Runs;
using PetNMA.Simulation.Runs;
using PetNMA.Simulation.Runs.Commands;
using PetNMA.Simulation.Runs.Saving;

namespace PetNMA.Server.Tests.Storage.Fixtures;

/// <summary>A failure here means that users' stores or exported runs would no longer open, or would show another past.</summary>
public sealed class StoredFormatTests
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

    /// <summary>Format 1's were written by the release. The floor's are shadow runs with shifts, trips, setups and reports that came late.</summary>
    public static TheoryData<string> Fixtures => ["format-1", "format-1-floor", "format-2"];

    [Theory]
    [MemberData(nameof(Fixtures))]
    public async Task A_store_opens_replays_to_each_recorded_state_and_goes_on(string name)
    {
        var stem = Path.Combine(await Folder.Value, name);
        using var states = ReadStates(stem);
        await using var host = await TestHost.StartAsync();

        await host.RestartAsync(() => File.Copy(stem + FixtureMaker.Store, host.DatabaseFile(), overwrite: true));

        Assert.Equal(("wal", $"{StoredFormat.Version}"), (host.Sql("PRAGMA journal_mode"), $"{host.Sql("PRAGMA user_version")}"));
        foreach (var run in states.RootElement.EnumerateObject())
        {
            await AssertReplaysAndGoesOnAsync(host, name, run.Name, run.Value);
        }
    }

    [Theory]
    [InlineData("format-1")]
    [InlineData("format-2")]
    public async Task A_store_keeps_its_idempotency_keys_and_its_study(string name)
    {
        var stem = Path.Combine(await Folder.Value, name);
        using var states = ReadStates(stem);
        await using var host = await TestHost.StartAsync();

        await host.RestartAsync(() => File.Copy(stem + FixtureMaker.Store, host.DatabaseFile(), overwrite: true));

        var first = states.RootElement.EnumerateObject().First();
        var keyed = first.Value.EnumerateArray().Last().GetProperty("faults").EnumerateArray().Last();
        var again = await host.CallAsync("POST", $"runs/{first.Name}/faults", $$"""{"machine": {{keyed.GetProperty("machine").GetRawText()}}, "repair": 3}""", FixtureMaker.Key);
        Assert.Equal(keyed.GetProperty("id").GetInt32(), (int)again["id"]!);
        var study = await Eventually.Async(() => host.CallAsync("GET", $"studies/{FixtureMaker.Study}"), stored => (string?)stored["state"] == "timedOut");
        AssertHolds(JsonElement.Parse(await File.ReadAllTextAsync(stem + FixtureMaker.StudyFigures)), JsonSerializer.SerializeToElement(study["result"]),
            "the study");
    }

    [Theory]
    [MemberData(nameof(Fixtures))]
    public async Task An_exported_run_imports_replays_to_each_recorded_state_and_goes_on(string name)
    {
        var stem = Path.Combine(await Folder.Value, name);
        using var states = ReadStates(stem);
        await using var host = await TestHost.StartAsync();

        var id = await host.ImportedAsync(await File.ReadAllBytesAsync(stem + FixtureMaker.Export));

        await AssertReplaysAndGoesOnAsync(host, name, id, states.RootElement.EnumerateObject().First().Value);
    }

    [Fact]
    public async Task The_past_of_format_1_holds_what_later_rules_treat_otherwise()
    {
        foreach (var name in (string[])["format-1", "format-1-floor"])
        {
            using var states = ReadStates(Path.Combine(await Folder.Value, name));
            var snapshots = states.RootElement.EnumerateObject().SelectMany(run => run.Value.EnumerateArray());
            var causes = snapshots.SelectMany(snapshot => snapshot.GetProperty("reschedules").EnumerateArray())
                .Select(story => story.GetProperty("cause").GetString());

            Assert.Superset(new HashSet<string?> { "earlyRepair", "endedEarly", "cancelledOrder" }, causes.ToHashSet());
        }
    }

    /// <summary>A type of the engine that is stored as it stands could not be renamed or changed without losing users' runs.</summary>
    [Fact]
    public void Of_the_engine_only_the_commands_and_the_edition_of_the_rules_are_stored_as_they_stand()
    {
        HashSet<Type> reached = [];
        Array.ForEach([typeof(RunFileLine), typeof(KeyedFault), typeof(RunRecord), typeof(InputRecord), typeof(ResultRecord)], Reach);

        var asTheyStand =
            reached.Where(type => type.Assembly == typeof(Run).Assembly && !StoredJson.Options.Converters.Any(converter => converter.Type == type));
        Assert.Equal([typeof(RulesEdition)], asTheyStand.Where(type => !type.IsAssignableTo(typeof(RunCommand))));

        void Reach(Type type)
        {
            if (reached.Add(type = Nullable.GetUnderlyingType(type) ?? type) && StoredJson.Options.GetTypeInfo(type) is var contract)
            {
                var kinds = contract.PolymorphismOptions?.DerivedTypes.Select(kind => kind.DerivedType) ?? [];
                contract.Properties.Select(property => property.PropertyType).Concat(kinds).Append(contract.ElementType).OfType<Type>().ToList()
                    .ForEach(Reach);
            }
        }
    }

    [Fact]
    public void An_input_of_a_later_format_is_refused_and_not_misread()
    {
        var later = StoredJson.Pack(new InputRecord(0, 0, 0, new RunCommand.Reschedule(), Refused: false, StoredFormat.Version + 1));

        Assert.Contains($"has format {StoredFormat.Version + 1}", Assert.Throws<InvalidDataException>(() => StoredJson.Unpack<TakenInput>(later)).Message,
            StringComparison.Ordinal);
    }

    private static JsonDocument ReadStates(string stem)
    {
        using var file = new BrotliStream(File.OpenRead(stem + FixtureMaker.States), CompressionMode.Decompress);
        return JsonDocument.Parse(file);
    }

    private static async Task AssertReplaysAndGoesOnAsync(TestHost host, string fixture, string id, JsonElement states)
    {
        var run = host.Services.GetRequiredService<RunHost>().Find(id);
        await run.ExecuteAsync(new ClockCommand.ChangeClock(new ClockChange(ClockMode.Virtual, Paused: true) { FollowWallClock = false }));
        var past = new PastRun(host.Services.GetRequiredService<JournalReader>(), id);
        foreach (var recorded in states.EnumerateArray())
        {
            past.GoTo(recorded.GetProperty("sequence").GetInt64());
            var replayed = past.Snapshot with { Id = recorded.GetProperty("id").GetString()! };
            Assert.Equal(fixture.StartsWith("format-1", StringComparison.Ordinal), replayed.Changes is null);
            AssertHolds(recorded, JsonSerializer.SerializeToElement(replayed, WireJson.Options), $"{id} at {replayed.Sequence}");
        }

        // A shadow run cannot start again.
        if (await run.ReadAsync() is { State: RunState.Finished, Settings.Shadow: true })
        {
            return;
        }

        if ((await run.ReadAsync()).State == RunState.Finished)
        {
            await run.ExecuteAsync(new ClockCommand.Restart());
        }

        RunCommand fault = await run.ReadAsync() is { Settings.Shadow: true } shadow
            ? new ClockCommand.ReceiveReport(new(shadow.Machines[^1].Id, ReportedState.Down) { Repair = 3 })
            : new RunCommand.BreakAny();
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

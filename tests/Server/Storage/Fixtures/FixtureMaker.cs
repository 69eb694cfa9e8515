using System.IO.Compression;
using System.Runtime.CompilerServices;
using System.Text.Json;
using Microsoft.EntityFrameworkCore;
using PetNMA.Server.Archive;
using PetNMA.Server.Clock;
using PetNMA.Server.Feed;
using PetNMA.Server.Storage;
using PetNMA.Server.Storage.Format;
using PetNMA.Server.Studies;
using PetNMA.Server.Tests.Replay;
using PetNMA.Shared;
using PetNMA.Shared.Runs;
using PetNMA.Shared.Studies;
using PetNMA.Simulation;
using PetNMA.Simulation.Formats;
using PetNMA.Simulation.Runs;
using PetNMA.Simulation.Runs.Commands;
using PetNMA.Simulation.Scheduling;
using PetNMA.Simulation.Shops;
using PetNMA.Simulation.Studies;

namespace PetNMA.Server.Tests.Storage.Fixtures;

/// <summary>
/// Writes the fixtures of the present format: a store, an exported run, the states that the live runs had and a study's figures. Run the fixture
/// tests with PETNMA_MAKE_FIXTURES=1 to make them again, but only until the format is released: from then on they stand for users' data.
/// </summary>
internal static class FixtureMaker
{
    public const string Store = ".db";
    public const string Export = "-run.jsonl.gz";
    public const string States = "-states.json.br";
    public const string StudyFigures = "-study.json";
    public const string Study = "first-study";
    public const string Key = "first-lap";

    private const string Shadow = "shadow";
    private const int Seeds = 60;

    /// <summary>All that the stored runs must show between them.</summary>
    public static HashSet<string> Wanted =>
    [
        .. new[] { typeof(RunCommand), typeof(Intervention) }.SelectMany(type => type.GetNestedTypes().Where(type.IsAssignableFrom)).Select(kind => kind.Name),
        .. Enum.GetValues<EventKind>().Select(kind => $"event {kind}"),
        "endless",
        "inputs after the last checkpoint",
    ];

    public static string SourceFolder([CallerFilePath] string file = "") => Path.GetDirectoryName(file)!;

    /// <summary>The first run has two laps and a keyed fault, and is the one that is exported.</summary>
    public static async Task MakeAsync(string folder)
    {
        using var store = new ScratchStore();
        var stem = Path.Combine(folder, $"format-{StoredFormat.Version}");
        var storms = new List<(StoredStorm Storm, HashSet<string> Shows)>();
        for (var seed = 0; seed < Seeds; seed++)
        {
            var storm = await StoredStorm.PlayAsync(seed, store);
            storms.Add((storm, ShownBy(store.Journal, storm.Id)));
        }

        var (states, shadowed) = (new Dictionary<string, List<RunSnapshot>>(), await ShadowAsync(store));
        for (var missing = Wanted.Except(ShownBy(store.Journal, Shadow)).ToHashSet(); missing.Count > 0;)
        {
            var (storm, shows) = storms.MaxBy(candidate => candidate.Shows.Count(missing.Contains));
            Assert.True(missing.RemoveWhere(shows.Contains) > 0, $"No storm shows {string.Join(", ", missing)}.");
            states[storm.Id] = storm.Snapshots;
        }

        var (first, itsStates) = states.First();
        await RestartAsync(store, first, itsStates);
        states[Shadow] = shadowed;
        Assert.Superset(Wanted, states.Keys.SelectMany(id => ShownBy(store.Journal, id)).ToHashSet());
        foreach (var (storm, _) in storms.Where(candidate => !states.ContainsKey(candidate.Storm.Id)))
        {
            await store.Runs.DeleteAsync([storm.Id]);
        }

        await File.WriteAllBytesAsync(stem + StudyFigures, await StudyFile.Json.WriteAsync(await BeginStudyAsync(store)));
        await using var export = File.Create(stem + Export);
        await new RunExport(store.Journal, first).WriteAsync(export, CancellationToken.None);
        await using var recorded = new BrotliStream(File.Create(stem + States), CompressionLevel.Optimal);
        await JsonSerializer.SerializeAsync(recorded, states, WireJson.Options);
        File.Delete(stem + Store);
        await using var database = store.Database.Connect();
        await database.Database.ExecuteSqlAsync($"VACUUM INTO {stem + Store}");
    }

    /// <summary>Storms are simulated, so what only a floor can say is scripted here.</summary>
    private static async Task<List<RunSnapshot>> ShadowAsync(ScratchStore store)
    {
        var setup = new RunSetup(BuiltInShops.Load("example"), new RunSettings { Shadow = true, Algorithm = "spt" }, new FailureSettings());
        var origin = new RunOrigin(setup.Shop.Document!, setup.Settings, setup.Failures.Settings, Planner.Plan(setup.Policy, setup.FirstSearch.Problem, new SearchOptions { Clock = store.Wall }));
        var publisher = new RunPublisher(Shadow, store.Wall);
        var recorded = new RecordedRun(setup, origin.FirstPlan, publisher);
        List<RunSnapshot> states = [publisher.Look()];
        var first = states[0].Plan.Operations.MinBy(operation => operation.Start)!;
        var end = new MachineReport(first.Machine, ReportedState.Ended) { Job = first.Job };

        Assert.Throws<RefusalException>(() => Take(new RunCommand.Report(end)));
        Take(new RunCommand.DismissReport(publisher.Look().RefusedReports![0].Id));
        Take(new RunCommand.Report(end with { State = ReportedState.Started, Time = 0 }));
        Take(new RunCommand.Report(end));
        Take(new RunCommand.Signal(new MachineReport(first.Machine, ReportedState.Down) { Repair = 1 }, IsOld: true));
        await store.Runs.CreateAsync([(origin, recorded.TakeCommit(store.Wall.GetUtcNow())!)], store.Wall.GetUtcNow());
        return states;

        void Take(RunCommand input)
        {
            recorded.Take(recorded.Run.Now + SimTime.FromUnits(0.1), input);
            states.Add(publisher.Look());
        }
    }

    /// <summary>It is left unfinished, after two of its three replications, and with its time used up.</summary>
    private static async Task<RunningStudy> BeginStudyAsync(ScratchStore store)
    {
        var settings = new StudySettings { Policies = ["spt", "mrwt"], Replications = 3, Failures = new() { Scenario = 4 }, Sweep = new(SweepSetting.Faults, [2]) };
        var (studies, study) = (new StudyStore(store.Database, store.Writer), new RunningStudy(new StudySetup(new(BuiltInShops.Load("fms05").Document!, settings))));
        study.Add([.. study.Setup.Keys.Take(2).Select(key => Replication.Play(study.Setup, key, store.Wall))]);
        await studies.CreateAsync(Study, study.Setup, store.Wall.GetUtcNow() - StudyPlayer.LongestStudy);
        await studies.AppendAsync(Study, follows: 0, [.. study.Outcomes], StudyState.Running);
        return study;
    }

    private static HashSet<string> ShownBy(JournalReader journal, string id)
    {
        var history = journal.History(id, 0, long.MaxValue).ToList();
        var inputs = history.SelectMany(part => part.Entry.Inputs).Where(taken => !taken.Refused).Select(taken => taken.Input).ToList();
        return
        [
            .. inputs.Concat<object>(inputs.OfType<RunCommand.Intervene>().Select(input => input.Intervention)).Select(input => input.GetType().Name),
            .. history.SelectMany(part => part.Entry.Events).Select(happening => $"event {happening.Kind}"),
            journal.Run(id).Origin.Settings.Arrivals is null ? "finite" : "endless",
            history[^1] is { Checkpoint: null, Entry.Inputs.Count: > 0 } ? "inputs after the last checkpoint" : "no tail",
        ];
    }

    private static async Task RestartAsync(ScratchStore store, string id, List<RunSnapshot> states)
    {
        var publisher = new RunPublisher(id, store.Wall);
        var recorded = new RecordedRun(new PastRun(store.Journal, id), publisher);
        recorded.Restart(recorded.Run.Setup.Again(seed: 99, new ClockSettings(Speed: 1) { FollowWallClock = true }, recorded.Run.Failures), "ada");
        states.Add(publisher.Look());
        var request = new FaultRequest(states[0].Machines[0].Id, 3);
        recorded.Remember(new KeyedFault(Key, request, recorded.Take(recorded.Run.Now, new RunCommand.Break(request))!));
        states.Add(publisher.Look());
        await store.Runs.CommitAsync(recorded.TakeCommit(store.Wall.GetUtcNow())!);
    }
}

using System.Net;
using System.Text.Json.Nodes;
using Microsoft.Extensions.DependencyInjection;
using PetNMA.Server.Studies;
using PetNMA.Server.Tests.Access;
using PetNMA.Server.Tests.Cli;
using PetNMA.Server.Tests.Storage;
using PetNMA.Shared;
using PetNMA.Shared.Dashboard;
using PetNMA.Shared.Studies;
using PetNMA.Simulation.Formats;
using PetNMA.Simulation.Shops;
using PetNMA.Simulation.Studies;

namespace PetNMA.Server.Tests.Studies;

public sealed class StudyRouteTests
{
    private const string Long = """{"shop": "fms10", "replications": 10000, "failures": {"mtbf": 500}}""";

    [Fact]
    public async Task A_study_gives_the_commands_figures_and_its_files_to_anyone_who_may_watch()
    {
        await using var host = await TestHost.StartAsync();

        var id = await StartAsync(host, """{"shop": "fms05", "policies": ["spt", "mrwt"], "replications": 4, "failures": {"scenario": 4}, "sweep": {"setting": "faults", "values": [1, 3]}}""");

        var study = await OverAsync(host, id);
        var command = JsonNode.Parse((await Shell.Run("study", "fms05", "--policies", "spt,mrwt", "--replications", "4", "--scenario", "4", "--sweep", "faults=1,3", "--json")).Output)!;
        Assert.Equal(("finished", 8), ((string?)study["state"], (int)study["played"]!));
        Assert.Equal(command["policies"]![3]!["objective"]!.ToJsonString(), study["result"]!["policies"]![3]!["objective"]!.ToJsonString());
        foreach (var file in StudyFile.All)
        {
            using var response = await host.SendAsync("GET", $"studies/{id}/{file.Name}", key: null);
            Assert.Equal(("attachment", file.ContentType), (response.Content.Headers.ContentDisposition?.DispositionType, response.Content.Headers.ContentType?.ToString()));
            Assert.Contains("mrwt", await response.Content.ReadAsStringAsync());
        }
    }

    [Fact]
    public async Task A_study_with_arrivals_is_stored_with_its_switches_and_gives_the_commands_figures()
    {
        await using var host = await TestHost.StartAsync();

        var id = await StartAsync(
            host, """{"shop": "toolroom", "policies": ["atc"], "replications": 2, "variation": 0.5, "arrivals": {"every": 20, "orders": 5}}""");

        var figures = (await OverAsync(host, id))["result"]!["policies"]![0]!;
        var command = await Shell.Run(
            "study", "toolroom", "--policies", "atc", "--replications", "2", "--variation", "0.5", "--every", "20", "--orders", "5", "--json");
        Assert.True((double)figures["switches"]!["mean"]! > 0);
        Assert.Equal(JsonNode.Parse(command.Output)!["policies"]![0]!["switchesPerOperation"]!.ToJsonString(), figures["switchesPerOperation"]!.ToJsonString());
    }

    [Fact]
    public async Task Running_studies_are_bounded_leave_room_for_a_run_and_end_by_cancel_or_by_the_time_limit()
    {
        await using var host = await TestHost.StartAsync();
        string[] ids = [await StartAsync(host, Long), await StartAsync(host, Long), await StartAsync(host, Long)];

        Assert.Equal(HttpStatusCode.TooManyRequests, (await host.SendAsync("POST", "studies", Long)).StatusCode);
        await host.FinishAsync(await host.CreateAsync());
        using var viewer = host.Circuit(null);
        var studies = viewer.ServiceProvider.GetRequiredService<IStudies>();
        Assert.Equal(Refusal.NotSignedIn, (await Assert.ThrowsAsync<RefusalException>(() => studies.CancelAsync(ids[0]))).Reason);
        Assert.Equal(Refusal.NotSignedIn, (await Assert.ThrowsAsync<RefusalException>(() => studies.StartAsync(new("fms01"), new()))).Reason);
        await host.CallAsync("POST", $"studies/{ids[0]}/cancel");
        Assert.Equal([StudyState.Running, StudyState.Running, StudyState.Cancelled], (await studies.ListAsync()).Select(study => study.State));

        host.Wall.Advance(StudyPlayer.LongestStudy);
        Assert.Equal("timedOut", (string?)(await OverAsync(host, ids[1]))["state"]);
    }

    [Fact]
    public async Task The_oldest_study_makes_room_and_nonsense_starts_nothing()
    {
        await using var host = await TestHost.StartAsync();
        List<string> ids = [];
        while (ids.Count <= StudyStore.MostKept)
        {
            ids.Add(await StartAsync(host, """{"shop": "example", "policies": ["spt"], "replications": 1}"""));
            await OverAsync(host, ids[^1]);
        }

        (string Path, string Fields, int Status, string Message)[] refusals =
        [
            ("studies", "\"replications\": 0", 400, "replications: 0 is not from 1 to 10,000"),
            ("studies", "\"arrivals\": {\"load\": 0.9, \"orders\": 0}", 400, "arrivals.orders: 0 is not from 1 to 2,000"),
            ("studies", "\"arrivals\": {\"load\": 0.9, \"orders\": 2000}", 413, "operations in a study on the server"),
            ("studies", "\"variation\": 3", 400, "variation"),
            ("studies", "\"steadiness\": \"calm\", \"stability\": 1", 400, "steadiness: a stability number takes its place"),
            ("studies", "\"policies\": [\"fifo\"]", 400, "unknown policy"),
            ("studies", "\"replications\": 10000, \"policies\": [\"spt\", \"lpt\", \"edd\"]", 413, "more than 20,000 runs"),
            ("studies", $"\"sweep\": {{\"setting\": \"g1\", \"values\": [{string.Join(',', Enumerable.Range(1, 21))}]}}", 413, "more than 20 values"),
            ("studies", "\"failures\": {\"mtbf\": 12}", 400, "would hardly ever finish"),
            ("runs", "\"failures\": {\"mtbf\": 12}, \"clock\": {\"mode\": \"virtual\"}", 400, "would hardly ever finish"),
        ];
        foreach (var (path, fields, status, message) in refusals)
        {
            using var response = await host.SendAsync("POST", path, $$"""{"shop": "fms05", {{fields}} }""");
            Assert.Equal(status, (int)response.StatusCode);
            Assert.Contains(message, await response.Content.ReadAsStringAsync());
        }

        Assert.Equal(ids.Skip(1).Reverse(), (await host.CallAsync("GET", "studies")).AsArray().Select(study => (string)study!["id"]!));
        Assert.Equal(HttpStatusCode.NotFound, (await host.SendAsync("GET", $"studies/{ids[0]}")).StatusCode);
    }

    [Fact]
    public async Task Studies_outlast_a_restart_and_a_damaged_one_holds_up_no_other()
    {
        await using var host = await TestHost.StartAsync();
        var finished = await OverAsync(host, await StartAsync(host, """{"shop": "example", "policies": ["spt"], "replications": 2}"""));
        var (damaged, unfinished) = (await StartAsync(host, Long), await StartAsync(host, Long));
        var before = await PlayedPastAsync(0);

        await host.RestartAsync(() => host.Sql($"UPDATE Studies SET Description = x'00' WHERE Id = '{damaged}'"));

        await PlayedPastAsync(Math.Max(before, (int)(await host.CallAsync("GET", $"studies/{unfinished}"))["played"]!));
        await host.CallAsync("POST", $"studies/{unfinished}/cancel");
        var numbers = host.Services.GetRequiredService<StudyHost>().StudyOf(unfinished).Outcomes.Select(outcome => outcome.Key.Number).ToList();
        Assert.Equal(numbers.Distinct(), numbers);
        Assert.Equal(finished.ToJsonString(), (await host.CallAsync("GET", $"studies/{finished["id"]}")).ToJsonString());
        Assert.Equal(HttpStatusCode.Conflict, (await host.SendAsync("GET", $"studies/{damaged}")).StatusCode);
        await Eventually.Async(() => host.CallAsync("GET", "studies"), studies => (string?)studies[1]!["state"] == "cancelled");

        // Outcomes are stored as the clock moves. It moves too slowly to use up the hour.
        Task<int> PlayedPastAsync(int count) => Eventually.Async(
            async () =>
            {
                host.Wall.Advance(TimeSpan.FromSeconds(0.1));
                return (int)(await host.CallAsync("GET", $"studies/{unfinished}"))["played"]!;
            },
            played => played > count);
    }

    [Fact]
    public async Task Of_two_players_of_a_study_only_one_adds_to_it_and_none_after_its_end()
    {
        using var scratch = new ScratchStore();
        var store = new StudyStore(scratch.Database, scratch.Writer);
        var setup = new StudySetup(new(BuiltInShops.Load("example").Document!, new StudySettings { Policies = ["spt"], Replications = 3 }));
        var outcomes = setup.Keys.Select(key => Replication.Play(setup, key, scratch.Wall)).ToList();
        await store.CreateAsync("twice", setup, scratch.Wall.GetUtcNow());

        Assert.True(await store.AppendAsync("twice", follows: 0, outcomes[..1], StudyState.Running));
        Assert.False(await store.AppendAsync("twice", follows: 0, outcomes[..2], StudyState.Running));
        await store.CancelAsync("twice");
        Assert.False(await store.AppendAsync("twice", follows: 1, outcomes[1..], StudyState.Finished));

        var study = store.Open("twice");
        store.CatchUp("twice", study);
        Assert.Equal((StudyState.Cancelled, 1), (store.Status("twice").State, study.Played));
    }

    [Fact]
    public async Task A_replication_that_is_lost_on_its_way_shows_as_failed_in_every_file()
    {
        var study = new RunningStudy(new StudySetup(new(BuiltInShops.Load("example").Document!, new StudySettings { Policies = ["spt"], Replications = 3 })));

        await study.PlayAsync(new LosesTheSecond(), progress: null, CancellationToken.None);

        Assert.Equal((3, 2, 2), (study.Played, study.Result.Policies[0].Replications, Assert.Single(study.Result.Failed).Replication));
        foreach (var file in StudyFile.All)
        {
            Assert.Contains(file == StudyFile.Summary ? "spt,2,1," : "The line broke", System.Text.Encoding.UTF8.GetString(await file.WriteAsync(study)));
        }

        Assert.Contains("The line broke", PetNMA.Server.Cli.Studies.StudyTables.Of(study.Result));
    }

    private static async Task<string> StartAsync(TestHost host, string body) => (string)(await host.CallAsync("POST", "studies", body))["id"]!;

    private static Task<JsonNode> OverAsync(TestHost host, string id) => Eventually.Async(() => host.CallAsync("GET", $"studies/{id}"), study => (string?)study["state"] != "running");

    private sealed class LosesTheSecond : IReplicator
    {
        public int Width => 2;

        public Task<ReplicationOutcome> PlayAsync(StudyDescription study, ReplicationKey key, CancellationToken cancellation) =>
            key.Number == 2 ? throw new IOException("The line broke") : Task.FromResult(Replication.Play(new StudySetup(study), key, TimeProvider.System, cancellation));
    }
}

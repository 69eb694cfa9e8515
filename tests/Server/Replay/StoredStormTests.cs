using System.Text.Json;
using PetNMA.Server.Clock;
using PetNMA.Server.Tests.Storage;
using PetNMA.Shared;
using PetNMA.Shared.Runs;
using PetNMA.Simulation;

namespace PetNMA.Server.Tests.Replay;

public sealed class StoredStormTests
{
    private const int Storms = 20;

    // Few, since the code above the database is the same.
    private const int StormsOnPostgres = 2;

    [Theory, OnSqlite, OnPostgres]
    public async Task A_run_that_is_saved_and_restored_at_random_has_the_history_of_one_that_never_was_and_replays_to_each_of_its_states(Engine engine)
    {
        using var store = new ScratchStore(engine);
        var kinds = new HashSet<EventKind>();
        for (var seed = 0; seed < (engine == Engine.Sqlite ? Storms : StormsOnPostgres); seed++)
        {
            var storm = await StoredStorm.PlayAsync(seed, store);
            kinds.UnionWith(storm.Events.Select(happening => happening.Kind));
            AssertAlike(storm, storm.Events, store.Journal.Events(storm.Id, after: 0, int.MaxValue).Events);

            var past = new PastRun(store.Journal, storm.Id);
            foreach (var live in storm.Snapshots)
            {
                past.GoTo(live.Sequence);
                AssertAlike(storm, live, past.Snapshot);
            }

            // Backwards, so that each begins at a checkpoint. An instant ends with its last state.
            foreach (var live in storm.Snapshots.AsEnumerable().Reverse().DistinctBy(snapshot => snapshot.Time).Where((_, position) => position % 4 == 0))
            {
                past.GoTo(SimTime.FromUnits(live.Time));
                AssertAlike(storm, live, past.Snapshot);
            }
        }

        if (engine == Engine.Sqlite)
        {
            EventKind[] onlyInShadowRuns = [EventKind.ReportRefused, EventKind.ReportDismissed];
            Assert.Equal(Enum.GetValues<EventKind>().Except(onlyInShadowRuns), kinds.Order());
        }
    }

    [Fact]
    public async Task The_journal_names_the_operator_on_the_first_event_of_each_command_and_on_nothing_that_happens_by_itself()
    {
        using var store = new ScratchStore();
        var events = new List<RunEvent>();
        for (var seed = 0; seed < 5; seed++)
        {
            events.AddRange((await StoredStorm.PlayAsync(seed, store)).Events);
        }

        Assert.All(events.Where(happening => happening.Kind is EventKind.ClockChanged or EventKind.StopAdded or EventKind.Pinned), happening => Assert.Equal("ada", happening.By));
        Assert.All(events.Where(happening => happening.Kind is EventKind.Started or EventKind.Ended or EventKind.Drawn or EventKind.Planned), happening => Assert.Null(happening.By));
        Assert.Equal([null, "ada"], events.Where(happening => happening.Kind == EventKind.Failed).Select(failure => failure.By).Distinct().Order());
    }

    private static void AssertAlike(StoredStorm storm, object expected, object actual) =>
        Assert.Equal($"{storm.Id}: {JsonSerializer.Serialize(expected, WireJson.Options)}", $"{storm.Id}: {JsonSerializer.Serialize(actual, WireJson.Options)}");
}

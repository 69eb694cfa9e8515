using System.Text.Json;
using PetNMA.Server.Clock;
using PetNMA.Server.Cluster;
using PetNMA.Server.Feed;
using PetNMA.Server.Tests.Replay;
using PetNMA.Server.Tests.Storage;
using PetNMA.Shared;
using PetNMA.Shared.Runs;

namespace PetNMA.Server.Tests.Feed;

public sealed class FrameReplayTests
{
    [Fact]
    public async Task A_server_that_gets_only_frames_holds_the_owners_snapshot_at_every_step_of_a_storm()
    {
        using var store = new ScratchStore();
        for (var seed = 0; seed < 3; seed++)
        {
            var storm = await StoredStorm.PlayAsync(seed, store);
            var owner = new PastRun(store.Journal, storm.Id);
            owner.GoTo(sequence: 1);
            var (published, relayed) = (owner.Snapshot, Crossed(owner.Snapshot));
            foreach (var sequence in storm.Snapshots.Select(snapshot => snapshot.Sequence))
            {
                owner.GoTo(sequence);
                var now = owner.Snapshot;

                relayed = relayed.After(Crossed(Frames.Between(published, now, [.. now.Events.Where(happening => happening.Sequence > published.Sequence)])));

                Assert.Equal(Json(now), Json(relayed));
                published = now;
            }

            Assert.Same(relayed.Plan, relayed.After(new Frame { Sequence = relayed.Sequence, Time = relayed.Time + 1 }).Plan);
        }
    }

    private static T Crossed<T>(T value) => Wire.Unpack<T>(Wire.Pack(value));

    // The order of a marking means nothing.
    private static string Json(RunSnapshot snapshot) =>
        JsonSerializer.Serialize(snapshot with { Marking = new SortedDictionary<string, int>(snapshot.Marking.ToDictionary(), StringComparer.Ordinal) }, WireJson.Options);
}

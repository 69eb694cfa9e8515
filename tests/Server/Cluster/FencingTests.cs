using PetNMA.Server.Clock;
using PetNMA.Server.Feed;
using PetNMA.Server.Storage;
using PetNMA.Server.Tests.Replay;
using PetNMA.Server.Tests.Storage;
using PetNMA.Shared.Runs;
using PetNMA.Simulation.Runs.Commands;

namespace PetNMA.Server.Tests.Cluster;

public sealed class FencingTests
{
    [Theory]
    [OnSqlite]
    [OnPostgres]
    public async Task Once_a_run_is_claimed_its_former_owner_can_store_nothing_even_if_it_comes_first(Engine engine)
    {
        using var store = new ScratchStore(engine);
        var id = (await StoredStorm.PlayAsync(seed: 1, store)).Id;
        var (former, formerCommit) = (await store.Runs.ClaimAsync(id), ChangeSpeed(11));
        var (present, presentCommit) = (await store.Runs.ClaimAsync(id), ChangeSpeed(22));

        await Assert.ThrowsAsync<FencedException>(() => store.Runs.CommitAsync([formerCommit], former.Owner));
        await store.Runs.CommitAsync([presentCommit], present.Owner);

        var head = new PastRun(store.Journal, id);
        head.GoToHead();
        Assert.Equal(22, head.Run.Clock.Speed);

        Commit ChangeSpeed(double speed)
        {
            var run = new RecordedRun(new PastRun(store.Journal, id), new RunPublisher(id, store.Wall));
            run.Take(run.Run.Now, new RunCommand.SetClock(new ClockSettings(Speed: speed)));
            return run.TakeCommit(store.Wall.GetUtcNow())!;
        }
    }
}

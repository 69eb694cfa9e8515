using PetNMA.Server.Feed;
using PetNMA.Server.Tests.Clock;
using PetNMA.Shared.Runs;

namespace PetNMA.Server.Tests.Feed;

public sealed class RunFeedTests
{
    [Theory]
    [InlineData(RunFeed.Backlog, false)]
    [InlineData(RunFeed.Backlog + 1, true)]
    public async Task A_viewer_that_falls_behind_gets_a_snapshot_and_never_a_gap(int missed, bool getsSnapshot)
    {
        using var bench = new ClockBench();
        var items = bench.Feed.FollowAsync(bench.Feed.Join(bench.Snapshot), Pace.EveryFrame, default);

        for (var frame = 1; frame <= missed; frame++)
        {
            bench.Feed.Publish(bench.Snapshot with { Time = frame }, new Frame { Sequence = 0, Time = frame });
        }

        bench.Feed.End();
        var frames = await items.Skip(1).Select(item => item.Frame).ToListAsync();

        Assert.Equal(getsSnapshot ? [missed] : Enumerable.Range(1, missed), frames.Select(frame => (int)frame.Time));
        Assert.All(frames, frame => Assert.Equal(getsSnapshot, frame.Snapshot is not null));
    }

    [Fact]
    public void Ordinary_events_wait_for_the_next_tenth_of_a_second_once_one_frame_has_come_early()
    {
        // At this speed operations end after 10, 15 and 30 ms.
        using var bench = new ClockBench(new ClockSettings(Speed: 60_000));

        bench.Pass(0.01);
        bench.Pass(0.089);
        var early = bench.Feed.Latest;
        bench.Pass(0.001);

        Assert.Equal((10, RunState.Finished), (early.Time, bench.Feed.Latest.State));
    }

    [Fact]
    public void A_heartbeat_holds_up_no_event()
    {
        // At this speed the last operation ends after 3 s, which is 10 ms after a heartbeat.
        using var bench = new ClockBench(new ClockSettings(Speed: 600));
        bench.Pass(1.98);
        bench.Pass(1.01);
        var heartbeat = bench.Feed.Latest;

        bench.Pass(0.01);

        Assert.Equal((29.9, RunState.Finished), (heartbeat.Time, bench.Feed.Latest.State));
    }

    [Fact]
    public void A_paused_run_beats_on_whole_seconds()
    {
        using var bench = new ClockBench();
        bench.Pass(0.7);
        bench.SetClock(paused: true);
        var paused = bench.Feed.Latest;

        bench.Pass(0.299);
        Assert.Same(paused, bench.Feed.Latest);
        bench.Pass(0.001);
        Assert.NotSame(paused, bench.Feed.Latest);
    }

    [Fact]
    public void A_failure_goes_out_at_once()
    {
        using var bench = new ClockBench(new ClockSettings(Speed: 60_000), script: [new(0, new(1000), new(500_000))]);

        // This takes the one early frame.
        bench.SetClock(speed: 120_000);
        bench.Pass(0.002);

        Assert.Equal(MachineState.Down, bench.Feed.Latest.Machines[0].State);
    }
}

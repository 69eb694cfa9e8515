using PetNMA.Server.Clock;
using PetNMA.Shared;
using PetNMA.Shared.Runs;
using PetNMA.Simulation.Runs.Commands;

namespace PetNMA.Server.Tests.Clock;

// The bench's shop counts in minutes, and starts at speed 60: a minute each second.
public sealed class ClockTests
{
    [Theory]
    [InlineData(1, 90, 1.5)]
    [InlineData(60, 7.25, 7.25)]
    [InlineData(6000, 0.2, 20)]
    public void Time_passes_at_the_speed(double speed, double seconds, double minutes)
    {
        using var bench = new ClockBench(new ClockSettings(Speed: speed));

        bench.Pass(seconds);

        Assert.Equal(minutes, bench.Snapshot.Time);
    }

    [Fact]
    public void The_loop_sleeps_until_the_next_event_and_for_good_when_paused()
    {
        using var bench = new ClockBench();

        Assert.Equal(TimeSpan.FromSeconds(6), bench.Pass(4));
        bench.SetClock(paused: true);
        Assert.Equal(TimeSpan.MaxValue, bench.Pass(100));
        Assert.Equal((RunState.Paused, 4), (bench.Snapshot.State, bench.Snapshot.Time));
    }

    [Fact]
    public void Thousands_of_switches_neither_jump_nor_drift()
    {
        using var bench = new ClockBench();

        // Each stretch is a fraction of a tick, so a clock that rounded at a switch would lose all of it.
        for (var round = 0; round < 3000; round++)
        {
            bench.SetClock(speed: 1, paused: false);
            bench.Pass(0.01);
            bench.SetClock(speed: 2);
            bench.Pass(0.01);
            bench.SetClock(ClockMode.Virtual, paused: true);
            bench.Pass(5);
            bench.SetClock(ClockMode.Real);
        }

        // 3000 x (0.01 s + 0.02 s) is a minute and a half.
        Assert.Equal(1.5, bench.Snapshot.Time);
    }

    [Fact]
    public void A_step_pauses_and_goes_to_the_next_event_and_real_time_goes_on_from_there()
    {
        using var bench = new ClockBench();
        bench.Pass(3);

        bench.Do(new ClockCommand.Step());
        bench.Pass(100);
        var stepped = bench.Snapshot;
        bench.SetClock(paused: false);
        bench.Pass(2);

        Assert.Equal((RunState.Paused, 10, 12), (stepped.State, stepped.Time, bench.Snapshot.Time));
    }

    [Fact]
    public void Virtual_time_needs_no_wall_time()
    {
        using var bench = new ClockBench();
        bench.Pass(3);

        bench.SetClock(ClockMode.Virtual);

        Assert.Equal((RunState.Finished, 30), (bench.Snapshot.State, bench.Snapshot.Time));
    }

    [Fact]
    public void A_command_takes_the_time_of_its_arrival()
    {
        using var bench = new ClockBench();
        bench.Pass(9);

        bench.Do(new RunCommand.Break(new FaultRequest("Saw", 5)), secondsAgo: 3);

        Assert.Equal((9, 9, 12), (bench.Snapshot.Faults[0].At, bench.Snapshot.Interrupted[0].End, bench.Snapshot.Time));
    }

    [Fact]
    public void A_random_fault_strikes_a_machine_that_is_at_work()
    {
        using var bench = new ClockBench();
        bench.Pass(20);

        bench.Do(new RunCommand.BreakAny());

        Assert.Equal("Mill", Assert.Single(bench.Snapshot.Interrupted).Machine);
    }

    [Fact]
    public void Random_failures_are_drawn_when_switched_on_and_forgotten_when_switched_off()
    {
        using var bench = new ClockBench();

        bench.Do(new ClockCommand.SwitchFailures(true));
        var drawn = bench.Snapshot.Events.Where(happening => happening.Kind == EventKind.Drawn).ToList();
        bench.Do(new ClockCommand.SwitchFailures(false));
        bench.Pass(30);

        Assert.Contains(drawn, failure => failure.At < 30);
        Assert.Equal((RunState.Finished, 0, null), (bench.Snapshot.State, bench.Snapshot.Faults.Count, bench.Snapshot.Failures.Mtbf));
    }

    [Fact]
    public void Failures_that_would_drown_virtual_time_get_in_neither_by_a_change_of_clock_nor_by_their_switch()
    {
        using var bench = new ClockBench(new ClockSettings { Paused = true }, mtbf: 2);

        Assert.Contains("would hardly ever finish", Assert.Throws<RefusalException>(() => bench.SetClock(ClockMode.Virtual)).Message);
        bench.Do(new ClockCommand.SwitchFailures(false));
        Assert.Equal(ClockMode.Real, bench.Snapshot.Clock.Mode);
        bench.SetClock(ClockMode.Virtual);

        Assert.Contains("would hardly ever finish", Assert.Throws<RefusalException>(() => bench.Do(new ClockCommand.SwitchFailures(true))).Message);
    }

    [Fact]
    public void A_restart_goes_back_to_zero_and_the_sequence_goes_on()
    {
        using var bench = new ClockBench();
        bench.Pass(40);
        var finished = bench.Snapshot;

        bench.Do(new ClockCommand.Restart());
        bench.Pass(2);

        Assert.Equal((RunState.Running, 2), (bench.Feed.Latest.State, bench.Feed.Latest.Time));
        Assert.Equal((EventKind.Created, finished.Sequence + 1), (bench.Snapshot.Events[0].Kind, bench.Snapshot.Events[0].Sequence));
    }
}

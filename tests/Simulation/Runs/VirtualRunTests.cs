using System.Text.Json;
using Microsoft.Extensions.Time.Testing;
using PetNMA.Shared;
using PetNMA.Shared.Runs;
using PetNMA.Simulation.Runs;
using PetNMA.Simulation.Scheduling;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Tests.Runs;

public class VirtualRunTests
{
    private static readonly Shop Flexible = Sketch.Shop(
        "M1:4|M2:5 M3:3|M1:6 M2:7|M3:5", "M2:6|M3:6 M1:2|M2:4 M3:8|M1:7", "M3:5|M1:4 M2:3|M3:3 M1:6|M2:5", "M1:3|M3:4 M2:5|M1:5");

    private static readonly FailureSettings Stormy = new() { Scenario = 4, Faults = 2, Mtbf = 25 };

    [Fact]
    public void One_seed_gives_one_history_on_any_number_of_threads_and_another_seed_another()
    {
        var history = Journal(seed: 7, threads: 1);

        Assert.Contains("\"failed\"", history, StringComparison.Ordinal);
        Assert.Equal(history, Journal(seed: 7, threads: 2));
        Assert.NotEqual(history, Journal(seed: 8, threads: 1));

        static string Journal(long seed, int threads)
        {
            List<RunEvent> events = [];
            VirtualRun.Play(new RunSetup(Flexible, new RunSettings { Seed = seed }, Stormy), Options with { Threads = threads }, journal: events.Add);
            return JsonSerializer.Serialize(events, WireJson.Options);
        }
    }

    [Fact]
    public void Two_policies_meet_the_same_failures()
    {
        var setup = new RunSetup(Flexible, new RunSettings { Seed = 3 }, Stormy with { Mtbf = 10 });

        // Both begin with the same random plan. One only waits, and the other takes each random plan that is no worse.
        var waiting = VirtualRun.Play(setup with { Policy = new RightShiftPolicy(new RandomPolicy()) }, Options);
        var moving = VirtualRun.Play(setup with { Policy = new RandomPolicy() }, Options);

        var bothRan = SimTime.Min(waiting.Now, moving.Now).Units;
        Assert.NotEqual(waiting.Now, moving.Now);
        Assert.InRange(waiting.FaultLog.Faults.Count(fault => fault.At < bothRan), 5, int.MaxValue);
        Assert.Equal(waiting.FaultLog.Faults.Where(fault => fault.At < bothRan), moving.FaultLog.Faults.Where(fault => fault.At < bothRan));
    }

    [Fact]
    public void A_cancelled_run_ends_by_right_shifts()
    {
        var run = VirtualRun.Play(new RunSetup(Flexible, new RunSettings(), Stormy), Options, cancellation: new CancellationToken(canceled: true));

        Assert.True(run.IsFinished);
        Assert.Contains(run.Reschedules, story => story.Outcome == RescheduleOutcome.FellBack);
        Assert.DoesNotContain(run.Reschedules, story => story.Outcome is RescheduleOutcome.Adopted or RescheduleOutcome.Kept);
    }

    private static SearchOptions Options => new() { Clock = new FakeTimeProvider(), Iterations = 1, Threads = 1 };
}

using PetNMA.Shared.Plans;
using PetNMA.Simulation.Scheduling;
using PetNMA.Simulation.Scheduling.Dispatch.Bottleneck;
using PetNMA.Simulation.Tests.Scheduling.Memetic;

namespace PetNMA.Simulation.Tests.Scheduling.Dispatch.Bottleneck;

public class BottleneckPolicyTests
{
    // A alone, with tails 4, 6 and 2, runs J2, J1, J3 and reaches 7 + 2 = 9. P and Q alone, with heads 2, 1 and 4,
    // reach 8. So A is the bottleneck. Its sequence makes those heads 3, 1 and 7: J2 takes P, J1 takes Q, and J3 takes P at 7.
    [Fact]
    public void The_bottleneck_is_sequenced_first_and_parallel_machines_are_one_centre() => Assert.Equal(
        "A@1 Q@3 / A@0 P@1 / A@3 P@7", Trial.Starts("bottleneck", Sketch.Shop("A:2 P:4|Q:4", "A:1 P:6|Q:6", "A:4 P:2|Q:2")));

    // Listed plainly, A starts J1 at 0 and J2 reaches 6 + 9 = 15. With J1 held back until J2 arrives, it reaches 2 + 9 = 11.
    [Fact]
    public void An_operation_in_the_critical_ones_way_is_held_back() =>
        Assert.Equal("A@2 / B@0 A@1 C@2", Trial.Starts("bottleneck", Sketch.Shop("A:5", "B:1 A:1 C:9")));

    // J3 has no choice and loads A with 2. J1 makes that 6, against 7 on B. J2 would make it 9, against 5 on B.
    [Fact]
    public void Times_that_differ_by_machine_are_assigned_by_load() =>
        Assert.Equal("A@0 / B@0 / A@4", Trial.Starts("bottleneck", Sketch.Shop("A:4|B:7", "A:3|B:5", "A:2")));

    // J1 has no weight, so it cannot cost anything. J3 is due before J2, and in that order both are on time.
    [Fact]
    public void For_tardiness_an_earlier_due_date_is_a_longer_tail()
    {
        var shop = Trial.Shop(("A:1", 1, 0), ("A:4", 6, 1), ("A:2", 2, 1));

        Assert.Equal("A@6 / A@2 / A@0", Sketch.Starts(shop, Trial.Plan("bottleneck", Trial.First(shop, ObjectiveKind.Twt))));
    }

    // Dispatching by the longest tail cannot keep A waiting for J2, as the whole heuristic does above.
    [Theory]
    [InlineData(true, null)]
    [InlineData(false, 0.0)]
    public void Cancelled_or_out_of_time_it_finishes_by_dispatching(bool cancelled, double? seconds)
    {
        var shop = Sketch.Shop("A:5", "B:1 A:1 C:9");
        var options = Trial.NoLimit with { TimeLimit = seconds is { } limit ? TimeSpan.FromSeconds(limit) : null };

        var plan = Planner.Plan(new BottleneckPolicy(), Trial.First(shop), options, new CancellationToken(cancelled)).Schedule;

        Assert.Equal("A@0 / B@0 A@5 C@6", Sketch.Starts(shop, plan));
    }

    [Fact]
    public void Cancelled_after_a_fault_it_returns_the_shifted_plan()
    {
        var problem = RandomProblems.AfterFault(seed: 1, jobs: 8, maxSteps: 4, machines: 3);

        Assert.Same(problem.Current, new BottleneckPolicy().Plan(problem, Trial.NoLimit, new CancellationToken(canceled: true)).Schedule);
    }

    [Fact]
    public void Every_awkward_problem_gets_the_same_valid_plan_twice_wherever_the_effort_ends()
    {
        foreach (var seed in Enumerable.Range(0, 600))
        {
            var problem = RandomProblems.Any(seed, jobs: 8, maxSteps: 7, machines: 1 + (seed % 7));
            var options = seed % 11 < 8 ? Trial.NoLimit : Trial.NoLimit with { Effort = TimeSpan.FromMicroseconds(seed / 10) };

            var (one, other) = (Planner.Plan(new BottleneckPolicy(), problem, options), Planner.Plan(new BottleneckPolicy(), problem, options));

            Assert.True(one.Schedule.Slots.SequenceEqual(other.Schedule.Slots), $"seed {seed}");
        }
    }
}

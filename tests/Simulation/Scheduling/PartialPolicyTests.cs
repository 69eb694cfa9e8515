using Microsoft.Extensions.Time.Testing;
using PetNMA.Shared.Plans;
using PetNMA.Simulation.Nets;
using PetNMA.Simulation.Objectives;
using PetNMA.Simulation.Scheduling;
using PetNMA.Simulation.Tests.Scheduling.Memetic;
using PetNMA.Simulation.Timing;

namespace PetNMA.Simulation.Tests.Scheduling;

public class PartialPolicyTests
{
    private static readonly SearchOptions Brief = new() { Clock = new FakeTimeProvider(), Effort = TimeSpan.FromMilliseconds(1) };

    // A is down until 20, which reaches J1 alone. Its 4 do not fit on B before J2's start at 3, so it follows J2.
    [Fact]
    public void A_reached_operation_goes_around_those_that_stay()
    {
        var shop = Sketch.Shop("A:4|B:4", "B:2");
        var problem = Problem.Remaining(
            new PetriNet(shop), new Objective(ObjectiveKind.Makespan), Sketch.Plan(shop, "A@0 / B@3"), SimTime.Zero, _ => false, [Sketch.At(20), SimTime.Zero]);

        var result = Plan(problem);

        Assert.Equal("B@5 / B@3", Sketch.Starts(shop, result.Schedule));
        Assert.False(result.Optimal);
    }

    // J2 stands last in both plans, as a new order does. Once it is named, it takes the idle time before J1's second step.
    [Theory]
    [InlineData(false, "A@0 B@5 / B@7")]
    [InlineData(true, "A@0 B@5 / B@2")]
    public void A_touched_job_is_planned_again_though_its_slots_have_not_changed(bool touched, string starts)
    {
        var shop = Sketch.Shop("A:5 B:2", "B:3");
        var problem = Problem.Remaining(
            new PetriNet(shop), new Objective(ObjectiveKind.Makespan), Sketch.Plan(shop, "A@0 B@5 / B@7"), SimTime.Zero, _ => false, new SimTime[2]);

        Assert.Equal(starts, Sketch.Starts(shop, Plan(problem with { TouchedJobs = touched ? [1] : [] }).Schedule));
    }

    [Fact]
    public void What_a_fault_does_not_reach_stays_and_the_rest_mostly_beats_right_shift()
    {
        var (reached, better, stayed) = (0, 0, 0);
        for (var seed = 1; seed < 300; seed += 2)
        {
            var problem = seed % 4 == 1 ? RandomProblems.AfterFault(seed, jobs: 8, maxSteps: 5, machines: 4) : ConstrainedProblems.Any(seed, jobs: 8, maxSteps: 5, machines: 4);
            problem = problem with { Objective = problem.Objective with { Stability = seed % 3 == 0 ? 0.5 : 0 } };
            var (current, previous) = (problem.Current!, problem.Previous!);

            var plan = Plan(problem).Schedule;

            int[] unreached =
            [
                .. Enumerable.Range(0, plan.Slots.Length).Where(problem.IsOpen).GroupBy(problem.Shop.JobOf)
                    .SelectMany(job => job.TakeWhile(operation => Place(current, operation) == Place(previous, operation))),
            ];
            Assert.All(unreached, operation => Assert.Equal(Place(previous, operation), Place(plan, operation)));
            Assert.True(problem.Cost(plan) <= problem.Cost(current), $"seed {seed}");
            reached += unreached.Length < problem.OpenCount ? 1 : 0;
            better += problem.Cost(plan) < problem.Cost(current) ? 1 : 0;
            stayed += unreached.Length;
        }

        Assert.True(stayed > 500 && better > 0.75 * reached, $"{stayed} stayed, and {better} of {reached} were better");

        static (int, SimTime, SimTime) Place(Schedule plan, int operation) => (plan.Slots[operation].Machine, plan.Slots[operation].Start, plan.Slots[operation].End);
    }

    [Fact]
    public void Its_first_plan_is_the_memetic_one()
    {
        var problem = ConstrainedProblems.First(seed: 2, jobs: 6, maxSteps: 4, machines: 3);

        Assert.Equal(Planner.Plan(Policies.Named("memetic"), problem, Brief).Schedule.Slots.ToArray(), Plan(problem).Schedule.Slots.ToArray());
    }

    private static SearchResult Plan(Problem problem) => Planner.Plan(Policies.Named("partial"), problem, Brief);
}

using Microsoft.Extensions.Time.Testing;
using PetNMA.Shared.Plans;
using PetNMA.Simulation.Nets;
using PetNMA.Simulation.Objectives;
using PetNMA.Simulation.Scheduling;
using PetNMA.Simulation.Scheduling.Memetic;
using PetNMA.Simulation.Timing;

namespace PetNMA.Simulation.Tests.Scheduling.Memetic;

public class PricedStabilityPassTests
{
    private static readonly SearchOptions Brief = new() { Clock = new FakeTimeProvider(), Effort = TimeSpan.FromMilliseconds(3) };

    // A is down until 5. Waiting ends at 15 and shifts J1 by half a mean operation; moving it to B ends at 10 and is one
    // change. So the move pays while 10 + p < 15 + p / 2, which is below a price of 10.
    [Theory]
    [InlineData(9, "B@0")]
    [InlineData(11, "A@5")]
    public void An_operation_moves_just_when_the_gain_is_worth_the_price(double price, string starts)
    {
        var shop = Sketch.Shop("A:10|B:10");
        var problem = Problem.Remaining(
            new PetriNet(shop), new Objective(ObjectiveKind.Makespan, Stability: price), Sketch.Plan(shop, "A@0"), SimTime.Zero, _ => false, [Sketch.At(5), SimTime.Zero]);

        var result = Planner.Plan(new MemeticPolicy(), problem, Brief);

        Assert.Equal(starts, Sketch.Starts(shop, result.Schedule));
        Assert.Equal(problem.Totals(result.Schedule).Objective, result.Trace[^1].Objective);
        Assert.False(result.Optimal);
    }

    [Fact]
    public void A_higher_price_buys_fewer_moves_and_less_shift_with_a_worse_objective()
    {
        Problem[] problems = [.. Enumerable.Range(0, 20).Where(seed => seed % 5 != 2).Select(seed => Disturbed((2 * seed) + 1, jobs: 8, maxSteps: 5))];

        var (cheap, fair, dear) = (Totals(0.01), Totals(3), Totals(300));

        Assert.True(cheap.Moved > fair.Moved && fair.Moved > dear.Moved, $"{cheap} {fair} {dear}");
        Assert.True(cheap.Shift > fair.Shift && fair.Shift > dear.Shift, $"{cheap} {fair} {dear}");
        Assert.True(cheap.Objective < fair.Objective && fair.Objective < dear.Objective, $"{cheap} {fair} {dear}");

        (int Moved, double Shift, double Objective) Totals(double price)
        {
            var plans = problems.Select(problem => (Problem: problem, Plan: Plan(Priced(problem, price)))).ToList();
            var changes = plans.ConvertAll(entry => entry.Plan.ChangeFrom(entry.Problem.Previous!));
            return (changes.Sum(change => change.Moved), changes.Sum(change => change.StartShift.Units), plans.Sum(entry => entry.Problem.Totals(entry.Plan).Objective));
        }
    }

    [Fact]
    public void A_slight_price_costs_nothing_in_the_objective()
    {
        for (var seed = 1; seed < 20; seed += 2)
        {
            var problem = Disturbed(seed, jobs: 12, maxSteps: 6);

            Assert.Equal(problem.Totals(Plan(problem)).Objective, problem.Totals(Plan(Priced(problem, 1e-9))).Objective);
        }
    }

    // Both were appended to A. Any change would cost more than the 10 that B saves.
    [Fact]
    public void An_operation_that_the_previous_plan_did_not_have_goes_anywhere_for_free()
    {
        var shop = Sketch.Shop("A:10|B:10", "A:10|B:10");
        var appended = Sketch.Plan(shop, "A@0 / A@10");
        var problem = Problem.Remaining(new PetriNet(shop), new Objective(ObjectiveKind.Makespan, Stability: 100), appended, SimTime.Zero, _ => false, new SimTime[2]);
        problem = problem with { Previous = appended with { Slots = appended.Slots.SetItem(1, Slot.Unplanned) } };

        var result = Planner.Plan(new MemeticPolicy(), problem, Brief);

        Assert.Equal(("A@0 / B@0", 10, true), (Sketch.Starts(shop, result.Schedule), problem.Cost(result.Schedule), result.Optimal));
    }

    [Fact]
    public void At_a_huge_price_a_plan_that_still_holds_is_kept_however_poor()
    {
        for (var seed = 1; seed < 30; seed += 2)
        {
            var disturbed = Disturbed(seed, jobs: 6, maxSteps: 4);
            var problem = Priced(disturbed with { Previous = disturbed.Current }, seed % 5 == 0 ? 1e17 : 1e9);

            Assert.Same(problem.Current, Plan(problem));
        }
    }

    [Fact]
    public void On_tiny_shops_no_order_costs_less_whether_it_starts_early_or_waits_for_the_old_starts()
    {
        var misses = new List<int>();
        for (var seed = 1; seed < 240; seed += 2)
        {
            var problem = Priced(Disturbed(seed, jobs: 3, maxSteps: 2), (seed % 5 == 0 ? 1e7 : 1) * ((seed % 3) switch { 0 => 0.5, 1 => 5, _ => 1000 }));
            var least = RandomProblems.AllPlans(problem).Min(plan => Math.Min(problem.Cost(plan), problem.Cost(Waiting(plan))));

            misses.AddRange(problem.Cost(Plan(problem)) <= least + 1e-5 ? [] : [seed]);

            Schedule Waiting(Schedule plan) =>
                Timetable.RightShift(problem, plan with { Slots = [.. plan.Slots.Zip(problem.Previous!.Slots, (slot, old) => slot with { Start = old.Start })] });
        }

        Assert.Empty(misses);
    }

    private static Problem Disturbed(int seed, int jobs, int maxSteps) =>
        seed % 4 == 1 ? RandomProblems.AfterFault(seed, jobs, maxSteps, machines: 3) : ConstrainedProblems.Any(seed, jobs, maxSteps, machines: 3);

    private static Problem Priced(Problem problem, double price) => problem with { Objective = problem.Objective with { Stability = price } };

    private static Schedule Plan(Problem problem) => Planner.Plan(new MemeticPolicy(), problem, Brief).Schedule;
}

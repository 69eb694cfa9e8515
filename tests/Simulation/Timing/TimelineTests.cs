using PetNMA.Simulation.Scheduling;
using PetNMA.Simulation.Shops;
using PetNMA.Simulation.Tests.Scheduling;
using PetNMA.Simulation.Tests.Scheduling.Memetic;
using PetNMA.Simulation.Timing;
using static PetNMA.Simulation.Tests.Sketch;

namespace PetNMA.Simulation.Tests.Timing;

public class TimelineTests
{
    [Fact]
    public void A_caller_may_give_the_run_time_and_hold_a_machine()
    {
        var timeline = new Timeline(WorkedExample, StartState.Of(WorkedExample));

        Assert.Equal([0, 2], timeline.AvailableAtStart);
        Assert.Equal([1], timeline.Place(0, timeline.Try(0, new Alternative(0, At(9)))));
        timeline.Hold(2, At(20));

        Assert.Equal((At(9), At(9), At(20)), (timeline.ReadyAt(1), timeline.MachineFreeAt(0), timeline.MachineFreeAt(2)));
        Assert.Equal((new Slot(2, At(20), At(28)), new Slot(3, At(9), At(17))), (timeline.Try(1, 2), timeline.Try(1, 3)));
        timeline.Reset();
        Assert.Equal(SimTime.Zero, timeline.MachineFreeAt(2));
    }

    [Fact]
    public void A_join_waits_for_its_branches_and_their_trips_and_an_assembly_for_its_component_without_one()
    {
        var plain = Shop("A:1 B:5 C:2 A:1", "B:1");
        var (part, assembly) = (plain.Jobs[0].Route, plain.Jobs[1]);
        Job[] jobs =
        [
            plain.Jobs[0] with { Route = [part[0], part[1], part[2] with { After = [0] }, part[3] with { After = [1, 2] }] },
            assembly with { Route = [assembly.Route[0] with { Needs = ["J1"] }] },
        ];
        var shop = new Shop("joins", plain.TimeUnit, plain.Machines, [.. jobs], new ShopRules { Transport = new([0, 1, 2], (_, _) => At(10)) });
        var timeline = new Timeline(shop, StartState.Of(shop));

        int[][] freed = [.. Enumerable.Range(0, 5).Select(step => timeline.Place(step, timeline.Try(step, shop.Operations[step].Alternatives[0])).ToArray())];

        Assert.Equal(ShopFeatures.Branches | ShopFeatures.Transport, shop.Features);
        Assert.Equal([[1, 2], [], [3], [4], []], freed);
        Assert.Equal("A@0 B@11 C@11 A@26 / B@27", Starts(shop, timeline.Finish()));
    }

    [Fact]
    public void A_plan_read_from_its_times_has_work_of_no_length_after_the_later_job_that_it_needs()
    {
        var plain = Shop("A:0", "B:3 B:0");
        var shop = plain.With(plain.Machines, [plain.Jobs[0] with { Route = [plain.Jobs[0].Route[0] with { Needs = ["J2"] }] }, plain.Jobs[1]]);

        Assert.Equal([1, 2, 0], Plan(shop, "A@3 / B@0 B@3").Order.ToArray());
    }

    [Fact]
    public void Placing_again_after_a_rewind_or_a_reset_gives_the_same_plan_and_allocates_nothing()
    {
        foreach (var problem in Enumerable.Range(0, 40).Select(seed => ConstrainedProblems.Any(seed, jobs: 6, maxSteps: 4, machines: 3)))
        {
            var plan = Timetable.Compact(problem, RandomProblems.AnyPlan(problem, new Random(1)));
            var (timeline, order) = (problem.NewTimeline(), plan.Order.Where(problem.IsOpen).ToArray());
            PlaceRest(timeline, order, plan);

            var allocated = GC.GetAllocatedBytesForCurrentThread();
            timeline.Reset();
            PlaceRest(timeline, order, plan);
            timeline.Rewind(order.Length / 2);
            PlaceRest(timeline, order, plan);

            Assert.Equal(allocated, GC.GetAllocatedBytesForCurrentThread());
            Assert.Equal(plan.Slots.AsEnumerable(), timeline.Finish().Slots);
        }
    }

    private static void PlaceRest(Timeline timeline, int[] order, Schedule plan)
    {
        foreach (var operation in order.AsSpan(timeline.Placed.Length))
        {
            timeline.Place(operation, timeline.Try(operation, plan.Slots[operation].Machine));
        }
    }
}

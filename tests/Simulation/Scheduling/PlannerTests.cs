using Microsoft.Extensions.Time.Testing;
using PetNMA.Shared.Plans;
using PetNMA.Simulation.Nets;
using PetNMA.Simulation.Objectives;
using PetNMA.Simulation.Scheduling;
using PetNMA.Simulation.Timing;
using static PetNMA.Simulation.Tests.Sketch;

namespace PetNMA.Simulation.Tests.Scheduling;

public class PlannerTests
{
    private static readonly Schedule Best = Plan(WorkedExample, "M1@0 M3@6 / M2@0 M4@7");

    // At 2 both jobs are in their first operations, and M3 goes down until 9.
    private static readonly Problem AfterFault = Problem.Remaining(
        new PetriNet(WorkedExample), new Objective(ObjectiveKind.Makespan), Best, At(2), Before(WorkedExample, 1, 3), [default, default, At(9), default]);

    private static readonly Schedule Valid = AfterFault.Current!;

    [Fact]
    public void A_valid_plan_comes_back_with_the_time_that_it_took()
    {
        var result = Offer(Valid);

        Assert.Equal((Valid, TimeSpan.FromSeconds(3)), (result.Schedule, result.Elapsed));
    }

    [Theory]
    [InlineData("M1@0 M3@8.999 / M2@0 M4@7", "start_J1_1_M3 is not enabled at 8.999.")] // during the repair
    [InlineData("M1@0 M3@9 / M2@0 M4@6.999", "start_J2_1_M4 is not enabled at 6.999.")] // before the job's last step ends
    [InlineData("M1@0 M4@6 / M2@0 M4@13", "start_J2_1_M4 is not enabled at 13.")] // while J1 has the machine
    [InlineData("M1@1 M3@9 / M2@0 M4@7", "Invalid plan: J1[0] was fixed, and has moved.")]
    public void A_plan_with_an_impossible_start_does_not_get_out(string plan, string message) =>
        Assert.Equal(message, Refusal(Plan(WorkedExample, plan)));

    [Fact]
    public void A_plan_with_a_wrong_machine_or_length_does_not_get_out()
    {
        Assert.Equal("Invalid plan: J1[1] is on a machine that cannot do it.", Refusal(WithSlot(Valid.Slots[1] with { Machine = 0 })));
        Assert.Equal("Invalid plan: J1[1] has the wrong length.", Refusal(WithSlot(Valid.Slots[1] with { End = At(18) })));

        static Schedule WithSlot(Slot slot) => Valid with { Slots = Valid.Slots.SetItem(1, slot) };
    }

    [Fact]
    public void A_plan_that_leaves_out_or_repeats_an_operation_does_not_get_out()
    {
        Assert.Equal("Invalid plan: J2[1] is never done.", Refusal(Valid with { Order = Valid.Order.Remove(3) }));
        Assert.Equal("start_J2_1_M4 is not enabled at 7.", Refusal(Valid with { Order = Valid.Order.Add(3) }));
    }

    private static string Refusal(Schedule plan) => Assert.Throws<InvalidOperationException>(() => Offer(plan)).Message;

    private static SearchResult Offer(Schedule plan) => Planner.Plan(new SlowPolicy(plan), AfterFault, new SearchOptions { Clock = new FakeTimeProvider() });

    private sealed class SlowPolicy(Schedule answer) : IPolicy
    {
        public SearchResult Plan(Problem problem, SearchOptions options, CancellationToken cancellation)
        {
            ((FakeTimeProvider)options.Clock).Advance(TimeSpan.FromSeconds(3));
            return new SearchResult(answer);
        }
    }
}

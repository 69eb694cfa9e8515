using PetNMA.Shared.Plans;
using PetNMA.Simulation.Nets;
using PetNMA.Simulation.Objectives;
using PetNMA.Simulation.Scheduling;
using PetNMA.Simulation.Timing;
using static PetNMA.Simulation.Tests.Sketch;

namespace PetNMA.Simulation.Tests.Scheduling;

public class TimetableTests
{
    private static readonly Problem Whole = Problem.FromStart(new PetriNet(WorkedExample), new Objective(ObjectiveKind.Makespan));

    // J2 has M4 before J1, and all but J2's first operation start later than they could.
    private static readonly Schedule Slack = Plan(WorkedExample, "M1@1 M4@15 / M2@0 M4@9");

    [Theory]
    [InlineData(0, "M1@1 M4@15 / M2@0 M4@9")]
    [InlineData(3, "M1@1 M4@15 / M2@3 M4@10")] // the slack on M4 takes up the delay
    [InlineData(5, "M1@1 M4@17 / M2@5 M4@12")]
    public void A_right_shift_delays_only_what_it_must_and_starts_nothing_earlier(double secondMachineFreeAt, string shifted)
    {
        var problem = Whole with { Start = Whole.Start with { MachineFreeAt = Whole.MachineFreeAt.SetItem(1, At(secondMachineFreeAt)) } };

        Assert.Equal(shifted, Starts(WorkedExample, Timetable.RightShift(problem, Slack)));
    }

    [Fact]
    public void Compacting_removes_the_slack_and_keeps_machines_and_order() =>
        Assert.Equal("M1@0 M4@12 / M2@0 M4@7", Starts(WorkedExample, Timetable.Compact(Whole, Slack))); // J1 could have had M4 at 6

    [Fact]
    public void Fixed_operations_stay_whatever_is_wished_for_them()
    {
        var problem = Problem.Remaining(Whole.Net, Whole.Objective, Slack, At(2), Before(WorkedExample, 1, 3), new SimTime[4]);

        var plan = Timetable.Compact(problem, Plan(WorkedExample, "M1@0 M3@6 / M2@5 M4@12"));

        Assert.Equal("M1@1 M3@7 / M2@0 M4@7", Starts(WorkedExample, plan));
    }

    [Fact]
    public void The_order_of_operations_of_length_0_is_kept_where_their_times_are_equal()
    {
        var shop = Shop("M1:0", "M1:0", "M1:0");

        var plan = Timetable.Build(Problem.FromStart(new PetriNet(shop), Whole.Objective), [2, 0, 1], new Slot[3], keepStarts: false);

        Assert.Equal([2, 0, 1], plan.Order.ToArray());
    }
}

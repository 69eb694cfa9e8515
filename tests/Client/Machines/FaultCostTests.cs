using PetNMA.Client.Machines;
using PetNMA.Client.Tests.Reschedules;

namespace PetNMA.Client.Tests.Machines;

public sealed class FaultCostTests
{
    private static readonly RunSnapshot MillDown = Samples.Run().WithFault("Mill", null);

    [Fact]
    public void An_open_ended_fault_costs_what_all_its_estimates_have_added_and_nothing_of_other_causes() => Assert.Equal(
        "End +149 min",
        Cost(
            MillDown,
            Story("Mill", RescheduleCause.Fault, 400, 400),
            Story("Mill", RescheduleCause.RepairOverdue, 400, 460),
            Story(null, RescheduleCause.NewOrder, 460, 500),
            Story("Mill", RescheduleCause.RepairOverdue, 500, 589)));

    [Fact]
    public void A_corrected_repair_gives_its_time_back() =>
        Assert.Equal("End +5 min", Cost(MillDown, Story("Mill", RescheduleCause.Fault, 400, 430), Story("Mill", RescheduleCause.RepairCorrected, 430, 405)));

    [Theory]
    [InlineData("Mill")]
    [InlineData("Lathe")]
    public void Faults_that_one_search_answered_share_its_result(string machine)
    {
        var overtaken = Story("Mill", RescheduleCause.Fault, 400, 491) with { Outcome = RescheduleOutcome.Superseded, After = null };
        var run = MillDown.WithFault("Lathe", 5) with { Reschedules = [overtaken, Story("Lathe", RescheduleCause.Fault, 491, 411)] };

        Assert.Equal("Jointly +11 min", FaultWords.Cost(run, machine));
    }

    [Theory]
    [InlineData(2, "End +7 min")]
    [InlineData(20, "End +37 min")]
    public void An_earlier_fault_counts_only_if_the_machine_has_not_been_up_since(double repair, string cost) => Assert.Equal(
        cost,
        Cost(MillDown with { Faults = [new(1, "Mill", 8.5, repair), new(2, "Mill", 10.5, null)] },
            Story("Mill", RescheduleCause.Fault, 400, 430), Story("Mill", RescheduleCause.Fault, 430, 437)));

    [Fact]
    public void No_figure_is_given_once_the_beginning_has_left_the_list() => Assert.Null(Cost(MillDown, Story("Mill", RescheduleCause.RepairOverdue, 500, 589)));

    private static string? Cost(RunSnapshot run, params Reschedule[] stories) => FaultWords.Cost(run with { Reschedules = stories }, "Mill");

    private static Reschedule Story(string? machine, RescheduleCause cause, double before, double after) => Stories.Adopted with
    {
        Machine = machine,
        Cause = cause,
        Before = Stories.EndingAt(before),
        Waiting = Stories.EndingAt(Math.Max(before, after)),
        After = Stories.EndingAt(after),
    };
}

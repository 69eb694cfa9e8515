using System.Text;
using PetNMA.Shared.Plans;
using PetNMA.Simulation.Formats;
using PetNMA.Simulation.Nets;
using PetNMA.Simulation.Objectives;
using PetNMA.Simulation.Scheduling;
using PetNMA.Simulation.Scheduling.Dispatch;
using PetNMA.Simulation.Shops;
using PetNMA.Simulation.Timing;

namespace PetNMA.Simulation.Tests.Timing;

/// <summary>Small shops whose plans can be worked out by hand. They start on a Monday at 06:00.</summary>
public class ResourceTests
{
    private const string Early = "'shifts': [{'days': ['mon', 'tue'], 'from': '06:00', 'to': '07:00'}]";
    private const string Late = "'shifts': [{'days': ['mon', 'tue'], 'from': '07:00', 'to': '08:00'}]";

    [Theory]
    [InlineData("{'A': 90}", "A 0-90 Ann 0-60 Bob 60-90")]
    [InlineData("{'A': 130}", "A 0-1450 Ann 0-60 Bob 60-120 Ann 1440-1450")]
    [InlineData("{'A': {'workers': {'Ann': 120, 'Bob': 80}}}", "A 0-100 Ann 0-60 Bob 60-100")]
    [InlineData("{'B': {'duration': 200, 'setup': 70}}", "B 70-270 Ann 0-60 Bob 60-70")]
    public void Work_changes_hands_when_a_shift_ends_and_waits_while_nobody_is_in(string machines, string plan) => Assert.Equal(plan, Dispatched($$"""
        'machines': [{'id': 'A'}, {'id': 'B', 'attended': 'setup'}],
        'workers': [{'id': 'Ann', 'machines': ['A', 'B'], {{Early}}}, {'id': 'Bob', 'machines': ['A', 'B'], {{Late}}}],
        'jobs': [{'id': 'J', 'operations': [{'machines': {{machines}} }]}]
        """));

    [Fact]
    public void The_more_urgent_of_two_machines_gets_their_one_worker() => Assert.Equal("A 20-30 Ann 20-30 / B 0-20 Ann 0-20", Dispatched("""
        'machines': [{'id': 'A'}, {'id': 'B'}], 'workers': [{'id': 'Ann', 'machines': ['A', 'B']}],
        'jobs': [{'id': 'J', 'due': 50, 'operations': [{'machines': {'A': 10}}]}, {'id': 'K', 'due': 20, 'operations': [{'machines': {'B': 20}}]}]
        """));

    [Fact]
    public void A_tool_is_held_from_the_setup_on_and_work_without_it_goes_ahead() => Assert.Equal("A 5-15 / B 20-30 / B 0-8", Dispatched("""
        'machines': [{'id': 'A'}, {'id': 'B'}], 'tools': [{'id': 'T'}],
        'jobs': [{'id': 'J', 'due': 1, 'operations': [{'machines': {'A': 10}, 'setup': 5, 'tools': {'T': 1}}]},
                 {'id': 'K', 'due': 2, 'operations': [{'machines': {'B': 10}, 'setup': 5, 'tools': {'T': 1}}]},
                 {'id': 'L', 'due': 3, 'operations': [{'machines': {'B': 8}}]}]
        """));

    [Fact]
    public void A_load_takes_one_family_up_to_its_size_for_the_longest_time() => Assert.Equal("O 0-30 / O 0-30 / O 30-40 / O 40-50", Dispatched("""
        'machines': [{'id': 'O', 'batch': 10}],
        'jobs': [{'id': 'J', 'due': 1, 'family': 'hot', 'operations': [{'machines': {'O': 20}, 'size': 4}]},
                 {'id': 'K', 'due': 2, 'family': 'hot', 'operations': [{'machines': {'O': 30}, 'size': 5}]},
                 {'id': 'L', 'due': 3, 'family': 'hot', 'operations': [{'machines': {'O': 10}, 'size': 2}]},
                 {'id': 'M', 'due': 4, 'family': 'warm', 'operations': [{'machines': {'O': 10}}]}]
        """));

    [Fact]
    public void Running_work_is_first_with_no_setup_for_its_pieces_left_and_a_supplier_takes_all_at_once() => Assert.Equal(
        "A 17-20 / S 20-120 / A 0-12 / S 50-150", Dispatched("""
            'machines': [{'id': 'A'}, {'id': 'S', 'unlimited': true}],
            'jobs': [{'id': 'J', 'due': 1, 'operations': [{'machines': {'A': 3}, 'setup': 5}, {'machines': {'S': 100}}]},
                     {'id': 'K', 'quantity': 10, 'operations': [{'machines': {'S': 9}, 'finished': true},
                        {'machines': {'A': {'perPiece': 2}}, 'setup': 5, 'piecesDone': 4, 'runningOn': 'A'}, {'machines': {'S': 100}, 'release': 50}]}]
            """));

    [Fact]
    public void A_holiday_drops_its_shifts_and_overtime_opens_a_window() => Assert.Equal("A 100-1470", Dispatched($$"""
        {{Early}}, 'holidays': ['2026-03-02'], 'machines': [{'id': 'A', 'overtime': [{'from': 100, 'to': 120}]}],
        'jobs': [{'id': 'J', 'operations': [{'machines': {'A': 50} }]}]
        """));

    [Fact]
    public void A_long_repair_does_not_hold_up_the_worker_and_a_load_waits_for_its_late_part()
    {
        var problem = ProblemOf("""
            'machines': [{'id': 'A'}, {'id': 'B'}, {'id': 'O', 'batch': 2}], 'workers': [{'id': 'Ann', 'machines': ['A', 'B']}],
            'jobs': [{'id': 'J', 'due': 1, 'operations': [{'machines': {'A': 10}}, {'machines': {'O': 30}, 'release': 20}]},
                     {'id': 'K', 'due': 2, 'operations': [{'machines': {'B': 10}}, {'machines': {'O': 30}}]}]
            """);
        var plan = RulePolicy.Dispatch(problem, Rules.Edd, active: false);

        var upset = Problem.Remaining(problem.Net, problem.Objective, plan, Sketch.At(5), _ => false, [Sketch.At(500), default, default]);

        Assert.Equal("A 0-10 Ann 0-10 / O 20-50 / B 10-20 Ann 10-20 / O 20-50", InWords(problem.Shop, plan));
        Assert.Equal("A 500-510 Ann 500-510 / O 510-540 / B 10-20 Ann 10-20 / O 510-540", InWords(problem.Shop, upset.Current!));
        Assert.Equal("A 500-510 Ann 500-510 / O 510-540 / B 5-15 Ann 5-15 / O 510-540", InWords(problem.Shop, Timetable.Compact(upset, upset.Current!)));
    }

    [Theory]
    [InlineData(0, "A 35-45 Ann 25-45")]
    [InlineData(1, "A 10-20 Ann 0-20")]
    public void In_a_case_an_attended_setup_goes_on_with_its_operation_or_is_done_again(int failed, string repaired)
    {
        var problem = ProblemOf("""
            'machines': [{'id': 'A'}, {'id': 'B'}], 'workers': [{'id': 'Ann', 'machines': ['A']}],
            'jobs': [{'id': 'J', 'operations': [{'machines': {'A': 10}, 'setup': 10}]}]
            """);
        var upset = new ReschedulingCase(problem.Shop, RulePolicy.Dispatch(problem, Rules.Edd, active: false), null, failed, Sketch.At(5), Sketch.At(20));

        Assert.Equal(repaired, InWords(problem.Shop, upset.ToProblem(problem.Objective).Current!));
    }

    private static Problem ProblemOf(string fields) => Problem.FromStart(
        new PetriNet(ShopJson.Read(Encoding.UTF8.GetBytes($"{{'start': '2026-03-02T06:00', {fields}}}".Replace('\'', '"')), "shop")), new Objective(ObjectiveKind.Twt));

    private static string Dispatched(string fields) =>
        ProblemOf(fields) is var problem ? InWords(problem.Shop, RulePolicy.Dispatch(problem, Rules.Edd, active: false)) : "";

    private static string InWords(Shop shop, Schedule plan) => string.Join(" / ", plan.Slots.Select((slot, operation) =>
        $"{shop.Machines[slot.Machine].Id} {slot.Start}-{slot.End}{string.Concat(plan.CrewOf(operation).Select(turn => $" {shop.Workers[turn.Worker].Id} {turn.Start}-{turn.End}"))}"));
}

using PetNMA.Shared;
using PetNMA.Shared.Plans;
using PetNMA.Simulation.Objectives;
using PetNMA.Simulation.Scheduling;
using static PetNMA.Simulation.Tests.Formats.Samples;

namespace PetNMA.Simulation.Tests.Formats;

public class CaseJsonTests
{
    [Fact]
    public void Reads_the_fault_the_objective_and_the_plan()
    {
        var read = ReadCase(Case);

        Assert.Equal((ObjectiveKind.Twt, 2, 15.0, 30.0), (read.Objective!.Value, read.Machine, read.At.Units, read.Repair.Units));
        Assert.Equal([(0, 1), (2, 13.5), (1, 0), (2, 2)], read.Plan.Slots.Select(slot => (slot.Machine, slot.Start.Units)));
    }

    [Fact]
    public void A_printed_plan_may_keep_its_totals()
    {
        const string Totals = "\"makespan\": 33.5, \"totalWeightedTardiness\": 0, \"objective\": 0, \"elapsedMs\": 3, \"moved\": 0, \"startShift\": 0,";

        Assert.Equal(ReadCase(Case).Plan.Slots.ToArray(), ReadCase(Case.With("\"plan\": {", "\"plan\": {" + Totals)).Plan.Slots.ToArray());
    }

    // Lathe 2 and the mill begin with no family and need 10; the mill then needs 7 for brass.
    [Fact]
    public void A_plan_gets_the_setups_that_its_order_needs() =>
        Assert.Equal([0, 10, 10, 7, 0], ReadCase(PlantCase).Plan.Slots.Select(slot => slot.SetupLead.Units));

    [Theory]
    [InlineData("94, \"end\": 99", "93, \"end\": 98", "at 93, before its setup of 7 is done at 94")]
    [InlineData("\"setupStart\": 32", "\"setupStart\": 33", "at 42, before its setup of 10 is done at 43")]
    [InlineData("\"start\": 94", "\"setupStart\": 80, \"start\": 94", "begins at 80, before \"Mill\" is free at 87")]
    [InlineData("0, \"end\": 40", "1, \"end\": 41", "starts at 42, before the job arrives from \"Lathe 1\" at 43")]
    [InlineData("120, \"end\": 140", "119, \"end\": 140", "starts at 119, in a break of \"Oven\" that lasts until 120")]
    [InlineData("94, \"end\": 99", "96, \"end\": 101", "with the breaks it ends at 111, not at 101")]
    [InlineData("\"end\": 60", "\"end\": 61", "segments: these are not the pieces")]
    public void A_plan_must_keep_setups_trips_and_breaks(string old, string replacement, string expected) =>
        Assert.Contains(expected, Assert.Single(Assert.Throws<RefusalException>(() => ReadCase(PlantCase.With(old, replacement))).Problems));

    // A-100 runs on Lathe 1 from 1 to 13.5 and on Fräse until 33.5. B takes no time at 0, then runs on Fräse from 2 to 6.
    [Theory]
    [InlineData("Fräse", "15", new[] { 1 })] // interrupted
    [InlineData("Lathe 1", "15", new int[0])] // running elsewhere goes on
    [InlineData("Lathe 1", "13.5", new[] { 1 })] // what ends at the instant is done, and what would start has not begun
    [InlineData("Lathe 1", "3", new[] { 0, 1 })]
    [InlineData("Lathe 2", "0", new[] { 0, 1, 3 })] // no length at the instant counts as done
    [InlineData("Fräse", "33.5", new int[0])]
    public void The_fault_decides_what_is_left(string machine, string at, int[] open)
    {
        var upset = ReadCase(Case.With("\"Fräse\", \"at\": 15", $"\"{machine}\", \"at\": {at}"));

        var problem = upset.ToProblem(new Objective(ObjectiveKind.Makespan));

        Assert.Equal(open, Enumerable.Range(0, 4).Where(problem.IsOpen));
        Assert.Equal(upset.At + upset.Repair, problem.MachineFreeAt[upset.Machine]);
    }

    [Theory]
    [InlineData("\"Fräse\", \"at\"", "\"Frase\", \"at\"", "line 1, fault.machine: unknown machine \"Frase\"; did you mean \"Fräse\"?")]
    [InlineData("\"repair\": 30", "\"repair\": -30", "line 1, fault.repair: -30 is negative")]
    [InlineData(", \"repair\": 30", "", "line 1, fault: \"repair\" is missing")]
    [InlineData("\"twt\"", "\"speed\"", "line 1, objective: unknown objective \"speed\"; choose from makespan, twt, weighted, late-jobs, flow, setup")]
    [InlineData("\"plan\"", "\"plans\"", "line 2, plans: unknown field \"plans\"; did you mean \"plan\"?")]
    [InlineData("case/1", "shop/1", "line 1, format: is \"petnma-shop/1\", but a case has")]
    [InlineData("\"weight\": 2", "\"weight\": -2", "line 9, shop.jobs[0].weight (job \"A-100\"): -2 is negative")]
    [InlineData("\"job\": \"B\"", "\"job\": \"C\"", "line 5, plan.operations[2].job: unknown job \"C\"")]
    [InlineData("\"index\": 1", "\"index\": 2", "line 4, plan.operations[1].index: job \"A-100\" has no index 2")]
    [InlineData("\"B\", \"index\": 1", "\"B\", \"index\": 0", "line 6, plan.operations[3]: job \"B\" index 0 is listed twice")]
    [InlineData("{\"job\": \"B\", \"index\": 0, \"machine\": \"Lathe 2\", \"start\": 0, \"end\": 0},", "", "line 2, plan.operations: job \"B\" index 0 is missing")]
    [InlineData("\"Lathe 1\", \"start\"", "\"Fräse\", \"start\"", "line 3, plan.operations[0]: job \"A-100\" index 0 cannot run on \"Fräse\"")]
    [InlineData("\"end\": 6", "\"end\": 7", "line 6, plan.operations[3]: job \"B\" index 1 takes 4 on \"Fräse\", but runs from 2 to 7")]
    [InlineData("1, \"end\": 13.5", "0, \"end\": 12.5", "line 3, plan.operations[0]: job \"A-100\" index 0 starts at 0, before the job is released at 1")]
    [InlineData("13.5, \"end\": 33.5", "13, \"end\": 33", "line 4, plan.operations[1]: job \"A-100\" index 1 starts at 13, before the operation before it ends at 13.5")]
    [InlineData("2, \"end\": 6", "20, \"end\": 24", "line 6, plan.operations[3]: job \"B\" index 1 starts on \"Fräse\" at 20, and overlaps job \"A-100\" index 1")]
    public void One_slip_gives_one_error_with_its_place_and_cause(string old, string replacement, string expected)
    {
        var refusal = Assert.Throws<RefusalException>(() => ReadCase(Case.With(old, replacement)));

        Assert.StartsWith($"case.json, {expected}", Assert.Single(refusal.Problems));
    }
}

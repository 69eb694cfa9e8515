namespace PetNMA.Server.Tests.Cli;

public sealed class RescheduleCommandTests : IDisposable
{
    private readonly Shell shell = new();

    public void Dispose() => shell.Dispose();

    // J1 has run on M3 since 6 when M3 fails at 8 until 28. Waiting ends at 28 + 8 = 36. M4 is free from 12, which gives 20.
    [Theory]
    [InlineData("memetic", 20, 1, 6)]
    [InlineData("right-shift", 36, 0, 22)]
    public async Task A_printed_plan_is_repaired_after_a_fault(string algorithm, double makespan, int moved, double shift)
    {
        var plan = (await Shell.Run("reschedule", await WriteCase(at: 8), "--json", "--iterations", "3", "--algorithm", algorithm)).Plan;

        Assert.Equal((makespan, moved, shift), (plan.Makespan, plan.Moved!.Value, plan.StartShift!.Value));
    }

    [Fact]
    public async Task The_cases_objective_holds_unless_one_is_given()
    {
        var path = await WriteCase(at: 8);

        // J1 ends at 20, which is 10 late at weight 3.
        Assert.Equal(30, (await Shell.Run("reschedule", path, "--json", "--iterations", "3")).Plan.Objective);
        Assert.Equal(20, (await Shell.Run("reschedule", path, "--json", "--iterations", "3", "--objective", "makespan")).Plan.Objective);
    }

    [Fact]
    public async Task A_fault_after_all_work_changes_nothing()
    {
        var outcome = await Shell.Run("reschedule", await WriteCase(at: 14));

        Assert.Matches(@"Makespan +14\n(.*\n)Moved to another machine +0\nStart shift +0\n", outcome.Output);
    }

    [Fact]
    public async Task A_shop_is_no_case() =>
        (await Shell.Run("reschedule", shell.Write("shop.json", Shell.WorkedExample))).AssertRefused("shop.json, line 1: \"fault\" is missing");

    private async Task<string> WriteCase(int at)
    {
        var solved = await Shell.Run("solve", shell.Write("shop.json", Shell.WorkedExample), "--json", "--iterations", "3");
        return shell.Write("case.json", $$$"""
            {"objective": "twt", "shop": {{{Shell.WorkedExample}}}, "plan": {{{solved.Output}}}, "fault": {"machine": "M3", "at": {{{at}}}, "repair": 20}}
            """);
    }
}

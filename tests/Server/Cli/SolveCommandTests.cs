using System.Globalization;
using PetNMA.Server.Cli;
using PetNMA.Simulation.Formats;

namespace PetNMA.Server.Tests.Cli;

public sealed class SolveCommandTests : IDisposable
{
    private readonly Shell shell = new();

    public void Dispose() => shell.Dispose();

    // J1 cannot end before 14, which is 4 late at weight 3; and 0.25 x 14 + 0.75 x 12 = 12.5.
    [Theory]
    [InlineData(14)]
    [InlineData(12, "--objective", "twt")]
    [InlineData(13, "--objective", "weighted")]
    [InlineData(12.5, "--objective=weighted", "--alpha", "0.25")]
    public async Task The_papers_worked_example_ends_at_14(double objective, params string[] options)
    {
        var outcome = await Shell.Run(["solve", shell.Write("table2.json", Shell.WorkedExample), "--json", "--iterations", "3", .. options]);

        Assert.Equal((14, 12, objective), (outcome.Plan.Makespan, outcome.Plan.TotalWeightedTardiness, outcome.Plan.Objective));
        Assert.DoesNotContain("moved", outcome.Output);
        Assert.Empty(outcome.Error);
    }

    [Fact]
    public async Task Json_is_one_line_for_each_input_in_their_order()
    {
        var outcome = await Shell.Run("solve", "--json", shell.Write("one.txt", "1 1\n0 9\n"), "FMS05", shell.Write("two.fjs", "1 2 1\n2 1 1 4 1 2 5"), "--iterations", "0");

        Assert.Equal([1, 50, 2], outcome.Plans.Select(plan => plan.Operations.Count));
    }

    [Fact]
    public async Task A_seed_and_iterations_give_one_plan_for_any_number_of_threads()
    {
        var one = await Shell.Run("solve", "fms05", "--json", "--seed", "7", "--iterations", "2", "--threads", "1");
        var three = await Shell.Run("solve", "fms05", "--json", "--seed", "7", "--iterations", "2", "--threads", "3");

        Assert.Equal(one.Plan.Operations, three.Plan.Operations);
    }

    [Theory]
    [InlineData("", 1.0, 1.0, null)]
    [InlineData("", null, null, null)]
    [InlineData("--iterations 5", 1.0, null, 5)]
    [InlineData("--iterations 5 --time-limit 2.5", 1.0, 2.5, 5)]
    public void Iterations_alone_lift_the_default_time_limit(string options, double? defaultSeconds, double? seconds, int? iterations)
    {
        var command = new System.CommandLine.Command("search");
        var flags = new SearchFlags(command, defaultSeconds);

        var chosen = flags.Read(command.Parse(options)).Options;

        Assert.Equal((seconds, iterations), (chosen.TimeLimit?.TotalSeconds, chosen.Iterations));
    }

    [Fact]
    public async Task The_table_keeps_ids_as_text_and_numbers_free_of_the_culture()
    {
        CultureInfo.CurrentCulture = CultureInfo.GetCultureInfo("de-DE");
        var path = shell.Write("[red].json", """
            {"machines": [{"id": "旋盤"}, {"id": "[bold]"}], "jobs": [{"id": "A", "operations": [{"machines": {"[bold]": 1000.5}}, {"machines": {"旋盤": 2}}]}]}
            """);

        var outcome = await Shell.Run(["solve", path, "--iterations", "1", "--objective", "weighted", "--alpha", "0.2"], showsProgress: true, CancellationToken.None);

        Assert.Contains(
            """
            Machine   Start     End  Job  Index
            旋盤     1000.5  1002.5  A        1
            [bold]        0  1000.5  A        0
            """,
            outcome.Output);
        Assert.Matches(@"Weighted, alpha 0\.2 +200\.5 ", outcome.Output);
        Assert.Contains("[red].json", outcome.Error);
        Assert.DoesNotContain('\u001b', outcome.Output);
    }

    [Fact]
    public async Task Every_input_is_checked_before_any_is_planned()
    {
        var broken = shell.Write("broken.json", Shell.WorkedExample.Replace("\"due\"", "\"dew\"", StringComparison.Ordinal));

        var outcome = await Shell.Run("solve", "fms05", broken, "absent.json", Path.GetDirectoryName(broken)!, "--json");

        outcome.AssertRefused("broken.json, line 2, jobs[0].dew: unknown field");
        outcome.AssertRefused("absent.json: no such file");
        outcome.AssertRefused("is a folder");
    }

    [Theory]
    [InlineData(0, "fms10")]
    [InlineData(130, "fms10", "fms09")]
    public async Task An_interrupted_search_prints_its_best_plan_and_no_other_begins(int code, params string[] shops)
    {
        var outcome = await Shell.Run(["solve", .. shops, "--json", "--time-limit", "100000"], showsProgress: false, new CancellationToken(canceled: true));

        Assert.Equal(code, outcome.Code);
        Assert.Equal(BuiltInShops.Load("fms10").Operations.Length, Assert.Single(outcome.Plans).Operations.Count);
        Assert.Contains("best plan so far", outcome.Error);
    }

    [Fact]
    public async Task An_alpha_that_does_nothing_gets_a_warning() =>
        Assert.Contains("--alpha has no effect", (await Shell.Run("solve", "fms05", "--alpha", "0.2", "--iterations", "0")).Error);
}

using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using PetNMA.Shared.Studies;

namespace PetNMA.Server.Tests.Cli.Studies;

public sealed partial class StudyCommandTests : IDisposable
{
    private readonly Shell shell = new();

    public void Dispose() => shell.Dispose();

    [Fact]
    public async Task The_figures_are_the_same_on_any_number_of_threads_and_differ_by_seed()
    {
        var figures = await FiguresAsync("--threads", "1");

        Assert.Equal(figures, await FiguresAsync("--threads", "5"));
        Assert.NotEqual(figures, await FiguresAsync("--seed", "2"));
        var objective = JsonNode.Parse(figures)![1]!["objective"]!;
        Assert.True((double)objective["low"]! < (double)objective["mean"]! && (double)objective["mean"]! < (double)objective["high"]!);

        static async Task<string> FiguresAsync(params string[] more)
        {
            var outcome = await Shell.Run(["study", "fms01", "--policies", "right-shift,memetic,spt", "--replications", "4", "--mtbf", "400", "--iterations", "0", "--json", .. more]);
            return SearchTime().Replace(JsonNode.Parse(outcome.Output)!["policies"]!.ToJsonString(), "");
        }
    }

    [Fact]
    public async Task A_policy_against_itself_differs_by_nothing_and_more_failures_cost_more()
    {
        var outcome = await Shell.Run("study", "fms05", "--policies", "edd, EDD", "--active", "--replications", "10", "--sweep", "mtbf=200,5000", "--json");

        var rows = outcome.List<PolicyFigures>("policies");
        Assert.Equal([200, 200, 5000, 5000], rows.Select(row => row.At));
        Assert.Equal(new Estimate(0, 0, 0), rows[1].Difference!.Objective);
        Assert.True(rows[0].Objective!.Low > rows[2].Objective!.High);
    }

    [Fact]
    public async Task It_prints_tables_and_writes_files_that_keep_names_as_text()
    {
        // One job on a machine that is down from 5 to 15 restarts and ends at 25; with a second machine, at 15.
        var shop = shell.Write("shop.json", """{"name": "<script>x", "machines": [{"id": "=M"}], "jobs": [{"id": "A", "operations": [{"machines": {"=M": 10}}]}]}""");
        string[] files = [.. ((string[])["a.html", "a.csv", "a.json", "runs.csv"]).Select(name => shell.Write(name, ""))];

        var outcome = await Shell.Run(
            "study", shop, "--replications", "2", "--fault", "=M@5:10", "--sweep", "machines:=M=1,2", "--out", files[0], "--out", files[1], "--out", files[2], "--out-runs", files[3]);

        Assert.Matches(@"2  memetic +2  -10\.0 ± 0\.0 .* better", outcome.Output);
        var (report, summary, json, runs) = (File.ReadAllText(files[0]), File.ReadAllLines(files[1]), File.ReadAllText(files[2]), File.ReadAllLines(files[3]));
        Assert.Equal(6, Regex.Count(report, "<svg"));
        Assert.Contains("&lt;script&gt;x", report);
        Assert.DoesNotMatch(@"<script|<link|\b(src|href)=|url\(", report);
        Assert.StartsWith("sweep_machines,policy,replications,failed,objective,objective_low,objective_high,", summary[0]);
        Assert.StartsWith("2,memetic,2,0,15,15,15,", summary[4]);
        Assert.Equal(25, (double)JsonNode.Parse(json)!["policies"]![0]!["makespan"]!["mean"]!);
        Assert.Equal(1 + 8, runs.Length);
        Assert.Matches(@"^2,memetic,2,\d+,15,15,0,1,[\d.]+,1,,1,1$", runs[^1]);
    }

    [Fact]
    public async Task With_arrivals_it_gives_switches_and_moves_for_each_operation_and_names_the_objective_once()
    {
        string[] study =
            ["study", "fms05", "--policies", "right-shift,spt", "--replications", "1", "--load", "0.9", "--orders", "6", "--variation", "0.2", "--iterations", "0"];
        var runs = shell.Write("runs.csv", "");

        var (text, json) = (await Shell.Run(study), await Shell.Run([.. study, "--json", "--out-runs", runs]));

        Assert.Matches("work times vary by 20%; 6 arriving orders, one every [0-9.]+ min, a load of 90%", text.Output);
        Assert.Matches("Runs +Makespan +Weighted tardiness +Switches +Switches per op. +Moves +Moves per op. +Search", text.Output);
        var (rule, operations) = (json.List<PolicyFigures>("policies")[1], JsonNode.Parse(File.ReadAllLines(runs)[^1].Split(',')[^1])!.GetValue<int>());
        Assert.True(rule.Switches!.Mean > 0);
        Assert.Equal(rule.Switches.Mean / operations, rule.SwitchesPerOperation!.Mean, 0.001);
        Assert.Equal(rule.Moved!.Mean / operations, rule.MovedPerOperation!.Mean, 0.001);
    }

    [Fact]
    public async Task An_interrupted_study_says_what_it_rests_on()
    {
        using var stop = new CancellationTokenSource(TimeSpan.FromMilliseconds(100));

        var outcome = await Shell.Run(["study", "fms10", "--replications", "10000", "--mtbf", "500", "--json"], showsProgress: false, stop.Token);

        Assert.Equal(130, outcome.Code);
        Assert.Contains($"interrupted: the figures rest on {JsonNode.Parse(outcome.Output)!["played"]} of 10000", outcome.Error);
    }

    [Theory]
    [InlineData("--replications 0", "--replications: \"0\" is not a whole number from 1 to 10000")]
    [InlineData("--policies memetc", "unknown policy \"memetc\"; did you mean \"memetic\"?")]
    [InlineData("--policies ,", "policies: name from 1 to 12")]
    [InlineData("--policies spt --algorithm lpt", "--algorithm: does not go with --policies")]
    [InlineData("--active", "active: applies to none of these policies")]
    [InlineData("--sweep g1=1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16,17,18,19,20,21", "sweep: give from 1 to 20 values, not 21")]
    [InlineData("--sweep g1=1,2,3,4,5,6,7,8,9,10,11 --replications 10000", "more than 200,000 runs")]
    [InlineData("--sweep mtfb=1", "did you mean \"mtbf\"?")]
    [InlineData("--sweep mtbf=1;2", "\"1;2\" is not a number")]
    [InlineData("--sweep stability=1,1", "1 is given twice")]
    [InlineData("--sweep alpha=0,1", "alpha needs the weighted objective")]
    [InlineData("--sweep machines:W1=1.5", "1.5 is no number of machines")]
    [InlineData("--sweep machines:W1=0", "sweep, at 0: machines: 0 is not from 1 to 100")]
    [InlineData("--sweep machines:Nowhere=1", "unknown station \"Nowhere\"; choose from W1,")]
    [InlineData("--sweep mtbf=500,1", "sweep, at 1: mtbf: with a failure every 1,")]
    [InlineData("--policies memetic:clam", "did you mean \"memetic:calm\"?")]
    [InlineData("--policies spt --steadiness calm", "steadiness: applies to none of these policies")]
    [InlineData("--policies memetic:calm --stability 5", "steadiness: a stability number takes its place")]
    [InlineData("--orders 5", "arrivals: give either the mean time between orders (every) or a load")]
    [InlineData("--every 5 --load 0.9", "arrivals: give either")]
    [InlineData("--every 1000000000", "the last order would come after")]
    [InlineData("--sweep load=0", "sweep, at 0: arrivals.load: 0 is not from 0.01 to 10")]
    [InlineData("--mtbf 12", "the work would hardly ever finish")]
    [InlineData("--out report.pdf", "does not end in .html, .csv or .json")]
    [InlineData("--out-runs nowhere/runs.csv", "is in a folder that does not exist")]
    public async Task Nonsense_is_refused(string options, string message) => (await Shell.Run(["study", "fms05", .. options.Split(' ')])).AssertRefused(message);

    [Theory]
    [InlineData("restart", "0.5")]
    [InlineData("restart", "10.5")]
    [InlineData("resume", "0.001")]
    public async Task Simulate_refuses_failures_that_let_no_work_finish_too(string interrupted, string mtbf)
    {
        var shop = shell.Write("shop.json", $$"""{"interrupted": "{{interrupted}}", "machines": [{"id": "M"}], "jobs": [{"id": "A", "operations": [{"machines": {"M": 100} }]}]}""");

        (await Shell.Run("simulate", shop, "--mtbf", mtbf)).AssertRefused("would hardly ever finish");
    }

    [GeneratedRegex(",\"searchMs\":{[^}]*}")]
    private static partial Regex SearchTime();
}

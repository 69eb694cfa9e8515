using System.Text.Json;
using System.Xml.Linq;
using PetNMA.Server.Cli.Paper;

namespace PetNMA.Server.Tests.Cli.Paper;

public sealed class PaperCommandTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task It_prints_the_tables_and_writes_every_run_and_chart()
    {
        var outcome = await Shell.Run("paper", "--shops", "FMS01", "--seeds", "1", "--out", Path.Combine(folder.Path, "new"));

        Assert.Equal(0, outcome.Code);
        Assert.All(outcome.Output.Split('\n'), line => Assert.InRange(line.Length, 0, 120));

        // Table 8 prints 436 for the genetic algorithm, which we reach too. The default search finds the optimum, 412.
        Assert.Matches(@"fms01 +436 +436.0 +436 +436 +436.0 +436 +412 +412.0 +412 ", outcome.Output);

        // Table 13 begins all four runs of FMS01 from no tardiness.
        Assert.Matches(@"twt\* +0.0 +0.0 +undefined +4 ", outcome.Output);

        // For each of 3 objectives: 15 baselines and 2 searches, and 4 failures for each search.
        Assert.Contains("75 of 75 plans", outcome.Error);
        Assert.Equal(1 + (3 * 17), Lines("first-runs.csv").Length);
        Assert.Equal(1 + (3 * 2 * 4), Lines("failure-runs.csv").Length);
        Assert.Contains("makespan,fms01,lpt,464,464,true", Lines("baselines.csv"));
        Assert.Contains("twt,all,all,printed,4,0,0,,4,false", Lines("failure-summary.csv"));
        Assert.All(StudyCsv.Files.Keys, name => Assert.Single(Lines(name).Select(line => line.Count(',')).Distinct()));

        var charts = Directory.GetFiles(Path.Combine(folder.Path, "new"), "*.svg").ToDictionary(file => Path.GetFileName(file), file => XElement.Load(file).Value);
        Assert.Equal(6, charts.Count);
        Assert.All(charts, chart => Assert.Equal(!chart.Key.Contains("makespan"), chart.Value.Contains("Not comparable")));

        string[] Lines(string name) => File.ReadAllLines(Path.Combine(folder.Path, "new", name));
    }

    [Fact]
    public async Task Json_stands_in_place_of_the_tables()
    {
        var outcome = await Shell.Run("paper", "--shops", "fms01", "--seeds", "1", "--json");

        // Table 8.
        Assert.Equal(436, JsonElement.Parse(outcome.Output).GetProperty("firstSchedules")[0].GetProperty("printed").GetProperty("best").GetDouble());
    }

    [Theory]
    [InlineData("--shops", "fms01,fms03", "\"fms03\" is not a shop that the paper prints")]
    [InlineData("--shops", "workshop", "\"workshop\" is not a shop that the paper prints")]
    [InlineData("--seeds", "0", "is not a whole number from 1 to 1000")]
    [InlineData("--out", "", "is not a folder")]
    public async Task Bad_options_are_refused(string option, string value, string expected) => (await Shell.Run("paper", option, value)).AssertRefused(expected);

    [Fact]
    public async Task A_file_that_cannot_be_written_is_refused_before_any_work()
    {
        Directory.CreateDirectory(Path.Combine(folder.Path, "variation-twt.svg"));

        var outcome = await Shell.Run("paper", "--out", folder.Path);

        outcome.AssertRefused("variation-twt.svg cannot be written: it is a folder");
        Assert.DoesNotContain("plans", outcome.Error);
        Assert.Empty(Directory.GetFiles(folder.Path));
    }

    [Fact]
    public async Task An_interrupted_study_leaves_earlier_results_as_they_were()
    {
        var earlier = Path.Combine(folder.Path, "first-runs.csv");
        await File.WriteAllTextAsync(earlier, "earlier");

        var outcome = await Shell.Run(["paper", "--out", folder.Path], showsProgress: false, new CancellationToken(canceled: true));

        Assert.Equal((130, ""), (outcome.Code, outcome.Output));
        Assert.Contains("interrupted: nothing was written", outcome.Error);
        Assert.Equal("earlier", await File.ReadAllTextAsync(Assert.Single(Directory.GetFiles(folder.Path))));
    }

    [Fact]
    public void Bars_are_in_proportion_and_a_negative_one_lies_left_of_zero()
    {
        var chart = new BarChart("", "", [new("a", "red"), new("b", "blue")], [new("", "", [new(-10, ""), new(40, "")])], []);

        var bars = XElement.Parse(chart.ToSvg()).Descendants().Where(element => element.Name.LocalName == "rect").TakeLast(2)
            .Select(bar => (X: (double)bar.Attribute("x")!, Width: (double)bar.Attribute("width")!)).ToArray();

        Assert.Equal((bars[0].X + bars[0].Width, 4 * bars[0].Width), bars[1]);
    }
}

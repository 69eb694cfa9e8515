using System.Globalization;
using System.Text;
using PetNMA.Shared.Plans;
using PetNMA.Simulation.Formats;
using PetNMA.Simulation.Reproduction;
using static System.FormattableString;

namespace PetNMA.Server.Cli.Paper;

/// <summary>A study as tables of at most 120 columns.</summary>
internal static class StudyReport
{
    private static readonly string[] SpreadHeadings = ["best", "mean", "worst"];
    private static readonly string[] OutcomeHeadings = ["first", "final", "variation", "left out"];

    public static string Of(StudyResults results)
    {
        var text = new StringBuilder();
        text.AppendLine(Invariant($"The paper's experiments on {results.Study.Shops.Count} of its 10 shops, with {Wording.Seeds(results.Study)}."));
        text.AppendLine(Wording.NotComparable);
        foreach (var objective in Study.Objectives)
        {
            AppendFirstSchedules(text, results, objective);
            AppendRules(text, results, objective, active: false);
            AppendRules(text, results, objective, active: true);
        }

        foreach (var objective in Study.Objectives)
        {
            AppendTitle(text, Invariant($"Rescheduling after one failure: {Wording.Of(objective)}, means (Table {PrintedFigures.For(objective).FailureTable})"));
            AppendOutcomes(text, Wording.Printed(objective),
            [
                .. results.Study.Shops.Select(shop => (shop, results.SummariseFailures(objective, shop))),
                .. Study.Scenarios.Select(scenario => (Invariant($"scenario {scenario}"), results.SummariseFailures(objective, scenario: scenario))),
            ]);
        }

        AppendOverview(text, results);
        return text.ToString();
    }

    private static void AppendFirstSchedules(StringBuilder text, StudyResults results, ObjectiveKind objective)
    {
        AppendTitle(text, Invariant($"First schedules: {Wording.Of(objective)} (Table {PrintedFigures.For(objective).FirstTable})"));
        text.AppendGroups(
            "Shop",
            [
                new(Wording.Printed(objective), SpreadHeadings),
                new(Wording.PaperMethod, SpreadHeadings),
                new(Wording.DefaultSearch, SpreadHeadings),
                GroupOf(objective, Baseline.Bottleneck, "Bottleneck"),
            ],
            results.Study.Shops.Select(string[] (shop) =>
            {
                var row = results.SummariseFirst(objective, shop);
                return [shop, .. Cells(row.Printed), .. Cells(row.Paper), .. Cells(row.Memetic), .. Cells(results.Summarise(objective, shop, Baseline.Bottleneck))];
            }));
    }

    private static void AppendRules(StringBuilder text, StudyResults results, ObjectiveKind objective, bool active)
    {
        var rules = Baseline.All.Where(baseline => baseline != Baseline.Bottleneck && baseline.Active == active).ToList();
        text.AppendGroups(
            "Shop",
            [.. rules.Select(rule => GroupOf(objective, rule, rule.Algorithm.ToUpperInvariant() + (active ? " active" : "")))],
            results.Study.Shops.Select(string[] (shop) => [shop, .. rules.SelectMany(rule => Cells(results.Summarise(objective, shop, rule)))]));
    }

    private static void AppendOverview(StringBuilder text, StudyResults results)
    {
        AppendTitle(text, "Rescheduling after one failure: all shops and scenarios, means");
        var rows = Study.Objectives.Select(objective => results.SummariseFailures(objective)).ToList();
        AppendOutcomes(text, "Printed in the paper", rows.Select(row => (Wording.Marked(ObjectiveNames.Of(row.Objective), row.Comparable), row)));
        var ownMeans = string.Join(", ", Study.Objectives.Select(objective => Wording.Percent(PrintedFigures.For(objective).MeanVariation)));
        text.AppendLine();
        text.AppendLine("Variation is the final objective's excess over the first. It is undefined where the first is 0: those runs are");
        text.AppendLine(Invariant($"left out of its mean, the paper's too. With them, and on all ten shops, the paper prints {ownMeans}."));
        text.AppendLine(Invariant($"The paper's failures are not printed: its {rows[0].Printed.Runs} runs for each objective and our {rows[0].Paper.Runs} compare only as samples."));
        text.AppendLine("A better first schedule has less slack to lose, so judge a method by its final objective as well as by variation.");
        text.AppendLine(Wording.NotComparable);
    }

    private static void AppendOutcomes(StringBuilder text, string printed, IEnumerable<(string Label, FailureSummary Summary)> rows) => text.AppendGroups(
        "",
        [new(printed, OutcomeHeadings), new(Wording.PaperMethod, OutcomeHeadings), new(Wording.DefaultSearch, OutcomeHeadings)],
        rows.Select(string[] (row) => [row.Label, .. Cells(row.Summary.Printed), .. Cells(row.Summary.Paper), .. Cells(row.Summary.Memetic)]));

    private static void AppendTitle(StringBuilder text, string title) => text.AppendLine().AppendLine(title).Append('-', title.Length).AppendLine();

    private static ColumnGroup GroupOf(ObjectiveKind objective, Baseline baseline, string title) =>
        new(title, Wording.Marked("paper", PrintedFigures.AreComparable(objective, baseline)), "ours");

    private static string[] Cells(BaselineSummary row) => [Wording.Figure(row.Printed), Wording.Figure(row.Ours)];

    private static string[] Cells(Spread spread) => [Wording.Figure(spread.Best), Wording.Mean(spread.Mean), Wording.Figure(spread.Worst)];

    private static string[] Cells(MeanOutcome mean) =>
        [Wording.Mean(mean.First), Wording.Mean(mean.Final), Wording.Percent(mean.Variation), mean.Undefined.ToString(CultureInfo.InvariantCulture)];
}

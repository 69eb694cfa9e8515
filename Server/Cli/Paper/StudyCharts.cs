using PetNMA.Shared.Plans;
using PetNMA.Simulation.Failures;
using PetNMA.Simulation.Formats;
using PetNMA.Simulation.Reproduction;
using static System.FormattableString;

namespace PetNMA.Server.Cli.Paper;

/// <summary>For each objective, a chart of the first schedules by shop and one of the variation by scenario.</summary>
internal static class StudyCharts
{
    public static OrderedDictionary<string, Func<StudyResults, string>> Files { get; } = new(
        Study.Objectives.SelectMany<ObjectiveKind, KeyValuePair<string, Func<StudyResults, string>>>(objective =>
        [
            new($"first-{ObjectiveNames.Of(objective)}.svg", results => FirstSchedules(results, objective).ToSvg()),
            new($"variation-{ObjectiveNames.Of(objective)}.svg", results => Variation(results, objective).ToSvg()),
        ]));

    private static BarChart FirstSchedules(StudyResults results, ObjectiveKind objective) => new(
        $"First schedules: {Wording.Of(objective)}",
        Invariant($"Mean of the paper's ten runs (Table {PrintedFigures.For(objective).FirstTable}), and of ours with {Wording.Seeds(results.Study)}. Lower is better."),
        SeriesOf(objective),
        [
            .. from shop in results.Study.Shops
               let row = results.SummariseFirst(objective, shop)
               select new BarGroup(shop, "", [.. new[] { row.Printed, row.Paper, row.Memetic }.Select(spread => new Bar(spread.Mean, Wording.Figure(spread.Mean)))]),
        ],
        NotesOf(objective));

    private static BarChart Variation(StudyResults results, ObjectiveKind objective) => new(
        $"Variation after one failure: {Wording.Of(objective)}",
        Invariant($"Mean excess of the final objective over the first, in percent (Table {PrintedFigures.For(objective).FailureTable}). ")
            + Invariant($"Shops: {results.Study.Shops.Count}; ours with {Wording.Seeds(results.Study)}."),
        SeriesOf(objective),
        [
            .. Scenario.All.Select((scenario, index) => GroupOf(
                Invariant($"Scenario {index + 1}"),
                Invariant($"B({scenario.Half}, {scenario.G1}, {scenario.G2})"),
                results.SummariseFailures(objective, scenario: index + 1))),
            GroupOf("All", "", results.SummariseFailures(objective)),
        ],
        ["The paper met other failures than ours. Runs whose first objective is 0 have no variation, and are left out.", .. NotesOf(objective)]);

    private static BarGroup GroupOf(string label, string detail, FailureSummary row) => new(
        label,
        detail,
        [
            .. from mean in new[] { row.Printed, row.Paper, row.Memetic }
               select new Bar(mean.Variation ?? 0, Wording.Percent(mean.Variation) + (mean.Undefined > 0 ? Invariant($" ({mean.Undefined} of {mean.Runs} left out)") : "")),
        ]);

    // Grey, and the orange and blue of Okabe and Ito, which stay apart for colour-blind readers.
    private static Series[] SeriesOf(ObjectiveKind objective) =>
    [
        new(Wording.Printed(objective), "#767676", Hollow: !PrintedFigures.AreComparable(objective)),
        new(Wording.PaperMethod, "#e69f00"),
        new(Wording.DefaultSearch, "#0072b2"),
    ];

    private static string[] NotesOf(ObjectiveKind objective) => PrintedFigures.AreComparable(objective) ? [] : [Wording.NotComparable];
}

using System.Globalization;
using PetNMA.Shared.Plans;
using PetNMA.Simulation.Formats;
using PetNMA.Simulation.Reproduction;
using PetNMA.Simulation.Scheduling;

namespace PetNMA.Server.Cli.Paper;

/// <summary>A study as CSV files. Their only text is the product's own names, so no cell needs quoting. An undefined value is an empty cell.</summary>
internal static class StudyCsv
{
    private const string Printed = "printed";
    private const string All = "all";

    public static OrderedDictionary<string, Func<StudyResults, string>> Files { get; } = new()
    {
        ["first-runs.csv"] = FirstRuns,
        ["failure-runs.csv"] = FailureRuns,
        ["baselines.csv"] = Baselines,
        ["first-summary.csv"] = FirstSummaries,
        ["failure-summary.csv"] = FailureSummaries,
    };

    private static string FirstRuns(StudyResults results) => Table(
        "objective,shop,method,seed,makespan,twt,value",
        results.FirstTrials.Select(object?[] (run) =>
            [run.Objective, run.Shop, run.Method, run.Seed, run.Totals.Makespan, run.Totals.TotalWeightedTardiness, run.Totals.Objective]));

    private static string FailureRuns(StudyResults results) => Table(
        "objective,shop,method,seed,scenario,machine,at,repair,busy,first,right_shift,final,variation_percent",
        results.FailureTrials.Select(object?[] (run) =>
        [
            run.First.Objective, run.First.Shop, run.First.Method, run.First.Seed, run.Scenario, run.Machine, run.At.Units, run.Repair.Units, run.Busy,
            run.Outcome.First, run.RightShift, run.Outcome.Final, run.Outcome.Variation,
        ]));

    private static string Baselines(StudyResults results) => Table(
        "objective,shop,method,printed,ours,comparable",
        results.Baselines.Select(object?[] (row) => [row.Objective, row.Shop, row.Method, row.Printed, row.Ours, row.Comparable]));

    private static string FirstSummaries(StudyResults results) => Table(
        "objective,shop,source,best,mean,worst,comparable",
        from row in results.FirstSchedules
        from source in Sources(row.Comparable, row.Printed, row.Paper, row.Memetic)
        select new object?[] { row.Objective, row.Shop, source.Name, source.Figures.Best, source.Figures.Mean, source.Figures.Worst, source.Comparable });

    private static string FailureSummaries(StudyResults results) => Table(
        "objective,shop,scenario,source,runs,mean_first,mean_final,mean_variation_percent,left_out,comparable",
        from row in results.Reschedules
        from source in Sources(row.Comparable, row.Printed, row.Paper, row.Memetic)
        let mean = source.Figures
        select new object?[]
        {
            row.Objective, row.Shop ?? All, (object?)row.Scenario ?? All, source.Name, mean.Runs, mean.First, mean.Final, mean.Variation, mean.Undefined, source.Comparable,
        });

    private static (string Name, T Figures, bool Comparable)[] Sources<T>(bool comparable, T printed, T paper, T memetic) =>
        [(Printed, printed, comparable), (Study.PaperMethod, paper, true), (Policies.Default, memetic, true)];

    private static string Table(string headings, IEnumerable<object?[]> rows) =>
        string.Concat(rows.Select(row => string.Join(',', row.Select(Cell))).Prepend(headings).Select(line => line + "\n"));

    private static string? Cell(object? value) => value switch
    {
        ObjectiveKind objective => ObjectiveNames.Of(objective),
        bool truth => truth ? "true" : "false",
        double number => number.ToString("0.####", CultureInfo.InvariantCulture),
        _ => Convert.ToString(value, CultureInfo.InvariantCulture),
    };
}

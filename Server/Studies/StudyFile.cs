using System.Text;
using System.Text.Json;
using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Web;
using Microsoft.Extensions.Logging.Abstractions;
using PetNMA.Client.Studies;
using PetNMA.Shared;
using PetNMA.Shared.Studies;
using PetNMA.Simulation.Formats.Sheets;
using PetNMA.Simulation.Studies;

namespace PetNMA.Server.Studies;

/// <summary>A way to write a study down, for the command line and for downloads.</summary>
internal sealed record StudyFile(string Name, string ContentType, Func<RunningStudy, Task<byte[]>> WriteAsync)
{
    public static StudyFile Json { get; } = new("result.json", "application/json", study => Task.FromResult(JsonSerializer.SerializeToUtf8Bytes(study.Result, WireJson.Options)));

    public static StudyFile Summary { get; } = new("summary.csv", SheetWriter.CsvType, study => Task.FromResult(SheetWriter.Csv(SummaryRows(study.Result))));

    public static StudyFile Runs { get; } = new("runs.csv", SheetWriter.CsvType, study => Task.FromResult(SheetWriter.Csv(RunRows(study))));

    public static StudyFile Report { get; } = new("report.html", "text/html; charset=utf-8", study => ReportAsync(study.Result));

    public static IReadOnlyList<StudyFile> All { get; } = [Json, Summary, Runs, Report];

    private static IEnumerable<IReadOnlyList<object?>> SummaryRows(StudyResult result)
    {
        var sweep = result.Settings.Sweep;
        var (first, added) = (Measure.First, Measure.Added);
        yield return
        [
            .. SweepHeading(sweep), "policy", "replications", "failed", .. Headings(first, ""), "pairs", .. Headings(first, "difference_"),
            .. Headings(added, ""), .. Headings(added, "difference_"),
        ];
        foreach (var row in result.Policies)
        {
            yield return
            [
                .. SweepCell(row.At), row.Policy, row.Replications, row.Failed, .. Cells(first, row),
                row.Difference?.Replications, .. Cells(first, row.Difference),
                .. Cells(added, row), .. Cells(added, row.Difference),
            ];
        }

        static IEnumerable<string> Headings(IEnumerable<Measure> measures, string prefix) =>
            measures.SelectMany(measure => (string[])[prefix + measure.Key, $"{prefix}{measure.Key}_low", $"{prefix}{measure.Key}_high"]);

        static IEnumerable<object?> Cells(IEnumerable<Measure> measures, StudyFigures? figures) =>
            measures.Select(measure => measure.Of(figures)).SelectMany(estimate => (object?[])[estimate?.Mean, estimate?.Low, estimate?.High]);
    }

    private static IEnumerable<IReadOnlyList<object?>> RunRows(RunningStudy study)
    {
        var setup = study.Setup;
        yield return
        [
            .. SweepHeading(setup.Settings.Sweep), "policy", "replication", "seed", .. Measure.First.Select(measure => measure.Key), "faults", "failure",
            "switches", "operations",
        ];
        foreach (var (key, runs) in StudyStatistics.InOrder(study.Outcomes))
        {
            foreach (var (policy, run) in setup.Settings.Policies.Zip(runs))
            {
                var figures = run.Totals is { } totals ? [totals.Objective, totals.Makespan, totals.TotalWeightedTardiness, run.Moved, run.SearchMs, run.Faults] : new object?[6];
                yield return [.. SweepCell(setup.ValueAt(key.Point)), policy, key.Number, setup.SeedOf(key.Number), .. figures,
                    run.Failure, run.Switches, run.Operations];
            }
        }
    }

    // With a prefix, since "faults" is also a figure.
    private static string[] SweepHeading(Sweep? sweep) => sweep is null ? [] : [$"sweep_{Sweeps.NameOf(sweep.Setting)}"];

    private static object[] SweepCell(double? value) => value is { } swept ? [swept] : [];

    /// <summary>The dashboard's own components and style sheets, in one file.</summary>
    private static async Task<byte[]> ReportAsync(StudyResult result)
    {
        await using var services = new ServiceCollection().BuildServiceProvider();
        await using var renderer = new HtmlRenderer(services, NullLoggerFactory.Instance);
        var parameters = ParameterView.FromDictionary(new Dictionary<string, object?> { [nameof(StudyReport.Result)] = result });
        return Encoding.UTF8.GetBytes(await renderer.Dispatcher.InvokeAsync(async () => (await renderer.RenderComponentAsync<StudyReport>(parameters)).ToHtmlString()));
    }
}

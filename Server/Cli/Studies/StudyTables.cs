using System.Globalization;
using System.Text;
using PetNMA.Client.Studies;
using PetNMA.Shared.Studies;
using PetNMA.Simulation.Shops;

namespace PetNMA.Server.Cli.Studies;

/// <summary>A study as plain text.</summary>
internal static class StudyTables
{
    public static string Of(StudyResult result)
    {
        var settings = result.Settings;
        var text = new StringBuilder().AppendLine(UserText.Printable($"{result.Shop}: {StudyWords.Conditions(result)}"));
        string[] swept = settings.Sweep is { } sweep ? [UserText.Printable(StudyWords.Of(sweep))] : [];
        var shown = Measure.Shown(result);
        var measures = shown.ConvertAll(measure => measure.Title);
        text.AppendLine().AppendLine("Means, with half of their 95% intervals");
        text.AppendTable([.. swept, "Policy", "Runs", .. measures], result.Policies.Select(row => Row(row, row, shown)));
        if (settings.Policies.Count > 1)
        {
            text.AppendLine().AppendLine(CultureInfo.InvariantCulture, $"Paired differences from {settings.Policies[0]}");
            text.AppendTable(
                [.. swept, "Policy", "Pairs", .. measures, "Verdict"],
                result.Policies.Where(row => row.Difference is not null)
                    .Select(object?[] (row) => [.. Row(row, row.Difference!, shown), StudyWords.Verdict(row.Difference!.Objective)]));
        }

        if (result.Failed.Count > 0)
        {
            text.AppendLine().AppendLine("Failed runs");
            text.AppendTable(
                [.. swept, "Policy", "Replication", "Seed", "Cause"], result.Failed.Select(object?[] (run) => [.. Value(run.At), run.Policy, run.Replication, run.Seed, run.Cause]));
        }

        return text.ToString();
    }

    private static object?[] Row(PolicyFigures row, StudyFigures figures, List<Measure> shown) =>
        [.. Value(row.At), row.Policy, figures.Replications, .. shown.Select(measure =>
            StudyWords.Of(measure.Of(figures), signed: !ReferenceEquals(row, figures), measure.Format))];

    private static object[] Value(double? value) => value is { } swept ? [swept] : [];
}

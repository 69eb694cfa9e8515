using System.Globalization;
using PetNMA.Client.Shell;
using PetNMA.Shared.Plans;
using PetNMA.Shared.Runs;
using PetNMA.Shared.Studies;

namespace PetNMA.Client.Studies;

/// <summary>The words that the page, the report and the command line share.</summary>
internal static class StudyWords
{
    public static string Of(SweepSetting setting) => setting switch
    {
        SweepSetting.Mtbf => "Mean time between failures",
        SweepSetting.Faults => "Number of faults",
        SweepSetting.G1 => "Median repair (g1)",
        SweepSetting.Stability => "Stability weight",
        SweepSetting.Alpha => "Share of the makespan",
        SweepSetting.Variation => "Variation of times",
        SweepSetting.Iterations => "Generations",
        SweepSetting.Load => "Load",
        _ => "Machines at a station",
    };

    public static string Of(Sweep sweep) => sweep.Station is { } station ? $"Machines at {station}" : Of(sweep.Setting);

    public static string Of(Estimate? estimate, bool signed, string format) =>
        estimate is null ? "none" : $"{Mean(estimate, signed, format)} {Spread(estimate, format)}".TrimEnd();

    public static string Mean(Estimate estimate, bool signed, string format) =>
        estimate.Mean.ToString(signed ? $"+{format};-{format};{format}" : format, CultureInfo.InvariantCulture);

    public static string Spread(Estimate estimate, string format) =>
        estimate.High - estimate.Mean is { } half ? $"± {half.ToString(format, CultureInfo.InvariantCulture)}" : "";

    /// <summary>Of a difference in the objective, of which less is better.</summary>
    public static string Verdict(Estimate? difference) => difference switch
    {
        null or { High: null } => "too few runs",
        { High: < 0 } => "better",
        { Low: > 0 } => "worse",
        { Low: 0, High: 0 } => "the same",
        _ => "not clear",
    };

    public static string Title(StudySettings settings) => string.Join(", ", settings.Policies) + (settings.Sweep is { } sweep ? $" · {Of(sweep)}" : "");

    /// <summary>What is swept is left out.</summary>
    public static string Conditions(StudyResult result)
    {
        var settings = result.Settings;
        string?[] parts =
        [
            $"{Numbers.Count(settings.Replications, "replication")} from seed {settings.Seed.ToString(CultureInfo.InvariantCulture)}",
            settings.Objective switch
            {
                ObjectiveKind.Makespan => "objective makespan",
                ObjectiveKind.Twt => "objective weighted tardiness",
                ObjectiveKind.Weighted => $"objective makespan and tardiness{Unless(SweepSetting.Alpha, $", alpha {Numbers.Short(settings.Alpha)}")}",
                var kind => $"objective {Reschedules.RescheduleWords.Measure(kind).ToLowerInvariant()}",
            },
            settings.TieBreakers is [var next, ..] ? $"then {Runs.RunWords.Goal(next, [.. settings.TieBreakers.Skip(1)])}" : null,
            result.Disturbances,
            settings.Stability > 0 ? Unless(SweepSetting.Stability, $"stability weight {Numbers.Short(settings.Stability)}") : null,
            settings.Steadiness != Steadiness.Balanced ? $"steadiness {settings.Steadiness.ToString().ToLowerInvariant()}" : null,
            settings.Iterations is { } iterations ? Unless(SweepSetting.Iterations, $"{Numbers.Count(iterations, "generation")} a search") : null,
            settings.TimeLimit is { } seconds ? $"{Numbers.Time(seconds, "s")} a search" : null,
            settings.Active ? "active schedules" : null,
            .. settings.Parameters.Select(parameter => $"{parameter.Key} {Numbers.Short(parameter.Value)}"),
            $"times in {result.TimeUnit}",
        ];
        return string.Join("; ", parts.OfType<string>()) + ".";

        string? Unless(SweepSetting swept, string words) => settings.Sweep?.Setting == swept ? null : words;
    }
}

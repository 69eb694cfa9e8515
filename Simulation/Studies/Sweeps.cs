using PetNMA.Shared.Plans;
using PetNMA.Shared.Studies;
using PetNMA.Simulation.Shops;
using static System.FormattableString;

namespace PetNMA.Simulation.Studies;

/// <summary>What each setting of a sweep changes. The range of a value is checked where the setting itself is.</summary>
internal static class Sweeps
{
    public const int MostValues = 20;

    public static string NameOf(SweepSetting setting) => setting.ToString().ToLowerInvariant();

    public static void Check(StudySettings settings, InputErrors errors)
    {
        if (settings.Sweep is not var (setting, values, station))
        {
            return;
        }

        var counts = setting is SweepSetting.Faults or SweepSetting.Iterations or SweepSetting.Machines;
        var cause = values.Count is < 1 or > MostValues ? Invariant($"give from 1 to {MostValues} values, not {values.Count}")
            : values.CountBy(value => value).FirstOrDefault(value => value.Value > 1) is { Value: > 1 } twice ? Invariant($"{twice.Key} is given twice")
            : counts && values.Where(value => !double.IsInteger(value) || value is < 0 or > int.MaxValue).ToList() is [var odd, ..] ? Invariant($"{odd} is no number of {NameOf(setting)}")
            : setting == SweepSetting.Machines && string.IsNullOrEmpty(station) ? "machines needs a station"
            : setting != SweepSetting.Machines && station is not null ? $"{NameOf(setting)} takes no station"
            : setting == SweepSetting.Alpha && settings.Objective != ObjectiveKind.Weighted ? "alpha needs the weighted objective"
            : null;
        if (cause is not null)
        {
            errors.Add("sweep", cause);
        }
    }

    public static StudyDescription Apply(StudyDescription study, Sweep sweep, double value)
    {
        var (shop, settings) = study;
        return sweep.Setting switch
        {
            // Machines that kept their own data would not feel the sweep.
            SweepSetting.Mtbf => new(shop, settings with { Failures = settings.Failures with { Mtbf = value, FromShop = false } }),
            SweepSetting.Faults => new(shop, settings with { Failures = settings.Failures with { Faults = (int)value } }),
            SweepSetting.G1 => new(shop, settings with { Failures = settings.Failures with { G1 = value } }),
            SweepSetting.Stability => new(shop, settings with { Stability = value }),
            SweepSetting.Alpha => new(shop, settings with { Alpha = value }),
            SweepSetting.Iterations => new(shop, settings with { Iterations = (int)value }),
            SweepSetting.Variation => new(shop, settings with { Variation = value }),
            SweepSetting.Load => new(shop, settings with { Arrivals = (settings.Arrivals ?? new()) with { Every = null, Load = value } }),
            _ => new(StationSize.Set(shop, sweep.Station!, (int)value), settings),
        };
    }
}

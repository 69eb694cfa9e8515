using System.Globalization;
using PetNMA.Shared.Plans;
using PetNMA.Simulation.Calendars;

namespace PetNMA.Simulation.Formats.Exports;

/// <summary>A Gantt's axis. Long stretches in which the whole shop is closed are folded, or a weekend would fill the page.</summary>
internal sealed class TimeAxis
{
    private const double FoldShare = 0.03;
    private const double LeastShareBetweenTicks = 0.075;
    private const int MostTicksTried = 5000;

    private static readonly double[] ClockSteps = [1, 5, 15, 60, 300, 900, 1800, 3600, 2 * 3600, 3 * 3600, 6 * 3600, 12 * 3600, 86400, 2 * 86400, 7 * 86400];

    private readonly Epoch? epoch;
    private readonly List<Period> folds;
    private readonly double foldLength;
    private readonly double length;

    public TimeAxis(Timesheet sheet)
    {
        epoch = sheet.Epoch;
        From = sheet.Entries.Count == 0 ? 0 : sheet.Entries.Min(entry => entry.Start);
        Until = Math.Max(sheet.Entries.Count == 0 ? 1 : sheet.Entries.Max(entry => entry.End), From + 0.001);
        var closed = AllClosed(sheet).Where(pause => pause.Start > From && pause.End < Until).ToList();
        foldLength = FoldShare * (Until - From - closed.Sum(Length));
        folds = closed.FindAll(pause => Length(pause) > foldLength);
        length = Folded(Until);
    }

    public double From { get; }

    public double Until { get; }

    /// <summary>From 0 to 1.</summary>
    public double ShareAt(double time) => Folded(Math.Clamp(time, From, Until)) / length;

    public string Label(double time) =>
        epoch?.ClockAt(SimTime.FromUnits(time))?.ToString(length * epoch.SecondsPerUnit < 600 ? "HH:mm:ss" : "ddd d MMM HH:mm", CultureInfo.InvariantCulture)
        ?? time.ToString("0.###", CultureInfo.InvariantCulture);

    /// <summary>About ten round times: round on the shop's wall clock, if it has one.</summary>
    public IEnumerable<double> Ticks()
    {
        var last = double.NegativeInfinity;
        foreach (var time in RoundTimes().Take(MostTicksTried).TakeWhile(time => time <= Until).Where(time => time >= From))
        {
            if (ShareAt(time) - last >= LeastShareBetweenTicks && !folds.Exists(fold => fold.Start <= time && time < fold.End))
            {
                last = ShareAt(time);
                yield return time;
            }
        }
    }

    private static double Length(Period period) => period.End - period.Start;

    private static IEnumerable<Period> AllClosed(Timesheet sheet)
    {
        var (closed, since) = (0, 0.0);

        // Ovens and suppliers work through nights that are dead time for the shop.
        var own = sheet.Machines.Except(sheet.Ovens).Except(sheet.Suppliers).ToHashSet() is { Count: > 0 } others ? others : [.. sheet.Machines];
        var changes = sheet.Calendars.Where(calendar => own.Contains(calendar.Machine)).SelectMany(calendar => calendar.Breaks)
            .SelectMany(pause => new[] { (At: pause.Start, By: 1), (At: pause.End, By: -1) });
        foreach (var (at, by) in changes.Order())
        {
            if (closed == own.Count)
            {
                yield return new Period(since, at);
            }

            (closed, since) = (closed + by, at);
        }
    }

    private double Folded(double time) => time - From - folds.Sum(fold => Math.Clamp(time - fold.Start, 0, Length(fold)) * (1 - (foldLength / Length(fold))));

    private IEnumerable<double> RoundTimes()
    {
        var (wanted, counts) = (length / 10, Enumerable.Range(0, int.MaxValue));
        if (epoch?.ClockAt(SimTime.FromUnits(Until + (3 * wanted))) is null)
        {
            var power = Math.Pow(10, Math.Floor(Math.Log10(wanted)));
            var step = power * (wanted / power <= 2 ? 2 : wanted / power <= 5 ? 5 : 10);
            return counts.Select(tick => (Math.Ceiling(From / step) + tick) * step);
        }

        wanted *= epoch.SecondsPerUnit;
        var seconds = ClockSteps.FirstOrDefault(step => step >= wanted, Math.Ceiling(wanted / ClockSteps[^1]) * ClockSteps[^1]);
        var first = epoch.ClockAt(SimTime.FromUnits(From))!.Value.DateTime;
        return counts.Select(tick => epoch.TimeOf(first.Date.AddSeconds((Math.Floor(first.TimeOfDay.TotalSeconds / seconds) + tick) * seconds)).Units);
    }
}

using PetNMA.Client.Reschedules;
using PetNMA.Client.Shell;
using PetNMA.Shared.Plans;
using PetNMA.Shared.Runs;

namespace PetNMA.Client.Figures;

/// <summary>One total of the plan over shop time, as far back as the snapshot's reschedules reach.</summary>
/// <param name="Waiting">What each disturbance would have made of it without a search, unless the plan was not chosen by its totals.</param>
internal sealed record Trend(Trend.Point[] First, Trend.Point[] InForce, Trend.Point[] Waiting, Trend.Axis Times, Trend.Axis Values)
{
    /// <summary>The run must have a reschedule that is told.</summary>
    public static Trend Of(RunSnapshot run, Func<PlanTotals, double> total, bool totalIsInstant = false)
    {
        var stories = RescheduleWords.Told(run);
        var (oldest, first) = (stories[0], total(run.FirstPlan));
        var from = oldest.Before == run.FirstPlan ? 0 : oldest.At;
        List<Point> inForce = [new(from, total(oldest.Before))];
        foreach (var story in stories)
        {
            inForce.AddRange(new Point(story.At, inForce[^1].Value), new Point(story.At, total(story.After ?? story.Waiting)));
        }

        inForce.Add(inForce[^1] with { Time = Math.Max(run.Time, inForce[^1].Time) });
        Point[] waiting =
            [.. stories.Where(story => !RescheduleWords.GainsOnlyOnTheFloor(story))
                .Select(story => new Point(story.At, total(RescheduleWords.Waiting(story))))];
        var values = inForce.Concat(waiting).Select(point => point.Value).ToList();

        // An endless run soon has none of its first plan's jobs left.
        values.AddRange(run.Orders is null ? [first] : []);
        var hour = Instants.Of(run).AreClockTimes ? 3600 / Instants.SecondsIn(run.TimeUnit) : 1;
        var times = Axis.Around(from, inForce[^1].Time, hour);
        return new([new(times.Min, first), new(times.Max, first)], [.. inForce.Distinct()], waiting, times, Axis.Around(values.Min(), values.Max(), totalIsInstant ? hour : 1));
    }

    internal sealed record Point(double Time, double Value);

    internal sealed record Axis(double Min, double Max, double Step)
    {
        private const int MostSteps = 5;
        private static readonly double[] RoundFactors = [1, 2, 5, 10];

        /// <summary>Has round ticks, and a length even when all values are the same.</summary>
        /// <param name="hour">For clock times the length of an hour, whose multiples are then the round steps.</param>
        public static Axis Around(double least, double most, double hour = 1)
        {
            var rough = (most - least >= 0.01 ? most - least : 1) / MostSteps;
            var power = hour * Math.Pow(10, Math.Floor(Math.Log10(rough / hour)));
            var step = power * RoundFactors.FirstOrDefault(factor => factor * power >= rough, 10);
            return new(Math.Floor(least / step) * step, (Math.Floor(most / step) + 1) * step, step);
        }
    }
}

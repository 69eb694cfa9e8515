using System.Collections.Immutable;
using System.Runtime.CompilerServices;

namespace PetNMA.Simulation.Calendars;

/// <summary>
/// When a machine can work: its weekly shifts, less its single stops. Work pauses over a break and goes on after it.
/// Every answer is a binary search in a table of breaks, which grows as later times are asked for. Safe on any thread.
/// </summary>
internal sealed class Calendar
{
    /// <summary>Shifts repeat for a century; after that a machine always works, so that absurd durations still end.</summary>
    public const int MostDays = 36_600;

    private const int FirstDays = 64;

    private Table table;

    /// <param name="shifts">Null works around the clock.</param>
    /// <param name="stops">In any order; they may overlap.</param>
    public Calendar(WeeklyShifts? shifts, ImmutableArray<Interval> stops)
    {
        (Shifts, Stops) = (shifts, stops);
        IsAlways = shifts is null && stops.IsEmpty;
        table = Build(FirstDays);
    }

    public static Calendar Always { get; } = new(null, []);

    public WeeklyShifts? Shifts { get; }

    public ImmutableArray<Interval> Stops { get; }

    public bool IsAlways { get; }

    public bool IsOpen(SimTime instant) => NextOpen(instant) == instant;

    /// <summary>The instant itself if the machine works then, or else the end of its break.</summary>
    public SimTime NextOpen(SimTime instant) => IsAlways ? instant : LatestWith(WorkBefore(instant));

    /// <summary>When the next break begins after an open instant; never, if none does.</summary>
    public SimTime NextClose(SimTime instant) => Breaks(instant, SimTime.Never).Select(pause => pause.Start).FirstOrDefault(SimTime.Never);

    /// <summary>A stretch without a break around an open instant.</summary>
    public Interval OpenAround(SimTime instant)
    {
        var known = Covering(instant);
        var next = CountUpTo(known.Ends, instant.Ticks);
        var closes = next < known.Starts.Length ? new SimTime(known.Starts[next]) : SimTime.Never;
        return new Interval(next > 0 ? new SimTime(known.Ends[next - 1]) : SimTime.Zero, SimTime.Min(closes, known.Horizon));
    }

    /// <summary>The whole open stretch that an instant lies in, or else the next one, and when the one before that ended.</summary>
    /// <param name="next">The stretch's number. It is found by stepping from the given one, which suits a caller that goes on in time.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (SimTime ClosedSince, Interval Open) OpenFrom(SimTime instant, ref int next)
    {
        for (var known = Covering(instant); ; known = Covering(known.Horizon))
        {
            next = Math.Min(next, known.Starts.Length);
            while (next > 0 && known.Starts[next - 1] > instant.Ticks)
            {
                next--;
            }

            while (next < known.Starts.Length && known.Starts[next] <= instant.Ticks)
            {
                next++;
            }

            var closes = next < known.Starts.Length ? new SimTime(known.Starts[next]) : new SimTime(long.MaxValue);
            if (closes < known.Horizon || known.Horizon == SimTime.Never)
            {
                return next == 0 ? (SimTime.Zero, new(SimTime.Zero, closes)) : (new(known.Starts[next - 1]), new(new(known.Ends[next - 1]), closes));
            }
        }
    }

    /// <summary>When so much work, begun at the start, is done.</summary>
    public SimTime EndOf(SimTime start, SimTime work) =>
        IsAlways || work == SimTime.Zero ? start + work : LatestWith(WorkBefore(start) + work - SimTime.Tick) + SimTime.Tick;

    /// <summary>The last instant from which so much work is done by the end.</summary>
    public SimTime LatestStart(SimTime end, SimTime work) => IsAlways || work == SimTime.Zero ? end - work : LatestWith(WorkBefore(end) - work);

    public SimTime WorkBetween(SimTime start, SimTime end) => IsAlways ? end - start : WorkBefore(end) - WorkBefore(start);

    /// <summary>The whole breaks that reach into the span, in order.</summary>
    public IEnumerable<Interval> Breaks(SimTime from, SimTime until)
    {
        var known = Covering(from);
        for (var next = CountUpTo(known.Ends, from.Ticks); ; next++)
        {
            while ((next == known.Starts.Length || known.Ends[next] >= known.Horizon.Ticks) && known.Horizon < SimTime.Never)
            {
                known = Covering(known.Horizon);
            }

            if (next == known.Starts.Length || known.Starts[next] >= until.Ticks)
            {
                yield break;
            }

            yield return new Interval(new SimTime(known.Starts[next]), new SimTime(known.Ends[next]));
        }
    }

    private static int CountUpTo(long[] ascending, long value) => ascending.AsSpan().BinarySearch(value) is var found && found >= 0 ? found + 1 : ~found;

    private SimTime WorkBefore(SimTime instant)
    {
        var known = Covering(instant);
        var last = CountUpTo(known.Starts, instant.Ticks) - 1;
        return last < 0 ? instant : new SimTime(known.WorkAtStart[last] + Math.Max(0, instant.Ticks - known.Ends[last]));
    }

    /// <summary>The open instant that has exactly so much work before it.</summary>
    private SimTime LatestWith(SimTime work)
    {
        for (var known = table; ; known = Covering(known.Horizon))
        {
            var last = CountUpTo(known.WorkAtStart, work.Ticks) - 1;
            var instant = last < 0 ? work : new SimTime(known.Ends[last] + work.Ticks - known.WorkAtStart[last]);
            if (instant < known.Horizon || known.Horizon == SimTime.Never)
            {
                return instant;
            }
        }
    }

    // Two threads may both grow the table; either result is right.
    private Table Covering(SimTime instant)
    {
        var known = table;
        while (instant >= known.Horizon && known.Horizon < SimTime.Never)
        {
            table = known = Build(Math.Min(4 * known.Days, MostDays));
        }

        return known;
    }

    private Table Build(int days)
    {
        List<Interval> breaks = [.. Stops];
        var horizon = Shifts?.AddBreaks(days, breaks);
        var merged = new List<Interval>();
        foreach (var pause in breaks.Where(pause => pause.End > pause.Start).OrderBy(pause => pause.Start))
        {
            if (merged is [.., var last] && pause.Start <= last.End)
            {
                merged[^1] = last with { End = SimTime.Max(last.End, pause.End) };
            }
            else
            {
                merged.Add(pause);
            }
        }

        var (starts, ends) = (merged.Select(pause => pause.Start.Ticks).ToArray(), merged.Select(pause => pause.End.Ticks).ToArray());
        var work = new long[merged.Count];
        for (var pause = 0; pause < work.Length; pause++)
        {
            work[pause] = pause == 0 ? starts[0] : work[pause - 1] + starts[pause] - ends[pause - 1];
        }

        return new Table(starts, ends, work, days, days < MostDays ? horizon ?? SimTime.Never : SimTime.Never);
    }

    /// <param name="Horizon">Before it, no break is missing.</param>
    private sealed record Table(long[] Starts, long[] Ends, long[] WorkAtStart, int Days, SimTime Horizon);
}

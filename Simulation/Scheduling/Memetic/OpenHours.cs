using System.Numerics;
using System.Runtime.CompilerServices;
using PetNMA.Simulation.Calendars;

namespace PetNMA.Simulation.Scheduling.Memetic;

/// <summary>
/// A calendar with a short cut. Most work meets no break, and one look into a table of equal stretches of time shows
/// that. Work that does meet one, or lies beyond the table, is left to the calendar.
/// </summary>
internal readonly struct OpenHours
{
    private const int Stretches = 1024;

    private readonly Calendar calendar;
    private readonly long origin;
    private readonly int shift;

    // By stretch: the start of the first break that is not over when the stretch begins.
    private readonly long[] closesAt;

    /// <param name="work">The table reaches about as far from the origin as it takes to do so much.</param>
    public OpenHours(Calendar calendar, long origin, long work)
    {
        (this.calendar, this.origin, closesAt) = (calendar, origin, new long[calendar.IsAlways ? 1 : Stretches]);
        var (until, breaks) = (origin + work, new List<Interval>());
        foreach (var pause in calendar.Breaks(new SimTime(origin), SimTime.Never).Take(Stretches))
        {
            breaks.Add(pause);
            if (pause.Start.Ticks >= until)
            {
                break;
            }

            until += Math.Min(pause.End.Ticks - pause.Start.Ticks, work);
        }

        var hasMore = breaks.Count == Stretches || (breaks.Count > 0 && breaks[^1].Start.Ticks >= until);
        shift = calendar.IsAlways ? 62 : BitOperations.Log2((ulong)(until - origin) / Stretches) + 1;
        for (int stretch = 0, next = 0; stretch < closesAt.Length; stretch++)
        {
            while (next < breaks.Count && breaks[next].End.Ticks <= origin + ((long)stretch << shift))
            {
                next++;
            }

            closesAt[stretch] = next < breaks.Count ? breaks[next].Start.Ticks : hasMore ? long.MinValue : long.MaxValue;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long NextOpen(long instant) => IsClear(instant, instant) ? instant : calendar.NextOpen(new SimTime(instant)).Ticks;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long EndOf(long start, long work) => IsClear(start, start + work) ? start + work : calendar.EndOf(new SimTime(start), new SimTime(work)).Ticks;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long LatestStart(long end, long work) => IsClear(end - work, end) ? end - work : calendar.LatestStart(new SimTime(end), new SimTime(work)).Ticks;

    /// <summary>True only if the machine is open from one instant up to and at the other.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsClear(long from, long to) => (from - origin) >> shift is var stretch && (ulong)stretch < (ulong)closesAt.Length && to < closesAt[stretch];
}

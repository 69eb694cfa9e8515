using System.Runtime.CompilerServices;
using PetNMA.Simulation.Calendars;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Timing;

/// <summary>Setups and operations begin only while their machine is open, and pause over its breaks.</summary>
internal readonly struct HoursRule(Shop shop)
{
    private readonly Calendar[]? calendars = shop.Uses(ShopFeatures.Calendars) ? [.. shop.Machines.Select(machine => machine.Calendar)] : null;

    // By machine: the open stretch that it last started work in. Most work lies within it, and needs no look into the calendar.
    private readonly Interval[] lastOpen = shop.Uses(ShopFeatures.Calendars) ? new Interval[shop.Machines.Length] : [];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public SimTime NextOpen(int machine, SimTime instant) => IsClear(machine, instant, instant) ? instant : Reopen(machine, instant);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public SimTime EndOf(int machine, SimTime start, SimTime work) =>
        IsClear(machine, start, start + work) || work == SimTime.Zero ? start + work : calendars![machine].EndOf(start, work);

    /// <summary>The last instant from which so much work is done by the end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public SimTime LatestStart(int machine, SimTime end, SimTime work) =>
        IsClear(machine, end - work, end) || work == SimTime.Zero ? end - work : calendars![machine].LatestStart(end, work);

    /// <summary>Negative if the second instant is the earlier.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public SimTime WorkBetween(int machine, SimTime from, SimTime to) =>
        IsClear(machine, SimTime.Min(from, to), SimTime.Max(from, to)) ? to - from : calendars![machine].WorkBetween(from, to);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsClear(int machine, SimTime from, SimTime to) => calendars is null || (from >= lastOpen[machine].Start && to < lastOpen[machine].End);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private SimTime Reopen(int machine, SimTime instant)
    {
        var opens = calendars![machine].NextOpen(instant);
        lastOpen[machine] = calendars[machine].OpenAround(opens);
        return opens;
    }
}

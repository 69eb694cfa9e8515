using System.Runtime.CompilerServices;
using PetNMA.Simulation.Calendars;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Timing;

/// <summary>Setups and operations begin only while their machine is open, and pause over its breaks.</summary>
internal readonly struct HoursRule(Shop shop)
{
    private readonly Calendar[]? calendars = shop.Uses(ShopFeatures.Calendars) ? [.. shop.Machines.Select(machine => machine.Calendar)] : null;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public SimTime NextOpen(int machine, SimTime instant) => calendars is null ? instant : calendars[machine].NextOpen(instant);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public SimTime EndOf(int machine, SimTime start, SimTime work) => calendars is null ? start + work : calendars[machine].EndOf(start, work);

    /// <summary>How long before an instant so much work must begin to be done by then.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public SimTime LeadOf(int machine, SimTime end, SimTime work) => calendars is null ? work : end - calendars[machine].LatestStart(end, work);
}

using System.Runtime.CompilerServices;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Timing;

/// <summary>A workpiece leaves for its next machine as soon as it is free, and the trip goes on around the clock.</summary>
internal readonly struct TripRule(Shop shop)
{
    private readonly TransportTimes? times = shop.Rules.Transport;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public SimTime Arrival(Workpiece workpiece, int machine) =>
        times is null || workpiece.Machine == Shop.Nowhere ? workpiece.FreeAt : workpiece.FreeAt + times.Between(workpiece.Machine, machine);
}

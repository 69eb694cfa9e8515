using System.Runtime.CompilerServices;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Timing;

/// <summary>A workpiece leaves for its next machine as soon as it is free, and the trip goes on around the clock.</summary>
internal static class TripRule
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static SimTime Arrival(Shop shop, Workpiece workpiece, int machine) => workpiece.FreeAt + shop.TransportTime(workpiece.Machine, machine);
}

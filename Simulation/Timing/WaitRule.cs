using System.Runtime.CompilerServices;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Timing;

/// <summary>A workpiece rests after an operation that has a wait, around the clock and off its machine. Only then can it leave or go on.</summary>
internal static class WaitRule
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static SimTime FreeAt(Shop shop, int operation, SimTime end) => shop.Uses(ShopFeatures.Waits) ? end + shop.Operations[operation].Wait : end;
}

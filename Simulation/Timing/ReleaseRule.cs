using System.Runtime.CompilerServices;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Timing;

/// <summary>An operation with a release of its own starts no earlier, wherever its workpiece is by then. Its setup need not wait.</summary>
internal static class ReleaseRule
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static SimTime Ready(Shop shop, int operation, SimTime arrival) =>
        shop.Uses(ShopFeatures.Releases) ? SimTime.Max(arrival, shop.Operations[operation].Release) : arrival;
}

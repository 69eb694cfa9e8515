using System.Runtime.CompilerServices;

namespace PetNMA.Simulation.Scheduling.Memetic.Model;

internal static class Ticks
{
    /// <summary>Inside a loop the JIT makes a branch of Math.Max, and which of two paths is longer cannot be predicted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Max(long a, long b)
    {
        var difference = a - b;
        return a - (difference & (difference >> 63));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Min(long a, long b)
    {
        var difference = a - b;
        return b + (difference & (difference >> 63));
    }
}

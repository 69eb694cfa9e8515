using System.Runtime.CompilerServices;

namespace PetNMA.Simulation;

/// <summary>
/// SplitMix64. Its whole state is one number, so a stream is saved or forked by copying it, and it gives the same
/// values on every platform and runtime. Keep it in a field or a local that is not readonly.
/// </summary>
internal struct RandomStream(ulong state)
{
    private const ulong Golden = 0x9E3779B97F4A7C15;

    public ulong State { get; private set; } = state;

    /// <summary>A stream of its own for each purpose and member, so that one's draws never move another's.</summary>
    public static RandomStream For(long seed, string purpose, long member = 0)
    {
        var state = Mix((ulong)seed + Golden);
        foreach (var letter in purpose)
        {
            state = Mix(state + Golden + letter);
        }

        return new RandomStream(Mix(state + Golden + (ulong)member));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong NextBits() => Mix(State += Golden);

    /// <summary>From 0 up to, and not including, the bound.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Next(int bound) => (int)(((NextBits() >> 32) * (ulong)bound) >> 32);

    /// <summary>Strictly between 0 and 1, so that any inverse distribution function is finite.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double NextUniform() => ((long)(NextBits() >> 12) + 0.5) / (1L << 52);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Mix(ulong bits)
    {
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }
}

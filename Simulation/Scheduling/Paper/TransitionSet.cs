using System.Numerics;
using System.Runtime.CompilerServices;

namespace PetNMA.Simulation.Scheduling.Paper;

/// <summary>Transitions in order of their number: one bit each, under a summary that lets a search skip empty words.</summary>
internal sealed class TransitionSet(int transitions)
{
    private readonly ulong[] words = new ulong[(transitions >> 6) + 1];
    private readonly ulong[] usedWords = new ulong[(transitions >> 12) + 1];

    public int Count { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int transition)
    {
        ref var word = ref words[transition >> 6];
        Count += (int)((~word >> transition) & 1);
        word |= 1UL << transition;
        usedWords[transition >> 12] |= 1UL << (transition >> 6);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Remove(int transition)
    {
        ref var word = ref words[transition >> 6];
        Count -= (int)((word >> transition) & 1);
        word &= ~(1UL << transition);
        usedWords[transition >> 12] &= ~((word == 0 ? 1UL : 0UL) << (transition >> 6));
    }

    /// <param name="position">From 0, and less than <see cref="Count"/>.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int At(int position)
    {
        for (var group = 0; ; group++)
        {
            for (var used = usedWords[group]; used != 0; used &= used - 1)
            {
                var index = (group << 6) + BitOperations.TrailingZeroCount(used);
                for (var word = words[index]; word != 0; word &= word - 1)
                {
                    if (position-- == 0)
                    {
                        return (index << 6) + BitOperations.TrailingZeroCount(word);
                    }
                }
            }
        }
    }
}

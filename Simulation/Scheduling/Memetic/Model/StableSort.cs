using System.Runtime.CompilerServices;

namespace PetNMA.Simulation.Scheduling.Memetic.Model;

/// <summary>A merge sort. It must be stable, since only the list orders operations that take no time.</summary>
internal static class StableSort
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int[] By(ReadOnlySpan<long> keyByItem, ReadOnlySpan<int> items)
    {
        var (sorted, spare) = (items.ToArray(), new int[items.Length]);
        for (var width = 1; width < sorted.Length; width *= 2)
        {
            for (var from = 0; from + width < sorted.Length; from += 2 * width)
            {
                var (right, to) = (from + width, Math.Min(sorted.Length, from + (2 * width)));
                if (keyByItem[sorted[right - 1]] <= keyByItem[sorted[right]])
                {
                    continue;
                }

                sorted.AsSpan(from, width).CopyTo(spare);
                for (int left = 0, place = from; left < width; place++)
                {
                    sorted[place] = right < to && keyByItem[sorted[right]] < keyByItem[spare[left]] ? sorted[right++] : spare[left++];
                }
            }
        }

        return sorted;
    }
}

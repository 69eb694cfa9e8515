using System.Runtime.CompilerServices;

namespace PetNMA.Simulation.Timing;

/// <summary>In ticks.</summary>
internal readonly record struct Booking(long Start, long End, int Operation, int Count);

/// <summary>When one worker or one kind of tool is taken, in the order of the ends. Most questions and changes are about the latest.</summary>
internal sealed class Bookings
{
    private Booking[] items = new Booking[8];
    private int count;

    /// <summary>Only the first <see cref="Count"/> mean anything.</summary>
    public Booking[] Items => items;

    public int Count => count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int FirstEndingAfter(long instant) =>
        count == 0 || items[count - 1].End <= instant ? count : count == 1 || items[count - 2].End <= instant ? count - 1 : Search(instant);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(in Booking booking)
    {
        if (count == items.Length)
        {
            Array.Resize(ref items, 2 * count);
        }

        var place = FirstEndingAfter(booking.End);
        if (place < count)
        {
            items.AsSpan(place..count).CopyTo(items.AsSpan(place + 1));
        }

        (items[place], count) = (booking, count + 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Remove(int operation, long end)
    {
        var place = FirstEndingAfter(end) - 1;
        while (items[place].Operation != operation)
        {
            place--;
        }

        if (place < --count)
        {
            items.AsSpan(place + 1, count - place).CopyTo(items.AsSpan(place));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Search(long instant)
    {
        var (low, high) = (count - 2, count - 1);
        for (var step = 2; low >= 0 && items[low].End > instant; step *= 2)
        {
            (low, high) = (Math.Max(-1, low - step), low);
        }

        while (high - low > 1)
        {
            var middle = (low + high) / 2;
            (low, high) = items[middle].End > instant ? (low, middle) : (middle, high);
        }

        return high;
    }
}

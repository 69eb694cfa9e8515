namespace PetNMA.Simulation.Scheduling.Dispatch;

internal interface IHeapEntry<T>
{
    bool Precedes(in T other);
}

/// <summary>A binary heap of entries that are their own keys. Keep it in a field that is not readonly.</summary>
internal struct Heap<T>(int capacity)
    where T : struct, IHeapEntry<T>
{
    private T[] entries = new T[Math.Max(capacity, 1)];
    private int count;

    public readonly bool IsEmpty => count == 0;

    public readonly ref readonly T First => ref entries[0];

    public void Clear() => count = 0;

    public void Add(T entry)
    {
        if (count == entries.Length)
        {
            Array.Resize(ref entries, 2 * count);
        }

        var (heap, hole) = (entries, count++);
        for (; hole > 0 && entry.Precedes(heap[(hole - 1) >> 1]); hole = (hole - 1) >> 1)
        {
            heap[hole] = heap[(hole - 1) >> 1];
        }

        heap[hole] = entry;
    }

    public void RemoveFirst()
    {
        var (heap, size, hole) = (entries, --count, 0);
        var last = heap[size];
        for (var child = 1; child < size; child = (2 * hole) + 1)
        {
            if (child + 1 < size && heap[child + 1].Precedes(heap[child]))
            {
                child++;
            }

            if (!heap[child].Precedes(last))
            {
                break;
            }

            heap[hole] = heap[child];
            hole = child;
        }

        heap[hole] = last;
    }
}

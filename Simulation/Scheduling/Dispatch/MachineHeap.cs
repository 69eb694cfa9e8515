namespace PetNMA.Simulation.Scheduling.Dispatch;

/// <summary>Finds the machine with the least key, and asks again only for the keys of those that were touched.</summary>
internal sealed class MachineHeap<TKey>(int machines)
    where TKey : struct, IComparable<TKey>
{
    private readonly PriorityQueue<int, (TKey Key, int Machine)> heap = new();
    private readonly int[] version = new int[machines];
    private readonly bool[] isTouched = new bool[machines];
    private readonly Stack<int> touched = [];

    public void Touch(int machine)
    {
        if (!isTouched[machine])
        {
            isTouched[machine] = true;
            touched.Push(machine);
        }
    }

    /// <param name="keyOf">Null for a machine that takes no part.</param>
    public (int Machine, TKey Key)? Least(Func<int, TKey?> keyOf)
    {
        while (touched.TryPop(out var machine))
        {
            isTouched[machine] = false;
            version[machine]++;
            if (keyOf(machine) is { } key)
            {
                heap.Enqueue(version[machine], (key, machine));
            }
        }

        while (heap.TryPeek(out var itsVersion, out var entry))
        {
            if (itsVersion == version[entry.Machine])
            {
                return (entry.Machine, entry.Key);
            }

            heap.Dequeue();
        }

        return null;
    }
}

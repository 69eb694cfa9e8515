using System.Runtime.CompilerServices;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Scheduling.Dispatch;

/// <summary>An operation in a machine's queue.</summary>
/// <param name="Key">Orders the queue, the lowest first.</param>
/// <param name="Setup">After work of another family; where that varies, after the work that was there when it came.</param>
/// <param name="Ready">No setup for it can usefully begin earlier.</param>
internal record struct Waiter(double Key, SimTime Work, SimTime Setup, SimTime Ready, int Operation, int Family, bool NeedsTools)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly SimTime SetupAfter(int family) => family == Family && family != Shop.NoFamily ? SimTime.Zero : Setup;
}

/// <summary>What waits for one machine. The lowest key is last, where taking it out moves nothing.</summary>
internal sealed class FloorQueue
{
    private Waiter[] waiters = new Waiter[8];

    public int Length { get; private set; }

    public Span<Waiter> All => waiters.AsSpan(0, Length);

    public void Clear() => Length = 0;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(in Waiter waiter)
    {
        if (Length == waiters.Length)
        {
            Array.Resize(ref waiters, 2 * Length);
        }

        var place = 0;
        for (var end = Length; place < end;)
        {
            var middle = (place + end) / 2;
            var isBehind = waiters[middle].Key > waiter.Key || (waiters[middle].Key == waiter.Key && waiters[middle].Operation > waiter.Operation);
            (place, end) = isBehind ? (middle + 1, end) : (place, middle);
        }

        waiters.AsSpan(place..Length++).CopyTo(waiters.AsSpan(place + 1));
        waiters[place] = waiter;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void RemoveAt(int place) => waiters.AsSpan(place + 1, --Length - place).CopyTo(waiters.AsSpan(place));
}

using System.Runtime.CompilerServices;
using PetNMA.Simulation.Shops;
using PetNMA.Simulation.Timing;

namespace PetNMA.Simulation.Scheduling.Dispatch;

/// <summary>An operation in a machine's queue.</summary>
/// <param name="Key">Orders the queue, the lowest first.</param>
/// <param name="Ready">No setup for it can usefully begin earlier.</param>
internal record struct Waiter(double Key, int Operation, SimTime Work, SimTime Ready);

/// <summary>
/// Dispatches a shop with workers, tools and loads. A machine chooses when it is free and someone is at hand; of machines that want
/// the same worker, the one with the strongest claim gets them; work whose tool is out lets the next go ahead; and a load takes along
/// all that is there and fits. It places with no wish for a time, so the order and the machines alone give the same plan again.
/// </summary>
internal abstract class FloorDispatching(Problem problem)
{
    private readonly Shop shop = problem.Shop;

    // By machine, the lowest key last.
    private readonly Waiter[][] queues = [.. problem.Shop.Machines.Select(_ => new Waiter[8])];
    private readonly int[] lengths = new int[problem.Shop.Machines.Length];
    private readonly Call[] calls = new Call[problem.Shop.Machines.Length];
    private readonly Alternative[][] modes =
        [.. problem.Start.IsOpen.Select((isOpen, operation) => isOpen ? problem.AlternativesOf(operation).ToArray() : [])];

    private readonly bool[] isPlaced = new bool[problem.Shop.Operations.Length];
    private readonly List<Waiter> load = [];
    private Heap<Call> agenda = new(4 * problem.Shop.Machines.Length);
    private SimTime now;

    public Timeline Timeline { get; } = problem.NewTimeline();

    /// <summary>A machine compares so many of the first in its queue that can be ready.</summary>
    protected int Breadth { get; set; } = 1;

    /// <summary>Completes the timeline anew.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run()
    {
        Timeline.Reset();
        Array.Clear(isPlaced);
        Array.Clear(lengths);
        Array.Fill(calls, Call.None);
        now = SimTime.Zero;
        Enqueue(Timeline.AvailableAtStart);
        while (!agenda.IsEmpty)
        {
            var call = agenda.First;
            agenda.RemoveFirst();
            if (call == calls[call.Machine])
            {
                (now, calls[call.Machine]) = (call.At, Call.None);
                Answer(call.Machine);
            }
        }
    }

    protected bool IsPlaced(int operation) => isPlaced[operation];

    protected abstract double KeyOf(int operation, Alternative mode, SimTime now);

    /// <summary>The lowest is chosen.</summary>
    protected abstract double RankOf(in Waiter waiter, int machine, SimTime now);

    /// <summary>The machine considers work that is ready by then, and waits for it if it is chosen.</summary>
    protected abstract SimTime Horizon(ReadOnlySpan<Waiter> queue, int machine, SimTime now);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Answer(int machine)
    {
        var opens = Timeline.OpensAt(machine, now);
        var place = Choose(machine, opens, out var rank, out var firstReady);
        var call = place < 0 ? new Call(firstReady, double.NegativeInfinity, machine) : new Call(opens, rank, machine);
        if (call.At > now || (!agenda.IsEmpty && agenda.First.Precedes(call)))
        {
            Schedule(call);
            return;
        }

        ref var waiter = ref queues[machine][place];
        var slot = Timeline.Try(waiter.Operation, new Alternative(machine, waiter.Work));
        if (slot.SetupStart > SimTime.Max(now, waiter.Ready))
        {
            waiter.Ready = slot.SetupStart;
        }
        else if (shop.Machines[machine].Batch is not null)
        {
            Fill(waiter, slot);
        }
        else
        {
            Start(waiter.Operation, OnBestMachine(waiter, slot));
        }

        Wake(machine, now);
    }

    /// <summary>-1 if nothing is ready. It drops from the queue what others have taken.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Choose(int machine, SimTime instant, out double bestRank, out SimTime firstReady)
    {
        var (queue, length) = (queues[machine], lengths[machine]);
        var (horizon, best, seen, place) = (Horizon(queue.AsSpan(0, length), machine, instant), -1, 0, length);
        (bestRank, firstReady) = (0, new SimTime(long.MaxValue));
        while (--place >= 0 && (seen < Breadth || firstReady > instant))
        {
            ref readonly var waiter = ref queue[place];
            if (isPlaced[waiter.Operation])
            {
                queue.AsSpan(place + 1, --length - place).CopyTo(queue.AsSpan(place));
                best -= best < 0 ? 0 : 1;
                continue;
            }

            firstReady = SimTime.Min(firstReady, waiter.Ready);
            if (waiter.Ready <= horizon && RankOf(waiter, machine, instant) is var rank && (seen++ == 0 || rank < bestRank))
            {
                (best, bestRank) = (place, rank);
            }
        }

        lengths[machine] = length;
        return firstReady > instant ? -1 : best;
    }

    /// <summary>Another free machine may be quicker, or be set up for it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Slot OnBestMachine(in Waiter waiter, Slot best)
    {
        var (operation, chooser) = (waiter.Operation, best.Machine);
        var effort = modes[operation].Length == 1 ? default : waiter.Work + Timeline.SetupFor(operation, chooser);
        foreach (var mode in modes[operation])
        {
            if (mode.Machine != chooser && Timeline.MachineFreeAt(mode.Machine) <= best.Start && mode.Duration + Timeline.SetupFor(operation, mode.Machine) < effort
                && Timeline.Try(operation, mode) is var slot && slot.End <= best.End)
            {
                best = slot;
            }
        }

        return best;
    }

    /// <summary>The longest opens the load, unless that would let it leave before the chosen one is there.</summary>
    private void Fill(Waiter chosen, Slot slot)
    {
        var (machine, family, size, opener) = (slot.Machine, shop.Operations[chosen.Operation].Family, shop.Operations[chosen.Operation].Size, chosen);
        load.Clear();
        load.Add(chosen);
        for (var place = lengths[machine] - 1; place >= 0; place--)
        {
            var waiter = queues[machine][place];
            if (!isPlaced[waiter.Operation] && waiter.Operation != chosen.Operation && waiter.Ready <= slot.Start
                && shop.Operations[waiter.Operation] is var step && step.Family == family && shop.Machines[machine].Takes(size + step.Size))
            {
                load.Add(waiter);
                size += step.Size;
                opener = waiter.Work > opener.Work && Timeline.Try(waiter.Operation, new Alternative(machine, waiter.Work)).Start == slot.Start ? waiter : opener;
            }
        }

        Start(opener.Operation, slot = Timeline.Try(opener.Operation, new Alternative(machine, opener.Work)));
        foreach (var waiter in load)
        {
            if (!isPlaced[waiter.Operation] && Timeline.Try(waiter.Operation, new Alternative(machine, waiter.Work)) == slot)
            {
                Start(waiter.Operation, slot);
            }
        }
    }

    private void Start(int operation, in Slot slot)
    {
        isPlaced[operation] = true;
        Enqueue(Timeline.Place(operation, slot));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Enqueue(ReadOnlySpan<int> operations)
    {
        foreach (var operation in operations)
        {
            if (!problem.Start.Begun.IsEmpty && problem.Start.BegunOf(operation) is not null)
            {
                Start(operation, Timeline.Try(operation, modes[operation][0]));
                continue;
            }

            foreach (var mode in modes[operation])
            {
                var (machine, length) = (mode.Machine, lengths[mode.Machine]++);
                if (length == queues[machine].Length)
                {
                    Array.Resize(ref queues[machine], 2 * length);
                }

                var ready = Timeline.ArrivalAt(operation, machine) - Timeline.SetupFor(operation, machine);
                var (queue, waiter, place) = (queues[machine], new Waiter(KeyOf(operation, mode, now), operation, mode.Duration, ready), 0);
                for (var end = length; place < end;)
                {
                    var middle = (place + end) / 2;
                    var staysBehind = queue[middle].Key > waiter.Key || (queue[middle].Key == waiter.Key && queue[middle].Operation > operation);
                    (place, end) = staysBehind ? (middle + 1, end) : (place, middle);
                }

                queue.AsSpan(place..length).CopyTo(queue.AsSpan(place + 1));
                queue[place] = waiter;
                Wake(machine, SimTime.Max(now, ready));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Wake(int machine, SimTime instant) => Schedule(new Call(SimTime.Max(instant, Timeline.MachineFreeAt(machine)), double.NegativeInfinity, machine));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Schedule(in Call call)
    {
        if (call.Precedes(calls[call.Machine]) && lengths[call.Machine] > 0)
        {
            agenda.Add(calls[call.Machine] = call);
        }
    }

    /// <summary>When a machine next chooses. Its rank is the lowest possible until it has looked at its queue.</summary>
    private readonly record struct Call(SimTime At, double Rank, int Machine) : IHeapEntry<Call>
    {
        public static Call None => new(new SimTime(long.MaxValue), double.PositiveInfinity, int.MaxValue);

        public bool Precedes(in Call other) => At < other.At || (At == other.At && (Rank < other.Rank || (Rank == other.Rank && Machine < other.Machine)));
    }
}

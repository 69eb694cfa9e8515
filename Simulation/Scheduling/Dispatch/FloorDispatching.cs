using System.Runtime.CompilerServices;
using PetNMA.Simulation.Calendars;
using PetNMA.Simulation.Shops;
using PetNMA.Simulation.Timing;

namespace PetNMA.Simulation.Scheduling.Dispatch;

/// <summary>
/// Dispatches a shop with workers, tools and loads. A machine chooses when it is free and someone is at hand; of machines that want
/// the same worker, the one with the strongest claim gets them; work whose tool is out lets the next go ahead; and a load takes along
/// all that is there and fits. It places with no wish for a time, so the order and the machines alone give the same plan again.
/// </summary>
internal abstract class FloorDispatching(Problem problem)
{
    // A worker may be free, but for too short a time. After so many choices that did not fit, the machine waits.
    private const int MostMisses = 3;

    private readonly Shop shop = problem.Shop;
    private readonly FloorQueue[] queues = [.. problem.Shop.Machines.Select(_ => new FloorQueue())];
    private readonly Call[] calls = new Call[problem.Shop.Machines.Length];
    private readonly Alternative[][] modes =
        [.. problem.Start.IsOpen.Select((isOpen, operation) => isOpen ? problem.AlternativesOf(operation).ToArray() : [])];

    private readonly bool[] isPlaced = new bool[problem.Shop.Operations.Length];

    // Machines with the same workers and hours are staffed alike, and go by the first of them.
    private readonly int[] teamOf = Teams(problem.Shop);
    private readonly (SimTime At, int Placed)[] staffing = new (SimTime, int)[problem.Shop.Machines.Length];
    private readonly List<Waiter> load = [];
    private Heap<Call> agenda = new(4 * problem.Shop.Machines.Length);
    private SimTime now;

    public Timeline Timeline { get; } = problem.NewTimeline();

    /// <summary>No rank is below its key, so a machine need not look further down its queue than the best rank so far.</summary>
    protected bool KeysBoundRanks { get; set; } = true;

    /// <summary>Completes the timeline anew.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run()
    {
        Timeline.Reset();
        Array.Clear(isPlaced);
        Array.ForEach(queues, queue => queue.Clear());
        Array.Fill(calls, Call.None);
        Array.Fill(staffing, (SimTime.Zero, -1));
        now = SimTime.Zero;
        Enqueue(Timeline.AvailableAtStart);
        while (!agenda.IsEmpty)
        {
            var call = agenda.First;
            agenda.RemoveFirst();
            if (call.At == calls[call.Machine].At && call.Rank == calls[call.Machine].Rank)
            {
                (now, calls[call.Machine]) = (call.At, Call.None);
                Answer(call.Machine);
            }
        }
    }

    protected bool IsPlaced(int operation) => isPlaced[operation];

    protected abstract double KeyOf(int operation, Alternative mode, SimTime now);

    /// <summary>The lowest is chosen.</summary>
    /// <param name="wait">How long the machine would stand idle for it.</param>
    protected abstract double RankOf(in Waiter waiter, int machine, SimTime now, SimTime setup, SimTime wait);

    /// <summary>The machine considers work that is ready by then, and waits for it if it is chosen.</summary>
    protected abstract SimTime Horizon(ReadOnlySpan<Waiter> queue, int machine, SimTime now);

    private static int[] Teams(Shop shop)
    {
        var first = new Dictionary<(string, Calendar), int>();
        return [.. shop.Machines.Select((machine, position) =>
            (string.Join(',', shop.WorkersOf(position)), machine.Calendar) is var team && first.TryAdd(team, position) ? position : first[team])];
    }

    /// <summary>Placing only takes workers, so an instant that lies ahead stays the earliest possible.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private SimTime StaffedAt(int machine)
    {
        ref var known = ref staffing[teamOf[machine]];
        if (known.At < now || (known.At == now && known.Placed != Timeline.Placed.Length))
        {
            known = (Timeline.StaffedAt(machine, now), Timeline.Placed.Length);
        }

        return known.At;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Answer(int machine)
    {
        var kind = shop.Machines[machine];
        var staffed = kind.Attended == Attendance.Never ? now : StaffedAt(machine);
        var opens = kind.Attended == Attendance.Always ? staffed : Timeline.Hours.NextOpen(machine, now);
        var retry = opens > now ? opens : new SimTime(long.MaxValue);
        for (var misses = 0; misses < MostMisses && opens == now; misses++)
        {
            var place = Choose(machine, staffed, out var rank, out var firstReady);
            if (place < 0 || (!agenda.IsEmpty && agenda.First.Precedes(new Call(now, rank, machine))))
            {
                Schedule(place < 0 ? new Call(firstReady, double.NegativeInfinity, machine) : new Call(now, rank, machine));
                return;
            }

            ref var waiter = ref queues[machine].All[place];
            var slot = Timeline.Try(waiter.Operation, new Alternative(machine, waiter.Work));
            if (slot.SetupStart <= SimTime.Max(now, waiter.Ready))
            {
                var chosen = waiter;
                queues[machine].RemoveAt(place);
                Take(chosen, slot);
                retry = now;
                break;
            }

            retry = SimTime.Min(retry, waiter.Ready = slot.SetupStart);
        }

        Wake(machine, retry);
    }

    /// <summary>-1 if nothing is ready. It drops from the queue what others have taken.</summary>
    /// <param name="staffed">When a setup can begin.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Choose(int machine, SimTime staffed, out double bestRank, out SimTime firstReady)
    {
        var (queue, family, best) = (queues[machine], Timeline.FamilyOf(machine), -1);
        var waiters = queue.All;
        var (horizon, least, first) = (Horizon(waiters, machine, now), 0.0, new SimTime(long.MaxValue));
        for (var place = waiters.Length - 1; place >= 0; place--)
        {
            ref var waiter = ref waiters[place];
            if (first <= now && KeysBoundRanks && waiter.Key >= least)
            {
                break;
            }

            if (isPlaced[waiter.Operation])
            {
                queue.RemoveAt(place);
                best -= best < 0 ? 0 : 1;
                continue;
            }

            var setup = waiter.SetupAfter(family);
            var ready = setup > SimTime.Zero ? SimTime.Max(waiter.Ready, staffed) : waiter.Ready;
            if (waiter.NeedsTools && ready <= now)
            {
                ready = waiter.Ready = Timeline.ToolsAt(waiter.Operation, now);
            }

            first = SimTime.Min(first, ready);
            if (ready <= horizon && (ready <= now || ready == waiter.Ready)
                && RankOf(waiter, machine, now, setup, SimTime.Max(SimTime.Zero, ready - now)) is var rank && (best < 0 || rank < least))
            {
                (best, least) = (place, rank);
            }
        }

        (bestRank, firstReady) = (least, first);
        return first > now ? -1 : best;
    }

    /// <summary>Another free machine may be quicker, or be set up for it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Take(in Waiter waiter, Slot best)
    {
        var (operation, chooser) = (waiter.Operation, best.Machine);
        if (shop.Machines[chooser].Batch is not null)
        {
            Fill(waiter, best);
            return;
        }

        var effort = waiter.Work + waiter.SetupAfter(Timeline.FamilyOf(chooser));
        foreach (var mode in modes[operation])
        {
            if (mode.Machine != chooser && Timeline.MachineFreeAt(mode.Machine) <= best.Start
                && mode.Duration + waiter.SetupAfter(Timeline.FamilyOf(mode.Machine)) < effort
                && Timeline.Try(operation, mode) is var slot && slot.End <= best.End)
            {
                best = slot;
            }
        }

        Start(operation, best);
    }

    /// <summary>The longest opens the load, unless that would let it leave before the chosen one is there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fill(Waiter chosen, Slot slot)
    {
        var (machine, size, opener) = (slot.Machine, shop.Operations[chosen.Operation].Size, chosen);
        var waiters = queues[machine].All;
        load.Clear();
        for (var place = waiters.Length - 1; place >= 0; place--)
        {
            var waiter = waiters[place];
            if (waiter.Family == chosen.Family && waiter.Ready <= slot.Start && !isPlaced[waiter.Operation]
                && shop.Machines[machine].Takes(size + shop.Operations[waiter.Operation].Size))
            {
                load.Add(waiter);
                size += shop.Operations[waiter.Operation].Size;
                opener = waiter.Work > opener.Work && TryOn(waiter, machine).Start == slot.Start ? waiter : opener;
            }
        }

        Start(opener.Operation, slot = TryOn(opener, machine));
        load.Insert(0, chosen);
        foreach (var waiter in load)
        {
            if (!isPlaced[waiter.Operation] && TryOn(waiter, machine) == slot)
            {
                Start(waiter.Operation, slot);
            }
        }

        if (!isPlaced[chosen.Operation])
        {
            queues[machine].Add(chosen);
        }
    }

    private Slot TryOn(in Waiter waiter, int machine) => Timeline.Try(waiter.Operation, new Alternative(machine, waiter.Work));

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
            var (step, only) = (shop.Operations[operation], modes[operation][0]);
            if ((modes[operation].Length == 1 && shop.Machines[only.Machine].IsUnlimited && step.Tools.IsEmpty) || problem.Start.BegunOf(operation) is not null)
            {
                Start(operation, Timeline.Try(operation, only));
                continue;
            }

            foreach (var mode in modes[operation])
            {
                var family = Timeline.FamilyOf(mode.Machine);
                var setup = shop.SetupTime(mode.Machine, family == step.Family ? Shop.NoFamily : family, operation);
                var ready = Timeline.ArrivalAt(operation, mode.Machine) - setup;
                queues[mode.Machine].Add(new Waiter(KeyOf(operation, mode, now), mode.Duration, setup, ready, operation, step.Family, !step.Tools.IsEmpty));
                Wake(mode.Machine, SimTime.Max(now, ready));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Wake(int machine, SimTime instant) =>
        Schedule(new Call(SimTime.Max(instant, Timeline.MachineFreeAt(machine)), double.NegativeInfinity, machine));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Schedule(in Call call)
    {
        if (call.Precedes(calls[call.Machine]) && queues[call.Machine].Length > 0)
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

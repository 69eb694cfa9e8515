using PetNMA.Simulation.Shops;
using PetNMA.Simulation.Timing;

namespace PetNMA.Simulation.Scheduling.Dispatch;

/// <summary>At the earliest instant when any operation can start, the rule chooses among all that can.</summary>
internal sealed class NonDelayDispatching(Problem problem, Rule rule) : Dispatching(problem, rule)
{
    private readonly bool isPlain = problem.Shop.UsesOnly(MachinePools.AlikeOnAllMachines);
    private readonly MachinePools pools = MachinePools.Of(problem);
    private readonly int[] toAsk = new int[problem.Shop.Machines.Length];
    private readonly bool[] isToAsk = new bool[problem.Shop.Machines.Length];
    private int toAskCount;
    private Heap<Event> events = new(problem.Shop.Jobs.Length + problem.Shop.Machines.Length);

    // The choices of the pools that have a free machine now. One that has been overtaken is replaced when it comes up.
    private Heap<Bid> bids = new(problem.Shop.Machines.Length);
    private SimTime now;

    protected override void Begin()
    {
        base.Begin();
        for (var machine = 0; isPlain && machine < toAsk.Length; machine++)
        {
            if (Timeline.MachineFreeAt(machine) > now)
            {
                events.Add(new Event(Timeline.MachineFreeAt(machine), None, machine));
            }
        }
    }

    protected override void Approaching(int operation)
    {
        if (isPlain)
        {
            events.Add(new Event(Timeline.ReadyAt(operation), operation, None));
            return;
        }

        foreach (var choice in Problem.AlternativesOf(operation))
        {
            events.Add(new Event(Timeline.Try(operation, choice).Start, operation, choice.Machine));
        }
    }

    protected override void Occupied(int operation, in Slot slot, ReadOnlySpan<int> next)
    {
        // Most often one operation becomes ready just as the machine comes free, and one event tells of both.
        var followsAtOnce = isPlain && next.Length == 1 && Timeline.ReadyAt(next[0]) == slot.End;
        events.Add(new Event(slot.End, followsAtOnce ? next[0] : None, slot.Machine));
        foreach (var successor in followsAtOnce ? [] : next)
        {
            Approaching(successor);
        }
    }

    protected override int Choose(out Slot slot)
    {
        while (true)
        {
            while (!events.IsEmpty && events.First.At <= now)
            {
                var (_, operation, machine) = events.First;
                events.RemoveFirst();
                Handle(operation, machine);
            }

            while (toAskCount > 0)
            {
                var pool = toAsk[--toAskCount];
                isToAsk[pool] = false;
                Ask(pool);
            }

            while (!bids.IsEmpty)
            {
                var (_, operation, pool) = bids.First;
                if (!IsPlaced(operation) && FreeMachineOf(pool) is not None and var machine)
                {
                    if (isPlain)
                    {
                        slot = Timeline.Try(operation, FastestFreeMode(operation), now);
                        return operation;
                    }

                    slot = EarliestEnd(operation, machine, now + SimTime.Tick);
                    return operation;
                }

                bids.RemoveFirst();
                Ask(pool);
            }

            now = events.IsEmpty ? throw new InvalidOperationException("An open operation has no machine.") : events.First.At;
        }
    }

    private void Handle(int operation, int machine)
    {
        if (operation != None && isPlain)
        {
            foreach (var (each, duration) in Problem.AlternativesOf(operation))
            {
                if (pools.FirstOf(each) == each)
                {
                    Enqueue(operation, each, duration);
                    Wake(each);
                }
            }
        }
        else if (operation != None)
        {
            Enqueue(operation, machine, Problem.Shop.Operations[operation].DurationOn(machine));
        }

        if (machine != None)
        {
            Wake(pools.FirstOf(machine));
        }
    }

    /// <summary>It is asked once, after all events of the instant.</summary>
    private void Wake(int pool)
    {
        if (!isToAsk[pool])
        {
            isToAsk[pool] = true;
            toAsk[toAskCount++] = pool;
        }
    }

    private void Ask(int pool)
    {
        if (FreeMachineOf(pool) == None || !TryFirstInQueue(pool, now, out var first))
        {
            return;
        }

        // A machine on a break chooses when that ends, and meanwhile leaves its queue to the others.
        var opens = isPlain ? now : Problem.Shop.Machines[pool].Calendar.NextOpen(now);
        if (opens > now)
        {
            events.Add(new Event(opens, None, pool));
        }
        else
        {
            bids.Add(first);
        }
    }

    private Alternative FastestFreeMode(int operation)
    {
        var (best, shortest) = (None, SimTime.Never);
        foreach (var (machine, duration) in Problem.AlternativesOf(operation))
        {
            if ((duration < shortest || (duration == shortest && machine < best)) && Timeline.MachineFreeAt(machine) <= now)
            {
                (best, shortest) = (machine, duration);
            }
        }

        return new Alternative(best, shortest);
    }

    /// <param name="pool">A pool goes by the number of its first machine.</param>
    private int FreeMachineOf(int pool)
    {
        var machine = pool;
        while (machine != None && Timeline.MachineFreeAt(machine) > now)
        {
            machine = pools.After(machine);
        }

        return machine;
    }

    /// <summary>An operation reaches a machine's queue, or a machine comes free. In a plain shop it reaches all its queues at once.</summary>
    private readonly record struct Event(SimTime At, int Operation, int Machine) : IHeapEntry<Event>
    {
        public bool Precedes(in Event other) => At < other.At;
    }
}

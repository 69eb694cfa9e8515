namespace PetNMA.Simulation.Scheduling.Dispatch;

/// <summary>At the earliest instant when any operation can start, the rule chooses among all that can.</summary>
internal sealed class NonDelayDispatching(Problem problem, Rule rule) : Dispatching(problem, rule)
{
    private readonly bool isPlain = problem.Shop.IsPlain;
    private readonly int[] toAsk = new int[problem.Shop.Machines.Length];
    private readonly bool[] isToAsk = new bool[problem.Shop.Machines.Length];
    private int toAskCount;
    private Heap<Event> events = new(problem.Shop.Jobs.Length + problem.Shop.Machines.Length);

    // The choices of the machines that are free now. One that has been overtaken is replaced when it comes up.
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
            events.Add(new Event(Timeline.JobFreeAt(Problem.Shop.JobOf(operation)), operation, None));
            return;
        }

        foreach (var choice in Problem.AlternativesOf(operation))
        {
            events.Add(new Event(Timeline.Try(operation, choice.Machine).Start, operation, choice.Machine));
        }
    }

    protected override void Occupied(int operation, Slot slot, int next)
    {
        events.Add(new Event(slot.End, isPlain ? next : None, slot.Machine));
        if (!isPlain && next != None)
        {
            Approaching(next);
        }
    }

    protected override (int Operation, int Machine, SimTime StartBefore) Choose()
    {
        while (true)
        {
            while (!events.IsEmpty && events.First.At <= now)
            {
                var due = events.First;
                events.RemoveFirst();
                Handle(due);
            }

            while (toAskCount > 0)
            {
                var machine = toAsk[--toAskCount];
                isToAsk[machine] = false;
                Ask(machine);
            }

            while (!bids.IsEmpty)
            {
                var (_, operation, machine) = bids.First;
                if (!IsPlaced(operation) && Timeline.MachineFreeAt(machine) <= now)
                {
                    return (operation, machine, now + SimTime.Tick);
                }

                bids.RemoveFirst();
                Ask(machine);
            }

            now = events.IsEmpty ? throw new InvalidOperationException("An open operation has no machine.") : events.First.At;
        }
    }

    private void Handle(Event due)
    {
        if (due.Operation != None && isPlain)
        {
            foreach (var (machine, duration) in Problem.AlternativesOf(due.Operation))
            {
                Enqueue(due.Operation, machine, duration);
                Wake(machine);
            }
        }
        else if (due.Operation != None)
        {
            Enqueue(due.Operation, due.Machine, Problem.Shop.Operations[due.Operation].DurationOn(due.Machine));
        }

        if (due.Machine != None)
        {
            Wake(due.Machine);
        }
    }

    /// <summary>It is asked once, after all events of the instant.</summary>
    private void Wake(int machine)
    {
        if (!isToAsk[machine] && Timeline.MachineFreeAt(machine) <= now)
        {
            isToAsk[machine] = true;
            toAsk[toAskCount++] = machine;
        }
    }

    private void Ask(int machine)
    {
        if (Timeline.MachineFreeAt(machine) > now || !TryFirstInQueue(machine, now, out var first))
        {
            return;
        }

        // A machine on a break chooses when that ends, and meanwhile leaves its queue to the others.
        var opens = isPlain ? now : Problem.Shop.Machines[machine].Calendar.NextOpen(now);
        if (opens > now)
        {
            events.Add(new Event(opens, None, machine));
        }
        else
        {
            bids.Add(first);
        }
    }

    /// <summary>An operation reaches a machine's queue, or a machine comes free. In a plain shop it reaches all its queues at once.</summary>
    private readonly record struct Event(SimTime At, int Operation, int Machine) : IHeapEntry<Event>
    {
        public bool Precedes(Event other) => At < other.At;
    }
}

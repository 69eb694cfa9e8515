namespace PetNMA.Simulation.Scheduling.Dispatch;

/// <summary>At the earliest instant when any operation can start, the rule chooses among all that can.</summary>
internal sealed class NonDelayDispatching(Problem problem, Rule rule) : Dispatching(problem, rule)
{
    private const int NoOperation = -1;

    // An operation reaches a machine's queue, or a machine comes free.
    private readonly PriorityQueue<(int Operation, Slot Slot), long> events = new();
    private readonly MachineHeap<(double Rank, int Operation)> choices = new(problem.Shop.Machines.Length);
    private SimTime now;

    protected override void Approaching(int operation, Slot slot) => events.Enqueue((operation, slot), slot.Start.Ticks);

    protected override void Occupied(int operation, Slot slot)
    {
        events.Enqueue((NoOperation, slot), slot.End.Ticks);
        foreach (var choice in Problem.AlternativesOf(operation))
        {
            choices.Touch(choice.Machine);
        }
    }

    protected override (int Operation, int Machine, SimTime StartBefore) Choose()
    {
        while (true)
        {
            while (events.TryPeek(out var due, out var at) && at <= now.Ticks)
            {
                events.Dequeue();
                choices.Touch(due.Slot.Machine);
                if (due.Operation != NoOperation)
                {
                    Enqueue(due.Operation, due.Slot);
                }
            }

            if (choices.Least(ChoiceOf) is var (machine, choice))
            {
                return (choice.Operation, machine, now + SimTime.Tick);
            }

            now = events.TryPeek(out _, out var next) ? new SimTime(next) : throw new InvalidOperationException("An open operation has no machine.");
        }
    }

    private (double Rank, int Operation)? ChoiceOf(int machine)
    {
        if (Timeline.MachineFreeAt(machine) > now || FirstInQueue(machine, now) is not { } first)
        {
            return null;
        }

        // A machine on a break chooses when that ends, and meanwhile leaves its queue to the others.
        var opens = Problem.Shop.Machines[machine].Calendar.NextOpen(now);
        if (opens > now)
        {
            events.Enqueue((NoOperation, new Slot(machine, opens, opens)), opens.Ticks);
        }

        return opens > now ? null : first;
    }
}

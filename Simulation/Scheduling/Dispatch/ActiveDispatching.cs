using PetNMA.Simulation.Shops;
using PetNMA.Simulation.Timing;

namespace PetNMA.Simulation.Scheduling.Dispatch;

/// <summary>
/// Giffler and Thompson: find the operation that can end first, and let the rule choose among all that could start on
/// its machine before then.
/// </summary>
internal sealed class ActiveDispatching(Problem problem, Rule rule) : Dispatching(problem, rule)
{
    private readonly PriorityQueue<(int Operation, Alternative Choice), long> arrivals = new();
    private readonly MachineHeap<(long End, int Operation)> firstEnds = new(problem.Shop.Machines.Length);

    // By machine. Of the operations that wait for it, the shortest ends first; one still to come ends when it would have.
    private readonly PriorityQueue<int, (long Length, int Operation)>[] waiting = [.. problem.Shop.Machines.Select(_ => new PriorityQueue<int, (long, int)>())];
    private readonly PriorityQueue<SimTime, (long End, int Operation)>[] coming =
        [.. problem.Shop.Machines.Select(_ => new PriorityQueue<SimTime, (long, int)>())];

    protected override void Approaching(int operation)
    {
        foreach (var choice in Problem.AlternativesOf(operation))
        {
            var slot = Timeline.Try(operation, choice);
            arrivals.Enqueue((operation, choice), slot.Start.Ticks);
            coming[slot.Machine].Enqueue(slot.Start, (slot.End.Ticks, operation));
            firstEnds.Touch(slot.Machine);
        }
    }

    protected override void Occupied(int operation, in Slot slot, ReadOnlySpan<int> next)
    {
        foreach (var choice in Problem.AlternativesOf(operation))
        {
            firstEnds.Touch(choice.Machine);
        }

        foreach (var successor in next)
        {
            Approaching(successor);
        }
    }

    protected override int Choose(out Slot taken)
    {
        var (machine, (_, first)) = firstEnds.Least(FirstEndOn) ?? throw new InvalidOperationException("An open operation has no machine.");
        var slot = Timeline.Try(first, machine);
        while (arrivals.TryPeek(out var arrival, out var at) && at < slot.End.Ticks)
        {
            arrivals.Dequeue();
            Enqueue(arrival.Operation, arrival.Choice.Machine, arrival.Choice.Duration);
        }

        // Work of no length goes at once: behind a rival that starts at the same instant it would wait for nothing.
        var chosen = slot.Start != slot.End && TryFirstInQueue(machine, slot.Start, out var bid) ? bid.Operation : first;
        taken = EarliestEnd(chosen, machine, slot.End);
        return chosen;
    }

    private (long End, int Operation)? FirstEndOn(int machine)
    {
        (long End, int Operation)? first = null;
        while (first is null && coming[machine].TryPeek(out var start, out var next))
        {
            if (IsPlaced(next.Operation))
            {
                coming[machine].Dequeue();
            }
            else if (start <= Timeline.MachineFreeAt(machine))
            {
                coming[machine].Dequeue();
                waiting[machine].Enqueue(next.Operation, (next.End - start.Ticks, next.Operation));
            }
            else
            {
                first = next;
            }
        }

        while (waiting[machine].TryPeek(out var shortest, out _))
        {
            if (!IsPlaced(shortest))
            {
                var rival = (Timeline.Try(shortest, machine).End.Ticks, shortest);
                return first?.CompareTo(rival) < 0 ? first : rival;
            }

            waiting[machine].Dequeue();
        }

        return first;
    }
}

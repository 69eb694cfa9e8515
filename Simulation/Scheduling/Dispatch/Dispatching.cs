using PetNMA.Simulation.Timing;

namespace PetNMA.Simulation.Scheduling.Dispatch;

/// <summary>What both kinds of dispatching share: the growing plan, a queue for each machine, and the choice of machine.</summary>
internal abstract class Dispatching(Problem problem, Rule rule)
{
    protected const int None = MachinePools.None;

    private readonly Candidates candidates = new(problem);
    private readonly RuleQueue?[] queues = new RuleQueue?[problem.Shop.Machines.Length];
    private readonly bool[] placed = new bool[problem.Shop.Operations.Length];

    protected Problem Problem => problem;

    protected Timeline Timeline { get; } = problem.NewTimeline();

    public Schedule Build()
    {
        Begin();
        while (!Timeline.IsComplete)
        {
            var operation = Choose(out var slot);
            placed[operation] = true;
            Occupied(operation, slot, Timeline.Place(operation, slot));
        }

        return Timeline.Finish();
    }

    /// <summary>The next operation, and where it goes.</summary>
    protected abstract int Choose(out Slot slot);

    protected virtual void Begin()
    {
        foreach (var operation in Timeline.AvailableAtStart)
        {
            Approaching(operation);
        }
    }

    /// <summary>The operation is now available.</summary>
    protected abstract void Approaching(int operation);

    /// <param name="next">The operations that this makes available.</param>
    protected abstract void Occupied(int operation, in Slot slot, ReadOnlySpan<int> next);

    protected bool IsPlaced(int operation) => placed[operation];

    protected void Enqueue(int operation, int machine, SimTime work)
    {
        if (!placed[operation])
        {
            (queues[machine] ??= new RuleQueue(rule, machine)).Add(candidates.Of(operation, work));
        }
    }

    protected bool TryFirstInQueue(int machine, SimTime now, out Bid first)
    {
        first = default;
        return queues[machine] is { } queue && queue.TryFirst(now, placed, out first);
    }

    /// <summary>On the machine that chose it, or on another where it starts before the given instant and ends sooner.</summary>
    protected Slot EarliestEnd(int operation, int chooser, SimTime startBefore)
    {
        var best = Timeline.Try(operation, chooser);

        // A setup may put the start off, and then any machine that is ready by that time will do.
        startBefore = problem.Shop.UsesOnly(MachinePools.AlikeOnAllMachines) ? startBefore : SimTime.Max(startBefore, best.Start + SimTime.Tick);
        foreach (var choice in problem.AlternativesOf(operation))
        {
            if (choice.Machine == chooser || Timeline.MachineFreeAt(choice.Machine) >= startBefore)
            {
                continue;
            }

            var slot = Timeline.Try(operation, choice.Machine);
            if (slot.Start < startBefore && (slot.End < best.End || (slot.End == best.End && slot.Machine < best.Machine)))
            {
                best = slot;
            }
        }

        return best;
    }
}

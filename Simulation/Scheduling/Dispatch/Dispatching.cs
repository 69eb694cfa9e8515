namespace PetNMA.Simulation.Scheduling.Dispatch;

/// <summary>What both kinds of dispatching share: the growing plan, a queue for each machine, and the choice of machine.</summary>
internal abstract class Dispatching(Problem problem, Rule rule)
{
    private readonly Candidates candidates = new(problem);
    private readonly RuleQueue?[] queues = new RuleQueue?[problem.Shop.Machines.Length];
    private readonly bool[] placed = new bool[problem.Shop.Operations.Length];

    protected Problem Problem => problem;

    protected Timeline Timeline { get; } = new(problem);

    public Schedule Build()
    {
        for (var job = 0; job < problem.FirstOpen.Length; job++)
        {
            Release(job);
        }

        while (!Timeline.IsComplete)
        {
            var (operation, machine, startBefore) = Choose();
            var slot = EarliestEnd(operation, machine, startBefore);
            Timeline.Place(operation, slot);
            placed[operation] = true;
            Occupied(operation, slot);
            Release(problem.Shop.JobOf(operation));
        }

        return Timeline.ToSchedule();
    }

    /// <summary>The next operation and the machine that chose it. It may take another on which it starts before the given instant.</summary>
    protected abstract (int Operation, int Machine, SimTime StartBefore) Choose();

    /// <summary>The operation is now its job's next, and could have this slot. Called for each of its machines.</summary>
    protected abstract void Approaching(int operation, Slot slot);

    protected abstract void Occupied(int operation, Slot slot);

    protected bool IsPlaced(int operation) => placed[operation];

    protected void Enqueue(int operation, Slot slot)
    {
        if (!placed[operation])
        {
            (queues[slot.Machine] ??= new RuleQueue(rule)).Add(candidates.Of(operation, problem.Shop.Machines[slot.Machine].Calendar.WorkBetween(slot.Start, slot.End)));
        }
    }

    protected (double Rank, int Operation)? FirstInQueue(int machine, SimTime now) => queues[machine]?.First(now, placed);

    private void Release(int job)
    {
        if (Timeline.NextOf(job) is >= 0 and var operation)
        {
            foreach (var choice in problem.AlternativesOf(operation))
            {
                Approaching(operation, Timeline.Try(operation, choice.Machine));
            }
        }
    }

    private Slot EarliestEnd(int operation, int chooser, SimTime startBefore)
    {
        var best = Timeline.Try(operation, chooser);

        // A setup may put the start off, and then any machine that is ready by that time will do.
        startBefore = problem.Shop.IsPlain ? startBefore : SimTime.Max(startBefore, best.Start + SimTime.Tick);
        foreach (var choice in problem.AlternativesOf(operation))
        {
            var slot = Timeline.Try(operation, choice.Machine);
            if (slot.Start < startBefore && (slot.End < best.End || (slot.End == best.End && slot.Machine < best.Machine)))
            {
                best = slot;
            }
        }

        return best;
    }
}

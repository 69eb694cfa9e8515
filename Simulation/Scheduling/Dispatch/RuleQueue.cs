namespace PetNMA.Simulation.Scheduling.Dispatch;

/// <summary>
/// The operations that wait for one machine, in a rule's order. Most ranks never change, and a heap holds those.
/// The queue's clock never runs backwards.
/// </summary>
internal sealed class RuleQueue(Rule rule, int machine)
{
    private const int FirstCapacity = 8;

    private Heap<Bid> steady = new(FirstCapacity);
    private KineticTournament? drifting;
    private long now;

    public void Add(in Candidate candidate)
    {
        var rank = rule(candidate, now);
        if (rank.IsSteady)
        {
            steady.Add(new Bid(rank.Value, candidate.Operation, machine));
        }
        else
        {
            (drifting ??= new KineticTournament(rule)).Add(candidate);
        }
    }

    /// <summary>Gives the rule's choice, unless nothing waits.</summary>
    /// <param name="placed">By operation number. Those that have found a machine meanwhile are dropped.</param>
    public bool TryFirst(SimTime instant, bool[] placed, out Bid first)
    {
        now = Math.Max(now, instant.Ticks);
        while (!steady.IsEmpty && placed[steady.First.Operation])
        {
            steady.RemoveFirst();
        }

        first = new Bid(steady.First.Rank, steady.First.Operation, machine);
        if (drifting?.First(now, placed) is var (rank, operation))
        {
            var rival = new Bid(rank, operation, machine);
            first = steady.IsEmpty || rival.Precedes(first) ? rival : first;
            return true;
        }

        return !steady.IsEmpty;
    }
}

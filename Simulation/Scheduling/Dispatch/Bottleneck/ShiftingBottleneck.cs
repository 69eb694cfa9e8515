using PetNMA.Simulation.Timing;

namespace PetNMA.Simulation.Scheduling.Dispatch.Bottleneck;

/// <summary>Sequences the work centres one by one, the most critical first, and revisits the earlier ones after each.</summary>
internal sealed class ShiftingBottleneck
{
    private const int MostRounds = 3;

    private readonly Problem problem;
    private readonly Allowance allowance;
    private readonly List<WorkCentre> unsequenced;
    private readonly List<(WorkCentre Centre, Turn[] Turns)> sequenced = [];
    private readonly PartialPlan plan;
    private readonly int openCount;

    public ShiftingBottleneck(Problem problem, SearchOptions options, CancellationToken cancellation)
    {
        this.problem = problem;
        openCount = problem.OpenCount;
        allowance = new Allowance(options, problem, cancellation);
        unsequenced = WorkCentre.Of(problem);
        plan = new PartialPlan(problem, unsequenced);
    }

    public Schedule Build()
    {
        Update();
        while (unsequenced.Count > 0 && !allowance.IsSpent)
        {
            var (bottleneck, sequence) =
                unsequenced.Select(centre => (Centre: centre, Sequence: Alone(centre).Improved())).MaxBy(entry => entry.Sequence.Longest);
            unsequenced.Remove(bottleneck);
            sequenced.Add((bottleneck, Insert(bottleneck, sequence.Turns)));
            Reoptimise();
        }

        return unsequenced.Count == 0 ? plan.ToSchedule()
            : allowance.IsCancelled && problem.Current is { } current ? current
            : new NonDelayDispatching(problem, LongestTail).Build();
    }

    private Rank LongestTail(in Candidate candidate, long now) => new(-plan.Tail[candidate.Operation]);

    private CentreProblem Alone(WorkCentre centre) => new(problem, plan, centre, allowance);

    /// <summary>Gives the centre these turns, or its plain sequence if they would close a cycle.</summary>
    private Turn[] Insert(WorkCentre centre, Turn[] turns)
    {
        plan.Sequence(turns);
        if (!Update())
        {
            Remove(centre);
            turns = Alone(centre).Plain().Turns;
            plan.Sequence(turns);
            Update();
        }

        return turns;
    }

    private void Remove(WorkCentre centre)
    {
        plan.Clear(centre);
        Update();
    }

    private void Reoptimise()
    {
        for (var round = 0; round < MostRounds && sequenced.Count > 1; round++)
        {
            var before = plan.Cost;
            for (var index = 0; index < sequenced.Count && !allowance.IsHalfSpent; index++)
            {
                Resequence(index);
            }

            if (plan.Cost == before)
            {
                return;
            }
        }
    }

    private void Resequence(int index)
    {
        var ((centre, oldTurns), oldCost) = (sequenced[index], plan.Cost);
        Remove(centre);
        var turns = Insert(centre, Alone(centre).Improved().Turns);
        sequenced[index] = (centre, plan.Cost.CompareTo(oldCost) <= 0 ? turns : Insert(centre, oldTurns));
    }

    private bool Update()
    {
        allowance.Spend(openCount);
        return plan.Update();
    }
}

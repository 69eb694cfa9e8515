using PetNMA.Simulation.Shops;
using PetNMA.Simulation.Timing;

namespace PetNMA.Simulation.Scheduling.Dispatch;

/// <summary>A dispatching rule in a shop with workers, tools or loads.</summary>
/// <param name="active">A machine also considers work that is ready before the first in its queue could end.</param>
internal sealed class RuleOnFloor(Problem problem, Rule rule, bool active) : FloorDispatching(problem)
{
    private readonly Candidates candidates = new(problem);

    public Schedule Build()
    {
        Run();
        return Timeline.Finish();
    }

    protected override double KeyOf(int operation, Alternative mode, SimTime now)
    {
        var rank = rule(candidates.Of(operation, mode.Duration), now.Ticks);
        KeysBoundRanks &= rank.IsSteady;
        return rank.Value;
    }

    protected override double RankOf(in Waiter waiter, int machine, SimTime now, SimTime setup, SimTime wait) =>
        KeysBoundRanks ? waiter.Key : rule(candidates.Of(waiter.Operation, waiter.Work), now.Ticks).Value;

    protected override SimTime Horizon(ReadOnlySpan<Waiter> queue, int machine, SimTime now)
    {
        var firstEnd = SimTime.Never;
        foreach (var waiter in active ? queue : [])
        {
            firstEnd = IsPlaced(waiter.Operation) ? firstEnd : SimTime.Min(firstEnd, SimTime.Max(now, waiter.Ready) + waiter.Work);
        }

        return active ? SimTime.Max(now, firstEnd - SimTime.Tick) : now;
    }
}

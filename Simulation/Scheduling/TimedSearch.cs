using PetNMA.Shared.Plans;

namespace PetNMA.Simulation.Scheduling;

/// <summary>One search outside a run, whose time limit also covers building the problem and checking the plan.</summary>
internal static class TimedSearch
{
    public static (Problem Problem, Plan Plan, bool Optimal) Run(IPolicy policy, Func<Problem> buildProblem, SearchOptions options, CancellationToken stop)
    {
        var began = options.Clock.GetTimestamp();
        var problem = buildProblem();
        var left = options.TimeLimit is { } limit ? TimeForSearch(limit, options.Clock.GetElapsedTime(began)) : (TimeSpan?)null;
        var result = Planner.Plan(policy, problem, options with { TimeLimit = left }, stop);
        var plan = result.Schedule.ToPlan(problem.Shop, problem.Objective, options.Clock.GetElapsedTime(began));
        if (problem.Previous is { } previous)
        {
            var change = result.Schedule.ChangeFrom(previous);
            plan = plan with { Moved = change.Moved, StartShift = change.StartShift.Units };
        }

        return (problem, plan, result.Optimal);
    }

    /// <summary>Checking a plan costs about as much as building its problem did, so that much is kept back, up to a tenth of the limit.</summary>
    private static TimeSpan TimeForSearch(TimeSpan limit, TimeSpan building)
    {
        var reserve = Math.Min(building.Ticks + TimeSpan.TicksPerMillisecond, limit.Ticks / 10);
        return TimeSpan.FromTicks(Math.Max(0, limit.Ticks - building.Ticks - reserve));
    }
}

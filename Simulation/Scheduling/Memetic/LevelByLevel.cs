using PetNMA.Shared.Plans;

namespace PetNMA.Simulation.Scheduling.Memetic;

/// <summary>Searches for each objective of a list in turn, from the plan of the one before, and keeps what the earlier ones have reached.</summary>
internal static class LevelByLevel
{
    // Of what is left of the limits.
    private const double ShareOfALevel = 0.6;

    public delegate SearchResult Search(Problem level, (ObjectiveKind Kind, double Most)[] ceilings, SearchOptions limits, bool isLast);

    public static SearchResult Plan(Problem problem, SearchOptions options, Search search)
    {
        // With a price on change, plans seldom tie in their cost.
        var objective = problem.Objective;
        if (objective.TieBreakers.IsEmpty || problem is { Previous: not null, Objective.Stability: > 0 })
        {
            return search(problem, [], options, true);
        }

        ObjectiveKind[] levels = [objective.Kind, .. objective.TieBreakers];
        var began = options.Clock.GetTimestamp();
        var first = search(problem, [], Limits(0), false);
        var plan = first.Schedule;
        for (var level = 1; level < levels.Length; level++)
        {
            var (reached, kind) = (objective.FiguresOf(problem.Shop, plan), levels[level]);
            var next = problem with { Current = plan, Objective = objective with { Kind = kind, TieBreakers = [.. levels.Where(other => other != kind)] } };
            var ceilings = Array.ConvertAll(levels[..level], earlier => (earlier, objective.ValueOf(earlier, reached)));
            plan = search(next, ceilings, Limits(level) with { Progress = null }, level == levels.Length - 1).Schedule;
        }

        return first with { Schedule = plan };

        SearchOptions Limits(int level)
        {
            var left = options.TimeLimit - options.Clock.GetElapsedTime(began);
            return options with { TimeLimit = left * (level == levels.Length - 1 ? 1 : ShareOfALevel), Effort = options.Effort / levels.Length };
        }
    }
}

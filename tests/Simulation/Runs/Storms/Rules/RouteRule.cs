namespace PetNMA.Simulation.Tests.Runs.Storms.Rules;

/// <summary>Each job follows its route from its release, on eligible machines, and each step takes its full time in one piece.</summary>
internal static class RouteRule
{
    public static IEnumerable<string> Violations(History history)
    {
        foreach (var attempts in history.Attempts.GroupBy(attempt => attempt.Job))
        {
            var done = 0;
            foreach (var attempt in attempts)
            {
                if (attempt.Index != done || attempt.From < (decimal)history.Job(attempt.Job).Release)
                {
                    yield return $"{attempt} is out of turn or before the release";
                }

                // An end comes before a failure of the same instant, so work that had its full time is never lost.
                if (history.Duration(attempt.Job, attempt.Index, attempt.Machine) is not { } duration)
                {
                    yield return $"{attempt} is on a machine that cannot do it";
                }
                else if (attempt.Stop is not null && (attempt.IsDone ? attempt.To - attempt.From != duration : attempt.To - attempt.From >= duration))
                {
                    yield return $"{attempt} takes {duration}";
                }

                done += attempt.IsDone ? 1 : 0;
            }
        }
    }
}

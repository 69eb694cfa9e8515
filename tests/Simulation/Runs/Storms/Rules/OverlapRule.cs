namespace PetNMA.Simulation.Tests.Runs.Storms.Rules;

/// <summary>A machine does one thing at a time, and a job is in one place at a time. Lost work counts.</summary>
internal static class OverlapRule
{
    public static IEnumerable<string> Violations(History history) =>
        from queue in history.Attempts.GroupBy(attempt => attempt.Machine).Concat(history.Attempts.GroupBy(attempt => attempt.Job))
        from pair in queue.Zip(queue.Skip(1))
        where pair.Second.From < pair.First.To
        select $"{pair.Second} overlaps {pair.First}";
}

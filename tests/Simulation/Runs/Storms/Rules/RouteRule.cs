using PetNMA.Shared.Runs;

namespace PetNMA.Simulation.Tests.Runs.Storms.Rules;

/// <summary>Each job follows its route from its release, on eligible machines, and each step gets all its work.</summary>
internal static class RouteRule
{
    public static IEnumerable<string> Violations(History history)
    {
        foreach (var attempts in history.Attempts.GroupBy(attempt => attempt.Job))
        {
            var (done, free) = (0, (decimal)history.Job(attempts.Key).Release);
            foreach (var attempt in attempts)
            {
                if (attempt.Index != done || attempt.Machine != attempt.First.Machine || attempt.From < free)
                {
                    yield return $"{attempt} is out of turn, or before the release or the end of a wait";
                }

                if (history.Duration(attempt.Job, attempt.Index, attempt.Machine) is not { } duration)
                {
                    yield return $"{attempt} is on a machine that cannot do it";
                }
                else if (attempt.Stop is not null && !GetsItsWork(attempt, duration, history))
                {
                    yield return $"{attempt} takes {duration}";
                }

                free = attempt.IsDone ? attempt.To + (decimal)(history.Job(attempt.Job).Operations[done].Wait ?? 0) : free;
                done += attempt.IsDone ? 1 : 0;
            }
        }
    }

    /// <summary>An end comes before a failure of the same instant, so work that had its full time is never interrupted.</summary>
    private static bool GetsItsWork(Attempt attempt, decimal duration, History history)
    {
        var hours = history.Scene.Machines[attempt.Machine].Hours;
        var work = attempt.WorkBy(attempt.To, hours);
        var estimates = history.Events.Where(happening => happening.Kind == EventKind.Estimated && (happening.Job, happening.Index) == (attempt.Job, attempt.Index)).ToList();
        var news = estimates.FindLast(happening => attempt.First.Start.Sequence < happening.Sequence && happening.Sequence < attempt.Stop!.Sequence);

        // Each report leaves one estimate, which tells apart the reports of one instant.
        var report = history.Orders.Where(order => order.Time == news?.Time).Select(order => order.Request).OfType<Intervention.ReportProgress>()
            .Where(report => (report.Job, report.Index) == (attempt.Job, attempt.Index))
            .SkipLast(estimates.Count(later => later.Time == news?.Time && later.Sequence > news.Sequence))
            .LastOrDefault();
        if (report is null && history.Shop.Variation > 0 && duration > 0)
        {
            // Work that runs long says so just when its planned time is up.
            return news is null ? work <= duration : attempt.WorkBy((decimal)news.Time, hours) == duration && (work > duration || !attempt.IsDone);
        }

        var due = report is null ? duration : attempt.WorkBy((decimal)news!.Time, hours) + (decimal)report.Remaining;
        return attempt.IsDone ? work == due : work < due;
    }
}

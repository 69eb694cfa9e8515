using PetNMA.Shared.Runs;

namespace PetNMA.Client.Jobs;

/// <param name="End">Null for an order that was cancelled with no work done.</param>
/// <param name="Late">How long after its due date the job is expected to end; null without one.</param>
internal sealed record JobRow(string Id, JobState State, double? End, double? Due, double? Late, double Weight)
{
    /// <summary>Null where it is the planned end.</summary>
    public double? Expected { get; init; }

    public string? Pieces { get; init; }

    public string? Customer { get; init; }

    /// <summary>An order that leaves the jobs keeps the place that it had among the rows before, or it would seem to vanish.</summary>
    public static List<JobRow> AllOf(RunSnapshot run, List<JobRow> before)
    {
        var rows = run.Jobs.Select(Of).ToList();
        if (run.WithdrawnJobs is { } withdrawn)
        {
            var places = before.Index().DistinctBy(row => row.Item.Id).ToDictionary(row => row.Item.Id, row => row.Index);
            foreach (var (job, place) in withdrawn.Select(job => (job, place: places.GetValueOrDefault(job.Id, int.MaxValue))).OrderBy(each => each.place))
            {
                rows.Insert(Math.Min(place, rows.Count), Of(job) with { End = null });
            }
        }

        return rows;
    }

    private static JobRow Of(JobStatus job) =>
        new(job.Id, job.State, job.End, job.Due, job.Due is { } due ? Math.Max(0, Math.Round(job.LikelyEnd() - due, 3)) : null, job.Weight)
        {
            Expected = job.LikelyEnd() == job.End ? null : job.LikelyEnd(),
            Pieces = JobWords.Pieces(job),
            Customer = job.Customer,
        };
}

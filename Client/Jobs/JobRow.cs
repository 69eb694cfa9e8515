using PetNMA.Shared.Runs;

namespace PetNMA.Client.Jobs;

/// <param name="End">Null for an order that was cancelled with no work done.</param>
/// <param name="Late">How long after its due date the job ends; null without one.</param>
internal sealed record JobRow(string Id, JobState State, double? End, double? Due, double? Late, double Weight)
{
    public static IEnumerable<JobRow> AllOf(RunSnapshot run) => run.Jobs.Select(Of).Concat((run.WithdrawnJobs ?? []).Select(job => Of(job) with { End = null }));

    private static JobRow Of(JobStatus job) =>
        new(job.Id, job.State, job.End, job.Due, job.Due is { } due ? Math.Max(0, Math.Round(job.End - due, 3)) : null, job.Weight);
}

using PetNMA.Shared.Runs;

namespace PetNMA.Client.Figures;

/// <summary>A run's jobs by state. A cancelled one is neither open nor done.</summary>
/// <param name="Late">Those that ended after their due date, or will by the plan.</param>
internal sealed record JobCounts(int Pending, int Waiting, int Running, int Moving, int Done, int Cancelled, int Late)
{
    public int InProgress => Waiting + Running + Moving;

    public int Open => Pending + InProgress;

    public static JobCounts Of(RunSnapshot run)
    {
        int In(JobState state) => run.Jobs.Count(job => job.State == state);
        return new(
            In(JobState.Pending),
            In(JobState.Waiting),
            In(JobState.Running),
            In(JobState.Moving),
            In(JobState.Done),
            In(JobState.Cancelled),
            run.Jobs.Count(job => job.End > job.Due));
    }
}

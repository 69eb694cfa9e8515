using PetNMA.Client.Jobs;
using PetNMA.Client.Shell;
using PetNMA.Shared.Runs;

namespace PetNMA.Client.Figures;

/// <summary>A run's jobs by state. A cancelled one is neither open nor done.</summary>
/// <param name="RunningLate">Open ones that are expected to end after their due date.</param>
internal sealed record JobCounts(int Pending, int Waiting, int Running, int Moving, int Done, int Cancelled, int RunningLate, int EndedLate)
{
    public int InProgress => Waiting + Running + Moving;

    public int Open => Pending + InProgress;

    public int Late => RunningLate + EndedLate;

    /// <summary>Empty if no job is late.</summary>
    public IEnumerable<string> Lateness(bool runIsOver)
    {
        (int Count, string Words)[] parts = runIsOver ? [(Late, "late")] : [(RunningLate, "running late"), (EndedLate, "ended late")];
        return parts.Where(part => part.Count > 0).Select(part => $"{Numbers.Short(part.Count)} {part.Words}");
    }

    public static JobCounts Of(RunSnapshot run)
    {
        int In(JobState state) => run.Jobs.Count(job => job.State == state);
        return new(
            In(JobState.Pending),
            In(JobState.Waiting),
            In(JobState.Running),
            In(JobState.Moving),
            In(JobState.Done),
            In(JobState.Cancelled) + (run.WithdrawnJobs?.Count ?? 0),
            run.Jobs.Count(job => job.IsLate() && job.State != JobState.Done),
            run.Jobs.Count(job => job.IsLate() && job.State == JobState.Done));
    }
}

using PetNMA.Shared.Runs;

namespace PetNMA.Client.Jobs;

/// <summary>On every screen a job is late by its expected end, not by its planned one.</summary>
internal static class JobEnds
{
    public static double LikelyEnd(this JobStatus job) => job.ExpectedEnd ?? job.End;

    public static bool IsLate(this JobStatus job) => job.LikelyEnd() > job.Due;
}

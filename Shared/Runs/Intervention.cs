using PetNMA.Shared.Shops;

namespace PetNMA.Shared.Runs;

/// <summary>A change to a run's work or plan. Each takes the same rescheduling path as a fault.</summary>
public abstract record Intervention
{
    private Intervention()
    {
    }

    /// <param name="Like">A job of the run, or of its first shop, whose route it copies. The job then has no operations of its own.</param>
    public sealed record AddOrder(JobDocument Job, string? Like = null) : Intervention;

    public sealed record CancelOrder(string Job) : Intervention;

    /// <summary>Null leaves a value as it is.</summary>
    public sealed record ChangeOrder(string Job, double? Due = null, double? Weight = null) : Intervention;

    /// <summary>A running operation has so much work left. With 0 it ends now.</summary>
    public sealed record ReportProgress(string Job, int Index, double Remaining) : Intervention;

    /// <param name="Machine">Null stops them all.</param>
    /// <param name="From">Null begins it now.</param>
    public sealed record AddStop(string? Machine, double? From, double Duration) : Intervention;

    /// <summary>Gives the stops that begin at an instant another length. What has passed of them stays, so 0 takes away all that is left.</summary>
    /// <param name="Machine">Null means every machine that has such a stop.</param>
    /// <param name="Until">Their present end, to tell apart stops that begin together.</param>
    public sealed record ChangeStop(string? Machine, double From, double? Until, double Duration) : Intervention;

    /// <summary>A machine that is down has so much of its repair left, whatever was said or drawn before.</summary>
    /// <param name="UntilRepaired">It stays down until it is reported repaired. The time is then an estimate, and may be left out.</param>
    public sealed record CorrectRepair(string Machine, double? Remaining, bool UntilRepaired = false) : Intervention;

    /// <param name="Machine">Null holds it where it is planned.</param>
    public sealed record PinOperation(string Job, int Index, string? Machine = null) : Intervention;

    /// <summary>Keeps all that starts within this time as it is planned.</summary>
    public sealed record KeepNext(double Next) : Intervention;

    /// <summary>Without a job, it ends the kept stretch of time.</summary>
    public sealed record Unpin(string? Job = null, int? Index = null) : Intervention;

    /// <summary>A worker is sick, or leaves early.</summary>
    /// <param name="From">Null begins it now.</param>
    /// <param name="Duration">Null keeps them away until they are reported back. The plan then goes by an estimate.</param>
    public sealed record AddAbsence(string Worker, double? From = null, double? Duration = null) : Intervention;

    /// <summary>An absent worker is back now. For one who is not absent, it takes back their next absence.</summary>
    public sealed record EndAbsence(string Worker) : Intervention;
}

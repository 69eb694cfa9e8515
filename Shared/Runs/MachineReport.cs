namespace PetNMA.Shared.Runs;

/// <summary>What a machine says of itself. Only a shadow run takes a start or an end.</summary>
public sealed record MachineReport(string Machine, ReportedState State)
{
    /// <summary>The job that it started or ended.</summary>
    public string? Job { get; init; }

    /// <summary>Null means the job's next operation for a start, and its running one for an end.</summary>
    public int? Index { get; init; }

    /// <summary>When it happened, on the run's clock. Null means now.</summary>
    public double? Time { get; init; }

    /// <summary>How long it will be down. Null leaves that unknown.</summary>
    public double? Repair { get; init; }
}

public enum ReportedState
{
    Started,
    Ended,
    Down,
    Up,
}

/// <summary>A report that a shadow run could not take. Its id is the sequence of the event that refused it.</summary>
/// <param name="Advice">What the operator can do about it.</param>
public sealed record RefusedReport(long Id, double At, MachineReport Report, string Reason, string Advice)
{
    /// <summary>The report that seems to be missing before it, or to have been meant.</summary>
    public MachineReport? Remedy { get; init; }
}

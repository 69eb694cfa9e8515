namespace PetNMA.Shared.Runs;

public sealed record JobStatus
{
    public required string Id { get; init; }

    public required JobState State { get; init; }

    public double Release { get; init; }

    public double? Due { get; init; }

    public double Weight { get; init; } = 1;

    /// <summary>When it ended, or ends by the plan.</summary>
    public required double End { get; init; }
}

public enum JobState
{
    /// <summary>No operation is done or running.</summary>
    Pending,

    /// <summary>Between two operations.</summary>
    Waiting,
    Running,
    Done,

    /// <summary>On its way to the next machine.</summary>
    Moving,

    /// <summary>Only the operations that had started are left in the plan.</summary>
    Cancelled,
}

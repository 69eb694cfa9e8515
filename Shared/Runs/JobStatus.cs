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

    public string? Part { get; init; }

    public string? Customer { get; init; }

    /// <summary>Its pieces, if it has more than one.</summary>
    public int? Quantity { get; init; }

    /// <summary>For an assembly: the jobs that its operations wait for.</summary>
    public IReadOnlyList<Component>? Needs { get; init; }

    /// <summary>Those of its operations that have a label, or that do not simply follow the one before.</summary>
    public IReadOnlyList<JobStep>? Steps { get; init; }

    /// <summary>Its median end, given what varies and the policy in use. With nothing uncertain it is the planned end.</summary>
    public double? ExpectedEnd { get; init; }
}

/// <param name="Step">Its number on the routing, such as <c>10</c>.</param>
/// <param name="After">The indices of the operations that must end first.</param>
public sealed record JobStep(int Index, string? Step = null, string? Name = null, IReadOnlyList<int>? After = null);

/// <summary>A job that must be complete before the assembly's operation with this index can start.</summary>
public sealed record Component(int Index, string Job);

/// <summary>Names one operation. The index counts from 0.</summary>
public sealed record OperationKey(string Job, int Index);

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

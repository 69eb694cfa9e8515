namespace PetNMA.Shared.Runs;

public sealed record MachineStatus
{
    public required string Id { get; init; }

    public string? Station { get; init; }

    public required MachineState State { get; init; }

    /// <summary>When it entered this state, or a shift last changed while it was down.</summary>
    public double Since { get; init; }

    /// <summary>While it is down, when it failed. Of faults that overlap, the first counts.</summary>
    public double? DownSince { get; init; }

    /// <summary>When its operation, setup, break or last repair is expected to end.</summary>
    public double? Until { get; init; }

    /// <summary>It is down, and <see cref="Until"/> is only an estimate.</summary>
    public bool? Estimated { get; init; }

    /// <summary>What it is set up for, or is being set up for.</summary>
    public string? Family { get; init; }

    /// <summary>The job that it works on, or has paused.</summary>
    public string? Job { get; init; }

    public int? Index { get; init; }

    /// <summary>Time spent working before <see cref="Since"/>, setups and lost work included.</summary>
    public double BusyTime { get; init; }

    /// <summary>Time spent down before <see cref="Since"/>.</summary>
    public double DownTime { get; init; }

    /// <summary>Time spent up but off before <see cref="Since"/>.</summary>
    public double OffTime { get; init; }

    public int Failures { get; init; }

    /// <summary>How often it has come back up. Faults that overlap end in one repair.</summary>
    public int Repairs { get; init; }

    /// <summary>Who is at it now.</summary>
    public string? Worker { get; init; }

    /// <summary>It is up and on shift, and its work is there or has begun, but nobody is there to do it.</summary>
    public bool? AwaitsWorker { get; init; }

    /// <summary>Set for a machine that works in loads: the size of a full one. Operations with the same start on it are one load.</summary>
    public double? Batch { get; init; }

    /// <summary>It does any number of operations at once, as a supplier does.</summary>
    public bool? Unlimited { get; init; }

    /// <summary>For those two kinds: all that it works on or has paused. <see cref="Job"/> is the first of them.</summary>
    public IReadOnlyList<OperationKey>? Load { get; init; }
}

public enum MachineState
{
    Idle,
    Busy,
    Down,
    Setup,

    /// <summary>Between shifts or in a planned stop. Work on it is paused.</summary>
    Off,
}

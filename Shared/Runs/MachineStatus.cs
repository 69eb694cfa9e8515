namespace PetNMA.Shared.Runs;

public sealed record MachineStatus
{
    public required string Id { get; init; }

    public string? Station { get; init; }

    public required MachineState State { get; init; }

    /// <summary>When it entered this state.</summary>
    public double Since { get; init; }

    /// <summary>When its operation or its last repair ends.</summary>
    public double? Until { get; init; }

    /// <summary>The job that it works on.</summary>
    public string? Job { get; init; }

    public int? Index { get; init; }

    /// <summary>Time spent working before <see cref="Since"/>, lost work included.</summary>
    public double BusyTime { get; init; }

    /// <summary>Time spent down before <see cref="Since"/>.</summary>
    public double DownTime { get; init; }

    public int Failures { get; init; }

    /// <summary>How often it has come back up. Faults that overlap end in one repair.</summary>
    public int Repairs { get; init; }
}

public enum MachineState
{
    Idle,
    Busy,
    Down,
}

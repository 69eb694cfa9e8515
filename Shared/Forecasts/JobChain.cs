namespace PetNMA.Shared.Forecasts;

/// <summary>What sets a job's end, as it went and as it is planned: stretches of time, each of which waits for the one before.</summary>
public sealed record JobChain
{
    public required long Sequence { get; init; }

    public required string Job { get; init; }

    public required bool Done { get; init; }

    public required double End { get; init; }

    public double? Due { get; init; }

    /// <summary>Oldest first, with no gaps, from a release to the job's end. Of a very long chain, the latest.</summary>
    public required IReadOnlyList<ChainLink> Links { get; init; }

    /// <summary>The whole chain by kind, the longest first.</summary>
    public required IReadOnlyList<ChainShare> Shares { get; init; }
}

/// <param name="Job">With <paramref name="Index"/>, the operation that is done, prepared or kept waiting.</param>
public sealed record ChainLink(LinkKind Kind, string Machine, string Job, int Index, double Start, double End)
{
    /// <summary>The operation is held on this machine.</summary>
    public bool? Pinned { get; init; }

    /// <summary>The repair's end is not known yet.</summary>
    public bool? Estimated { get; init; }

    /// <summary>For <see cref="LinkKind.Tool"/>: the one that was in use.</summary>
    public string? Tool { get; init; }
}

public sealed record ChainShare(LinkKind Kind, double Time);

public enum LinkKind
{
    /// <summary>The instant at which the chain's first job may start.</summary>
    Release,

    /// <summary>An operation of the job itself.</summary>
    Work,

    /// <summary>An operation of another job, which holds up a machine that the chain needs.</summary>
    OtherWork,

    /// <summary>An attempt or a setup that a fault destroyed.</summary>
    Lost,
    Repair,
    Setup,
    Transport,

    /// <summary>Between shifts.</summary>
    Break,
    Stop,

    /// <summary>A wait that a frozen stretch of the plan keeps.</summary>
    Frozen,

    /// <summary>Job and machine are ready, and the plan has the start later.</summary>
    Wait,

    /// <summary>A wait whose cause the run no longer holds: a job that has left, or an old fault.</summary>
    Forgotten,

    /// <summary>The wait that the shop prescribes after an operation, as for cooling or curing.</summary>
    Rest,

    /// <summary>Job and machine are ready, and nobody is there to run it.</summary>
    NoWorker,

    /// <summary>A tool or a fixture is in use elsewhere.</summary>
    Tool,

    /// <summary>An operation of a job that the assembly needs.</summary>
    Component,

    /// <summary>The job is at the oven, and waits for the next load.</summary>
    NextLoad,
}

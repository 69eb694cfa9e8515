namespace PetNMA.Shared.Runs;

/// <summary>What has passed through an endless run. The plan's totals cover only the jobs that are still open.</summary>
public sealed record OrderTotals
{
    /// <summary>Those that were taken in, without the shop's own jobs at the start.</summary>
    public long Arrived { get; init; }

    public long TurnedAway { get; init; }

    public long Finished { get; init; }

    public long Late { get; init; }

    /// <summary>The sum over finished jobs of the time from release to end.</summary>
    public double FlowTime { get; init; }

    public double WeightedTardiness { get; init; }

    /// <summary>The least share of their working time that the busiest machines need for the arriving work. From 1 on they cannot keep up.</summary>
    public double Load { get; init; }

    /// <summary>The load is 1 or more, or the latest order was turned away.</summary>
    public bool Overloaded { get; init; }
}

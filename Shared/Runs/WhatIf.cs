using PetNMA.Shared.Plans;

namespace PetNMA.Shared.Runs;

/// <summary>A change that can be tried on a copy of a run.</summary>
public abstract record Proposal
{
    private Proposal()
    {
    }

    public sealed record Break(FaultRequest Request) : Proposal;

    public sealed record Intervene(Intervention Intervention) : Proposal;
}

/// <summary>What a change would do to a run's plan, if nothing else went wrong.</summary>
public sealed record WhatIfPreview
{
    /// <summary>The machine's mean repair time, where a fault named none.</summary>
    public double? AssumedRepair { get; init; }

    /// <summary>The new plan's totals less the old one's.</summary>
    public required PlanTotals Cost { get; init; }

    /// <summary>The totals with the change, if the order of work stayed as it is.</summary>
    public required PlanTotals Waiting { get; init; }

    /// <summary>How many operations go to another machine.</summary>
    public required int Moved { get; init; }

    public required RescheduleOutcome Outcome { get; init; }

    /// <summary>The jobs that turn late, and then those that get later still; the latest first.</summary>
    public required IReadOnlyList<DelayedJob> Late { get; init; }

    /// <summary>The pins that could not hold.</summary>
    public IReadOnlyList<Pin> Released { get; init; } = [];

    /// <summary>The copy without the change. It is paused, and lists no events.</summary>
    public required RunSnapshot Before { get; init; }

    /// <summary>The copy with the change, at the same instant.</summary>
    public required RunSnapshot After { get; init; }
}

/// <summary>Its ends are the expected ones.</summary>
/// <param name="OldEnd">Null for the new order itself.</param>
public sealed record DelayedJob(string Job, double Due, double? OldEnd, double NewEnd)
{
    /// <summary>It was not late before.</summary>
    public bool TurnsLate => !(OldEnd > Due);
}

using PetNMA.Shared.Runs;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Runs;

/// <summary>Anything that the plan did not foresee.</summary>
internal sealed record Disturbance(RescheduleCause Cause, string? Machine = null, string? Job = null)
{
    /// <summary>Only moves the plan up to now.</summary>
    public static Disturbance TimePassed { get; } = new(RescheduleCause.RanLong) { IsSlight = true };

    public string? Worker { get; init; }

    /// <inheritdoc cref="Reschedule.Dependants"/>
    public IReadOnlyList<OperationKey>? Dependants { get; init; }

    public double? Repair { get; init; }

    public bool IsEstimate { get; init; }

    /// <inheritdoc cref="Reschedule.HappenedAt"/>
    public SimTime? HappenedAt { get; init; }

    /// <inheritdoc cref="Reschedule.ExpectedEnd"/>
    public SimTime? ExpectedEnd { get; init; }

    /// <summary>The shop from now on, if it changes.</summary>
    public Shop? Shop { get; init; }

    /// <summary>Pins that it has released already.</summary>
    public IReadOnlyList<Pin> Released { get; init; } = [];

    /// <summary>Too small to search for or to tell: the plan only moves in time.</summary>
    public bool IsSlight { get; init; }

    public bool FreesTime => Cause is RescheduleCause.EarlyRepair or RescheduleCause.EndedEarly or RescheduleCause.CancelledOrder
        or RescheduleCause.RepairCorrected or RescheduleCause.StopChanged or RescheduleCause.AbsenceEnded;

    /// <summary>Work that runs long only shifts a frozen stretch, or no pin would outlast varying times.</summary>
    public bool CanBreakFreeze => Cause
        is not (RescheduleCause.RanLong or RescheduleCause.LateStart or RescheduleCause.EndedEarly or RescheduleCause.EarlyRepair or RescheduleCause.MachineFree);
}

using PetNMA.Shared.Plans;

namespace PetNMA.Simulation.Reproduction;

/// <summary>One first schedule.</summary>
/// <param name="Seed">Null for a baseline, which draws nothing.</param>
internal sealed record FirstTrial(ObjectiveKind Objective, string Shop, string Method, long? Seed, PlanTotals Totals);

/// <summary>One failure of a first schedule, and the same method's answer to it.</summary>
/// <param name="Busy">The machine was at work, and so lost an operation.</param>
/// <param name="RightShift">The objective if the plan had only been delayed.</param>
internal sealed record FailureTrial(FirstTrial First, int Scenario, string Machine, SimTime At, SimTime Repair, bool Busy, double RightShift, PlanTotals Totals)
{
    public Outcome Outcome => new(First.Totals.Objective, Totals.Objective);
}

/// <summary>The objective before a failure, and after rescheduling.</summary>
internal readonly record struct Outcome(double First, double Final)
{
    /// <summary>The final objective's excess over the first, in percent. Undefined where the first is 0.</summary>
    public double? Variation => First == 0 ? null : 100 * (Final - First) / First;
}

using PetNMA.Simulation.Failures;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Runs;

/// <summary>
/// What operations really take: log-normal around the plan. Each has one factor from a stream of its own, so it is as
/// slow on any machine, in any attempt and under any policy.
/// </summary>
internal sealed class WorkTimes(long seed)
{
    /// <summary>Null where times do not vary.</summary>
    public SimTime? Of(Shop shop, int operation, int machine)
    {
        if (shop.Rules.Variation == 0 || shop.Operations[operation].DurationOn(machine) is not { Ticks: > 0 } planned)
        {
            return null;
        }

        var stream = RandomStream.For(seed, $"work/{shop.Jobs[shop.JobOf(operation)].Id}", shop.IndexOf(operation));
        return SimTime.Max(SimTime.Tick, LogNormalTime.WithMean(planned.Units, planned.Units * shop.Rules.Variation).Draw(ref stream));
    }
}

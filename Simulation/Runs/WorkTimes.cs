using PetNMA.Simulation.Failures;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Runs;

/// <summary>
/// What operations really take: log-normal around the plan. Each has one factor from a stream of its own, so it is as
/// slow on any machine, in any attempt and under any policy.
/// </summary>
/// <param name="seed">Null takes every operation as planned.</param>
/// <param name="lasted">For a forecast: the share of its planned time that an operation has been seen to outlast.</param>
internal sealed class WorkTimes(long? seed, IReadOnlyDictionary<(string Job, int Index), double>? lasted = null)
{
    /// <summary>Null where times do not vary.</summary>
    public SimTime? Of(Shop shop, int operation, int machine)
    {
        if (shop.Rules.Variation == 0 || seed is null || shop.Operations[operation].DurationOn(machine) is not { Ticks: > 0 } planned)
        {
            return null;
        }

        var (job, index) = (shop.Jobs[shop.JobOf(operation)].Id, shop.IndexOf(operation));
        var (time, stream) = (LogNormalTime.WithMean(planned.Units, planned.Units * shop.Rules.Variation), RandomStream.For(seed.Value, $"work/{job}", index));
        return lasted is not null && lasted.TryGetValue((job, index), out var share)
            ? time.DrawBeyond(SimTime.FromUnits(planned.Units * share), ref stream)
            : SimTime.Max(SimTime.Tick, time.Draw(ref stream));
    }
}

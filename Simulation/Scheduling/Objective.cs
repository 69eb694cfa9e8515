using PetNMA.Shared.Plans;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Scheduling;

/// <param name="Stability">The price of one change, in the objective's units.</param>
internal sealed record Objective(ObjectiveKind Kind, double Alpha = 0.5, double Stability = 0)
{
    public double MakespanWeight => Kind switch
    {
        ObjectiveKind.Makespan => 1,
        ObjectiveKind.Twt => 0,
        _ => Alpha,
    };

    public double TardinessWeight => 1 - MakespanWeight;

    /// <summary>The figure that this objective leaves out, or 0 if it weighs both.</summary>
    public double OtherFigure(PlanTotals totals) => MakespanWeight == 1 ? totals.TotalWeightedTardiness : MakespanWeight == 0 ? totals.Makespan : 0;

    /// <summary>An operation on another machine is one change, and so are starts that shift by one mean operation in all.</summary>
    public double PriceOf(PlanChange change, Shop shop) =>
        Stability * (change.Moved + ((double)change.StartShift.Ticks / Math.Max(1, shop.MeanOperationTime.Ticks)));

    /// <summary>In the shop's units, rounded so that equal plans compare equal whatever the order of the sum.</summary>
    public PlanTotals Totals(Shop shop, Schedule schedule)
    {
        var makespan = SimTime.Zero;
        var tardinessTicks = 0.0;
        for (var job = 0; job < shop.Jobs.Length; job++)
        {
            var end = schedule.EndOf(shop, job);
            makespan = SimTime.Max(makespan, end);
            if (shop.Jobs[job].Due is { } due && end > due)
            {
                tardinessTicks += shop.Jobs[job].Weight * (end - due).Ticks;
            }
        }

        var tardiness = Math.Round(tardinessTicks / SimTime.TicksPerUnit, 6);
        return new PlanTotals(makespan.Units, tardiness, Math.Round((MakespanWeight * makespan.Units) + (TardinessWeight * tardiness), 6));
    }
}

using PetNMA.Shared.Runs;
using PetNMA.Shared.Studies;
using PetNMA.Simulation.Runs;
using PetNMA.Simulation.Shops;
using static System.FormattableString;

namespace PetNMA.Simulation.Studies;

/// <summary>The orders that arrive in a study's runs. None is turned away, so that every policy meets the same.</summary>
internal static class StudyOrders
{
    public const int Most = 2000;
    public const double LeastLoad = 0.01;
    public const double MostLoad = 10;

    /// <param name="unswept">A load is that of the shop as it was given, so that a sweep of its machines keeps the orders.</param>
    public static ArrivalSettings Checked(StudyArrivals arrivals, Shop unswept)
    {
        var errors = new InputErrors();
        if (arrivals.Orders is < 1 or > Most)
        {
            errors.Add("arrivals.orders", Invariant($"{arrivals.Orders} is not from 1 to {Most:N0}"));
        }
        else if (MostOperations(arrivals, unswept) > ShopLimits.Operations || unswept.Jobs.Length + arrivals.Orders > OrderStream.MostBacklog)
        {
            errors.Add("arrivals.orders",
                Invariant($"with the shop's own, a run may have {OrderStream.MostBacklog:N0} jobs and {ShopLimits.Operations:N0} operations"));
        }

        if (arrivals.Every.HasValue == arrivals.Load.HasValue)
        {
            errors.Add("arrivals", "give either the mean time between orders (every) or a load");
        }
        else if (arrivals.Load is { } load and not (>= LeastLoad and <= MostLoad))
        {
            errors.Add("arrivals.load", Invariant($"{load} is not from {LeastLoad} to {MostLoad}"));
        }

        errors.ThrowIfAny();
        var every = arrivals.Every ?? Math.Max(SimTime.Tick.Units, Math.Round(OrderStream.LoadOf(unswept, every: 1) / arrivals.Load!.Value, 3));
        return every * arrivals.Orders > SimTime.MaxUnits
            ? throw InputErrors.Only("arrivals", Invariant($"the last order would come after time {SimTime.MaxUnits:0}"))
            : new ArrivalSettings(every, OrderStream.MostBacklog);
    }

    /// <summary>Of one run, if every order is a copy of the longest job.</summary>
    public static long MostOperations(StudyArrivals? arrivals, Shop shop) =>
        shop.Operations.Length + ((long)(arrivals?.Orders ?? 0) * shop.Jobs.Max(job => job.Route.Length));
}

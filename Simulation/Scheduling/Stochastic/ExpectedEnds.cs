using System.Collections.Immutable;
using PetNMA.Simulation.Shops;
using PetNMA.Simulation.Timing;

namespace PetNMA.Simulation.Scheduling.Stochastic;

/// <summary>How a policy is taken to go on in a future, where it cannot be asked.</summary>
internal enum Conduct
{
    /// <summary>It keeps the plan's machines and order.</summary>
    KeepsOrder,

    /// <summary>A free machine takes the ready work that is earliest in the plan.</summary>
    DispatchesByPlan,

    DispatchesByDueDates,

    /// <summary>It keeps the order or dispatches by due dates, whichever turns out better.</summary>
    Either,
}

/// <summary>Each job's median end over sampled futures, in which times vary, machines are down for their share, and new orders come.</summary>
internal static class ExpectedEnds
{
    private const int MostFutures = 24;

    // Over all futures. It keeps a snapshot within a few milliseconds, so a large shop gets fewer futures.
    private const int MostPlacements = 6000;
    private const int MostOperationsDispatched = 1500;
    private const int MostNewOrders = 12;

    // Each sample of new orders serves so many futures.
    private const int FuturesPerSample = 6;

    // For the orders beyond those that are sampled.
    private const double AllowanceForLaterOrders = 1.12;

    /// <param name="orderGap">The mean time between two new orders, if any are expected. They are like <paramref name="orderTypes"/>.</param>
    public static SimTime[] Of(Problem problem, Uncertainty uncertainty, Conduct conduct, SimTime? orderGap, ImmutableArray<Job> orderTypes)
    {
        var (shop, open) = (problem.Shop, problem.OpenCount);
        var isRandom = shop.Rules.Variation > 0 || orderGap is not null || !uncertainty.Underway.IsEmpty;
        var count = isRandom ? Math.Clamp(MostPlacements / open, 1, MostFutures) : 1;
        conduct = open > MostOperationsDispatched ? Conduct.KeepsOrder : conduct == Conduct.Either ? Better(problem, uncertainty, Math.Min(count, 8)) : conduct;
        var (ends, played) = (shop.Jobs.Select(_ => new SimTime[count]).ToArray(), 0);
        while (played < count)
        {
            var newOrders = conduct == Conduct.KeepsOrder || orderGap is null ? [] : NewOrders(problem, uncertainty.Now, orderGap.Value, orderTypes, played);
            var (whole, batch) = (newOrders.IsEmpty ? shop : shop.With(shop.Machines, shop.Jobs.AddRange(newOrders)), newOrders.IsEmpty ? count - played : Math.Min(FuturesPerSample, count - played));
            var allowance = newOrders.Length == MostNewOrders ? AllowanceForLaterOrders : 1;
            var futures = new Futures(whole, newOrders.IsEmpty ? problem.Start : problem.Start.WithLaterJobsOf(whole), problem.Current, uncertainty, batch, played, allowance);
            foreach (var floor in Play(problem, futures, conduct))
            {
                for (var job = 0; job < ends.Length; job++)
                {
                    ends[job][played] = Schedule.EndOf(whole, floor.Timeline.Slots, job);
                }

                played++;
            }
        }

        return [.. ends.Select(Median)];
    }

    private static SimTime Median(SimTime[] times)
    {
        Array.Sort(times);
        return new SimTime((times[(times.Length - 1) / 2] + times[times.Length / 2]).Ticks / 2);
    }

    private static IEnumerable<SimulatedFloor> Play(Problem problem, Futures futures, Conduct conduct)
    {
        var floor = new SimulatedFloor(futures, conduct == Conduct.KeepsOrder ? [] : conduct == Conduct.DispatchesByPlan ? Urgency.ByPlan(futures, ModesOf) : Urgency.ByDueDates(futures, ModesOf))
        {
            WaitsForUrgentWork = conduct == Conduct.DispatchesByDueDates,
        };
        int[] unbound = [.. Enumerable.Repeat(SimulatedFloor.None, 2 * problem.Shop.Machines.Length)];
        for (var future = 0; future < futures.Count; future++)
        {
            if (conduct == Conduct.KeepsOrder)
            {
                floor.Follow(future, problem.Current!);
            }
            else
            {
                floor.Dispatch(future, unbound);
            }

            yield return floor;
        }

        IReadOnlyList<Alternative> ModesOf(int operation) =>
            operation < problem.Shop.Operations.Length ? problem.AlternativesOf(operation) : futures.Shop.Operations[operation].Alternatives;
    }

    private static Conduct Better(Problem problem, Uncertainty uncertainty, int count)
    {
        var (futures, cost) = (new Futures(problem.Shop, problem.Start, problem.Current, uncertainty, count, seed: 0), new ExpectedCost(problem, uncertainty.Now));
        return new[] { Conduct.KeepsOrder, Conduct.DispatchesByDueDates }.MinBy(conduct => Play(problem, futures, conduct).Sum(cost.Of));
    }

    /// <summary>Those that come before the plan has ended, one in each gap.</summary>
    private static ImmutableArray<Job> NewOrders(Problem problem, SimTime now, SimTime gap, ImmutableArray<Job> types, int sample)
    {
        var random = RandomStream.For(sample, "new orders");
        var end = problem.Current!.Slots.Max(slot => slot.End);
        var orders = ImmutableArray.CreateBuilder<Job>();
        while (!types.IsEmpty && orders.Count < MostNewOrders && now + new SimTime((long)(gap.Ticks * (orders.Count + 0.5 + random.NextUniform()))) is var at && at < end)
        {
            // No id of a user's has a line break.
            var type = types[random.Next(types.Length)];
            orders.Add(type with { Id = $"\n{orders.Count}", Release = at, Due = at + (type.Due - type.Release) });
        }

        return orders.ToImmutable();
    }
}

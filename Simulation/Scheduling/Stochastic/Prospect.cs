using System.Collections.Immutable;
using PetNMA.Simulation.Shops;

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

/// <summary>What lies ahead of a run. Its expected ends and its forecast both start from this, so that they agree.</summary>
/// <param name="OrderGap">The mean time between two new orders, if any are expected. They are like <paramref name="OrderTypes"/>.</param>
internal sealed record Prospect(Problem Problem, Uncertainty Uncertainty, Conduct Conduct, SimTime? OrderGap, ImmutableArray<Job> OrderTypes)
{
    public const int MostOperationsDispatched = 1500;

    /// <summary>Each sample of new orders serves so many futures.</summary>
    public const int FuturesPerSample = 6;

    private const int MostNewOrders = 12;

    // For the orders beyond those that are sampled.
    private const double AllowanceForLaterOrders = 1.12;

    /// <summary>Never <see cref="Conduct.Either"/>, which so many futures decide.</summary>
    public Conduct Settled(int count)
    {
        if (Problem.OpenCount > MostOperationsDispatched || Conduct != Conduct.Either)
        {
            return Problem.OpenCount > MostOperationsDispatched ? Conduct.KeepsOrder : Conduct;
        }

        var (futures, cost) =
            (new Futures(Problem.Shop, Problem.Start, Problem.Current, Uncertainty, count, seed: 0), new ExpectedCost(Problem, Uncertainty.Now));
        return new[] { Conduct.KeepsOrder, Conduct.DispatchesByDueDates }.MinBy(conduct => Play(futures, conduct).Sum(cost.Of));
    }

    /// <summary>The shop with one sample of the orders to come, and by how much its work is slowed for yet more. Under a kept order they go last.</summary>
    public (Shop Shop, double Allowance) WithNewOrders(Conduct conduct, long sample)
    {
        var (shop, orders) = (Problem.Shop, conduct == Conduct.KeepsOrder || OrderGap is not { } gap ? [] : NewOrders(gap, sample));
        return (orders.IsEmpty ? shop : shop.With(shop.Machines, shop.Jobs.AddRange(orders)), orders.Length == MostNewOrders ? AllowanceForLaterOrders : 1);
    }

    public Futures FuturesOf(Shop whole, int count, long seed, double allowance = 1) =>
        new(whole, whole == Problem.Shop ? Problem.Start : Problem.Start.WithLaterJobsOf(whole), Problem.Current, Uncertainty, count, seed, allowance);

    /// <summary>Gives the one floor again after each future.</summary>
    public IEnumerable<SimulatedFloor> Play(Futures futures, Conduct conduct) => Enumerable.Range(0, futures.Count).Select(Player(futures, conduct));

    /// <summary>Plays the future with a given number.</summary>
    public Func<int, SimulatedFloor> Player(Futures futures, Conduct conduct, IDrawnFloor? drawn = null)
    {
        var claims = conduct == Conduct.KeepsOrder ? []
            : conduct == Conduct.DispatchesByPlan ? Urgency.ByPlan(futures, ModesOf) : Urgency.ByDueDates(futures, ModesOf);
        var floor = new SimulatedFloor(futures, claims) { WaitsForUrgentWork = conduct == Conduct.DispatchesByDueDates, Drawn = drawn };
        int[] unbound = [.. Enumerable.Repeat(SimulatedFloor.None, 2 * Problem.Shop.Machines.Length)];
        return future =>
        {
            if (conduct == Conduct.KeepsOrder)
            {
                floor.Follow(future, Problem.Current!);
            }
            else
            {
                floor.Dispatch(future, unbound);
            }

            return floor;
        };

        IReadOnlyList<Alternative> ModesOf(int operation) =>
            operation < Problem.Shop.Operations.Length ? Problem.AlternativesOf(operation) : futures.Shop.Operations[operation].Alternatives;
    }

    /// <summary>Those that come before the plan has ended, one in each gap.</summary>
    private ImmutableArray<Job> NewOrders(SimTime gap, long sample)
    {
        var (now, types, random) = (Uncertainty.Now, OrderTypes, RandomStream.For(sample, "new orders"));
        var end = Problem.Current!.Slots.Max(slot => slot.End);
        var orders = ImmutableArray.CreateBuilder<Job>();
        while (!types.IsEmpty && orders.Count < MostNewOrders
            && now + new SimTime((long)(gap.Ticks * (orders.Count + 0.5 + random.NextUniform()))) is var at && at < end)
        {
            // No id of a user's has a line break.
            var type = types[random.Next(types.Length)];
            orders.Add(type with { Id = $"\n{orders.Count}", Release = at, Due = at + (type.Due - type.Release) });
        }

        return orders.ToImmutable();
    }
}

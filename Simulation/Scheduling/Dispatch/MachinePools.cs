using System.Runtime.CompilerServices;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Scheduling.Dispatch;

/// <summary>Machines that do the same operations in the same times would have the same queue, so they share their first one's.</summary>
internal sealed class MachinePools
{
    public const int None = -1;

    /// <summary>With only these, an operation is ready for all its machines at once, and any that is free can start it.</summary>
    public const ShopFeatures AlikeOnAllMachines = ShopFeatures.Branches;

    private static readonly ConditionalWeakTable<Shop, MachinePools> ByShop = [];

    private static readonly EqualityComparer<List<(int, SimTime)>> SameWork = EqualityComparer<List<(int, SimTime)>>.Create(
        (a, b) => a!.SequenceEqual(b!), work => work.Aggregate(0, HashCode.Combine));

    private readonly int[] first;
    private readonly int[] next;

    private MachinePools(int machines)
    {
        (first, next) = ([.. Enumerable.Range(0, machines)], new int[machines]);
        Array.Fill(next, None);
    }

    /// <summary>Setups, trips, breaks and pins tell machines apart, and then each is a pool of its own.</summary>
    public static MachinePools Of(Problem problem) =>
        problem.Shop.UsesOnly(AlikeOnAllMachines) && problem.Pins.IsEmpty
            ? ByShop.GetValue(problem.Shop, Find)
            : new MachinePools(problem.Shop.Machines.Length);

    public int FirstOf(int machine) => first[machine];

    /// <summary><see cref="None"/> after the pool's last.</summary>
    public int After(int machine) => next[machine];

    private static MachinePools Find(Shop shop)
    {
        var work = shop.Machines.Select(_ => new List<(int, SimTime)>()).ToArray();
        foreach (var (number, operation) in shop.Operations.Index())
        {
            foreach (var (machine, duration) in operation.Alternatives)
            {
                work[machine].Add((number, duration));
            }
        }

        var pools = new MachinePools(work.Length);
        foreach (var pool in Enumerable.Range(0, work.Length).GroupBy(machine => work[machine], SameWork))
        {
            foreach (var (earlier, machine) in pool.Zip(pool.Skip(1)))
            {
                (pools.first[machine], pools.next[earlier]) = (pools.first[earlier], machine);
            }
        }

        return pools;
    }
}

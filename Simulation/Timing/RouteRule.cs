using System.Runtime.CompilerServices;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Timing;

/// <summary>An operation needs the workpiece of every link that leads to it. It is available once all that make those are placed.</summary>
internal struct RouteRule
{
    private readonly Shop shop;
    private readonly Precedence graph;
    private readonly Workpiece[] workpieces;

    // By operation: how many of its predecessors are not placed. Null for chains, where it is the only one.
    private readonly int[]? unmet;

    // Operations in the order in which a graph made them available. Chains need no list, since a link has the number of its operation.
    private readonly int[] available;
    private int availableCount;

    public RouteRule(Shop shop, StartState start)
    {
        (this.shop, graph, workpieces) = (shop, shop.Precedence, [.. start.Workpieces]);
        (unmet, available) = graph.HasBranches ? (new int[start.IsOpen.Length], new int[start.IsOpen.Length]) : (null, []);
        foreach (var link in unmet is null ? [] : graph.Links)
        {
            unmet![link.To] += start.Holds(link) ? 0 : 1;
        }
    }

    public static Workpiece Released(Shop shop, Link link) => new(shop.Jobs[shop.JobOf(link.To)].Release, Shop.Nowhere);

    /// <summary>What an operation that ends then on this machine puts on a link. A component reaches its assembly without a trip.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Workpiece Leaving(Shop shop, Link link, int machine, SimTime end) =>
        new(WaitRule.FreeAt(shop, link.From, end), shop.Uses(ShopFeatures.Branches) && shop.JobOf(link.From) != shop.JobOf(link.To) ? Shop.Nowhere : machine);

    /// <summary>One for each link that leads to an available operation.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly ReadOnlySpan<Workpiece> InputsOf(int operation) => workpieces.AsSpan(graph.InputsOf(operation).First..graph.InputsOf(operation).End);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly SimTime Arrival(int operation, TripRule trips, int machine) =>
        unmet is null ? trips.Arrival(workpieces[operation], machine) : LastArrival(operation, trips, machine);

    /// <summary>Gives the operations that this makes available.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> Place(int operation, int machine, SimTime end)
    {
        if (unmet is not null)
        {
            return PlaceInGraph(operation, machine, end);
        }

        var next = graph.OutputsOf(operation);
        if (!next.IsEmpty)
        {
            workpieces[operation + 1] = new Workpiece(WaitRule.FreeAt(shop, operation, end), machine);
        }

        return next;
    }

    public readonly void HandOn(int operation, int machine, SimTime end)
    {
        foreach (var number in graph.OutputsOf(operation))
        {
            workpieces[number] = Leaving(shop, graph.Links[number], machine, end);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Remove(int operation)
    {
        foreach (var number in unmet is null ? [] : graph.OutputsOf(operation))
        {
            availableCount -= unmet![graph.Links[number].To]++ == 0 ? 1 : 0;
        }
    }

    public void Reset(ReadOnlySpan<int> placed)
    {
        foreach (var operation in unmet is null ? [] : placed)
        {
            Remove(operation);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private ReadOnlySpan<int> PlaceInGraph(int operation, int machine, SimTime end)
    {
        var before = availableCount;
        foreach (var number in graph.OutputsOf(operation))
        {
            var link = graph.Links[number];
            workpieces[number] = Leaving(shop, link, machine, end);
            if (--unmet![link.To] == 0)
            {
                available[availableCount++] = link.To;
            }
        }

        return available.AsSpan(before, availableCount - before);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private readonly SimTime LastArrival(int operation, TripRule trips, int machine)
    {
        var arrival = SimTime.Zero;
        foreach (var workpiece in InputsOf(operation))
        {
            arrival = SimTime.Max(arrival, trips.Arrival(workpiece, machine));
        }

        return arrival;
    }
}

using System.Runtime.CompilerServices;
using PetNMA.Simulation.Shops;
using PetNMA.Simulation.Timing;

namespace PetNMA.Simulation.Scheduling.Memetic.Model;

/// <summary>
/// Setups and trips as lags on the arcs between the nodes of a flat problem, and the operations that must start just when the
/// current plan has them.
/// </summary>
internal sealed class Constraints
{
    private readonly FlatProblem problem;
    private readonly int count;
    private readonly SetupTimes?[] setups;
    private readonly TransportTimes? transport;

    // By node. A machine's anchor has the family that it is set up for, and a job's anchor is where the job is.
    private readonly int[] family;
    private readonly int[] anchorSite;

    // By operation; -1 if it is free to move.
    private readonly long[] heldAt;

    public Constraints(FlatProblem problem, bool[]? isHeld)
    {
        var (source, shop) = (problem.Source, problem.Source.Shop);
        (this.problem, count, transport) = (problem, problem.Count, shop.Rules.Transport);
        setups = new SetupTimes?[problem.MachineCount];
        (family, heldAt) = (new int[problem.NodeCount], new long[count]);
        for (var machine = 0; machine < setups.Length; machine++)
        {
            setups[machine] = shop.Machines[machine].Setups;
            family[problem.MachineAnchor(machine)] = source.MachineFamily[machine];
        }

        for (var operation = 0; operation < count; operation++)
        {
            var step = problem.ShopOperation[operation];
            family[operation] = shop.Operations[step].Family;
            heldAt[operation] = isHeld?[step] == true ? source.Current!.Slots[step].Start.Ticks : -1;
        }

        anchorSite = Array.ConvertAll(problem.Jobs, job => source.Start.Workpieces[shop.Precedence.InputsOf(problem.ShopOperation[job.First]).First].Machine);
        Held = isHeld is null ? [] : [.. source.Current!.Order.Where(step => isHeld[step]).Select(step => problem.NumberOf[step + 1])];
    }

    public bool HasSetups => problem.Source.Shop.Uses(ShopFeatures.Setups);

    public bool HasBreaks => problem.Source.Shop.Uses(ShopFeatures.Calendars);

    /// <summary>In the order of the current plan.</summary>
    public int[] Held { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsHeld(int operation) => heldAt[operation] >= 0;

    /// <summary>The start of a held operation, and -1 for any other.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long HeldAt(int operation) => heldAt[operation];

    /// <summary>Whether this start is too late for a held operation. As unsigned, -1 is later than any.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Overruns(int operation, long start) => (ulong)start > (ulong)heldAt[operation];

    /// <summary>Between two nodes that follow each other on a machine. None follows its last operation.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Setup(int machine, int before, int after) =>
        after < count && setups[machine] is { } times ? times.Between(family[before], family[after]).Ticks : 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Trip(int fromMachine, int toMachine) => transport is null || fromMachine == Shop.Nowhere ? 0 : transport.Between(fromMachine, toMachine).Ticks;

    /// <summary>The machine that a job leaves after an operation, or after its anchor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int SiteOf(int node, ReadOnlySpan<int> modes) => node < count ? problem.Modes[modes[node]].Machine : anchorSite[node - count];

    /// <summary>When the last workpiece of an operation can be at a machine, if those before it have these modes and ends.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public long Arrival(int operation, int machine, int[] modes, long[] ends)
    {
        var (shop, arrival) = (problem.Source.Shop, 0L);
        for (var (number, end) = shop.Precedence.InputsOf(problem.ShopOperation[operation]); number < end; number++)
        {
            var (link, from) = (shop.Precedence.Links[number], problem.NumberOf[shop.Precedence.Links[number].From + 1]);
            var workpiece = from == count
                ? problem.Source.Start.Workpieces[number]
                : RouteRule.Leaving(shop, link, problem.Modes[modes[from]].Machine, new SimTime(ends[from]));
            arrival = Ticks.Max(arrival, new TripRule(shop).Arrival(workpiece, machine).Ticks);
        }

        return arrival;
    }

    /// <summary>About what setup and trip an operation has, from one pairing of each with another far along the list.</summary>
    public double MeanLag()
    {
        var sum = 0.0;
        for (var operation = 0; operation < count; operation++)
        {
            var machine = problem.Modes[problem.FirstMode[operation]].Machine;
            sum += Setup(machine, (operation + (count / 2)) % count, operation) + Trip(SiteOf(problem.JobPrevious(operation), problem.FirstMode), machine);
        }

        return sum / Math.Max(1, count);
    }
}

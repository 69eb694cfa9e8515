using System.Runtime.CompilerServices;

namespace PetNMA.Simulation.Scheduling.Memetic;

/// <summary>The timing of trials on a problem that is not plain.</summary>
internal sealed partial class FlowGraph
{
    private readonly Constraints rules;
    private readonly ChangePrice? price;
    private readonly Timing[] timings;

    // By operation or job anchor: the machine that the job leaves from, as on trial.
    private readonly int[] sites;
    private bool overruns;

    // The changes from the previous plan as last accepted, and what the trial has added so far.
    private int moved;
    private double lateness;
    private int addedMoves;
    private double addedLateness;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (long JobWait, long MachineWait, long End) Time(int operation, int machine, long duration, int before)
    {
        var previous = nodes[operation].JobPrevious;
        var arrival = ends[previous] + rules.Trip(sites[previous], machine);
        var setUpAt = rules.EndOf(machine, ends[before], rules.Setup(machine, before, operation));
        var start = rules.Start(operation, machine, Ticks.Max(arrival, setUpAt));
        ref var timing = ref timings[operation];
        (timing.Start, timing.Lead, sites[operation]) = (start, arrival - setUpAt, machine);
        overruns |= rules.Overruns(operation, start);
        if (price is not null)
        {
            addedMoves += price.Moved(operation, machine) - price.Moved(operation, nodes[operation].Machine);
            addedLateness += price.Lateness(operation, start) - price.Lateness(operation, Starts[operation]);
        }

        return (start - arrival, start - setUpAt, rules.EndOf(machine, start, duration));
    }

    /// <summary>An operation that is later than in the previous plan sends flow of its own, as a late job does.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double OwnFlow(int operation) => price is not null && price.Lateness(operation, Starts[operation]) > 0 ? price.PerTick : 0;

    /// <summary>How much longer the job's next trip is from this machine than from the operation's old one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long AddedTrip(in Node node, int machine) =>
        machine == node.Machine || node.JobNext >= problem.Count ? 0 : rules.Trip(machine, sites[node.JobNext]) - rules.Trip(node.Machine, sites[node.JobNext]);

    /// <summary>As <see cref="TimeRest"/>, and false too if a held operation would be late.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TimeRestWithLags(double bound, long horizon, double tolerance)
    {
        var (order, ranks, rank) = (List.Order, List.Rank, lastTimed);
        tolerance = rules.HasBreaks ? double.PositiveInfinity : tolerance;
        while (rank < horizon && bound <= tolerance && !overruns)
        {
            var operation = order[++rank];
            ref var node = ref nodes[operation];
            var (jobWait, machineWait, end) = Time(operation, node.Machine, node.Duration, node.MachinePrevious);
            ends[operation] = end;
            var changed = ((end - node.KeptEnd) | (node.KeptEnd - end)) >> 63;
            horizon = Ticks.Max(horizon, changed & Ticks.Max(ranks[node.JobNext], ranks[node.MachineNext]));
            bound += (node.JobFlow * jobWait) + (node.MachineFlow * machineWait) + Surprise(node, end);
        }

        lastTimed = rank;
        return bound <= tolerance && !overruns;
    }

    /// <param name="Lead">How much later the job arrives than the machine is set up, on trial.</param>
    private record struct Timing(long Start, long Lead, long KeptLead);
}

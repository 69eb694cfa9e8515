using System.Runtime.CompilerServices;
using PetNMA.Simulation.Scheduling.Memetic.Model;

namespace PetNMA.Simulation.Scheduling.Memetic.Fast;

/// <summary>What <see cref="PooledTimer"/> leaves out for speed: each operation's machine and start, and what it waits for.</summary>
internal sealed class PooledSurvey(PooledProblem problem)
{
    private readonly FlatProblem flat = problem.Flat;
    private readonly int[] machines = new int[problem.Flat.Count];

    // By node, as in the flat problem.
    private readonly int[] ends = [.. problem.Flat.NewEnds().Select((ticks, node) => node < problem.Flat.Count ? 0 : problem.TimeOf(ticks))];
    private readonly int[] causes = new int[problem.Flat.Count];
    private readonly bool[] critical = new bool[problem.Flat.NodeCount];
    private readonly int[] jobPrevious = [.. Enumerable.Range(0, problem.Flat.Count).Select(problem.Flat.JobPrevious)];

    // By machine.
    private readonly int[] lastNodes = new int[problem.Flat.MachineCount];
    private readonly int[] setupRows = new int[problem.Flat.MachineCount];

    public int[] Starts { get; } = new int[problem.Flat.Count];

    /// <summary>Whether it is on the critical path of a late job, or of the last if the makespan counts.</summary>
    public bool IsCritical(int operation) => critical[operation];

    public bool WaitsForMachine(int operation) => causes[operation] != jobPrevious[operation];

    public int ReadyAt(int operation) => ends[jobPrevious[operation]];

    public int End(int operation) => ends[operation];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Take(PooledList list)
    {
        var (ends, lastNodes, steps) = (this.ends, this.lastNodes, list.Steps);
        for (var machine = 0; machine < lastNodes.Length; machine++)
        {
            (lastNodes[machine], setupRows[machine]) = (flat.MachineAnchor(machine), problem.SetupRow(flat.Source.MachineFamily[machine]));
        }

        foreach (var operation in list.Order)
        {
            ref var step = ref steps[operation];
            var earliest = long.MaxValue;
            foreach (var twin in problem.Pools[step.Pool])
            {
                earliest = Ticks.Min(earliest, ((long)ends[lastNodes[twin]] << 32) + twin);
            }

            var (machine, previous) = ((int)earliest, jobPrevious[operation]);
            var arrival = ends[previous] + step.Trip;
            var lead = arrival - (int)(earliest >> 32) - problem.Setups[setupRows[machine] + step.SetupColumn];
            var waits = lead >> 31;
            ends[operation] = (Starts[operation] = arrival - (lead & waits)) + step.Duration;
            causes[operation] = previous ^ ((previous ^ lastNodes[machine]) & waits);
            (machines[operation], lastNodes[machine], setupRows[machine]) = (machine, operation, step.SetupRow);
        }

        MarkCriticalPaths(list.Order);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Individual ToIndividual(PooledList list)
    {
        Take(list);
        var modes = new int[machines.Length];
        for (var operation = 0; operation < modes.Length; operation++)
        {
            modes[operation] = flat.ModeOn(operation, machines[operation]);
        }

        return new Individual(flat, list.Order, modes);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MarkCriticalPaths(int[] order)
    {
        var (critical, latest) = (this.critical, flat.Jobs[0].Last);
        Array.Clear(critical);
        foreach (ref readonly var job in flat.Jobs.AsSpan())
        {
            critical[job.Last] = problem.TicksOf(ends[job.Last]) > job.Due;
            latest = ends[job.Last] > ends[latest] ? job.Last : latest;
        }

        critical[latest] |= flat.MakespanWeight > 0;
        for (var rank = order.Length - 1; rank >= 0; rank--)
        {
            critical[causes[order[rank]]] |= critical[order[rank]];
        }
    }
}

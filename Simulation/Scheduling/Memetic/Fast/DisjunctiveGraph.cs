using System.Runtime.CompilerServices;
using PetNMA.Simulation.Scheduling.Memetic.Model;

namespace PetNMA.Simulation.Scheduling.Memetic.Fast;

/// <summary>A plan as a graph of job arcs and machine arcs, with heads, tails and a topological order kept up to date. It has lags, but no breaks.</summary>
internal sealed class DisjunctiveGraph
{
    private readonly FlatProblem problem;
    private readonly int[] sequences;
    private readonly int[] sequenceStart;
    private readonly int[] sequenceLength;
    private readonly int[] carried;
    private readonly bool[] isCarried;

    public DisjunctiveGraph(FlatProblem problem)
    {
        this.problem = problem;
        (Order, Modes, carried) = (new int[problem.Count], new int[problem.Count], new int[problem.Count]);
        (Nodes, isCarried) = (new Node[problem.NodeCount], new bool[problem.NodeCount]);
        (Trips, Setups) = (new long[problem.NodeCount], new long[problem.NodeCount]);
        var ends = problem.NewEnds();
        for (var node = 0; node < Nodes.Length; node++)
        {
            Nodes[node] = node < problem.Count
                ? new Node { JobPrevious = problem.JobPrevious(node), JobNext = problem.JobNext(node) }
                : new Node { End = ends[node], Machine = node < problem.MachineAnchor(0) ? problem.Constraints.SiteOf(node, []) : 0 };
        }

        (sequenceStart, sequenceLength) = (new int[problem.MachineCount + 1], new int[problem.MachineCount]);
        foreach (var mode in problem.Modes)
        {
            sequenceLength[mode.Machine]++;
        }

        for (var machine = 0; machine < problem.MachineCount; machine++)
        {
            sequenceStart[machine + 1] = sequenceStart[machine] + sequenceLength[machine] + 2;
        }

        sequences = new int[sequenceStart[^1]];
    }

    public Node[] Nodes { get; }

    /// <summary>By node: the lag on the arc from its job's previous operation. An anchor has none.</summary>
    public long[] Trips { get; }

    /// <summary>By node: the lag on the arc from its machine's previous operation.</summary>
    public long[] Setups { get; }

    public int[] Order { get; }

    public int[] Modes { get; }

    /// <summary>Of the open operations alone.</summary>
    public long Makespan { get; private set; }

    /// <summary>A machine's operations in order, with its anchor at both ends.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<int> Sequence(int machine) => sequences.AsSpan(sequenceStart[machine], sequenceLength[machine]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(Individual plan)
    {
        for (var machine = 0; machine < problem.MachineCount; machine++)
        {
            sequenceLength[machine] = 2;
            Sequence(machine).Fill(problem.MachineAnchor(machine));
        }

        for (var rank = 0; rank < Order.Length; rank++)
        {
            var operation = plan.Order[rank];
            SetRank(operation, rank);
            Link(operation, plan.Modes[operation], sequenceLength[problem.Modes[plan.Modes[operation]].Machine] - 2);
            Relag(operation);
        }

        Retime(0, Order.Length - 1);
    }

    /// <summary>True only if no path leads from one node to the other. Holds for operations of no length too.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool CannotReach(int from, int to)
    {
        ref var source = ref Nodes[from];
        ref var target = ref Nodes[to];
        return from >= Order.Length || to >= Order.Length || source.Rank > target.Rank
            || (from != to && (source.End > target.End - target.Duration || source.Rest - source.Duration < target.Rest));
    }

    /// <summary>Puts an operation straight after a node of the mode's machine. The caller knows that this makes no cycle.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Move(int operation, int mode, int after)
    {
        var leftBehind = Nodes[operation].MachineNext;
        Unlink(operation);
        Link(operation, mode, after < Order.Length ? Nodes[after].Place : 0);
        if (!problem.IsPlain)
        {
            Relag(operation);
            Relag(leftBehind);
            Relag(Nodes[operation].MachineNext);
            Relag(Nodes[operation].JobNext);
        }

        var (rank, before) = (Nodes[operation].Rank, Nodes[operation].MachineNext);
        var target = after < Order.Length && Nodes[after].Rank > rank ? Nodes[after].Rank
            : before < Order.Length && Nodes[before].Rank < rank ? Nodes[before].Rank
            : rank;
        RepairOrder(rank, target);
        Retime(Math.Min(rank, target), Math.Max(rank, target));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Relag(int operation)
    {
        if (operation < Order.Length)
        {
            ref var node = ref Nodes[operation];
            Trips[operation] = problem.Constraints.Trip(Nodes[node.JobPrevious].Machine, node.Machine);
            Setups[operation] = problem.Constraints.Setup(node.Machine, node.MachinePrevious, operation);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Unlink(int operation)
    {
        ref var node = ref Nodes[operation];
        var sequence = Sequence(node.Machine);
        for (var place = node.Place; place < sequence.Length - 1; place++)
        {
            Nodes[sequence[place] = sequence[place + 1]].Place = place;
        }

        sequenceLength[node.Machine]--;
        Nodes[node.MachinePrevious].MachineNext = node.MachineNext;
        Nodes[node.MachineNext].MachinePrevious = node.MachinePrevious;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Link(int operation, int mode, int afterPlace)
    {
        ref var node = ref Nodes[operation];
        (node.Machine, node.Duration) = problem.Modes[Modes[operation] = mode];
        sequenceLength[node.Machine]++;
        var sequence = Sequence(node.Machine);
        for (var place = sequence.Length - 1; place > afterPlace + 1; place--)
        {
            Nodes[sequence[place] = sequence[place - 1]].Place = place;
        }

        sequence[node.Place = afterPlace + 1] = operation;
        Nodes[node.MachinePrevious = sequence[afterPlace]].MachineNext = operation;
        Nodes[node.MachineNext = sequence[afterPlace + 2]].MachinePrevious = operation;
    }

    /// <summary>Carries the operation at one rank just past another, with all between that must stay on its far side.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RepairOrder(int from, int to)
    {
        var (step, free, count) = (to > from ? 1 : -1, from, 0);
        for (var rank = from; rank != to + step; rank += step)
        {
            var operation = Order[rank];
            ref var node = ref Nodes[operation];
            if (rank == from
                || (step > 0 ? isCarried[node.JobPrevious] | isCarried[node.MachinePrevious] : isCarried[node.JobNext] | isCarried[node.MachineNext]))
            {
                isCarried[carried[count++] = operation] = true;
            }
            else
            {
                SetRank(operation, free);
                free += step;
            }
        }

        foreach (var operation in carried.AsSpan(0, count))
        {
            isCarried[operation] = false;
            SetRank(operation, free);
            free += step;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SetRank(int operation, int rank) => Order[Nodes[operation].Rank = rank] = operation;

    /// <summary>Heads can only have changed from the first rank on, and tails up to the last.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Retime(int first, int last) => Makespan = problem.IsPlain ? Retime<PlainArcs>(first, last) : Retime<LaggedArcs>(first, last);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private long Retime<TArcs>(int first, int last)
        where TArcs : struct, IArcs
    {
        var (nodes, order, trips, setups) = (Nodes, Order, Trips, Setups);
        foreach (var operation in order.AsSpan(first))
        {
            ref var node = ref nodes[operation];
            var (trip, setup) = TArcs.HaveLags ? (trips[operation], setups[operation]) : (0, 0);
            node.End = Ticks.Max(nodes[node.JobPrevious].End + trip, nodes[node.MachinePrevious].End + setup) + node.Duration;
        }

        for (var rank = last; rank >= 0; rank--)
        {
            ref var node = ref nodes[order[rank]];
            var (trip, setup) = TArcs.HaveLags ? (trips[node.JobNext], setups[node.MachineNext]) : (0, 0);
            node.Rest = Ticks.Max(nodes[node.JobNext].Rest + trip, nodes[node.MachineNext].Rest + setup) + node.Duration;
        }

        var makespan = 0L;
        foreach (ref readonly var job in problem.Jobs.AsSpan())
        {
            makespan = Ticks.Max(makespan, nodes[job.Last].End);
        }

        return makespan;
    }

    internal struct Node
    {
        /// <summary>The head plus the duration: the earliest end.</summary>
        public long End;

        /// <summary>The duration plus the tail: the longest path from this start to the end of the plan.</summary>
        public long Rest;
        public long Duration;
        public int JobPrevious;
        public int JobNext;
        public int MachinePrevious;
        public int MachineNext;
        public int Machine;

        /// <summary>In the machine's sequence.</summary>
        public int Place;

        /// <summary>In the topological order.</summary>
        public int Rank;
    }
}

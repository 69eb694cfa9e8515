using System.Runtime.CompilerServices;

namespace PetNMA.Simulation.Scheduling.Memetic;

/// <summary>
/// Prices edits of a list, exactly and mostly without a whole pass. Each late job sends its weight back along its
/// critical path, so an arc's flow is what one tick of delay there costs. The cost is convex in such delays, so flows
/// times delays, over any cut behind the edit, bound the change from below; a trial ends once that bound is too high.
/// Lags keep the cost convex. Breaks do not, so with those a trial runs until its delays have died out.
/// </summary>
internal sealed partial class FlowGraph
{
    private readonly FlatProblem problem;
    private readonly Node[] nodes;
    private readonly long[] ends;
    private readonly Seam[] seams;
    private readonly int[] touched;
    private readonly int[] critical;
    private int touchedCount;
    private int criticalCount;
    private int lastTimed;

    public FlowGraph(FlatProblem problem)
    {
        (this.problem, price) = (problem, problem.Price);
        List = new OperationList(problem);
        (nodes, ends, Starts, critical) = (new Node[problem.NodeCount], problem.NewEnds(), new long[problem.Count], new int[problem.Count]);
        (seams, touched) = (new Seam[problem.MachineCount], new int[problem.MachineCount]);
        (rules, timings, sites) = (problem.Constraints, new Timing[problem.IsPlain ? 0 : problem.Count], new int[problem.MachineAnchor(0)]);
        for (var anchor = problem.Count; anchor < sites.Length; anchor++)
        {
            sites[anchor] = rules.SiteOf(anchor, []);
        }

        for (var operation = 0; operation < problem.Count; operation++)
        {
            var job = problem.Jobs[problem.JobOf[operation]];
            nodes[operation] = new Node { JobPrevious = problem.JobPrevious(operation), JobNext = problem.JobNext(operation), Due = job.Due, Weight = job.Weight };
        }
    }

    public OperationList List { get; }

    /// <summary>By operation, as last accepted.</summary>
    public long[] Starts { get; }

    public double Cost { get; private set; }

    /// <summary>The operations whose delay would cost something.</summary>
    public ReadOnlySpan<int> Critical => critical.AsSpan(0, criticalCount);

    /// <summary>What the last call took, in the units of <see cref="Stint"/>.</summary>
    public int Work { get; private set; }

    public long End(int node) => ends[node];

    public int JobPrevious(int operation) => nodes[operation].JobPrevious;

    public int MachinePrevious(int operation) => nodes[operation].MachinePrevious;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool WaitsForMachine(int operation) => problem.IsPlain ? ends[MachinePrevious(operation)] >= Starts[operation] : timings[operation].KeptLead <= 0;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(Individual plan)
    {
        List.Load(plan);
        for (var anchor = problem.MachineAnchor(0); anchor < nodes.Length; anchor++)
        {
            nodes[anchor].MachinePrevious = nodes[anchor].MachineNext = anchor;
        }

        foreach (var operation in plan.Order)
        {
            var anchor = problem.MachineAnchor(List.MachineOf(operation));
            Join(nodes[anchor].MachinePrevious, operation);
            Join(operation, anchor);
            var (machine, duration) = problem.Modes[plan.Modes[operation]];
            ends[operation] = problem.IsPlain ? plan.Ends[operation] : Time(operation, machine, duration, nodes[operation].MachinePrevious).End;
            KeepTimes(operation);
        }

        Cost = plan.Cost;
        (moved, lateness) = price?.Count(problem, plan.Modes, plan.Starts) ?? default;
        SendFlows();
    }

    /// <summary>Accepts the list's edits if they raise the cost by no more than the tolerance, and else undoes them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryEdits(double tolerance)
    {
        var (first, last) = (List.FirstEdited, List.LastEdited);
        var (bound, horizon) = problem.IsPlain ? TimeEdits<PlainArcs>(first, last) : TimeEdits<LaggedArcs>(first, last);
        var accepted = problem.IsPlain ? TimeRest(bound, horizon, tolerance) : TimeRestWithLags(bound, horizon, tolerance);
        Work = 60 + (9 * (last - first)) + (4 * (lastTimed - last));
        if (accepted && problem.Cost(ends) + (price?.Of(moved + addedMoves, lateness + addedLateness) ?? 0) is var cost && (accepted = cost - Cost <= tolerance))
        {
            (Cost, moved, lateness) = (cost, moved + addedMoves, lateness + addedLateness);
            Accept(first, last);
            Work += (2 * problem.Count) + (6 * (lastTimed - first));
        }
        else
        {
            Reject(first);
        }

        return accepted;
    }

    /// <summary>Times the edited ranks. Gives the bound at the cut behind them, and the last rank that they reach directly.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Bound, int Horizon) TimeEdits<TArcs>(int first, int last)
        where TArcs : struct, IArcs
    {
        var (nodes, ends, modes, ranks) = (this.nodes, this.ends, problem.Modes, List.Rank);
        (touchedCount, overruns, addedMoves, addedLateness) = (0, false, 0, 0);
        foreach (var operation in List.KeptOrder.AsSpan(first, last - first + 1))
        {
            ref var node = ref nodes[operation];
            ref var seam = ref seams[node.Machine];
            if (!seam.IsOpen)
            {
                OpenSeam(node.Machine, node.MachinePrevious);
            }

            (seam.KeptLast, seam.After) = (operation, node.MachineNext);
        }

        var (bound, horizon) = (0.0, (long)last);
        foreach (var operation in List.Order.AsSpan(first, last - first + 1))
        {
            ref var node = ref nodes[operation];
            var (machine, duration) = modes[List.Modes[operation]];
            ref var seam = ref seams[machine];
            if (!seam.IsOpen)
            {
                OpenSeam(machine, LastBefore(first, machine));
            }

            var end = ends[operation] = TArcs.HaveLags ? Time(operation, machine, duration, seam.Last).End : Ticks.Max(ends[node.JobPrevious], ends[seam.Last]) + duration;
            seam.Last = operation;
            var delay = end - node.KeptEnd + (TArcs.HaveLags ? AddedTrip(node, machine) : 0);
            if (delay != 0 && (ranks[node.JobNext] > last || node.JobNext >= problem.Count))
            {
                bound += (nodes[node.JobNext].JobFlow * delay) + Surprise(node, end);
                horizon = Ticks.Max(horizon, ranks[node.JobNext]);
            }
        }

        foreach (var machine in touched.AsSpan(0, touchedCount))
        {
            ref var seam = ref seams[machine];
            var delay = ends[seam.Last] - (seam.KeptLast < problem.Count ? nodes[seam.KeptLast].KeptEnd : ends[seam.KeptLast]);
            delay += TArcs.HaveLags ? rules.Setup(machine, seam.Last, seam.After) - rules.Setup(machine, seam.KeptLast, seam.After) : 0;
            nodes[seam.After].MachinePrevious = seam.Last;
            bound += nodes[seam.After].MachineFlow * delay;
            horizon = Ticks.Max(horizon, delay == 0 && !(TArcs.HaveLags && rules.HasBreaks) ? 0 : ranks[seam.After]);
        }

        lastTimed = last;
        return (bound + (TArcs.HaveLags ? price?.Of(addedMoves, addedLateness) ?? 0 : 0), (int)horizon);
    }

    /// <summary>Moves the cut on until the delays have died out (true) or the bound passes the tolerance (false).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TimeRest(double bound, long horizon, double tolerance)
    {
        var (nodes, ends, order, ranks) = (this.nodes, this.ends, List.Order, List.Rank);
        var rank = lastTimed;
        while (rank < horizon && bound <= tolerance)
        {
            var operation = order[++rank];
            ref var node = ref nodes[operation];
            var (jobFree, machineFree) = (ends[node.JobPrevious], ends[node.MachinePrevious]);
            var start = Ticks.Max(jobFree, machineFree);
            var end = ends[operation] = start + node.Duration;
            var changed = ((end - node.KeptEnd) | (node.KeptEnd - end)) >> 63;
            horizon = Ticks.Max(horizon, changed & Ticks.Max(ranks[node.JobNext], ranks[node.MachineNext]));
            bound += (node.JobFlow * (start - jobFree)) + (node.MachineFlow * (start - machineFree)) + Surprise(node, end);
        }

        lastTimed = rank;
        return bound <= tolerance;
    }

    /// <summary>What the flows miss when a job crosses its due date, either way.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Surprise(in Node node, long end) =>
        node.JobNext < problem.Count ? 0 : node.Weight * Ticks.Max(0, node.KeptEnd > node.Due ? node.Due - end : end - node.Due);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void OpenSeam(int machine, int before)
    {
        seams[machine] = new Seam { IsOpen = true, Before = before, Last = before, KeptLast = before, After = nodes[before].MachineNext };
        touched[touchedCount++] = machine;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int LastBefore(int rank, int machine)
    {
        while (--rank >= 0)
        {
            if (nodes[List.Order[rank]].Machine == machine)
            {
                return List.Order[rank];
            }
        }

        return problem.MachineAnchor(machine);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Accept(int first, int last)
    {
        for (var rank = first; rank <= lastTimed; rank++)
        {
            var operation = List.Order[rank];
            KeepTimes(operation);
            if (rank <= last)
            {
                ref var seam = ref seams[nodes[operation].Machine];
                Join(seam.Before, operation);
                seam.Before = operation;
            }
        }

        foreach (var machine in touched.AsSpan(0, touchedCount))
        {
            Join(seams[machine].Last, seams[machine].After);
            seams[machine].IsOpen = false;
        }

        List.Keep(Starts, lastTimed);
        SendFlows();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Reject(int first)
    {
        foreach (var operation in List.Order.AsSpan(first, lastTimed - first + 1))
        {
            ends[operation] = nodes[operation].KeptEnd;
        }

        for (var rank = first; !problem.IsPlain && rank <= List.LastEdited; rank++)
        {
            sites[List.Order[rank]] = nodes[List.Order[rank]].Machine;
        }

        foreach (var machine in touched.AsSpan(0, touchedCount))
        {
            nodes[seams[machine].After].MachinePrevious = seams[machine].KeptLast;
            seams[machine].IsOpen = false;
        }

        List.Undo();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Join(int earlier, int later) => (nodes[earlier].MachineNext, nodes[later].MachinePrevious) = (later, earlier);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void KeepTimes(int operation)
    {
        ref var node = ref nodes[operation];
        (node.Machine, node.Duration) = problem.Modes[List.Modes[operation]];
        Starts[operation] = (node.KeptEnd = ends[operation]) - node.Duration;
        if (timings.Length > 0)
        {
            (Starts[operation], timings[operation].KeptLead) = (timings[operation].Start, timings[operation].Lead);
        }
    }

    /// <summary>A job's anchor holds the flow that enters at its end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SendFlows()
    {
        var (nodes, ends, jobs) = (this.nodes, this.ends, problem.Jobs);
        var (latest, makespan) = (-1, problem.FixedMakespan);
        for (var job = 0; job < jobs.Length; job++)
        {
            var end = ends[jobs[job].Last];
            nodes[problem.JobAnchor(job)].JobFlow = end > jobs[job].Due ? jobs[job].Weight : 0;
            if (end > makespan)
            {
                (latest, makespan) = (job, end);
            }
        }

        if (latest >= 0)
        {
            nodes[problem.JobAnchor(latest)].JobFlow += problem.MakespanWeight;
        }

        criticalCount = problem.IsPlain ? SendBack<PlainArcs>() : SendBack<LaggedArcs>();
    }

    /// <summary>Gives the number of critical operations. A held one cannot gain from those before it, so it takes no flow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int SendBack<TArcs>()
        where TArcs : struct, IArcs
    {
        var (nodes, ends, order, count) = (this.nodes, this.ends, List.Order, 0);
        for (var rank = order.Length - 1; rank >= 0; rank--)
        {
            ref var node = ref nodes[critical[count] = order[rank]];
            var outflow = nodes[node.JobNext].JobFlow + nodes[node.MachineNext].MachineFlow;
            var flow = BitConverter.DoubleToInt64Bits(TArcs.HaveLags ? outflow + OwnFlow(order[rank]) : outflow);
            flow &= TArcs.HaveLags ? rules.HeldAt(order[rank]) >> 63 : -1;
            var waitsForMachine = (TArcs.HaveLags ? timings[order[rank]].KeptLead : ends[node.JobPrevious] - ends[node.MachinePrevious]) >> 63;
            node.MachineFlow = BitConverter.Int64BitsToDouble(flow & waitsForMachine);
            node.JobFlow = BitConverter.Int64BitsToDouble(flow & ~waitsForMachine);
            count -= (int)(-flow >> 63);
        }

        return count;
    }

    private struct Node
    {
        public long KeptEnd;
        public long Duration;
        public long Due;
        public double Weight;

        /// <summary>On the arc from the job's previous operation.</summary>
        public double JobFlow;

        /// <summary>On the arc from the machine's previous operation.</summary>
        public double MachineFlow;
        public int JobPrevious;
        public int JobNext;
        public int MachinePrevious;
        public int MachineNext;
        public int Machine;
    }

    /// <summary>Where a machine's sequence enters and leaves the edited ranks, and its last operation in them, new and old.</summary>
    private record struct Seam(bool IsOpen, int Before, int Last, int KeptLast, int After);
}

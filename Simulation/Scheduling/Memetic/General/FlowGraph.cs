using System.Runtime.CompilerServices;
using PetNMA.Shared.Plans;
using PetNMA.Simulation.Scheduling.Memetic.Model;

namespace PetNMA.Simulation.Scheduling.Memetic.General;

/// <summary>
/// Prices edits of a list in the kernel, from the first edit on. Each late job sends its weight back along what its operations
/// waited for, so an operation's flow is what one tick of delay there costs. Flows times delays estimate the change at any rank
/// behind the edits, and a trial ends once that is too high. Whatever is accepted has been timed to its end.
/// </summary>
internal sealed class FlowGraph(FlatProblem problem)
{
    private readonly ListDecoder decoder = new(problem);
    private readonly bool countsLateJobs = problem.Source.Objective.Kind == ObjectiveKind.LateJobs;
    private readonly double lateJobSpan = problem.LateJobSpan;

    // By operation, and one more for none.
    private readonly Node[] nodes = new Node[problem.Count + 1];
    private readonly long[] trialStarts = new long[problem.Count];
    private readonly long[] trialEnds = new long[problem.Count];

    // Up to this rank the kernel holds the list as it was last accepted.
    private int agreed;
    private long trial;

    public OperationList List { get; } = new(problem);

    /// <summary>By operation, as last accepted.</summary>
    public long[] Starts { get; } = new long[problem.Count];

    public long[] Ends { get; } = new long[problem.Count];

    public double Cost { get; private set; }

    /// <summary>The cost, with a slope where that is flat: the mean end beside the makespan, and some lateness beside a count of late jobs.</summary>
    public double Energy { get; private set; }

    public bool HasCriticalPath { get; private set; }

    /// <summary>What the last call took, in the units of a work quota.</summary>
    public int Work { get; private set; }

    /// <summary>Whether its delay would cost something.</summary>
    public bool IsCritical(int operation) => nodes[operation].Flow > 0;

    /// <summary><see cref="FlatProblem.Count"/> if there is none.</summary>
    public int MachinePrevious(int operation) => nodes[operation].MachinePrevious;

    /// <summary>What it last waited for: on its route, on its machine, or for a worker or a tool.</summary>
    public int Awaited(int operation) => nodes[operation].Awaited;

    public bool WaitsForMachine(int operation) => nodes[operation].Awaited == nodes[operation].MachinePrevious;

    public void Load(Individual plan)
    {
        List.Load(plan);
        List.Assign(plan.Order[0], plan.Modes[plan.Order[0]]);
        List.Assign(plan.Order[^1], plan.Modes[plan.Order[^1]]);
        Energy = 0;
        TryEdits(double.PositiveInfinity);
    }

    /// <summary>Accepts the list's edits if they raise the energy by no more than the tolerance, and else undoes them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryEdits(double tolerance)
    {
        var (order, first, last, price) = (List.Order, List.FirstEdited, List.LastEdited, problem.Price);
        var (from, horizon, estimate, isValid) = (Math.Min(agreed, first), last, 0.0, true);
        decoder.Timeline.Rewind(from);
        (agreed, trial) = (first, trial + 1);
        var rank = from;
        for (; rank < first; rank++)
        {
            decoder.Append(order[rank], List.Modes[order[rank]]);
            (trialStarts[order[rank]], trialEnds[order[rank]]) = (Starts[order[rank]], Ends[order[rank]]);
        }

        for (; rank <= last; rank++)
        {
            isValid &= Place(order[rank]);
            horizon = Math.Max(horizon, nodes[order[rank]].LastWaiter);
        }

        foreach (var operation in order.AsSpan(first..rank))
        {
            var moved = price?.Moved(operation, List.MachineOf(operation)) - price?.Moved(operation, problem.Modes[List.KeptModes[operation]].Machine);
            estimate += Effect(operation) + (price?.PerMove * moved ?? 0);
        }

        // The estimate holds only once all have been timed that waited for an edited operation.
        for (; rank < order.Length && isValid && (rank <= horizon || estimate <= tolerance); rank++)
        {
            isValid = Place(order[rank]);
            estimate += Effect(order[rank]);
        }

        Work = 60 + (9 * (rank - from));
        if (rank < order.Length || !isValid || !TryAccept(first, last, tolerance))
        {
            List.Undo();
            return false;
        }

        return true;
    }

    /// <summary>False if a held operation is late.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Place(int operation)
    {
        ref readonly var slot = ref decoder.Append(operation, List.Modes[operation]);
        (trialStarts[operation], trialEnds[operation]) = (slot.Start.Ticks, slot.End.Ticks);
        if (slot.End.Ticks != Ends[operation])
        {
            // In working time, since a night between two ends is seldom handed on whole.
            ref var node = ref nodes[operation];
            (node.ChangedIn, node.Delay) =
                (trial, node.Flow == 0 ? 0 : decoder.Timeline.Hours.WorkBetween(slot.Machine, new SimTime(Ends[operation]), slot.End).Ticks);
        }

        return !problem.Constraints.Overruns(operation, slot.Start.Ticks);
    }

    /// <summary>What a timed operation adds to the estimate. At the end of a job, its true penalty takes the place of its flow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Effect(int operation)
    {
        ref var node = ref nodes[operation];
        var effect = node.Flow * (DelayOf(node) - DelayOf(nodes[node.Awaited]));
        return node.EndsJob && node.ChangedIn == trial ? effect + Surprise(problem.Jobs[problem.JobOf[operation]], operation) : effect;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Surprise(in OpenJob job, int last) =>
        Penalty(job, trialEnds[last]) - Penalty(job, Ends[last]) - (Slope(job, Ends[last]) * nodes[last].Delay);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long DelayOf(in Node node) => node.ChangedIn == trial ? node.Delay : 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Penalty(in OpenJob job, long end) =>
        end <= job.Due ? 0 : countsLateJobs ? (job.Weight * lateJobSpan) + Guide(job, end) : job.Weight * (end - job.Due);

    /// <summary>It rises with a job's lateness towards half of what a late job costs.</summary>
    private double Guide(in OpenJob job, long end) => end <= job.Due ? 0 : 0.5 * job.Weight * lateJobSpan * (end - job.Due) / (end - job.Due + lateJobSpan);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Slope(in OpenJob job, long end) => end <= job.Due ? 0 : countsLateJobs ? Guide(job, end + 1) - Guide(job, end) : job.Weight;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryAccept(int first, int last, double tolerance)
    {
        var (timeline, order, lastChanged) = (decoder.Timeline, List.Order, last);
        var cost = problem.Cost(timeline) + (problem.Price?.Of(problem, List.Modes, trialStarts) ?? 0);
        var energy = cost;
        foreach (ref readonly var job in countsLateJobs || problem.MakespanWeight > 0 ? problem.Jobs.AsSpan() : [])
        {
            var end = trialEnds[problem.LastOf(job, trialEnds)];
            energy += countsLateJobs ? Guide(job, end) : problem.MakespanWeight * end / problem.Jobs.Length;
        }

        if (energy - Energy > tolerance)
        {
            return false;
        }

        for (var rank = first; rank < order.Length; rank++)
        {
            var (operation, step) = (order[rank], problem.ShopOperation[order[rank]]);
            ref var node = ref nodes[operation];
            var before = problem.NumberOf[timeline.BeforeOnMachine(step) + 1];
            if (rank <= last || problem.HasResources || node.ChangedIn == trial || nodes[node.Awaited].ChangedIn == trial || before != node.MachinePrevious)
            {
                (node.MachinePrevious, node.Awaited) = (before, problem.NumberOf[timeline.AwaitedBy(step) + 1]);
                (Starts[operation], Ends[operation], lastChanged) = (trialStarts[operation], trialEnds[operation], rank);
            }
        }

        (Cost, Energy, agreed) = (cost, energy, List.Keep(Starts, lastChanged));
        Work += (3 * order.Length) + (6 * (order.Length - first));
        SendFlows();
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SendFlows()
    {
        var (nodes, order, price, latest) = (this.nodes, List.Order, problem.Price, 0);
        for (var operation = 0; operation < order.Length; operation++)
        {
            // An operation that is later than in the previous plan sends flow of its own, as a late job does.
            ref var node = ref nodes[operation];
            (node.Flow, node.LastWaiter, node.EndsJob) = (price?.Lateness(operation, Starts[operation]) > 0 ? price.PerTick : 0, 0, false);
        }

        foreach (ref readonly var job in problem.Jobs.AsSpan())
        {
            var last = problem.LastOf(job, Ends);
            (nodes[last].Flow, nodes[last].EndsJob, latest) = (nodes[last].Flow + Slope(job, Ends[last]), true, Ends[last] >= Ends[latest] ? last : latest);
        }

        nodes[latest].Flow += Ends[latest] > problem.FixedMakespan ? problem.MakespanWeight : 0;
        nodes[^1].Flow = 0;
        for (var rank = order.Length - 1; rank >= 0; rank--)
        {
            if (nodes[order[rank]].Flow is > 0 and var flow)
            {
                ref var awaited = ref nodes[nodes[order[rank]].Awaited];
                (awaited.Flow, awaited.LastWaiter) = (awaited.Flow + flow, Math.Max(awaited.LastWaiter, rank));
            }
        }

        HasCriticalPath = nodes[^1].Flow > 0;
    }

    /// <param name="Delay">Of its end in the trial that last changed it.</param>
    /// <param name="LastWaiter">The highest rank that sends it flow.</param>
    private record struct Node(double Flow, long ChangedIn, long Delay, int Awaited, int MachinePrevious, int LastWaiter, bool EndsJob);
}

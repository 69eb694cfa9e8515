using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using PetNMA.Simulation.Scheduling.Memetic.Model;

namespace PetNMA.Simulation.Scheduling.Memetic.Fast;

/// <summary>An operation as it is planned, with all that timing it needs. A job and a pool are places in the timer's state.</summary>
/// <param name="Trip">From the pool of the job's previous operation.</param>
/// <param name="SetupRow">What it leaves the pool set up for.</param>
internal record struct Step(int Job, int Pool, int Duration, int Trip, int SetupColumn, int SetupRow);

/// <summary>
/// Times a list by brute force, from a checkpoint before its first change to its end. With no branch to mispredict and
/// nothing to keep up to date, that is quicker than following the change through a graph.
/// </summary>
internal sealed class PooledTimer
{
    private const int Lanes = IdenticalMachines.MaxSize;

    private readonly PooledProblem problem;

    // When each pool's machines are free, in rising order; then when each job is; then each pool's row of setups.
    private readonly int[] state;
    private readonly int[] checkpoints;
    private readonly double[] dues;
    private readonly double[] weights;
    private readonly int firstJob;
    private readonly int firstRow;
    private readonly int stride;
    private int lastValid;

    public PooledTimer(PooledProblem problem)
    {
        var (flat, pools) = (problem.Flat, problem.Pools);
        var jobs = (flat.Jobs.Length + Lanes - 1) / Lanes * Lanes;
        (this.problem, firstJob, dues, weights) = (problem, Lanes * pools.Length, new double[jobs], new double[jobs]);
        firstRow = firstJob + jobs;
        state = new int[firstRow + (flat.IsPlain ? 0 : pools.Length)];
        state.AsSpan(0, firstJob).Fill(int.MaxValue);
        for (var pool = 0; pool < pools.Length; pool++)
        {
            pools[pool].Select(machine => problem.TimeOf(flat.MachineFreeAt(machine))).Order().ToArray().CopyTo(state, Lanes * pool);
            if (!flat.IsPlain)
            {
                state[firstRow + pool] = problem.SetupRow(flat.Source.MachineFamily[pools[pool][0]]);
            }
        }

        for (var job = 0; job < flat.Jobs.Length; job++)
        {
            var (_, _, release, due, weight) = flat.Jobs[job];
            (state[firstJob + job], dues[job], weights[job]) = (problem.TimeOf(release), due - problem.TicksOf(0), weight);
        }

        stride = Math.Max(16, state.Length / 8);
        checkpoints = new int[state.Length * (1 + (flat.Count / stride))];
        state.CopyTo(checkpoints, 0);
    }

    /// <summary>How many operations the last call timed.</summary>
    public int Timed { get; private set; }

    /// <summary>The list has changed for good from this rank on.</summary>
    public void Forget(int rank) => lastValid = Math.Min(lastValid, rank / stride);

    /// <summary>The objective, in ticks.</summary>
    /// <param name="steps">By operation.</param>
    /// <param name="firstEdited">Before this rank the list has not changed on trial.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Cost(int[] order, Step[] steps, int firstEdited)
    {
        var wanted = firstEdited / stride;
        var nearest = Math.Min(wanted, lastValid);
        checkpoints.AsSpan(nearest * state.Length, state.Length).CopyTo(state);
        while (lastValid < wanted)
        {
            Advance(order.AsSpan(lastValid++ * stride, stride), steps);
            state.CopyTo(checkpoints.AsSpan(lastValid * state.Length));
        }

        Advance(order.AsSpan(wanted * stride), steps);
        Timed = order.Length - (nearest * stride);
        return CostOfState();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Advance(ReadOnlySpan<int> operations, Step[] steps)
    {
        if (problem.Flat.IsPlain)
        {
            Advance<PlainArcs>(operations, steps);
        }
        else
        {
            Advance<LaggedArcs>(operations, steps);
        }
    }

    /// <summary>Most of a search is spent here, so it goes without bounds checks. Every index comes from the problem's own arrays.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Advance<TArcs>(ReadOnlySpan<int> operations, Step[] steps)
        where TArcs : struct, IArcs
    {
        ref var firstStep = ref MemoryMarshal.GetArrayDataReference(steps);
        ref var setups = ref MemoryMarshal.GetArrayDataReference(problem.Setups);
        ref var pools = ref MemoryMarshal.GetArrayDataReference(state);
        ref var jobs = ref Unsafe.Add(ref pools, firstJob);
        ref var rows = ref Unsafe.Add(ref pools, firstRow);
        var noMachine = Vector128.Create(0, 0, 0, int.MaxValue);
        foreach (var operation in operations)
        {
            ref var step = ref Unsafe.Add(ref firstStep, (uint)operation);
            ref var job = ref Unsafe.Add(ref jobs, (uint)step.Job);
            ref var pool = ref Unsafe.Add(ref pools, (nuint)(uint)step.Pool * Lanes);
            var free = Vector128.LoadUnsafe(ref pool);
            var (arrival, ready) = (Vector128.Create(job), Vector128.Shuffle(free, Vector128<int>.Zero));
            if (TArcs.HaveLags)
            {
                ref var row = ref Unsafe.Add(ref rows, (uint)step.Pool);
                arrival += Vector128.Create(step.Trip);
                ready += Vector128.Create(Unsafe.Add(ref setups, (uint)(row + step.SetupColumn)));
                row = step.SetupRow;
            }

            var end = Vector128.Max(arrival, ready) + Vector128.Create(step.Duration);
            job = end.ToScalar();

            // The first machine leaves the sorted lanes, and comes back in at its new time.
            Vector128.Min(Vector128.Shuffle(free, Vector128.Create(1, 2, 3, 3)) | noMachine, Vector128.Max(free, end)).StoreUnsafe(ref pool);
        }
    }

    /// <summary>The vectors have one width everywhere, so the sum rounds alike on every platform.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double CostOfState()
    {
        var ends = MemoryMarshal.Cast<int, Vector128<int>>(state.AsSpan(firstJob..firstRow));
        var dues = MemoryMarshal.Cast<double, Vector256<double>>(this.dues.AsSpan());
        var weights = MemoryMarshal.Cast<double, Vector256<double>>(this.weights.AsSpan());
        var (latest, sum, unit) = (Vector128<int>.Zero, Vector256<double>.Zero, Vector256.Create((double)problem.Unit));

        // A whole number set into the low bits of 2^52 is that much more than 2^52, which converts it in two cheap steps.
        var shift = Vector256.Create((double)(1L << 52));
        for (var four = 0; four < ends.Length; four++)
        {
            var end = (Vector256.WidenLower(ends[four].ToVector256Unsafe()).AsDouble() | shift) - shift;
            sum += weights[four] * Vector256.MaxNative((end * unit) - dues[four], Vector256<double>.Zero);
            latest = Vector128.Max(latest, ends[four]);
        }

        var makespan = Ticks.Max(Ticks.Max(latest[0], latest[1]), Ticks.Max(latest[2], latest[3]));
        return problem.Flat.CostOfMakespan(problem.TicksOf((int)makespan)) + (sum[0] + sum[1]) + (sum[2] + sum[3]);
    }
}

using System.Runtime.CompilerServices;

namespace PetNMA.Simulation.Scheduling.Memetic;

/// <summary>Builds first plans: operations are taken by priority, and each goes into the gap where it ends soonest.</summary>
internal sealed class Construction(FlatProblem problem)
{
    // A machine forgets its earliest gap beyond this many, which keeps huge shops linear.
    private const int MaxGaps = 48;

    private readonly Gap[] gaps = new Gap[problem.MachineCount * MaxGaps];
    private readonly int[] gapCount = new int[problem.MachineCount];

    /// <summary>Most work remaining first for the makespan; for tardiness, least slack first, with light and long jobs held back.</summary>
    /// <param name="noise">From 0, the plain rule, to 1.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Individual Build(double noise, ref RandomStream random)
    {
        var (keys, operations, meanWeight) = (new long[problem.Count], new int[problem.Count], problem.MeanWeight);
        var load = problem.MeanDuration * problem.Count / problem.MachineCount;
        foreach (var job in problem.Jobs)
        {
            var (rest, luck) = (0.0, noise * (random.NextUniform() - 0.5));
            foreach (var duration in problem.Shortest.AsSpan(job.First..(job.Last + 1)))
            {
                rest += duration;
            }

            var target = !problem.CountsTardiness ? job.Release + (luck * rest)
                : job.Weight > 0 ? job.Due + (((0.1 * load) + (0.5 * rest)) * meanWeight / job.Weight) + (luck * load)
                : FlatProblem.Never;
            for (var operation = job.First; operation <= job.Last; rest -= problem.Shortest[operation++])
            {
                (keys[operation], operations[operation]) = ((long)(Math.Min(target, FlatProblem.Never) - (1.5 * rest)), operation);
            }
        }

        return Place(StableSort.By(keys, operations));
    }

    /// <param name="order">Every operation, each after its job's earlier ones.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Individual Place(int[] order)
    {
        var (ends, modes, keys) = (problem.NewEnds(), new int[order.Length], new long[order.Length]);
        for (var machine = 0; machine < gapCount.Length; machine++)
        {
            (gaps[machine * MaxGaps], gapCount[machine]) = (new Gap(problem.MachineFreeAt(machine), FlatProblem.Never), 1);
        }

        foreach (var operation in order)
        {
            var ready = ends[problem.JobPrevious(operation)];
            var (bestPrice, bestGap) = (long.MaxValue, 0);
            for (var mode = problem.FirstMode[operation]; mode < problem.FirstMode[operation + 1]; mode++)
            {
                var (machine, duration) = problem.Modes[mode];
                var gap = machine * MaxGaps;
                while (Ticks.Max(ready, gaps[gap].From) + duration > gaps[gap].To)
                {
                    gap++;
                }

                // A slow machine also takes time from the others, so its duration counts twice.
                var end = Ticks.Max(ready, gaps[gap].From) + duration;
                if (end + duration < bestPrice)
                {
                    (bestPrice, bestGap, modes[operation], ends[operation]) = (end + duration, gap, mode, end);
                }
            }

            var start = ends[operation] - problem.Modes[modes[operation]].Duration;
            keys[operation] = start + ends[operation];
            Occupy(bestGap, start, ends[operation]);
        }

        return new Individual(problem, StableSort.By(keys, order), modes);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Occupy(int gap, long start, long end)
    {
        var (machine, place) = Math.DivRem(gap, MaxGaps);
        var own = gaps.AsSpan(machine * MaxGaps, MaxGaps);
        var from = own[place].From;
        own[place].From = end;
        if (start == from)
        {
            return;
        }

        if (gapCount[machine] < MaxGaps)
        {
            own[place..gapCount[machine]++].CopyTo(own[(place + 1)..]);
            own[place] = new Gap(from, start);
        }
        else if (place > 0)
        {
            own[1..place].CopyTo(own);
            own[place - 1] = new Gap(from, start);
        }
    }

    private record struct Gap(long From, long To);
}

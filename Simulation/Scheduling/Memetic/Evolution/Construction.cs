using System.Runtime.CompilerServices;
using PetNMA.Shared.Plans;
using PetNMA.Simulation.Scheduling.Memetic.Model;
using PetNMA.Simulation.Timing;

namespace PetNMA.Simulation.Scheduling.Memetic.Evolution;

/// <summary>Builds first plans: operations are taken by priority, and each goes into the gap where it ends soonest.</summary>
/// <remarks>Its times only choose an order and modes, which the kernel then times. So a rule that it does not know costs quality and nothing else.</remarks>
internal sealed class Construction(FlatProblem problem)
{
    private readonly HoursRule hours = new(problem.Source.Shop);
    private readonly int maxGaps = MaxGaps(problem);
    private readonly Gap[] gaps = new Gap[problem.MachineCount * MaxGaps(problem)];
    private readonly int[] gapCount = new int[problem.MachineCount];

    /// <summary>
    /// Most work remaining first for the makespan; for tardiness, least slack first, with light and long jobs held back; for setups, family by family.
    /// </summary>
    /// <param name="noise">From 0, the plain rule, to 1.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Individual Build(double noise, ref RandomStream random)
    {
        var (keys, meanWeight) = (new long[problem.Count], problem.MeanWeight);
        var countsFlow = problem.Source.Objective.Kind == ObjectiveKind.Flow;
        var load = problem.MeanDuration * problem.Count / problem.MachineCount;
        foreach (var job in problem.Jobs)
        {
            var (rest, luck) = (0.0, noise * (random.NextUniform() - 0.5));
            foreach (var duration in problem.Shortest.AsSpan(job.First..(job.Last + 1)))
            {
                rest += duration;
            }

            var family = problem.SetupWeight * problem.Source.Shop.Operations[problem.ShopOperation[job.First]].Family;
            var target = !problem.CountsTardiness ? job.Release + (luck * rest) + (family * load)
                : job.Weight > 0 ? job.Due + (countsFlow ? 4 * rest : 0) + (((0.1 * load) + (0.5 * rest)) * meanWeight / job.Weight) + (luck * load)
                : FlatProblem.Never;
            for (var operation = job.First; operation <= job.Last; rest -= problem.Shortest[operation++])
            {
                keys[operation] = (long)(Math.Min(target, FlatProblem.Never) - (1.5 * rest));
            }
        }

        return Place(problem.Sort(keys, problem.LinkOrder));
    }

    /// <param name="order">Every operation, each after those that lead to it.</param>
    /// <param name="given">By operation, the mode that it must keep. Null chooses.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Individual Place(int[] order, int[]? given = null)
    {
        var (ends, modes, keys) = (new long[order.Length], new int[order.Length], new long[order.Length]);
        for (var machine = 0; machine < gapCount.Length; machine++)
        {
            var anchor = problem.MachineAnchor(machine);
            (gaps[machine * maxGaps], gapCount[machine]) = (new Gap(problem.MachineFreeAt(machine), FlatProblem.Never, anchor, anchor), 1);
        }

        var rules = problem.Constraints;
        foreach (var operation in rules.Held)
        {
            var (machine, duration) = problem.Modes[modes[operation] = problem.FirstMode[operation]];
            var start = rules.HeldAt(operation);
            keys[operation] = start + (ends[operation] = EndOf(machine, start, duration));
            Occupy((machine * maxGaps) + gapCount[machine] - 1, operation, start, ends[operation]);
        }

        foreach (var operation in order)
        {
            var (firstMode, lastMode) = given is null
                ? (problem.FirstMode[operation], problem.FirstMode[operation + 1] - 1)
                : (given[operation], given[operation]);
            keys[operation] = rules.IsHeld(operation) ? keys[operation] : Fit(operation, firstMode, lastMode, modes, ends) + ends[operation];
        }

        return new Individual(problem, StableSort.By(keys, order), modes);
    }

    /// <summary>Lets work go ahead into any idle time of its own machine where it fits whole, unless a setup makes that the worse plan.</summary>
    public Individual FillGaps(Individual plan)
    {
        var filled = Place(plan.Order, plan.Modes);
        var isWorse = FlatProblem.Cheaper(plan.Cost, filled.Cost) || problem.OtherFigure?.Excess(filled.Ends) > problem.OtherFigure?.Excess(plan.Ends);
        return isWorse || filled.Ends.AsSpan().SequenceEqual(plan.Ends) ? plan : filled;
    }

    /// <summary>A machine forgets its earliest gap beyond this many, which keeps huge shops linear. Held operations leave many at once.</summary>
    private static int MaxGaps(FlatProblem problem) => Math.Min(48 + (2 * problem.Constraints.Held.Length / problem.MachineCount), 512);

    /// <summary>Places an operation where there is room for its setup and for the next one's. Gives its start.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private long Fit(int operation, int firstMode, int lastMode, int[] modes, long[] ends)
    {
        var (rules, bestPrice, bestGap, bestStart, arrival) = (problem.Constraints, long.MaxValue, 0, 0L, 0L);
        for (var mode = firstMode; mode <= lastMode; mode++)
        {
            var (machine, duration) = problem.Modes[mode];
            arrival = mode == firstMode || !problem.IsPlain ? rules.Arrival(operation, machine, modes, ends) : arrival;
            for (var gap = machine * maxGaps; ; gap++)
            {
                var (from, to, before, after) = gaps[gap];
                if (Ticks.Max(arrival, from) + duration > to)
                {
                    continue;
                }

                var setup = rules.Setup(machine, before, operation);
                var start = hours.NextOpen(machine, new SimTime(Ticks.Max(arrival, EndOf(machine, from, setup)))).Ticks;
                var end = EndOf(machine, start, duration);
                if (EndOf(machine, end, rules.Setup(machine, operation, after)) <= to)
                {
                    // A slow machine also takes time from the others, so its duration counts twice.
                    if (end + duration + setup < bestPrice)
                    {
                        (bestPrice, bestGap, bestStart, modes[operation], ends[operation]) = (end + duration + setup, gap, start, mode, end);
                    }

                    break;
                }
            }
        }

        Occupy(bestGap, operation, bestStart, ends[operation]);
        return bestStart;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Occupy(int gap, int operation, long start, long end)
    {
        var (machine, place) = Math.DivRem(gap, maxGaps);
        var own = gaps.AsSpan(machine * maxGaps, maxGaps);
        var left = own[place] with { To = start, After = operation };
        (own[place].From, own[place].Before) = (end, operation);
        if (start == left.From)
        {
            return;
        }

        if (gapCount[machine] < maxGaps)
        {
            own[place..gapCount[machine]++].CopyTo(own[(place + 1)..]);
            own[place] = left;
        }
        else if (place > 0)
        {
            own[1..place].CopyTo(own);
            own[place - 1] = left;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long EndOf(int machine, long start, long work) => hours.EndOf(machine, new SimTime(start), new SimTime(work)).Ticks;

    /// <summary>Idle time between two nodes of a machine.</summary>
    private record struct Gap(long From, long To, int Before, int After);
}

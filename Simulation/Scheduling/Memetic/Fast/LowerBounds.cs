using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using PetNMA.Simulation.Scheduling.Memetic.Model;
using PetNMA.Simulation.Shops;
using PetNMA.Simulation.Timing;

namespace PetNMA.Simulation.Scheduling.Memetic.Fast;

/// <summary>
/// A cost that no plan can beat, from each job's route and from the load on each set of machines. Routes count trips
/// and breaks. Setups count as nothing, since they can only delay. Where it does not know a feature or an objective, the bound is 0.
/// </summary>
internal static class LowerBounds
{
    // Beyond this many pairs of machines for two steps of a route, the trip between them counts as nothing.
    private const int MostPairs = 256;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Cost(FlatProblem problem)
    {
        if (!problem.Suits(ShopFeatures.Setups | ShopFeatures.Transport | ShopFeatures.Calendars))
        {
            return 0;
        }

        var (heads, tails, ends) = (new long[problem.Count], new long[problem.Count], problem.NewEnds());
        var (makespan, tardiness, rules) = (0L, 0.0, problem.Constraints);
        var (endByMode, hours) = (new long[problem.Modes.Length], new HoursRule(problem.Source.Shop));
        foreach (var job in problem.Jobs)
        {
            for (var operation = job.First; operation <= job.Last; operation++)
            {
                var ready = ends[problem.JobPrevious(operation)];
                heads[operation] = ends[operation] = FlatProblem.Never;
                for (var mode = problem.FirstMode[operation]; mode < problem.FirstMode[operation + 1]; mode++)
                {
                    var (machine, duration) = problem.Modes[mode];
                    var arrival = problem.IsPlain ? ready : Arrival(problem, operation, machine, ready, endByMode);
                    var start =
                        hours.NextOpen(machine, new SimTime(Math.Max(Math.Max(arrival, rules.HeldAt(operation)), problem.MachineFreeAt(machine)))).Ticks;
                    endByMode[mode] = hours.EndOf(machine, new SimTime(start), new SimTime(duration)).Ticks;
                    (heads[operation], ends[operation]) = (Math.Min(heads[operation], start), Math.Min(ends[operation], endByMode[mode]));
                }
            }

            for (var operation = job.Last; operation > job.First; operation--)
            {
                tails[operation - 1] = tails[operation] + problem.Shortest[operation];
            }

            makespan = Math.Max(makespan, ends[job.Last]);
            tardiness += job.Weight * Math.Max(0, ends[job.Last] - job.Due);
        }

        if (problem.MakespanWeight > 0 && problem.Count > 0)
        {
            var (grain, load) = (problem.IsPlain ? Grain(problem) : 1, StationBound(problem, heads, tails, makespan));
            makespan = (load + grain - 1) / grain * grain;
        }

        return problem.CostOfMakespan(makespan) + tardiness;
    }

    /// <summary>The soonest that a job can be at a machine, by way of any machine of its previous step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static long Arrival(FlatProblem problem, int operation, int machine, long ready, long[] endByMode)
    {
        var (rules, previous) = (problem.Constraints, problem.JobPrevious(operation));
        if (previous >= problem.Count)
        {
            return ready + rules.Trip(rules.SiteOf(previous, []), machine);
        }

        if (problem.ModesOf(previous).Length * problem.ModesOf(operation).Length > MostPairs)
        {
            return ready;
        }

        var arrival = FlatProblem.Never;
        for (var mode = problem.FirstMode[previous]; mode < problem.FirstMode[operation]; mode++)
        {
            arrival = Math.Min(arrival, endByMode[mode] + rules.Trip(problem.Modes[mode].Machine, machine));
        }

        return arrival;
    }

    /// <summary>Raises a bound by the load on the whole shop, and on each set of machines from the operations that have just that choice.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static long StationBound(FlatProblem problem, long[] heads, long[] tails, long bound)
    {
        List<int> operations = [.. Enumerable.Range(0, problem.Count)];
        bound = Math.Max(bound, Load(problem, [.. Enumerable.Range(0, problem.MachineCount)], operations, heads, tails));
        var (firsts, nextAlike) = Stations(problem);
        var lastFree = problem.Source.MachineFreeAt.Max().Ticks;
        foreach (var first in firsts)
        {
            var modes = problem.ModesOf(first);
            var (work, head, tail) = (0.0, lastFree, 0L);
            operations.Clear();
            for (var operation = first; operation >= 0; operation = nextAlike[operation])
            {
                operations.Add(operation);
                (work, head, tail) = (work + problem.Shortest[operation], Math.Max(head, heads[operation]), Math.Max(tail, tails[operation]));
            }

            // Most stations could not raise the bound even with their latest head and their longest tail.
            if (head + (work / Math.Min(modes.Length, operations.Count)) + tail > bound)
            {
                bound = Math.Max(bound, modes.Length == 1
                    ? OneMachine(problem, operations, heads, tails)
                    : Load(problem, Array.ConvertAll(modes.ToArray(), mode => mode.Machine), operations, heads, tails));
            }
        }

        return bound;
    }

    /// <summary>Chains the operations that have the same choice of machines. A chain ends with -1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (List<int> Firsts, int[] NextAlike) Stations(FlatProblem problem)
    {
        var (firsts, nextAlike, firstByHash) = (new List<int>(), new int[problem.Count], new Dictionary<int, int>());
        for (var operation = 0; operation < problem.Count; operation++)
        {
            var hash = 0UL;
            foreach (var mode in problem.ModesOf(operation))
            {
                hash += new RandomStream((ulong)mode.Machine).NextBits();
            }

            if (firstByHash.TryAdd((int)hash, operation))
            {
                firsts.Add(operation);
                nextAlike[operation] = -1;
                continue;
            }

            var (first, belongs) = (firstByHash[(int)hash], true);
            foreach (var mode in problem.ModesOf(operation))
            {
                belongs &= problem.ModeOn(first, mode.Machine) >= 0;
            }

            if (belongs)
            {
                (nextAlike[operation], nextAlike[first]) = (nextAlike[first], operation);
            }
        }

        return (firsts, nextAlike);
    }

    /// <summary>Jackson's preemptive schedule: whatever is ready and has the longest tail runs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static long OneMachine(FlatProblem problem, List<int> operations, long[] heads, long[] tails)
    {
        var byHead = StableSort.By(heads, CollectionsMarshal.AsSpan(operations));
        var left = Array.ConvertAll(byHead, operation => problem.Shortest[operation]);
        var ready = new PriorityQueue<int, long>();
        var (now, bound) = (0L, 0L);
        for (var next = 0; next <= byHead.Length; next++)
        {
            var arrival = next < byHead.Length ? heads[byHead[next]] : FlatProblem.Never;
            while (ready.TryPeek(out var running, out _))
            {
                var run = Math.Min(left[running], arrival - now);
                now += run;
                if ((left[running] -= run) > 0)
                {
                    break;
                }

                bound = Math.Max(bound, now + tails[byHead[ready.Dequeue()]]);
            }

            if (next < byHead.Length)
            {
                now = arrival;
                ready.Enqueue(next, -tails[byHead[next]]);
            }
        }

        return bound;
    }

    /// <summary>Each machine that is used waits for a first operation and is followed by a tail; any number may be used.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static long Load(FlatProblem problem, int[] machines, List<int> operations, long[] heads, long[] tails)
    {
        var (freeAt, firstHeads, lastTails) = (Array.ConvertAll(machines, problem.MachineFreeAt), new long[operations.Count], new long[operations.Count]);
        Int128 total = 0;
        for (var index = 0; index < operations.Count; index++)
        {
            (firstHeads[index], lastTails[index]) = (heads[operations[index]], tails[operations[index]]);
            total += problem.Shortest[operations[index]];
        }

        Array.Sort(freeAt);
        Array.Sort(firstHeads);
        Array.Sort(lastTails);
        var bound = FlatProblem.Never;
        for (var used = 1; used <= Math.Min(machines.Length, operations.Count); used++)
        {
            total += Math.Max(freeAt[used - 1], firstHeads[used - 1]) + lastTails[used - 1];
            bound = Math.Min(bound, (long)((total + used - 1) / used));
        }

        return bound;
    }

    /// <summary>The greatest divisor of all times given, which therefore divides the best makespan.</summary>
    private static long Grain(FlatProblem problem)
    {
        var grain = 0L;
        foreach (var mode in problem.Modes)
        {
            Include(mode.Duration);
        }

        Array.ForEach(problem.NewEnds(), Include);
        return Math.Max(1, grain);

        void Include(long time)
        {
            while (time != 0)
            {
                (grain, time) = (time, grain % time);
            }
        }
    }
}

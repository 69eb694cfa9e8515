using System.Runtime.CompilerServices;

namespace PetNMA.Simulation.Scheduling.Memetic;

/// <summary>
/// Brings a plan nearer the previous one at no cost: fewest operations on another machine, then least shift of starts.
/// It anneals, so it may pass through dearer plans, but it keeps none of them.
/// </summary>
internal sealed class Calming
{
    private readonly FlatProblem problem;
    private readonly OperationList list;
    private readonly int[] homeMachine;
    private readonly int[] jobPrevious;
    private readonly int[] jobNext;
    private readonly long[] homeStart;
    private readonly long[] anchors;
    private readonly long[] ends;
    private readonly long[] latestStart;
    private long[] starts;
    private long[] keptStarts;
    private RandomStream random;

    public Calming(FlatProblem problem, Schedule previous)
    {
        this.problem = problem;
        list = new OperationList(problem);
        var count = problem.Count;
        (homeMachine, jobPrevious, jobNext, homeStart) = (new int[count], new int[count], new int[count], new long[count]);
        (anchors, ends, latestStart, starts, keptStarts) = (problem.NewEnds(), problem.NewEnds(), new long[problem.NodeCount], new long[count], new long[count]);
        for (var operation = 0; operation < count; operation++)
        {
            var slot = previous.Slots[problem.ShopOperation[operation]];
            (homeMachine[operation], homeStart[operation]) = (slot.Machine, slot.Start.Ticks);
            (jobPrevious[operation], jobNext[operation]) = (problem.JobPrevious(operation), problem.JobNext(operation));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Schedule Calm(Individual start, Stint stint, RandomStream stream)
    {
        random = stream;
        start = Homecoming.Relabel(problem, start, homeMachine, stint);
        list.Load(start);
        var (bestOrder, bestModes) = (start.Order.AsSpan().ToArray(), start.Modes.AsSpan().ToArray());
        var (cost, moved) = TimeEarly();
        var best = new Unrest(cost, moved, TimeNearHome());
        var energy = Energy(best, best.Cost);
        (starts, keptStarts) = (keptStarts, starts);
        for (var work = 0; (best.Moved > 0 || best.Shift > 0) && stint.Spend(work);)
        {
            Propose();
            work = 40;
            if (!list.IsEdited)
            {
                continue;
            }

            var limit = energy + Metropolis.Tolerance(0.01 + (0.2 * (1 - stint.Fraction)), ref random);
            (cost, moved) = TimeEarly();
            work += 60 + (3 * problem.Count);
            var trial = new Unrest(cost, moved, 0);
            if (Energy(trial, best.Cost) <= limit)
            {
                trial = trial with { Shift = TimeNearHome() };
                work += 6 * problem.Count;
            }

            if (Energy(trial, best.Cost) > limit)
            {
                list.Undo();
                continue;
            }

            (starts, keptStarts) = (keptStarts, starts);
            list.Keep(keptStarts, problem.Count);
            if (trial.IsBetterThan(best))
            {
                best = trial;
                list.Order.CopyTo(bestOrder, 0);
                list.Modes.CopyTo(bestModes, 0);
            }

            energy = Energy(trial, best.Cost);
        }

        var calmest = new Individual(problem, bestOrder, bestModes);
        calmest.AssertCosts(problem, best.Cost);
        list.Load(calmest);
        TimeEarly();
        TimeNearHome();
        return calmest.ToSchedule(problem, ends);
    }

    /// <summary>Counted in moved operations: twenty mean durations of shift weigh as one, and any extra cost as more than two.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Energy(Unrest unrest, double bestCost) =>
        unrest.Moved + (unrest.Shift * 0.05 / problem.MeanDuration)
        + (FlatProblem.Cheaper(bestCost, unrest.Cost) ? 2 + ((unrest.Cost - bestCost) * 20 / problem.MeanDuration) : 0);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Propose()
    {
        var operation = random.Next(problem.Count);
        for (var tries = random.Next(8); tries > 0 && list.MachineOf(operation) == homeMachine[operation]; tries--)
        {
            operation = random.Next(problem.Count);
        }

        var (machine, rank) = (list.MachineOf(operation), list.Rank[operation]);
        var mode = machine != homeMachine[operation] && random.Next(4) > 0 ? problem.ModeOn(operation, homeMachine[operation]) : -1;
        if (mode < 0)
        {
            var first = problem.FirstMode[operation];
            mode = random.Next(2) == 0 ? list.Modes[operation] : first + random.Next(problem.FirstMode[operation + 1] - first);
        }

        var other = problem.Modes[mode].Machine;
        if (other != machine && random.Next(2) == 0)
        {
            var from = list.RankAt(keptStarts[operation] - (long)(random.NextUniform() * problem.MeanDuration * random.Next(3)), keptStarts);
            list.Trade(machine, other, Math.Min(from, rank), random.Next(4) == 0 ? problem.Count : 2 + random.Next(6));
            return;
        }

        var time = random.Next(4) == 0 ? homeStart[operation] : keptStarts[operation] + (long)((random.NextUniform() - 0.5) * problem.MeanDuration * (1 + random.Next(6)));
        list.Assign(operation, mode);
        list.Shift(operation, Math.Min(list.RankAt(time, keptStarts), problem.Count - 1));
    }

    /// <summary>Starts everything as early as it can, which is what the list costs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Cost, int Moved) TimeEarly()
    {
        var (ends, modes, chosen, moved) = (this.ends, problem.Modes, list.Modes, 0);
        var machineFreeAt = FreeMachines();
        foreach (var operation in list.Order)
        {
            var (machine, duration) = modes[chosen[operation]];
            ends[operation] = machineFreeAt[machine] = Ticks.Max(ends[jobPrevious[operation]], machineFreeAt[machine]) + duration;
            moved += machine != homeMachine[operation] ? 1 : 0;
        }

        return (problem.Cost(ends), moved);
    }

    /// <summary>After <see cref="TimeEarly"/>, lets each operation wait for its old start as far as that is free. Gives the shift left.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double TimeNearHome()
    {
        var (ends, latest, modes, chosen, order) = (this.ends, latestStart, problem.Modes, list.Modes, list.Order);
        var makespan = problem.MakespanWeight > 0 ? problem.FixedMakespan : FlatProblem.Never;
        foreach (ref readonly var job in problem.Jobs.AsSpan())
        {
            makespan = Ticks.Max(makespan, ends[job.Last]);
        }

        for (var job = 0; job < problem.Jobs.Length; job++)
        {
            latest[problem.JobAnchor(job)] = Ticks.Min(makespan, Ticks.Max(problem.Jobs[job].Due, ends[problem.Jobs[job].Last]));
        }

        var machineNeededAt = latest.AsSpan(problem.MachineAnchor(0));
        machineNeededAt.Fill(FlatProblem.Never);
        for (var rank = order.Length - 1; rank >= 0; rank--)
        {
            var operation = order[rank];
            var (machine, duration) = modes[chosen[operation]];
            latest[operation] = machineNeededAt[machine] = Ticks.Min(latest[jobNext[operation]], machineNeededAt[machine]) - duration;
        }

        var shift = 0.0;
        var machineFreeAt = FreeMachines();
        foreach (var operation in order)
        {
            var (machine, duration) = modes[chosen[operation]];
            var home = homeStart[operation];
            var start = starts[operation] = Ticks.Max(Ticks.Max(ends[jobPrevious[operation]], machineFreeAt[machine]), Ticks.Min(home, latest[operation]));
            ends[operation] = machineFreeAt[machine] = start + duration;
            shift += Ticks.Max(start - home, home - start);
        }

        return shift;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<long> FreeMachines()
    {
        var machineFreeAt = ends.AsSpan(problem.MachineAnchor(0));
        anchors.AsSpan(problem.MachineAnchor(0)).CopyTo(machineFreeAt);
        return machineFreeAt;
    }

    private readonly record struct Unrest(double Cost, int Moved, double Shift)
    {
        public bool IsBetterThan(Unrest other) =>
            FlatProblem.Cheaper(Cost, other.Cost)
            || (!FlatProblem.Cheaper(other.Cost, Cost) && (Moved < other.Moved || (Moved == other.Moved && Shift < other.Shift)));
    }
}

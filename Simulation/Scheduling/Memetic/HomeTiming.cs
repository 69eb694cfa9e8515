using System.Runtime.CompilerServices;

namespace PetNMA.Simulation.Scheduling.Memetic;

/// <summary>How far operations wait for their old starts. By default, just as far as that costs nothing.</summary>
/// <param name="Leeway">How much later than for free each job may end.</param>
/// <param name="Yields">An operation starts before its old time rather than push another past its own.</param>
internal readonly record struct Patience(long Leeway, bool Yields);

/// <summary>Times a list against the previous plan, where each operation has its home: its old machine and start.</summary>
internal sealed class HomeTiming
{
    private readonly FlatProblem problem;
    private readonly int[] jobPrevious;
    private readonly int[] jobNext;
    private readonly int[] neighbour;
    private readonly long[] anchors;
    private readonly long[] ends;
    private readonly long[] latestStart;
    private readonly int[] homeRank;
    private readonly int newcomers;

    /// <param name="previous">Null for a first plan, in which no operation has a home.</param>
    public HomeTiming(FlatProblem problem, Schedule? previous)
    {
        this.problem = problem;
        List = new OperationList(problem);
        var count = problem.Count;
        (HomeMachine, jobPrevious, jobNext, HomeStart, neighbour) = (new int[count], new int[count], new int[count], new long[count], new int[problem.MachineCount]);
        (anchors, ends, latestStart, Starts, KeptStarts) = (problem.NewEnds(), problem.NewEnds(), new long[problem.NodeCount], new long[count], new long[count]);
        var oldRank = new int[problem.Source.Shop.Operations.Length];
        for (var rank = 0; rank < previous?.Order.Length; rank++)
        {
            oldRank[previous.Order[rank]] = rank;
        }

        homeRank = new int[count];
        for (var operation = 0; operation < count; operation++)
        {
            var slot = previous?.Slots[problem.ShopOperation[operation]] ?? Slot.Unplanned;
            homeRank[operation] = oldRank[problem.ShopOperation[operation]];
            (HomeMachine[operation], HomeStart[operation]) = (slot.Machine, slot.Start.Ticks);
            newcomers += slot.IsPlanned ? 0 : 1;
            (jobPrevious[operation], jobNext[operation]) = (problem.JobPrevious(operation), problem.JobNext(operation));
        }
    }

    public OperationList List { get; }

    /// <summary>Negative for an operation that the previous plan did not have.</summary>
    public int[] HomeMachine { get; }

    public long[] HomeStart { get; }

    /// <summary>As last timed.</summary>
    public long[] Starts { get; private set; }

    public long[] KeptStarts { get; private set; }

    /// <summary>By node, as last timed.</summary>
    public long[] Ends => ends;

    /// <summary>The objective as last timed.</summary>
    public double Cost => problem.Cost(ends);

    /// <summary>Accepts the list's edits with the times that they were last given.</summary>
    public void Keep()
    {
        (Starts, KeptStarts) = (KeptStarts, Starts);
        List.Keep(KeptStarts, problem.Count);
    }

    /// <summary>Starts everything as early as it can, which is the least that the list costs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double Cost, int Moved) TimeEarly()
    {
        var (ends, modes, chosen, homeMachine, moved) = (this.ends, problem.Modes, List.Modes, HomeMachine, -newcomers);
        if (!problem.IsPlain)
        {
            for (var operation = 0; operation < chosen.Length; operation++)
            {
                moved += modes[chosen[operation]].Machine != homeMachine[operation] ? 1 : 0;
            }

            return (problem.Constraints.Time(List.Order, chosen, [], Starts, ends, neighbour) ? Cost : double.PositiveInfinity, moved);
        }

        var starts = Starts;
        var machineFreeAt = FreeMachines();
        foreach (var operation in List.Order)
        {
            var (machine, duration) = modes[chosen[operation]];
            ends[operation] = machineFreeAt[machine] = (starts[operation] = Ticks.Max(ends[jobPrevious[operation]], machineFreeAt[machine])) + duration;
            moved += machine != homeMachine[operation] ? 1 : 0;
        }

        return (Cost, moved);
    }

    /// <summary>As <see cref="Schedule.OvertakenSince"/> counts them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int CountOvertaken()
    {
        var (highest, overtaken) = (neighbour, 0);
        Array.Clear(highest);
        foreach (var operation in List.Order)
        {
            if (List.MachineOf(operation) is var machine && machine == HomeMachine[operation])
            {
                overtaken += homeRank[operation] < highest[machine] ? 1 : 0;
                highest[machine] = Math.Max(highest[machine], homeRank[operation]);
            }
        }

        return overtaken;
    }

    /// <summary>After <see cref="TimeEarly"/>, lets each operation wait for its old start. Gives the shift left.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double TimeNearHome(Patience patience = default)
    {
        var other = problem.OtherFigure;
        var makespan = problem.MakespanWeight > 0 ? problem.FixedMakespan : other is null ? FlatProblem.Never : (long)other.GoodEnough;
        foreach (ref readonly var job in problem.Jobs.AsSpan())
        {
            makespan = Ticks.Max(makespan, ends[job.Last]);
        }

        for (var job = 0; job < problem.Jobs.Length; job++)
        {
            latestStart[problem.JobAnchor(job)] = Ticks.Min(makespan, Ticks.Max(other?.Dues[job] ?? problem.Jobs[job].Due, ends[problem.Jobs[job].Last])) + patience.Leeway;
        }

        latestStart.AsSpan(problem.MachineAnchor(0)).Fill(FlatProblem.Never);
        return problem.IsPlain ? WaitQuickly() : Wait(patience.Yields);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double WaitQuickly()
    {
        var (ends, latest, modes, chosen, order, starts) = (this.ends, latestStart, problem.Modes, List.Modes, List.Order, Starts);
        var machineNeededAt = latest.AsSpan(problem.MachineAnchor(0));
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
            var home = HomeStart[operation];
            var start = starts[operation] = Ticks.Max(Ticks.Max(ends[jobPrevious[operation]], machineFreeAt[machine]), Ticks.Min(home, latest[operation]));
            ends[operation] = machineFreeAt[machine] = start + duration;
            shift += HomeMachine[operation] < 0 ? 0 : Ticks.Max(start - home, home - start);
        }

        return shift;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Wait(bool yields)
    {
        var (rules, latest, order, starts, homeStart) = (problem.Constraints, latestStart, List.Order, Starts, HomeStart);
        for (var machine = 0; machine < neighbour.Length; machine++)
        {
            neighbour[machine] = problem.MachineAnchor(machine);
        }

        for (var rank = order.Length - 1; rank >= 0; rank--)
        {
            var operation = order[rank];
            var (machine, duration) = problem.Modes[List.Modes[operation]];
            var (next, after) = (jobNext[operation], neighbour[machine]);
            var jobNeededAt = latest[next] - (next < order.Length ? rules.Trip(machine, List.MachineOf(next)) : 0);
            var start = rules.LatestStart(machine, Ticks.Min(jobNeededAt, rules.LatestBefore(machine, latest[after], rules.Setup(machine, operation, after))), duration);
            latest[operation] = rules.IsHeld(operation) ? starts[operation] : yields ? Ticks.Min(start, Ticks.Max(homeStart[operation], starts[operation])) : start;
            neighbour[machine] = operation;
        }

        for (var operation = 0; operation < order.Length; operation++)
        {
            latest[operation] = Ticks.Min(latest[operation], homeStart[operation]);
        }

        rules.Time(order, List.Modes, latest, starts, ends, neighbour);
        var shift = 0.0;
        for (var operation = 0; operation < order.Length; operation++)
        {
            shift += HomeMachine[operation] < 0 ? 0 : Ticks.Max(starts[operation] - homeStart[operation], homeStart[operation] - starts[operation]);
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
}

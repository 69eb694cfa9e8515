using System.Runtime.CompilerServices;
using PetNMA.Simulation.Scheduling.Memetic.Model;
using PetNMA.Simulation.Shops;
using PetNMA.Simulation.Timing;

namespace PetNMA.Simulation.Scheduling.Memetic.Stability;

/// <summary>How far operations wait for their old starts. By default, just as far as that costs nothing.</summary>
/// <param name="Leeway">How much later than for free each job may end.</param>
/// <param name="Yields">An operation starts before its old time rather than push another past its own.</param>
internal readonly record struct Waiting(long Leeway, bool Yields);

/// <summary>Times a list against the previous plan, where each operation has its baseline: its old machine and start.</summary>
internal sealed class BaselineTiming
{
    private readonly FlatProblem problem;
    private readonly int[] jobPrevious;
    private readonly int[] jobNext;
    private readonly int[] neighbour;
    private readonly long[] anchors;
    private readonly long[] ends;
    private readonly long[] latestStart;
    private readonly int[] baselineRank;
    private readonly int newcomers;
    private readonly bool isPlain;
    private ListDecoder? early;
    private ListDecoder? late;

    /// <param name="previous">Null for a first plan, in which no operation has a baseline.</param>
    public BaselineTiming(FlatProblem problem, Schedule? previous)
    {
        (this.problem, isPlain) = (problem, problem.Suits(ShopFeatures.None) && problem.Constraints.Held.Length == 0);
        List = new OperationList(problem);
        var count = problem.Count;
        (BaselineMachine, jobPrevious, jobNext, BaselineStart, neighbour) =
            (new int[count], new int[count], new int[count], new long[count], new int[problem.MachineCount]);
        (anchors, ends, latestStart, Starts, KeptStarts) =
            (problem.NewEnds(), problem.NewEnds(), new long[problem.NodeCount], new long[count], new long[count]);
        var oldRank = new int[problem.Source.Shop.Operations.Length];
        for (var rank = 0; rank < previous?.Order.Length; rank++)
        {
            oldRank[previous.Order[rank]] = rank;
        }

        baselineRank = new int[count];
        for (var operation = 0; operation < count; operation++)
        {
            var slot = previous?.Slots[problem.ShopOperation[operation]] ?? Slot.Unplanned;
            baselineRank[operation] = oldRank[problem.ShopOperation[operation]];
            (BaselineMachine[operation], BaselineStart[operation]) = (slot.Machine, slot.Start.Ticks);
            newcomers += slot.IsPlanned ? 0 : 1;
            (jobPrevious[operation], jobNext[operation]) = (problem.JobPrevious(operation), problem.JobNext(operation));
        }
    }

    public OperationList List { get; }

    /// <summary>Negative for an operation that the previous plan did not have.</summary>
    public int[] BaselineMachine { get; }

    public long[] BaselineStart { get; }

    /// <summary>As last timed.</summary>
    public long[] Starts { get; private set; }

    public long[] KeptStarts { get; private set; }

    /// <summary>By node, as last timed.</summary>
    public long[] Ends => ends;

    /// <summary>The objective as last timed.</summary>
    public double Cost { get; private set; }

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
        var (ends, modes, chosen, baselineMachine, moved) = (this.ends, problem.Modes, List.Modes, BaselineMachine, -newcomers);
        if (!isPlain)
        {
            for (var operation = 0; operation < chosen.Length; operation++)
            {
                moved += modes[chosen[operation]].Machine != baselineMachine[operation] ? 1 : 0;
            }

            return (Cost = (early ??= new(problem)).Time(List.Order, chosen, [], Starts, ends), moved);
        }

        var starts = Starts;
        var machineFreeAt = FreeMachines();
        foreach (var operation in List.Order)
        {
            var (machine, duration) = modes[chosen[operation]];
            ends[operation] = machineFreeAt[machine] = (starts[operation] = Ticks.Max(ends[jobPrevious[operation]], machineFreeAt[machine])) + duration;
            moved += machine != baselineMachine[operation] ? 1 : 0;
        }

        return (Cost = problem.Cost(ends), moved);
    }

    /// <summary>As <see cref="Schedule.OvertakenSince"/> counts them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int CountOvertaken()
    {
        var (highest, overtaken) = (neighbour, 0);
        Array.Clear(highest);
        foreach (var operation in List.Order)
        {
            if (List.MachineOf(operation) is var machine && machine == BaselineMachine[operation])
            {
                overtaken += baselineRank[operation] < highest[machine] ? 1 : 0;
                highest[machine] = Math.Max(highest[machine], baselineRank[operation]);
            }
        }

        return overtaken;
    }

    /// <summary>After <see cref="TimeEarly"/>, lets each operation wait for its old start. Gives the shift left.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double TimeNearBaseline(Waiting waiting = default)
    {
        var other = problem.OtherFigure;
        var makespan = problem.MakespanWeight > 0 ? problem.FixedMakespan : other?.Deadline ?? FlatProblem.Never;
        foreach (ref readonly var job in problem.Jobs.AsSpan())
        {
            makespan = Ticks.Max(makespan, ends[problem.LastOf(job, ends)]);
        }

        for (var job = 0; job < problem.Jobs.Length; job++)
        {
            var due = problem.HasCeilings ? 0 : Ticks.Min(other?.Dues[job] ?? FlatProblem.Never, problem.Jobs[job].Due);
            latestStart[problem.JobAnchor(job)] = Ticks.Min(makespan, Ticks.Max(due, ends[problem.LastOf(problem.Jobs[job], ends)])) + waiting.Leeway;
        }

        latestStart.AsSpan(problem.MachineAnchor(0)).Fill(FlatProblem.Never);
        return isPlain ? WaitQuickly(waiting.Yields) : Wait(waiting);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double WaitQuickly(bool yields)
    {
        var (ends, latest, modes, chosen, order, starts) = (this.ends, latestStart, problem.Modes, List.Modes, List.Order, Starts);
        var machineNeededAt = latest.AsSpan(problem.MachineAnchor(0));
        for (var rank = order.Length - 1; rank >= 0; rank--)
        {
            var operation = order[rank];
            var (machine, duration) = modes[chosen[operation]];
            var start = Ticks.Min(latest[jobNext[operation]], machineNeededAt[machine]) - duration;
            latest[operation] = machineNeededAt[machine] = yields ? Ticks.Min(start, Ticks.Max(BaselineStart[operation], starts[operation])) : start;
        }

        var shift = 0.0;
        var machineFreeAt = FreeMachines();
        foreach (var operation in order)
        {
            var (machine, duration) = modes[chosen[operation]];
            var old = BaselineStart[operation];
            var start = starts[operation] = Ticks.Max(Ticks.Max(ends[jobPrevious[operation]], machineFreeAt[machine]), Ticks.Min(old, latest[operation]));
            ends[operation] = machineFreeAt[machine] = start + duration;
            shift += BaselineMachine[operation] < 0 ? 0 : Ticks.Max(start - old, old - start);
        }

        Cost = problem.Cost(ends);
        return shift;
    }

    /// <summary>The pass backwards knows only links, setups and hours. The kernel then says whether such waiting is really free.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Wait(Waiting waiting)
    {
        var (shop, hours) = (problem.Source.Shop, (late ??= new(problem)).Timeline.Hours);
        var (rules, latest, order, starts, baselineStart) = (problem.Constraints, latestStart, List.Order, Starts, BaselineStart);
        for (var machine = 0; machine < neighbour.Length; machine++)
        {
            neighbour[machine] = problem.MachineAnchor(machine);
        }

        for (var rank = order.Length - 1; rank >= 0; rank--)
        {
            var operation = order[rank];
            var (machine, duration) = problem.Modes[List.Modes[operation]];
            var (after, end) = (neighbour[machine], latest[problem.JobAnchor(problem.JobOf[operation])]);
            foreach (var number in shop.Precedence.OutputsOf(problem.ShopOperation[operation]))
            {
                var (link, next) = (shop.Precedence.Links[number], problem.NumberOf[shop.Precedence.Links[number].To + 1]);
                end = Ticks.Min(end,
                    latest[next] - new TripRule(shop).Arrival(RouteRule.Leaving(shop, link, machine, SimTime.Zero), List.MachineOf(next)).Ticks);
            }

            // An operation cannot start in a break even if it takes no time.
            end = Ticks.Min(end, Before(machine, latest[after], rules.Setup(machine, operation, after)));
            var start = duration > 0 ? Before(machine, end, duration) : Before(machine, end + 1, 1);
            latest[operation] = rules.IsHeld(operation) ? starts[operation]
                : waiting.Yields ? Ticks.Min(start, Ticks.Max(baselineStart[operation], starts[operation]))
                : start;
            neighbour[machine] = operation;
        }

        for (var operation = 0; operation < order.Length; operation++)
        {
            latest[operation] = Ticks.Min(latest[operation], baselineStart[operation]);
        }

        var cost = late.Time(order, List.Modes, latest, starts, ends);
        Cost = waiting.Leeway > 0 || !FlatProblem.Cheaper(Cost, cost) ? cost : early!.Time(order, List.Modes, [], starts, ends);
        var shift = 0.0;
        for (var operation = 0; operation < order.Length; operation++)
        {
            shift += BaselineMachine[operation] < 0 ? 0 : Ticks.Max(starts[operation] - baselineStart[operation], baselineStart[operation] - starts[operation]);
        }

        return shift;

        // An end that is as good as never needs no calendar.
        long Before(int machine, long end, long work) =>
            end < FlatProblem.Never / 2 ? hours.LatestStart(machine, new SimTime(end), new SimTime(work)).Ticks : end - work;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<long> FreeMachines()
    {
        var machineFreeAt = ends.AsSpan(problem.MachineAnchor(0));
        anchors.AsSpan(problem.MachineAnchor(0)).CopyTo(machineFreeAt);
        return machineFreeAt;
    }
}

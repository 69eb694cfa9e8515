using System.Runtime.CompilerServices;
using PetNMA.Simulation.Calendars;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Scheduling.Memetic;

/// <summary>
/// The rules of <see cref="Timing.Timeline"/> on the nodes of a flat problem: a setup is a lag on a machine's arc, a trip one
/// on a job's, and breaks stretch work. A held operation must also start just when the current plan has it.
/// </summary>
internal sealed class Constraints
{
    private readonly FlatProblem problem;
    private readonly int count;
    private readonly SetupTimes?[] setups;
    private readonly TransportTimes? transport;
    private readonly OpenHours[] hours;

    // By node. A machine's anchor has the family that it is set up for, and a job's anchor is where the job is.
    private readonly int[] family;
    private readonly int[] anchorSite;

    // By operation; -1 if it is free to move.
    private readonly long[] heldAt;

    public Constraints(FlatProblem problem, bool[]? isHeld)
    {
        var (source, shop) = (problem.Source, problem.Source.Shop);
        (this.problem, count, transport) = (problem, problem.Count, shop.Rules.Transport);
        setups = new SetupTimes?[problem.MachineCount];
        (family, heldAt) = (new int[problem.NodeCount], new long[count]);
        for (var machine = 0; machine < setups.Length; machine++)
        {
            setups[machine] = shop.Machines[machine].Setups;
            family[problem.MachineAnchor(machine)] = source.MachineFamily[machine];
            HasSetups |= setups[machine] is not null;
            HasBreaks |= !shop.Machines[machine].Calendar.IsAlways;
        }

        for (var operation = 0; operation < count; operation++)
        {
            var step = problem.ShopOperation[operation];
            family[operation] = shop.Operations[step].Family;
            heldAt[operation] = isHeld?[step] == true ? source.Current!.Slots[step].Start.Ticks : -1;
        }

        anchorSite = Array.ConvertAll(problem.Jobs, job => source.Start.Workpieces[problem.ShopOperation[job.First]].Machine);
        hours = HasBreaks ? TabulateHours(problem) : [];
        Held = isHeld is null ? [] : [.. source.Current!.Order.Where(step => isHeld[step]).Select(step => Array.BinarySearch(problem.ShopOperation, step))];
    }

    public bool HasSetups { get; }

    public bool HasBreaks { get; }

    /// <summary>In the order of the current plan.</summary>
    public int[] Held { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsHeld(int operation) => heldAt[operation] >= 0;

    /// <summary>The start of a held operation, and -1 for any other.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long HeldAt(int operation) => heldAt[operation];

    /// <summary>Whether this start is too late for a held operation. As unsigned, -1 is later than any.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Overruns(int operation, long start) => (ulong)start > (ulong)heldAt[operation];

    /// <summary>Between two nodes that follow each other on a machine. None follows its last operation.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Setup(int machine, int before, int after) => after < count && setups[machine] is { } times ? times.Between(family[before], family[after]).Ticks : 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Trip(int fromMachine, int toMachine) => transport is null || fromMachine == Shop.Nowhere ? 0 : transport.Between(fromMachine, toMachine).Ticks;

    /// <summary>The machine that a job leaves after an operation, or after its anchor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int SiteOf(int node, ReadOnlySpan<int> modes) => node < count ? problem.Modes[modes[node]].Machine : anchorSite[node - count];

    /// <summary>When an operation starts whose job and machine are ready for it at this instant.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Start(int operation, int machine, long ready)
    {
        ready = Ticks.Max(ready, heldAt[operation]);
        return HasBreaks ? hours[machine].NextOpen(ready) : ready;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long EndOf(int machine, long start, long work) => HasBreaks ? hours[machine].EndOf(start, work) : start + work;

    /// <summary>The last instant from which so much work is done by the end. An end that is as good as never needs no calendar.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long LatestBefore(int machine, long end, long work) =>
        HasBreaks && end < FlatProblem.Never / 2 ? hours[machine].LatestStart(end, work) : end - work;

    /// <summary>The same for an operation, which cannot start in a break even if it takes no time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long LatestStart(int machine, long end, long duration) =>
        duration > 0 ? LatestBefore(machine, end, duration) : LatestBefore(machine, end + 1, 1);

    /// <summary>Times a list in one pass. False if that makes a held operation late.</summary>
    /// <param name="wishes">By operation, a start to wait for; or empty.</param>
    /// <param name="ends">By node, with the anchors' filled in.</param>
    /// <param name="last">Working space, by machine.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Time(ReadOnlySpan<int> order, int[] modes, ReadOnlySpan<long> wishes, long[] starts, long[] ends, int[] last)
    {
        for (var machine = 0; machine < last.Length; machine++)
        {
            last[machine] = problem.MachineAnchor(machine);
        }

        var overruns = false;
        foreach (var operation in order)
        {
            var (machine, duration) = problem.Modes[modes[operation]];
            var (jobPrevious, before) = (problem.JobPrevious(operation), last[machine]);
            var ready = Ticks.Max(ends[jobPrevious] + Trip(SiteOf(jobPrevious, modes), machine), EndOf(machine, ends[before], Setup(machine, before, operation)));
            var start = starts[operation] = Start(operation, machine, wishes.IsEmpty ? ready : Ticks.Max(ready, wishes[operation]));
            (ends[operation], last[machine]) = (EndOf(machine, start, duration), operation);
            overruns |= Overruns(operation, start);
        }

        return !overruns;
    }

    /// <summary>About what setup and trip an operation has, from one pairing of each with another far along the list.</summary>
    public double MeanLag()
    {
        var sum = 0.0;
        for (var operation = 0; operation < count; operation++)
        {
            var machine = problem.Modes[problem.FirstMode[operation]].Machine;
            sum += Setup(machine, (operation + (count / 2)) % count, operation) + Trip(SiteOf(problem.JobPrevious(operation), problem.FirstMode), machine);
        }

        return sum / Math.Max(1, count);
    }

    /// <summary>By machine, for twice the time that the last release, the mean load and the mean route take together.</summary>
    private static OpenHours[] TabulateHours(FlatProblem problem)
    {
        var (origin, work) = (problem.Source.MachineFreeAt.Min().Ticks, problem.Shortest.Sum(duration => (double)duration));
        var span = Math.Max(0, problem.Jobs.Select(job => job.Release).DefaultIfEmpty().Max() - origin) + (work / problem.MachineCount) + (work / Math.Max(1, problem.Jobs.Length));
        var byCalendar = problem.Source.Shop.Machines.Select(machine => machine.Calendar).Distinct()
            .ToDictionary(calendar => calendar, calendar => new OpenHours(calendar, origin, (long)Math.Min(2 * span, FlatProblem.Never >> 12)));
        return [.. problem.Source.Shop.Machines.Select(machine => byCalendar[machine.Calendar])];
    }
}

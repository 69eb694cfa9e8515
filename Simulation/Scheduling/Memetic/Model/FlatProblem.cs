using System.Collections.Concurrent;
using System.Collections.Immutable;
using System.Runtime.CompilerServices;
using PetNMA.Shared.Plans;
using PetNMA.Simulation.Objectives;
using PetNMA.Simulation.Shops;
using PetNMA.Simulation.Timing;

namespace PetNMA.Simulation.Scheduling.Memetic.Model;

/// <summary>One way to do an operation. Times in this folder are ticks.</summary>
internal readonly record struct Mode(int Machine, long Duration)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Alternative ToAlternative() => new(Machine, new SimTime(Duration));
}

/// <param name="Due"><see cref="FlatProblem.Never"/> if lateness costs nothing.</param>
/// <param name="Weight">The cost of one tick of lateness, with the objective's share in it.</param>
internal readonly record struct OpenJob(int First, int Last, long Release, long Due, double Weight);

/// <summary>
/// The open operations of a problem, numbered from 0 in flat arrays. The nodes of a graph are these operations, then
/// an anchor for each job, then one for each machine. An anchor ends when its job or machine is free, and stands both
/// before the first operation and after the last, so no loop has to ask whether a neighbour exists.
/// </summary>
internal sealed class FlatProblem
{
    public const long Never = long.MaxValue / 8;

    // A price is slight if a change to every operation costs less than this share of a delay by one mean operation.
    private const double SlightShare = 0.05;

    private readonly (ObjectiveKind Kind, double Most)[] ceilings;
    private readonly ConcurrentStack<ListDecoder> idleDecoders = [];

    /// <param name="ceilings">What the earlier objectives of a list have reached, in ticks. A plan that passes one costs infinity.</param>
    /// <param name="isHeld">By the shop's operations: the open ones that keep the machine and the start of the current plan.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public FlatProblem(Problem problem, bool[]? isHeld = null, (ObjectiveKind Kind, double Most)[]? ceilings = null)
    {
        var shop = problem.Shop;
        (Source, this.ceilings, NumberOf) = (problem, ceilings ?? [], new int[shop.Operations.Length + 1]);
        Array.Fill(NumberOf, problem.OpenCount);
        Count = problem.OpenCount;
        MachineCount = shop.Machines.Length;
        MakespanWeight = problem.Objective.MakespanWeight;
        (ShopOperation, JobOf, FirstMode, Shortest) = (new int[Count], new int[Count], new int[Count + 1], new long[Count]);
        var jobs = new List<OpenJob>();
        var operation = 0;
        for (var job = 0; job < shop.Jobs.Length; job++)
        {
            var (first, free) = (operation, problem.Current?.EndOf(shop, job).Ticks ?? 0);
            var (due, weight) = LatenessOf(shop.Jobs[job]);
            for (var step = shop.FirstOperationOf(job); step <= shop.LastOperationOf(job); step++)
            {
                if (problem.IsOpen(step))
                {
                    (ShopOperation[operation], JobOf[operation], NumberOf[step + 1]) = (step, jobs.Count, operation);
                    FirstMode[operation + 1] = FirstMode[operation++] + (isHeld?[step] == true ? 1 : CountModes(step));
                }
            }

            if (operation > first)
            {
                var workpiece = problem.Start.Workpieces[shop.Precedence.InputsOf(ShopOperation[first]).First];
                jobs.Add(new OpenJob(first, operation - 1, workpiece.FreeAt.Ticks, due, weight));
                MeanWeight += weight;
            }
            else
            {
                FixedMakespan = Math.Max(FixedMakespan, free);
                FixedCost += weight * Math.Max(0, free - due);
            }
        }

        (Jobs, LinkOrder) = ([.. jobs], [.. shop.Precedence.Order.Where(problem.IsOpen).Select(step => NumberOf[step + 1])]);
        MeanWeight /= Math.Max(1, Jobs.Length);
        (Modes, HasResources) = (new Mode[FirstMode[Count]], problem.HasResources);
        WorkerOf = HasResources ? [.. Enumerable.Repeat(Timeline.None, Modes.Length)] : [];
        var (leastWork, allWork) = (0.0, 0.0);
        for (operation = 0; operation < Count; operation++)
        {
            var (mode, shortest) = (FirstMode[operation], Never);
            var heldOn = isHeld?[ShopOperation[operation]] == true ? problem.Current!.Slots[ShopOperation[operation]].Machine : -1;
            foreach (var (machine, duration) in problem.AlternativesOf(ShopOperation[operation]))
            {
                if (heldOn >= 0 && machine != heldOn)
                {
                    continue;
                }

                Modes[mode++] = new Mode(machine, duration.Ticks);
                shortest = Math.Min(shortest, duration.Ticks);
                allWork += duration.Ticks;
                foreach (var (worker, time) in HasResources && heldOn < 0 ? ChoiceOfWorkers(ShopOperation[operation], machine) : [])
                {
                    (WorkerOf[mode], Modes[mode++]) = (worker, new Mode(machine, time.Ticks));
                }
            }

            leastWork += Shortest[operation] = shortest;
        }

        Constraints = new Constraints(this, isHeld);
        var isSlight = problem.Objective.Stability * SimTime.TicksPerUnit * Count
            <= SlightShare * (MeanWeight + MakespanWeight + SetupWeight) * leastWork / Math.Max(1, Count);
        Price = problem.Previous is { } previous && !isSlight ? new ChangePrice(this, previous) : null;
        IsPlain = Suits(ShopFeatures.None) && isHeld is null && Price is null;
        MeanDuration = Math.Max(1, (leastWork > 0 ? leastWork / Count : allWork / Math.Max(1, Modes.Length)) + (IsPlain ? 0 : Constraints.MeanLag()));
        OtherFigure = OtherFigure.For(this);
    }

    public OtherFigure? OtherFigure { get; }

    public Constraints Constraints { get; }

    /// <summary>An operation starts when its job and its machine are free, and only the objective counts.</summary>
    public bool IsPlain { get; }

    /// <summary>Null if changes from the previous plan cost nothing, or so little that they only break ties, which the stability pass does.</summary>
    public ChangePrice? Price { get; }

    public bool PricesChange => Price is not null;

    /// <summary>A plan built afresh then seldom repays its changes, so the search stays near the current one.</summary>
    public bool ChangeIsDear => Price?.PerMove > MeanDuration * MeanWeight / 20;

    public Problem Source { get; }

    public int Count { get; }

    public int MachineCount { get; }

    public int NodeCount => Count + Jobs.Length + MachineCount;

    public OpenJob[] Jobs { get; }

    public int[] ShopOperation { get; }

    /// <summary>By the shop's number plus one: the number here, or <see cref="Count"/> for a fixed operation and for none.</summary>
    public int[] NumberOf { get; }

    /// <summary>The operations, each after those that lead to it.</summary>
    public int[] LinkOrder { get; }

    public int[] JobOf { get; }

    /// <summary>An operation's modes run from its entry here up to the next operation's.</summary>
    public int[] FirstMode { get; }

    public Mode[] Modes { get; }

    /// <summary>
    /// By mode, with <see cref="HasResources"/>. A machine's first mode leaves the worker to the kernel. If the operation names
    /// several workers there, a mode for each follows.
    /// </summary>
    public int[] WorkerOf { get; }

    /// <summary>A list then gives other times once it is sorted by start, so nothing may sort it without timing it again.</summary>
    public bool HasResources { get; }

    public long[] Shortest { get; }

    /// <summary>The search's scale of time: the mean of the shortest modes, or of all if those take no time, with its lags.</summary>
    public double MeanDuration { get; }

    public double MeanWeight { get; }

    public double MakespanWeight { get; }

    public double SetupWeight => Source.Objective.Kind == ObjectiveKind.Setup ? 1 : 0;

    /// <summary>The search's scale of cost: about what a delay by one mean operation adds.</summary>
    public double CostOfAnOperation => MeanDuration * (MeanWeight + ((MakespanWeight + SetupWeight) / 4));

    /// <summary>Where late jobs are counted, heuristics take so much lateness to weigh as one late job.</summary>
    public double LateJobSpan => 4.0 * Math.Max(1, Source.Shop.MeanOperationTime.Ticks);

    public bool HasCeilings => ceilings.Length > 0;

    /// <summary>Whether any open job can cost something by being late.</summary>
    public bool CountsTardiness => MeanWeight > 0;

    /// <summary>When the last of the jobs with nothing open ends.</summary>
    public long FixedMakespan { get; }

    /// <summary>What the lateness of the jobs with nothing open costs.</summary>
    public double FixedCost { get; }

    /// <summary>Less by more than the rounding of a sum of weights can explain.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool Cheaper(double cost, double than) => cost < than - (Math.Abs(cost) * 1e-14);

    /// <summary>
    /// Whether a tuned loop that supports these features can take the problem. All of them add up the makespan and each job's
    /// weighted lateness, and know no other objective.
    /// </summary>
    public bool Suits(ShopFeatures supported) => Source.Shop.UsesOnly(supported) && !HasResources && !HasCeilings
        && Source.Objective.Kind is ObjectiveKind.Makespan or ObjectiveKind.Twt or ObjectiveKind.Weighted or ObjectiveKind.Flow;

    public int JobAnchor(int job) => Count + job;

    public int MachineAnchor(int machine) => Count + Jobs.Length + machine;

    public long MachineFreeAt(int machine) => Source.MachineFreeAt[machine].Ticks;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int JobPrevious(int operation) => operation == Jobs[JobOf[operation]].First ? JobAnchor(JobOf[operation]) : operation - 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int JobNext(int operation) => operation == Jobs[JobOf[operation]].Last ? JobAnchor(JobOf[operation]) : operation + 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<Mode> ModesOf(int operation) => Modes.AsSpan(FirstMode[operation]..FirstMode[operation + 1]);

    /// <summary>The operation's mode on a machine, or -1 if that machine cannot do it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int ModeOn(int operation, int machine)
    {
        for (var mode = FirstMode[operation]; mode < FirstMode[operation + 1]; mode++)
        {
            if (Modes[mode].Machine == machine)
            {
                return mode;
            }
        }

        return -1;
    }

    /// <summary>Given a machine's first mode, the one with this worker, if there is one.</summary>
    public int WithWorker(int operation, int first, int worker)
    {
        for (var mode = first + 1; mode < FirstMode[operation + 1] && WorkerOf[mode] != Timeline.None; mode++)
        {
            if (WorkerOf[mode] == worker)
            {
                return mode;
            }
        }

        return first;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double CostOfMakespan(long makespan) => FixedCost + (MakespanWeight * Math.Max(makespan, FixedMakespan));

    /// <summary>The objective of a complete timeline, in ticks.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Cost(Timeline timeline)
    {
        var figures = Figures.Of(Source.Shop, timeline.Slots, Source.Objective.CountsSetups ? timeline.Order : []);
        foreach (var (kind, most) in ceilings)
        {
            if (Cheaper(most, Source.Objective.ValueOf(kind, figures)))
            {
                return double.PositiveInfinity;
            }
        }

        return Source.Objective.ValueOf(figures);
    }

    /// <summary>Whether a plan keeps the held operations and the ceilings.</summary>
    public bool Admits(Schedule plan) =>
        Array.TrueForAll(Constraints.Held, operation => plan.Slots[ShopOperation[operation]].Start.Ticks == Constraints.HeldAt(operation))
        && !Array.Exists(ceilings, ceiling => Cheaper(ceiling.Most, Source.Objective.ValueOf(ceiling.Kind, Source.Objective.FiguresOf(Source.Shop, plan))));

    /// <summary>As <see cref="ListDecoder.Time"/>, on any thread.</summary>
    public double Time(ReadOnlySpan<int> order, int[] modes, long[] starts, long[] ends)
    {
        var decoder = idleDecoders.TryPop(out var idle) ? idle : new ListDecoder(this);
        var cost = decoder.Time(order, modes, [], starts, ends);
        idleDecoders.Push(decoder);
        return cost;
    }

    /// <summary>The job's open operation that ends last.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int LastOf(in OpenJob job, ReadOnlySpan<long> ends)
    {
        var last = job.Last;
        for (var operation = Source.Shop.Uses(ShopFeatures.Branches) ? job.First : last; operation < job.Last; operation++)
        {
            last = ends[operation] > ends[last] ? operation : last;
        }

        return last;
    }

    /// <summary>Sorts a list by keys that rise along each job's chain. Where links are more than that, it first lowers the keys to suit them.</summary>
    public int[] Sort(long[] keys, ReadOnlySpan<int> order)
    {
        for (var rank = Source.Shop.Uses(ShopFeatures.Branches) ? order.Length - 1 : -1; rank >= 0; rank--)
        {
            foreach (var link in Source.Shop.Precedence.LinksTo(ShopOperation[order[rank]]))
            {
                if (NumberOf[link.From + 1] is var from && from < Count)
                {
                    keys[from] = Math.Min(keys[from], keys[order[rank]] - Shortest[from]);
                }
            }
        }

        return StableSort.By(keys, order);
    }

    /// <summary>The tuned loops' sum of the objective, for chains whose operations end at these times.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Cost(ReadOnlySpan<long> ends)
    {
        var (makespan, tardiness) = (0L, 0.0);
        foreach (ref readonly var job in Jobs.AsSpan())
        {
            makespan = Math.Max(makespan, ends[job.Last]);
            tardiness += job.Weight * Math.Max(0, ends[job.Last] - job.Due);
        }

        return CostOfMakespan(makespan) + tardiness;
    }

    /// <summary>An array of ends by node, with the anchors' filled in.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public long[] NewEnds()
    {
        var ends = new long[NodeCount];
        for (var job = 0; job < Jobs.Length; job++)
        {
            ends[JobAnchor(job)] = Jobs[job].Release;
        }

        for (var machine = 0; machine < MachineCount; machine++)
        {
            ends[MachineAnchor(machine)] = MachineFreeAt(machine);
        }

        return ends;
    }

    private ImmutableArray<WorkerTime> ChoiceOfWorkers(int step, int machine) =>
        Source.Shop.Operations[step].ModeOn(machine).Workers is { Length: > 1 } named && Source.Start.BegunOf(step) is null ? named : [];

    private int CountModes(int step) => Source.Shop.Uses(ShopFeatures.Workers)
        ? Source.AlternativesOf(step).Sum(choice => 1 + ChoiceOfWorkers(step, choice.Machine).Length)
        : Source.AlternativesOf(step).Length;

    /// <summary>Flow time is the lateness of a job that is due at its release.</summary>
    private (long Due, double Weight) LatenessOf(Job job) => (Source.Objective.Kind, job.Weight * Source.Objective.TardinessWeight, job.Due) switch
    {
        (ObjectiveKind.Flow, _, _) => (job.Release.Ticks, 1),
        (ObjectiveKind.LateJobs, > 0 and var weight, { } due) => (due.Ticks, weight * SimTime.TicksPerUnit / LateJobSpan),
        (_, > 0 and var weight, { } due) => (due.Ticks, weight),
        _ => (Never, 0),
    };
}

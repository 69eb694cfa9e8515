using System.Collections.Immutable;
using System.Runtime.CompilerServices;
using PetNMA.Shared.Plans;
using PetNMA.Simulation.Nets;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Scheduling;

/// <summary>
/// What is left to plan, and when each job and machine is free for it. Every disturbance becomes one of these, and
/// so does the first schedule. Operations that are not open are fixed where <see cref="Current"/> has them.
/// </summary>
internal sealed record Problem
{
    public required PetriNet Net { get; init; }

    public required Objective Objective { get; init; }

    /// <summary>By job: the number of its first open operation, or one past its last if none is open.</summary>
    public required ImmutableArray<int> FirstOpen { get; init; }

    /// <summary>By job: when it can start or leave for its first open operation, or when it ends if none is open.</summary>
    public required ImmutableArray<SimTime> JobFreeAt { get; init; }

    /// <summary>By job: the machine where it is then, or <see cref="Shop.Nowhere"/>.</summary>
    public required ImmutableArray<int> JobAt { get; init; }

    public required ImmutableArray<SimTime> MachineFreeAt { get; init; }

    /// <summary>By machine: what it is set up for then.</summary>
    public required ImmutableArray<int> MachineFamily { get; init; }

    /// <summary>Operation to the machine that it must run on.</summary>
    public ImmutableDictionary<int, int> Pins { get; init; } = ImmutableDictionary<int, int>.Empty;

    /// <summary>A valid plan of this problem to start from; null for the first schedule. No policy that searches returns worse.</summary>
    public Schedule? Current { get; init; }

    /// <summary>The plan before the disturbance, which may no longer be valid. Changes are counted against it.</summary>
    public Schedule? Previous { get; init; }

    /// <summary>The jobs that the disturbance was about, such as a new order, whether or not their slots have changed.</summary>
    public ImmutableArray<int> TouchedJobs { get; init; } = [];

    /// <summary>A run starts work as soon as it can. A calm plan then keeps machines and order, and not the old starts.</summary>
    public bool StartsEarly { get; init; }

    public Shop Shop => Net.Shop;

    public int OpenCount => FirstOpen.Select((first, job) => Shop.LastOperationOf(job) + 1 - first).Sum();

    public static Problem FromStart(PetriNet net, Objective objective) => new()
    {
        Net = net,
        Objective = objective,
        FirstOpen = [.. Enumerable.Range(0, net.Shop.Jobs.Length).Select(net.Shop.FirstOperationOf)],
        JobFreeAt = [.. net.Shop.Jobs.Select(job => job.Release)],
        JobAt = [.. net.Shop.Jobs.Select(_ => Shop.Nowhere)],
        MachineFreeAt = [.. new SimTime[net.Shop.Machines.Length]],
        MachineFamily = [.. net.Shop.Machines.Select(machine => machine.Family)],
    };

    /// <summary>The rest of a plan from <paramref name="now"/> on, with the plan right-shifted as its start.</summary>
    /// <param name="machineUpAt">By machine: the end of its repair, or any earlier time if it is up.</param>
    public static Problem Remaining(
        PetriNet net, Objective objective, Schedule plan, SimTime now, ReadOnlySpan<int> firstOpen, ReadOnlySpan<SimTime> machineUpAt) =>
        FromStart(net, objective).After(plan, now, firstOpen, machineUpAt) with { Previous = plan };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsOpen(int operation) => operation >= FirstOpen[Shop.JobOf(operation)];

    /// <summary>The machines that a policy may choose from.</summary>
    public ImmutableArray<Alternative> AlternativesOf(int operation) => !Pins.IsEmpty && Pins.TryGetValue(operation, out var machine)
        ? [new Alternative(machine, Shop.Operations[operation].DurationOn(machine))]
        : Shop.Operations[operation].Alternatives;

    public PlanTotals Totals(Schedule schedule) => Objective.Totals(Shop, schedule);

    /// <summary>What a search minimises: the objective, and the price of the changes from the previous plan.</summary>
    public double Cost(Schedule schedule) => Previous is null || Objective.Stability == 0
        ? Totals(schedule).Objective
        : Math.Round(Totals(schedule).Objective + Objective.PriceOf(schedule.ChangeFrom(Previous), Shop), 6);

    /// <summary>The lower is the better plan: a tie in the cost goes by the figure that the objective leaves out.</summary>
    public (double Cost, double OtherFigure) Standing(Schedule schedule) => (Cost(schedule), Objective.OtherFigure(Totals(schedule)));

    /// <summary>This problem with a plan's order and machines as its start, right-shifted to fit.</summary>
    public Problem StartingFrom(Schedule plan) => this with { Current = Timetable.RightShift(this with { Current = plan }, plan) };

    /// <summary>The problem that will be left at a later instant, if the current plan is followed until then.</summary>
    public Problem HeldUntil(SimTime instant)
    {
        var plan = Current ?? throw new InvalidOperationException("There is no plan to hold.");
        var firstOpen = FirstOpen.ToArray();
        for (var job = 0; job < firstOpen.Length; job++)
        {
            while (firstOpen[job] <= Shop.LastOperationOf(job) && plan.Slots[firstOpen[job]].Start < instant)
            {
                firstOpen[job]++;
            }
        }

        return After(plan, instant, firstOpen, new SimTime[MachineFreeAt.Length]);
    }

    /// <summary>This problem, started from the plan of an earlier one if that still applies, and is better once fitted.</summary>
    public Problem WarmedBy(Problem earlier, Schedule plan)
    {
        if (earlier.Net != Net || Pins.Any(pin => plan.Slots[pin.Key].Machine != pin.Value))
        {
            return this;
        }

        var fitted = Timetable.RightShift(this, plan);
        return Current is null || Cost(fitted) < Cost(Current) ? this with { Current = fitted } : this;
    }

    /// <summary>The marking from which the open operations fire: one token for each job and each machine.</summary>
    public Marking ToMarking()
    {
        var marking = new Marking(Net);
        for (var job = 0; job < FirstOpen.Length; job++)
        {
            var last = Shop.LastOperationOf(job);
            marking.Put(FirstOpen[job] > last ? Net.PlaceAfter(last) : Net.PlaceBefore(FirstOpen[job]), JobFreeAt[job]);
            marking.PutJobAt(job, JobAt[job]);
        }

        for (var machine = 0; machine < MachineFreeAt.Length; machine++)
        {
            marking.Put(Net.FreePlace(machine), MachineFreeAt[machine]);
            marking.PutFamily(machine, MachineFamily[machine]);
        }

        return marking;
    }

    /// <summary>Follows the plan up to now, with the setups and the trips that it has begun by then.</summary>
    private Problem After(Schedule plan, SimTime now, ReadOnlySpan<int> firstOpen, ReadOnlySpan<SimTime> machineUpAt)
    {
        var (jobFreeAt, jobAt) = (JobFreeAt.ToArray(), JobAt.ToArray());
        var (machineFreeAt, family) = (MachineFreeAt.ToArray(), MachineFamily.ToArray());
        foreach (var operation in plan.Order)
        {
            var (job, slot) = (Shop.JobOf(operation), plan.Slots[operation]);
            if (!IsOpen(operation))
            {
                continue;
            }

            var isFixed = operation < firstOpen[job];
            var isSetUp = slot.SetupStart < now && (slot.Start <= now || machineUpAt[slot.Machine] <= now);
            if (isFixed || isSetUp)
            {
                machineFreeAt[slot.Machine] = SimTime.Max(machineFreeAt[slot.Machine], isFixed ? slot.End : slot.Start);
                family[slot.Machine] = Shop.Operations[operation].Family;
            }

            var trip = Shop.TransportTime(jobAt[job], slot.Machine);
            if (isFixed || slot.Start < now || (operation == firstOpen[job] && jobFreeAt[job] < now && trip > SimTime.Zero))
            {
                (jobFreeAt[job], jobAt[job]) = (isFixed ? slot.End : jobFreeAt[job] + trip, slot.Machine);
            }
        }

        for (var machine = 0; machine < machineFreeAt.Length; machine++)
        {
            machineFreeAt[machine] = SimTime.Max(machineFreeAt[machine], SimTime.Max(now, machineUpAt[machine]));
        }

        for (var job = 0; job < jobFreeAt.Length; job++)
        {
            jobFreeAt[job] = firstOpen[job] > Shop.LastOperationOf(job) ? jobFreeAt[job] : SimTime.Max(jobFreeAt[job], now);
        }

        var rest = this with { FirstOpen = [.. firstOpen], JobFreeAt = [.. jobFreeAt], JobAt = [.. jobAt], MachineFreeAt = [.. machineFreeAt], MachineFamily = [.. family] };
        return rest.StartingFrom(plan);
    }
}

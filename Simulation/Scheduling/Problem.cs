using System.Collections.Immutable;
using System.Runtime.CompilerServices;
using PetNMA.Shared.Plans;
using PetNMA.Simulation.Nets;
using PetNMA.Simulation.Objectives;
using PetNMA.Simulation.Shops;
using PetNMA.Simulation.Timing;

namespace PetNMA.Simulation.Scheduling;

/// <summary>
/// What is left to plan, and from which state of the shop. Every disturbance becomes one of these, and
/// so does the first schedule. Operations that are not open are fixed where <see cref="Current"/> has them.
/// </summary>
internal sealed record Problem
{
    public required PetriNet Net { get; init; }

    public required Objective Objective { get; init; }

    public required StartState Start { get; init; }

    /// <summary>Operation to the machine that it must run on.</summary>
    public ImmutableDictionary<int, int> Pins { get; init; } = ImmutableDictionary<int, int>.Empty;

    /// <summary>A valid plan of this problem to start from; null for the first schedule. No policy that searches returns worse.</summary>
    public Schedule? Current { get; init; }

    /// <summary>The plan before the disturbance, which may no longer be valid. Changes are counted against it.</summary>
    public Schedule? Previous { get; init; }

    /// <summary>The jobs that the disturbance was about, such as a new order, whether or not their slots have changed.</summary>
    public ImmutableArray<int> TouchedJobs { get; init; } = [];

    /// <summary>A run starts work as soon as it can. A stable plan then keeps machines and order, and not the old starts.</summary>
    public bool StartsEarly { get; init; }

    /// <summary>Set in a run that does not expect its plans to come true.</summary>
    public Stochastic.Uncertainty? Uncertainty { get; init; }

    public Shop Shop => Net.Shop;

    public ImmutableArray<SimTime> MachineFreeAt => Start.MachineFreeAt;

    public ImmutableArray<int> MachineFamily => Start.MachineFamily;

    /// <summary>Whether times depend on the whole order of placing; see <see cref="Timeline.Resources"/>.</summary>
    public bool HasResources => Start.HasResources(Shop);

    public int OpenCount => Start.IsOpen.AsSpan().Count(true);

    public static Problem FromStart(PetriNet net, Objective objective) => new() { Net = net, Objective = objective, Start = StartState.Of(net.Shop) };

    /// <summary>The rest of a plan from <paramref name="now"/> on, with the plan right-shifted as its start.</summary>
    /// <param name="stands">Whether an operation stays where the plan has it. One that follows an open operation never does.</param>
    /// <param name="machineUpAt">By machine: the end of its repair, or any earlier time if it is up.</param>
    public static Problem Remaining(PetriNet net, Objective objective, Schedule plan, SimTime now, Func<int, bool> stands, ReadOnlySpan<SimTime> machineUpAt) =>
        FromStart(net, objective).After(plan, now, stands, machineUpAt) with { Previous = plan };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsOpen(int operation) => Start.IsOpen[operation];

    /// <summary>The timing kernel at this problem's start.</summary>
    public Timeline NewTimeline() => new(Shop, Start, Current);

    /// <summary>The machines that a policy may choose from.</summary>
    public ImmutableArray<Alternative> AlternativesOf(int operation) =>
        !Start.Begun.IsEmpty && Start.BegunOf(operation) is { } begun ? [new Alternative(begun.Machine, begun.WorkIn(Shop))]
        : !Pins.IsEmpty && Pins.TryGetValue(operation, out var machine) ? [new Alternative(machine, Shop.Operations[operation].DurationOn(machine))]
        : Shop.Operations[operation].Alternatives;

    public PlanTotals Totals(Schedule schedule) => Objective.Totals(Shop, schedule);

    /// <summary>What a search minimises: the objective, and the price of the changes from the previous plan.</summary>
    public double Cost(Schedule schedule) => Standing(schedule).Cost;

    public Score Standing(Schedule schedule) =>
        Objective.ScoreOf(Shop, schedule, Previous is null || Objective.Stability == 0 ? 0 : Objective.PriceOf(schedule.ChangeFrom(Previous), Shop));

    /// <summary>This problem with a plan's order and machines as its start, right-shifted to fit.</summary>
    public Problem StartingFrom(Schedule plan) => (this with { Current = plan }).Fitted();

    public Problem Fitted() => this with { Current = Timetable.RightShift(this, Current!) };

    /// <summary>The problem that will be left at a later instant, if the current plan is followed until then.</summary>
    public Problem HeldUntil(SimTime instant)
    {
        var plan = Current ?? throw new InvalidOperationException("There is no plan to hold.");
        return After(plan, instant, operation => plan.Slots[operation].Start < instant, new SimTime[MachineFreeAt.Length]);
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

    /// <summary>The marking from which the open operations fire. The fixed ones count as ended.</summary>
    public Marking ToMarking()
    {
        var (marking, links) = (new Marking(Net), Shop.Precedence.Links);
        for (var link = 0; link < links.Length; link++)
        {
            if (Start.Holds(links[link]))
            {
                marking.Put(Net.WaitingPlace(link), Start.Workpieces[link].FreeAt);
                marking.PutWorkpieceAt(link, Start.Workpieces[link].Machine);
            }
        }

        for (var operation = Start.IsOpen.AsSpan().IndexOf(false); operation >= 0 && operation < Start.IsOpen.Length; operation++)
        {
            if (!IsOpen(operation) && Net.EndsJob(operation))
            {
                marking.Add(new Arc(Net.Completion(Shop.JobOf(operation)).Place), Current!.Slots[operation].End);
            }
        }

        for (var machine = 0; machine < MachineFreeAt.Length; machine++)
        {
            marking.Put(Net.FreePlace(machine), MachineFreeAt[machine]);
            marking.PutFamily(machine, MachineFamily[machine]);
            marking.PutSetUpFor(machine, Start.SetUpFor.IsEmpty ? -1 : Start.SetUpFor[machine]);
        }

        if (Net.HasResources)
        {
            marking.PutResources();
        }

        return marking;
    }

    private Problem After(Schedule plan, SimTime now, Func<int, bool> stands, ReadOnlySpan<SimTime> machineUpAt) =>
        (this with { Start = Start.After(Shop, plan, now, stands, machineUpAt) }).StartingFrom(plan);
}

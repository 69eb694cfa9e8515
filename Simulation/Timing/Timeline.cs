using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Timing;

/// <summary>
/// The timing kernel: a plan that grows by one available operation at a time, each after all that its machine already has. The
/// shop's rules meet here, so whatever builds on it keeps them without knowing them. Once it is made, placing allocates nothing.
/// </summary>
internal sealed partial class Timeline
{
    public const int None = -1;

    private readonly Shop shop;
    private readonly StartState start;
    private readonly MachineRule machines;
    private readonly SetupRule? setups;
    private readonly HoursRule hours;
    private readonly TripRule trips;
    private readonly Slot[] slots;
    private readonly int[] order;
    private readonly int fixedCount;
    private readonly bool startsWhenReady;
    private RouteRule routes;
    private int count;
    private int[]? availableAtStart;

    /// <param name="past">Has the slots and the crews of the operations that are not open. Open ones prefer the workers that they have in it.</param>
    public Timeline(Shop shop, StartState start, Schedule? past = null)
    {
        (this.shop, this.start, routes, machines, hours) = (shop, start, new RouteRule(shop, start), new MachineRule(start), new HoursRule(shop));
        (trips, setups) = (new TripRule(shop), shop.Uses(ShopFeatures.Setups) ? new SetupRule(shop, start) : null);
        (slots, order) = (new Slot[shop.Operations.Length], new int[shop.Operations.Length]);
        startsWhenReady = shop.UsesOnly(ShopFeatures.Transport | ShopFeatures.Branches | ShopFeatures.Waits);
        var (isOpen, closed) = (start.IsOpen, start.IsOpen.AsSpan().Count(false));
        past?.Slots.CopyTo(slots);
        for (var (all, rank) = (past?.Order ?? shop.Precedence.Order, 0); count < closed; rank++)
        {
            order[count] = all[rank];
            count += isOpen[all[rank]] ? 0 : 1;
        }

        (fixedCount, this.past, hasResources) = (count, past, start.HasResources(shop));
        machines.Reset();
        if (hasResources)
        {
            BeginResources();
        }
    }

    public bool IsComplete => count == order.Length;

    /// <summary>The open operations that wait for no other open one, in the order of their numbers.</summary>
    public ReadOnlySpan<int> AvailableAtStart => availableAtStart ??= start.Available(shop.Precedence);

    /// <summary>The open operations that are placed, in that order.</summary>
    public ReadOnlySpan<int> Placed => order.AsSpan(fixedCount, count - fixedCount);

    /// <summary>The fixed operations, and then the placed ones.</summary>
    public ReadOnlySpan<int> Order => order.AsSpan(0, count);

    public HoursRule Hours => hours;

    /// <summary>By operation. Only those of fixed and of placed operations mean anything.</summary>
    public ReadOnlySpan<Slot> Slots => slots;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public SimTime MachineFreeAt(int machine) => machines.FreeAt(machine);

    /// <summary>When the last workpiece of an available operation is free, before any trip.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SimTime ReadyAt(int operation) => ReleaseRule.Ready(shop, operation, routes.Arrival(operation, default, Shop.Nowhere));

    /// <summary>When the last workpiece of an available operation can be at the machine.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SimTime ArrivalAt(int operation, int machine) => ReleaseRule.Ready(shop, operation, routes.Arrival(operation, trips, machine));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public SimTime SetupFor(int operation, int machine) =>
        setups is null || (!start.SetUpFor.IsEmpty && start.SetUpFor[machine] == operation && machines.IsUntouched(machine))
            ? SimTime.Zero
            : setups.WorkFor(operation, machine);

    /// <summary>Where an available operation would lie on this machine, as early as it can.</summary>
    public Slot Try(int operation, int machine, SimTime notBefore = default) =>
        Try(operation, new Alternative(machine, shop.Operations[operation].DurationOn(machine)), notBefore);

    /// <summary>The same in a given mode, whose run time need not be the planned one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Slot Try(int operation, Alternative mode, SimTime notBefore = default) =>
        hasResources ? TryWithResources(operation, mode, notBefore) : Earliest(operation, mode, notBefore);

    /// <summary>Gives the operations that this makes available. The span holds until a placement is taken back.</summary>
    /// <param name="slot">As it was tried, with nothing placed on its machine since. It may end later, as after a failure; but with
    /// <see cref="Resources"/> the kernel has the last word, and <see cref="Slots"/> tells it.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<int> Place(int operation, in Slot slot) =>
        hasResources ? PlaceWithResources(operation, slot) : Put(operation, slot.Machine, slot.Start, slot.End, slot.SetupLead);

    /// <summary>Tries and places in one call, which is quicker.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ref readonly Slot Append(int operation, Alternative mode, SimTime notBefore = default)
    {
        if (hasResources)
        {
            return ref AppendWithResources(operation, mode, notBefore);
        }

        var slot = Earliest(operation, mode, notBefore);
        Put(operation, slot.Machine, slot.Start, slot.End, slot.SetupLead);
        return ref slots[operation];
    }

    /// <summary>The open operation before a placed one on its machine, or <see cref="None"/>.</summary>
    public int BeforeOnMachine(int operation) => machines.Before(operation).Operation;

    /// <summary>The operation, open or fixed, that a placed one last waited for; or <see cref="None"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int AwaitedBy(int operation)
    {
        var (slot, before) = (slots[operation], machines.Before(operation));
        if (hasResources && awaitedResource[operation] != None)
        {
            return awaitedResource[operation];
        }

        var workpieces = routes.InputsOf(operation);
        for (var input = 0; input < workpieces.Length; input++)
        {
            if (hours.NextOpen(slot.Machine, trips.Arrival(workpieces[input], slot.Machine)) >= slot.Start)
            {
                return shop.Precedence.LinksTo(operation)[input].From;
            }
        }

        return hours.NextOpen(slot.Machine, before.End) >= slot.SetupStart ? before.Operation
            : !hasResources ? None

            // It waited for a worker's shift, from the later of its workpiece and its machine.
            : ArrivalAt(operation, slot.Machine) > before.End ? shop.Precedence.LinksTo(operation)[0].From
            : before.Operation;
    }

    /// <summary>Lets a fixed operation end at another time, also after a reset. Its machine is not held for that.</summary>
    public void MoveEnd(int operation, SimTime end)
    {
        slots[operation] = slots[operation] with { End = end };
        routes.HandOn(operation, slots[operation].Machine, end);
    }

    /// <summary>Lets nothing more begin on the machine before an instant, as during a repair.</summary>
    public void Hold(int machine, SimTime until)
    {
        machines.Hold(machine, until);
        draft.Operation = None;
    }

    /// <summary>Takes back all but the first so many placements. Each machine is again as the first of those found it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Rewind(int kept)
    {
        if (hasResources)
        {
            RewindWithResources(kept);
        }

        while (count > fixedCount + kept)
        {
            var operation = order[--count];
            routes.Remove(operation);
            setups?.Remove(operation, slots[operation].Machine);
            machines.Remove(operation, slots[operation].Machine);
        }
    }

    /// <summary>Takes back every placement and every hold.</summary>
    public void Reset()
    {
        if (hasResources)
        {
            RewindWithResources(0);
        }

        routes.Reset(Placed);
        setups?.Reset();
        machines.Reset();
        count = fixedCount;
        OccupyBegun();
    }

    /// <summary>A copy of the complete plan.</summary>
    public Schedule ToSchedule() => hasResources ? ScheduleWithResources() : new([.. slots], [.. order]);

    /// <summary>Ends the timeline's use: the schedule takes over its arrays.</summary>
    public Schedule Finish() =>
        hasResources ? ScheduleWithResources() : new(ImmutableCollectionsMarshal.AsImmutableArray(slots), ImmutableCollectionsMarshal.AsImmutableArray(order));

    /// <summary>The one formula for the earliest start.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Slot Earliest(int operation, Alternative mode, SimTime notBefore)
    {
        var machine = mode.Machine;
        var ready = SimTime.Max(SimTime.Max(routes.Arrival(operation, trips, machine), machines.FreeAt(machine)), notBefore);
        var (start, end, setupLead) = startsWhenReady ? (ready, ready + mode.Duration, SimTime.Zero) : PutOff(operation, mode, ready);
        return new Slot(machine, start, end) { SetupLead = setupLead };
    }

    /// <summary>What may delay an operation whose workpieces and machine are ready. Inlined, it would use up the callers' budget for inlining.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private (SimTime Start, SimTime End, SimTime SetupLead) PutOff(int operation, Alternative mode, SimTime ready)
    {
        var machine = mode.Machine;
        var setup = SetupFor(operation, machine);
        var start = hours.NextOpen(machine, SimTime.Max(ReleaseRule.Ready(shop, operation, ready), hours.EndOf(machine, machines.FreeAt(machine), setup)));
        return (start, hours.EndOf(machine, start, mode.Duration), start - hours.LatestStart(machine, start, setup));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<int> Put(int operation, int machine, SimTime start, SimTime end, SimTime setupLead)
    {
        slots[operation] = new Slot(machine, start, end) { SetupLead = setupLead };
        order[count++] = operation;
        machines.Place(operation, machine, end);
        setups?.Place(operation, machine);
        return routes.Place(operation, machine, end);
    }
}

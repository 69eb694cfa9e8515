using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using PetNMA.Simulation.Scheduling;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Timing;

/// <summary>
/// The timing kernel: a plan that grows by one available operation at a time, each after all that its machine already has. The
/// shop's rules meet here, so whatever builds on it keeps them without knowing them. Once it is made, only its schedules allocate.
/// </summary>
internal sealed class Timeline
{
    private readonly Shop shop;
    private readonly MachineRule machines;
    private readonly SetupRule? setups;
    private readonly HoursRule hours;
    private readonly Slot[] slots;
    private readonly int[] order;
    private readonly int fixedCount;
    private RouteRule routes;
    private int count;

    /// <param name="past">Has the slots of the operations that are not open. Only scores and schedules need them.</param>
    public Timeline(Shop shop, StartState start, Schedule? past = null)
    {
        (this.shop, routes, machines, hours) = (shop, new RouteRule(shop, start), new MachineRule(start), new HoursRule(shop));
        setups = shop.Uses(ShopFeatures.Setups) ? new SetupRule(shop, start) : null;
        (slots, order) = (new Slot[shop.Operations.Length], new int[shop.Operations.Length]);
        foreach (var operation in past?.Order ?? shop.Precedence.Order)
        {
            if (!start.IsOpen[operation])
            {
                (slots[operation], order[count++]) = (past?.Slots[operation] ?? default, operation);
            }
        }

        fixedCount = count;
    }

    public bool IsComplete => count == order.Length;

    /// <summary>The open operations that wait for no other open one, in the order of their numbers.</summary>
    public ReadOnlySpan<int> AvailableAtStart => routes.AvailableAtStart;

    /// <summary>The open operations that are placed, in that order.</summary>
    public ReadOnlySpan<int> Placed => order.AsSpan(fixedCount, count - fixedCount);

    /// <summary>By operation. Only those of fixed and of placed operations mean anything.</summary>
    public ReadOnlySpan<Slot> Slots => slots;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public SimTime MachineFreeAt(int machine) => machines.FreeAt(machine);

    /// <summary>When the last workpiece of an available operation is free, before any trip.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public SimTime ReadyAt(int operation)
    {
        var ready = SimTime.Zero;
        foreach (var workpiece in routes.InputsOf(operation))
        {
            ready = SimTime.Max(ready, workpiece.FreeAt);
        }

        return ready;
    }

    /// <summary>When the last workpiece of an available operation can be at the machine.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public SimTime ArrivalAt(int operation, int machine)
    {
        var arrival = SimTime.Zero;
        foreach (var workpiece in routes.InputsOf(operation))
        {
            arrival = SimTime.Max(arrival, TripRule.Arrival(shop, workpiece, machine));
        }

        return arrival;
    }

    /// <summary>Where an available operation would lie on this machine, as early as it can.</summary>
    public Slot Try(int operation, int machine, SimTime notBefore = default) =>
        Try(operation, new Alternative(machine, shop.Operations[operation].DurationOn(machine)), notBefore);

    /// <summary>The same in a given mode, whose run time need not be the planned one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Slot Try(int operation, Alternative mode, SimTime notBefore = default)
    {
        var machine = mode.Machine;
        var setup = setups?.WorkFor(operation, machine) ?? SimTime.Zero;
        var setUpAt = hours.EndOf(machine, machines.FreeAt(machine), setup);
        var start = hours.NextOpen(machine, SimTime.Max(SimTime.Max(ArrivalAt(operation, machine), setUpAt), notBefore));
        return new Slot(machine, start, hours.EndOf(machine, start, mode.Duration)) { SetupLead = hours.LeadOf(machine, start, setup) };
    }

    /// <summary>Gives the operations that this makes available. The span holds until a placement is taken back.</summary>
    /// <param name="slot">As it was tried, with nothing placed on its machine since. It may end later, as after a failure.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> Place(int operation, in Slot slot)
    {
        (slots[operation], order[count++]) = (slot, operation);
        machines.Place(operation, slot);
        setups?.Place(operation, slot.Machine);
        return routes.Place(operation, slot);
    }

    /// <summary>Lets nothing more begin on the machine before an instant, as during a repair.</summary>
    public void Hold(int machine, SimTime until) => machines.Hold(machine, until);

    /// <summary>Takes back all but the first so many placements. Each machine is again as the first of those found it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Rewind(int kept)
    {
        while (count > fixedCount + kept)
        {
            var operation = order[--count];
            routes.Remove(operation);
            setups?.Remove(operation, slots[operation].Machine);
            machines.Remove(operation, slots[operation]);
        }
    }

    /// <summary>Takes back every placement and every hold.</summary>
    public void Reset()
    {
        routes.Reset(Placed);
        setups?.Reset();
        machines.Reset();
        count = fixedCount;
    }

    /// <summary>A copy of the complete plan.</summary>
    public Schedule ToSchedule() => new([.. slots], [.. order]);

    /// <summary>Ends the timeline's use: the schedule takes over its arrays.</summary>
    public Schedule Finish() => new(ImmutableCollectionsMarshal.AsImmutableArray(slots), ImmutableCollectionsMarshal.AsImmutableArray(order));
}

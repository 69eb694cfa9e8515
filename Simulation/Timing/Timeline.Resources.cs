using System.Collections.Immutable;
using System.Runtime.CompilerServices;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Timing;

// The kernel where more than its machine decides when an operation can be done: workers, tools, loads, and work that has begun.
internal sealed partial class Timeline
{
    /// <summary>With any of these, times depend on the whole order of placing, and not only on each machine's.</summary>
    public const ShopFeatures Resources = ShopFeatures.Workers | ShopFeatures.Tools | ShopFeatures.Loads | ShopFeatures.Unlimited | ShopFeatures.Running;

    private readonly Schedule? past;
    private readonly bool hasResources;
    private CrewRule? crews;
    private ToolRule? tools;
    private LoadRule? loads;

    // By operation.
    private Standing[] standings = [];
    private int[] awaitedResource = [];

    // By machine.
    private Wish[] lastTried = [];
    private Schedule? reservations;
    private Draft draft;

    private enum Standing : byte
    {
        Free,

        /// <summary>It has its machine and all else from the start. Placing it only hands its workpiece on.</summary>
        Begun,

        /// <summary>Its crew and its tools are booked for its slot in an earlier plan.</summary>
        Reserved,
    }

    /// <summary>Who attends a placed operation.</summary>
    public ReadOnlySpan<Turn> CrewOf(int operation) => crews is null ? [] : crews.Of(operation);

    /// <summary>The first instant from then on at which the machine is open and someone who can run it is free, if only for a moment.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SimTime StaffedAt(int machine, SimTime from) => crews!.FirstAtHand(machine, from);

    /// <summary>The instant itself if enough of the operation's tools are free then. Otherwise when one of them comes back.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SimTime ToolsAt(int operation, SimTime instant) =>
        new(tools!.Obstacle(operation, new Slot(None, instant, instant + SimTime.Tick))?.End ?? instant.Ticks);

    public int FamilyOf(int machine) => setups?.FamilyOf(machine) ?? Shop.NoFamily;

    /// <summary>Tries and places an operation by a wish.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ref readonly Slot Append(scoped in Wish wish)
    {
        var operation = wish.Operation;
        if (standings[operation] != Standing.Reserved)
        {
            PutWithResources(operation, Fit(wish));
        }
        else if (reservations!.Slots[operation] is var kept && Holds(operation, kept, reservations.CrewOf(operation), wish.Mode.Duration))
        {
            PutWithResources(operation, kept);
        }
        else
        {
            PutWithResources(operation, Fit(wish with { NotBefore = SimTime.Max(wish.NotBefore, kept.Start + SimTime.Tick) }));
        }

        return ref slots[operation];
    }

    /// <summary>
    /// Places an operation on its machine of an earlier plan. It keeps its slot and its crew if they still hold, and otherwise waits
    /// for the same workers while they are present.
    /// </summary>
    /// <param name="movesUp">It takes an earlier slot if it then ends earlier.</param>
    public void Retime(int operation, Schedule plan, bool movesUp, SimTime notBefore = default)
    {
        Release(operation);
        var work = shop.Operations[operation].DurationOn(plan.Slots[operation].Machine);
        PutWithResources(operation, standings[operation] == Standing.Begun ? slots[operation] : Refit(operation, plan, work, movesUp, notBefore));
    }

    /// <summary>Books the crews and the tools of these open operations as the plan has them, so that nothing placed before them takes those.</summary>
    public void Reserve(Schedule plan, IEnumerable<int> operations)
    {
        reservations = plan;
        crews?.HasReservations = true;
        foreach (var operation in operations.Where(operation => standings[operation] == Standing.Free))
        {
            if (!plan.CrewOf(operation).IsEmpty || !shop.Operations[operation].Tools.IsEmpty)
            {
                standings[operation] = Standing.Reserved;
                tools?.Place(operation, plan.Slots[operation]);
                foreach (var turn in plan.CrewOf(operation))
                {
                    crews!.Rota.Book(turn, operation);
                }
            }
        }
    }

    /// <summary>What is wrong with a crew for an available operation, after all that is placed.</summary>
    public CrewFault Check(int operation, in Slot slot, ImmutableArray<Turn> crew) => CrewCheck.Of(
        shop, crews!.Rota, operation, slot, crew, SetupFor(operation, slot.Machine), shop.Operations[operation].DurationOn(slot.Machine), isBooked: false);

    private void BeginResources()
    {
        var operations = shop.Operations.Length;
        (standings, awaitedResource, lastTried) = (new Standing[operations], new int[operations], new Wish[shop.Machines.Length]);
        crews = shop.Uses(ShopFeatures.Workers) ? new CrewRule(shop, past) : null;
        (tools, loads) = (shop.Uses(ShopFeatures.Tools) ? new ToolRule(shop) : null, shop.Uses(ShopFeatures.Loads) ? new LoadRule(shop) : null);
        Array.Fill(lastTried, new Wish(None, default));
        draft.Operation = None;
        FixedBookings.Enter(shop, start, past, crews?.Rota, tools);

        // The longest of a load opens it.
        crews?.HasReservations = true;
        foreach (var begun in start.Begun.OrderByDescending(begun => shop.Machines[begun.Machine].Batch is null ? default : begun.WorkIn(shop)))
        {
            var (operation, work) = (begun.Operation, begun.WorkIn(shop));
            standings[operation] = Standing.Begun;
            var isKnown = operation < past?.Slots.Length && past.Slots[operation].Machine == begun.Machine;
            Occupy(operation, isKnown
                ? Refit(operation, past!, work, movesUp: true, default) : Time(new Wish(operation, new Alternative(begun.Machine, work))));
        }

        crews?.HasReservations = false;
    }

    /// <summary>After a reset of the machines and their families.</summary>
    private void OccupyBegun()
    {
        foreach (var (operation, machine) in start.Begun)
        {
            machines.Place(operation, machine, shop.Machines[machine].IsUnlimited
                ? machines.FreeAt(machine) : SimTime.Max(machines.FreeAt(machine), slots[operation].End));
            setups?.Place(operation, machine);
        }
    }

    private void Release(int operation)
    {
        if (standings[operation] == Standing.Reserved)
        {
            standings[operation] = Standing.Free;
            tools?.Remove(operation, reservations!.Slots[operation]);
            foreach (var turn in reservations!.CrewOf(operation))
            {
                crews!.Rota.Cancel(turn, operation);
            }
        }
    }

    private Slot Refit(int operation, Schedule plan, SimTime work, bool movesUp, SimTime notBefore)
    {
        var (old, crew) = (plan.Slots[operation], plan.CrewOf(operation));
        var wish = new Wish(operation, new Alternative(old.Machine, work), notBefore) { Crew = crew, CrewStart = old.Start };
        var mayStay = old.Start >= notBefore && !crew.IsEmpty;
        if (!movesUp)
        {
            return mayStay && Holds(operation, old, crew, work)
                ? old
                : Time(wish with { NotBefore = SimTime.Max(notBefore, old.Start), SetupNotBefore = crew.IsEmpty ? default : old.SetupStart });
        }

        var slot = Time(wish);
        return (slot.End < old.End && slot.Start <= old.Start) || !mayStay ? slot : Holds(operation, old, crew, work) ? old : Time(wish);
    }

    /// <summary>Whether an operation can have just this slot and this crew. If so, they become the draft.</summary>
    private bool Holds(int operation, in Slot slot, ImmutableArray<Turn> crew, SimTime work)
    {
        var (machine, isBooked) = (slot.Machine, standings[operation] == Standing.Reserved);
        var wish = new Wish(operation, new Alternative(machine, work), slot.Start);
        var (ready, setup) = (ReadyOn(wish), SetupOf(operation, machine));
        var holds = crew.IsEmpty
            ? Attempt(wish, ready, setup, SimTime.Zero) == slot
            : crews is not null
                && ready == slot.Start && slot.SetupStart >= machines.FreeAt(machine) && shop.AttendanceOf(operation, machine) != Attendance.Never
                && CrewCheck.Of(shop, crews.Rota, operation, slot, crew, setup, work, isBooked) == CrewFault.None;
        crews?.Draft(crew);
        draft = new Draft(work, None);
        return holds && (isBooked || tools?.Obstacle(operation, slot) is null);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private SimTime ReadyOn(in Wish wish) =>
        SimTime.Max(standings[wish.Operation] == Standing.Begun ? SimTime.Zero : ArrivalAt(wish.Operation, wish.Mode.Machine), wish.NotBefore);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private SimTime SetupOf(int operation, int machine) =>
        standings[operation] == Standing.Begun ? start.BegunOf(operation)!.SetupLeft : SetupFor(operation, machine);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Slot Fit(in Wish wish) => standings[wish.Operation] == Standing.Begun ? slots[wish.Operation] : Time(wish);

    /// <summary>The earliest slot for which the tools are free too.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Slot Time(in Wish wish)
    {
        var (ready, setup, awaited) = (ReadyOn(wish), SetupOf(wish.Operation, wish.Mode.Machine), None);
        for (var held = wish.SetupNotBefore; ;)
        {
            var slot = Attempt(wish, ready, setup, held);
            if (tools?.Obstacle(wish.Operation, slot) is not { } obstacle)
            {
                draft = new Draft(wish.Mode.Duration, crews?.Awaited is >= 0 and var busyWith ? busyWith : awaited) { Operation = wish.Operation, Slot = slot };
                return slot;
            }

            (held, awaited) = (new SimTime(obstacle.End), obstacle.Operation);
        }
    }

    /// <param name="held">Nothing of it begins earlier.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Slot Attempt(in Wish wish, SimTime ready, SimTime setup, SimTime held)
    {
        var (machine, work) = wish.Mode;
        var (kind, free) = (shop.Machines[machine], SimTime.Max(held, machines.FreeAt(machine)));
        crews?.BeginDraft();
        if (kind.Batch is not null && loads!.Joined(wish.Operation, wish.Mode, SimTime.Max(ready, held), machines.FreeAt(machine)) is { } joined)
        {
            return joined;
        }

        var named = crews is null ? [] : shop.Operations[wish.Operation].ModeOn(machine).Workers;
        var attendance = named.IsEmpty ? kind.Attended : Attendance.Always;
        if (attendance == Attendance.Never)
        {
            var begins = hours.NextOpen(machine, SimTime.Max(ready, hours.EndOf(machine, free, setup)));
            var slot = new Slot(machine, begins, hours.EndOf(machine, begins, work)) { SetupLead = begins - hours.LatestStart(machine, begins, setup) };
            return kind.Batch is not null && loads!.Coincides(slot) ? Attempt(wish, ready, setup, begins + SimTime.Tick) : slot;
        }

        var (setupStart, from) = (SimTime.Never, SimTime.Max(ready, free));
        if (setup > SimTime.Zero)
        {
            // Just in time for the workpiece, if anyone is free then.
            var aim = ready <= free ? free : hours.LatestStart(machine, hours.NextOpen(machine, ready), setup);
            (setupStart, from) = crews!.Attend(wish, named, SimTime.Max(free, aim), setup, isSetup: true);
            from = SimTime.Max(from, ready);
        }

        var (start, end) = attendance == Attendance.Always && work > SimTime.Zero
            ? crews!.Attend(wish, named, from, work, isSetup: false)
            : (from = hours.NextOpen(machine, from), hours.EndOf(machine, from, work));
        return new Slot(machine, start, end) { SetupLead = setup > SimTime.Zero ? start - setupStart : SimTime.Zero };
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private ref readonly Slot AppendWithResources(int operation, Alternative mode, SimTime notBefore) => ref Append(new Wish(operation, mode, notBefore));

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private Slot TryWithResources(int operation, Alternative mode, SimTime notBefore) => Fit(lastTried[mode.Machine] = new Wish(operation, mode, notBefore));

    /// <summary>Others may have taken its workers or its tools since it was tried, and then it is timed again.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private ReadOnlySpan<int> PlaceWithResources(int operation, in Slot slot)
    {
        if (draft.Operation == operation && draft.Slot == slot)
        {
            return PutWithResources(operation, slot);
        }

        var tried = lastTried[slot.Machine];
        return PutWithResources(operation, Fit(tried.Operation == operation
            ? tried
            : new Wish(operation, new Alternative(slot.Machine, shop.Operations[operation].DurationOn(slot.Machine)), slot.Start)));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ReadOnlySpan<int> PutWithResources(int operation, Slot slot)
    {
        if (standings[operation] != Standing.Begun)
        {
            Occupy(operation, slot);
        }

        order[count++] = operation;
        return routes.Place(operation, slots[operation].Machine, slots[operation].End);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Occupy(int operation, in Slot slot)
    {
        var (kind, isBooked) = (shop.Machines[slot.Machine], IsBooked(operation, slot));
        (slots[operation], awaitedResource[operation]) = (slot, draft.Awaited);
        machines.Place(operation, slot.Machine, kind.IsUnlimited ? machines.FreeAt(slot.Machine) : slot.End);
        setups?.Place(operation, slot.Machine);
        crews?.Place(operation, isBooked);
        if (!isBooked)
        {
            tools?.Place(operation, slot);
        }

        if (kind.Batch is not null)
        {
            loads!.Place(operation, slot, draft.Work);
        }

        draft.Operation = None;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RewindWithResources(int kept)
    {
        for (draft.Operation = None; count > fixedCount + kept;)
        {
            var operation = order[--count];
            routes.Remove(operation);
            if (standings[operation] == Standing.Begun)
            {
                continue;
            }

            ref readonly var slot = ref slots[operation];
            var isBooked = IsBooked(operation, slot);
            setups?.Remove(operation, slot.Machine);
            machines.Remove(operation, slot.Machine);
            crews?.Remove(operation, isBooked);
            if (!isBooked)
            {
                tools?.Remove(operation, slot);
            }

            if (loads is not null && shop.Machines[slot.Machine].Batch is not null)
            {
                loads.Remove(operation, slot.Machine);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsBooked(int operation, in Slot slot) => standings[operation] == Standing.Reserved && reservations!.Slots[operation] == slot;

    /// <summary>The order lists begun work first, since it is first on its machine wherever it was placed.</summary>
    private Schedule ScheduleWithResources()
    {
        var placed = order[fixedCount..];
        return new Schedule([.. slots],
            [.. order[..fixedCount], .. start.Begun.IsEmpty ? placed.AsEnumerable() : placed.OrderBy(step => standings[step] != Standing.Begun)])
        {
            Crews = crews is null ? [] : [.. Enumerable.Range(0, slots.Length).Select(CrewAsPlanned)],
        };

        ImmutableArray<Turn> CrewAsPlanned(int operation) => start.IsOpen[operation] ? [.. crews.Of(operation)] : past?.CrewOf(operation) ?? [];
    }

    /// <summary>What was last timed.</summary>
    /// <param name="Awaited">The operation whose worker or tool it waits for.</param>
    private record struct Draft(SimTime Work, int Awaited)
    {
        public int Operation { get; set; } = None;

        public Slot Slot { get; init; }
    }
}

using System.Runtime.CompilerServices;
using PetNMA.Simulation.Shops;
using PetNMA.Simulation.Timing;

namespace PetNMA.Simulation.Scheduling.Stochastic;

/// <summary>Plays one future at a time through the timing kernel.</summary>
internal sealed class SimulatedFloor
{
    public const int None = -1;

    // What a claim loses by a setup, a wait for its workpiece, or any other delay of one mean operation.
    private const double DelayPenalty = 4.5;

    // What a claim gains by being what the machine was told to do next.
    private const double AnnouncedBonus = 0.3;

    private readonly Futures futures;
    private readonly Shop shop;
    private readonly Timeline timeline;
    private readonly Claim[][] claims;
    private readonly Queued[][] queues;
    private readonly int[] queued;
    private readonly SimTime[] nextChoice;
    private readonly SimTime[] heldUp;
    private readonly bool[] isBound;
    private readonly bool[] isAvailable;
    private readonly int[] bound;
    private readonly int[] begun;
    private readonly bool mayDelay;
    private readonly bool hasBreaks;
    private readonly double delayPenalty;
    private int future;

    /// <param name="claims">By open operation. Only dispatching needs them.</param>
    public SimulatedFloor(Futures futures, Claim[][] claims)
    {
        (this.futures, this.claims, shop) = (futures, claims, futures.Shop);
        var (machines, operations) = (shop.Machines.Length, shop.Operations.Length);
        timeline = new Timeline(shop, futures.Start, futures.Plan);
        (queues, queued, nextChoice) = ([.. shop.Machines.Select(_ => new Queued[8])], new int[machines], new SimTime[machines]);
        (heldUp, isBound, isAvailable) = (new SimTime[operations], new bool[operations], new bool[operations]);
        (bound, begun) = (new int[2 * machines], new int[2 * machines]);
        delayPenalty = DelayPenalty / Math.Max(1, shop.MeanOperationTime.Ticks);
        (mayDelay, hasBreaks) = (!shop.UsesOnly(ShopFeatures.Transport | ShopFeatures.Calendars | ShopFeatures.Branches), shop.Uses(ShopFeatures.Calendars));
    }

    /// <summary>By machine: the operation that it has been told to do next, which it prefers a little.</summary>
    public int[]? Announced { get; init; }

    /// <summary>A machine passes over ready work for much more urgent work that is about to arrive.</summary>
    public bool WaitsForUrgentWork { get; init; } = true;

    /// <summary>May put an operation elsewhere than where it was chosen, but only on a machine that is bound to nothing.</summary>
    public Func<int, Slot, Slot>? Redirect { get; set; }

    /// <summary>Has the last word on when work ends.</summary>
    public IDrawnFloor? Drawn { get; init; }

    /// <summary>The latest future, as it came out.</summary>
    public Timeline Timeline => timeline;

    /// <summary>The first two operations of each machine in the latest dispatched future, side by side.</summary>
    public ReadOnlySpan<int> Begun => begun;

    /// <summary>How long machines stood idle before their first operation, of those that had it by the instant given to <see cref="Dispatch"/>.</summary>
    public SimTime EarlyIdleTime { get; private set; }

    /// <summary>Counted so that a search can keep to its budget without a clock. One is about ten nanoseconds.</summary>
    public long Work { get; private set; }

    public bool IsBound(int machine) => bound[2 * machine] != None;

    /// <summary>Keeps the plan's machines and order, whatever happens.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Follow(int number, Schedule plan)
    {
        Begin(number);
        foreach (var operation in plan.Order)
        {
            if (futures.Start.IsOpen[operation])
            {
                var machine = plan.Slots[operation].Machine;
                var mode = futures.ModeIn(future, operation, new Alternative(machine, shop.Operations[operation].DurationOn(machine)));
                var slot = timeline.Try(operation, mode, heldUp[operation] > SimTime.Zero ? ArrivalOf(operation, machine) : default);
                while (Drawn?.TryWork(operation, ref slot) is false)
                {
                    // It begins again after the repair.
                }

                timeline.Place(operation, slot);
            }
        }

        Work += 2 * plan.Order.Length;
    }

    /// <summary>Each machine that becomes free takes the strongest claim that is ready for it.</summary>
    /// <param name="firstTwo">For each machine, side by side: up to two operations that it is bound to do first, waiting if it must.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Dispatch(int number, ReadOnlySpan<int> firstTwo, SimTime earlyUntil = default)
    {
        Begin(number);
        Bind(firstTwo);
        Enqueue(timeline.AvailableAtStart);
        while (!timeline.IsComplete)
        {
            var machine = 0;
            for (var other = 1; other < nextChoice.Length; other++)
            {
                machine = nextChoice[other] < nextChoice[machine] ? other : machine;
            }

            if (nextChoice[machine] == SimTime.Never)
            {
                BreakDeadlock();
                continue;
            }

            var now = nextChoice[machine];
            if (Drawn is not null && HoldIfDown(machine, now))
            {
                continue;
            }

            var claim = IsBound(machine) ? ClaimOn(machine, bound[2 * machine]) : OnBestIdleMachine(Strongest(machine, now), now);
            var slot = timeline.Try(claim.Operation, futures.ModeIn(future, claim.Operation, claim.Mode), ArrivalOf(claim.Operation, claim.Mode.Machine));
            slot = Redirect is null || isBound[claim.Operation] ? slot : Redirect(claim.Operation, slot);
            if (Drawn?.TryWork(claim.Operation, ref slot) is false)
            {
                Lose(claim.Operation, slot);
                continue;
            }

            if (begun[2 * slot.Machine] == None && slot.SetupStart < earlyUntil && timeline.MachineFreeAt(slot.Machine) is var free && free < slot.SetupStart)
            {
                EarlyIdleTime += hasBreaks ? shop.Machines[slot.Machine].Calendar.WorkBetween(free, slot.SetupStart) : slot.SetupStart - free;
            }

            Start(claim.Operation, slot);
            Work += 8 + (nextChoice.Length / 8);
        }
    }

    private void Begin(int number)
    {
        (future, EarlyIdleTime) = (number, SimTime.Zero);
        timeline.Reset();
        if (Drawn is not null)
        {
            Array.Clear(heldUp);
        }

        var ends = futures.EndsIn(future);
        for (var entry = 0; entry < ends.Length; entry++)
        {
            var (machine, operation, _, _) = futures.Underway[entry];
            var end = Drawn?.EndOf(futures.Underway[entry]) ?? ends[entry];
            timeline.Hold(machine, end);
            foreach (var link in operation < 0 ? [] : shop.Precedence.OutputsOf(operation))
            {
                heldUp[shop.Precedence.Links[link].To] = end - futures.Now;
            }
        }
    }

    private bool HoldIfDown(int machine, SimTime instant)
    {
        var back = Drawn!.UpAt(machine, instant);
        if (back > instant)
        {
            timeline.Hold(machine, back);
            Review(machine);
        }

        return back > instant;
    }

    /// <summary>From the failure on, the operation waits in all of its queues again.</summary>
    private void Lose(int operation, in Slot attempt)
    {
        heldUp[operation] = attempt.End - (shop.Uses(ShopFeatures.Branches) ? futures.Now : timeline.ArrivalAt(operation, attempt.Machine));
        HoldIfDown(attempt.Machine, attempt.End);
        foreach (var claim in claims[operation])
        {
            Review(claim.Mode.Machine, operation);
        }

        Enqueue([operation]);
    }

    private void Bind(ReadOnlySpan<int> firstTwo)
    {
        firstTwo.CopyTo(bound);
        Array.Fill(begun, None);
        Array.Fill(nextChoice, SimTime.Never);
        Array.Clear(queued);
        for (var place = 0; place < bound.Length; place++)
        {
            if (bound[place] != None)
            {
                (isBound[bound[place]], isAvailable[bound[place]]) = (true, false);
            }
        }
    }

    /// <summary>The timeline takes the work under way to have ended.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private SimTime ArrivalOf(int operation, int machine) => timeline.ArrivalAt(operation, machine) is var arrival && heldUp[operation] == SimTime.Zero
        ? arrival
        : shop.Uses(ShopFeatures.Branches) ? SimTime.Max(arrival, futures.Now + heldUp[operation]) : arrival + heldUp[operation];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Enqueue(ReadOnlySpan<int> operations)
    {
        foreach (var operation in operations)
        {
            if (isBound[operation])
            {
                isAvailable[operation] = true;
                Review(bound.AsSpan().IndexOf(operation) / 2);
                continue;
            }

            foreach (ref readonly var claim in claims[operation].AsSpan())
            {
                var machine = claim.Mode.Machine;
                if (queued[machine] == queues[machine].Length)
                {
                    Array.Resize(ref queues[machine], 2 * queued[machine]);
                }

                var arrival = ArrivalOf(operation, machine);
                queues[machine][queued[machine]++] = new Queued(claim, arrival);
                nextChoice[machine] = IsBound(machine) ? nextChoice[machine] : SimTime.Min(nextChoice[machine], OpenFrom(machine, arrival));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private SimTime OpenFrom(int machine, SimTime arrival) => SimTime.Max(arrival, timeline.MachineFreeAt(machine)) is var instant && hasBreaks
        ? shop.Machines[machine].Calendar.NextOpen(instant)
        : instant;

    /// <summary>Works out when the machine next has something to start, and takes an operation out of its queue.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Review(int machine, int gone = None)
    {
        var (queue, first) = (queues[machine], SimTime.Never);
        for (var place = queued[machine] - 1; place >= 0; place--)
        {
            if (queue[place].Claim.Operation == gone)
            {
                queue[place] = queue[--queued[machine]];
            }
            else if (queue[place].Arrival < first)
            {
                first = queue[place].Arrival;
            }
        }

        Work += queued[machine] / 4;
        first = bound[2 * machine] is var next && next == None ? first : isAvailable[next] ? ArrivalOf(next, machine) : SimTime.Never;
        nextChoice[machine] = first == SimTime.Never ? first : OpenFrom(machine, first);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Claim Strongest(int machine, SimTime now)
    {
        var (queue, best, strongest) = (queues[machine], 0, double.NegativeInfinity);
        for (var place = 0; place < queued[machine]; place++)
        {
            ref readonly var entry = ref queue[place];
            if ((WaitsForUrgentWork || entry.Arrival <= now) && StrengthOf(entry.Claim, now, entry.Arrival) is var strength && strength > strongest)
            {
                (best, strongest) = (place, strength);
            }
        }

        Work += mayDelay ? 2 * queued[machine] : queued[machine] / 4;
        return queue[best].Claim;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double StrengthOf(in Claim claim, SimTime now, SimTime arrival = default)
    {
        var (machine, delay) = (claim.Mode.Machine, SimTime.Max(arrival, now) - now);
        if (mayDelay && timeline.Try(claim.Operation, claim.Mode, now + delay) is var slot)
        {
            delay = SimTime.Max(slot.Start - now, slot.SetupLead);
        }

        return claim.At(now) - (delayPenalty * delay.Ticks) + (begun[2 * machine] == None && Announced?[machine] == claim.Operation ? AnnouncedBonus : 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Claim OnBestIdleMachine(Claim claim, SimTime now)
    {
        foreach (ref readonly var other in claims[claim.Operation].AsSpan())
        {
            var machine = other.Mode.Machine;
            if (machine != claim.Mode.Machine && nextChoice[machine] == now && !IsBound(machine)
                && ArrivalOf(claim.Operation, machine) <= now && StrengthOf(other, now) > StrengthOf(claim, now)
                && (Drawn is null || !HoldIfDown(machine, now)))
            {
                claim = other;
            }
        }

        return claim;
    }

    private Claim ClaimOn(int machine, int operation) => new(operation, new Alternative(machine, shop.Operations[operation].DurationOn(machine)), 0, 0, 0);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Start(int operation, in Slot slot)
    {
        var (first, wasBound) = (2 * slot.Machine, isBound[operation]);
        var available = timeline.Place(operation, slot);
        (begun[first], begun[first + 1]) = begun[first] == None ? (operation, None) : (begun[first], begun[first + 1] == None ? operation : begun[first + 1]);
        if (wasBound)
        {
            Unbind(slot.Machine);
        }

        var isReviewed = false;
        foreach (ref readonly var claim in wasBound ? [] : claims[operation].AsSpan())
        {
            Review(claim.Mode.Machine, operation);
            isReviewed |= claim.Mode.Machine == slot.Machine;
        }

        if (!isReviewed)
        {
            Review(slot.Machine);
        }

        Enqueue(available);
    }

    private void Unbind(int machine)
    {
        isBound[bound[2 * machine]] = false;
        (bound[2 * machine], bound[(2 * machine) + 1]) = (bound[(2 * machine) + 1], None);
    }

    /// <summary>Machines are bound to work that waits for each other. The one whose work is furthest along its route is let off.</summary>
    private void BreakDeadlock()
    {
        var machine = Enumerable.Range(0, queued.Length).Where(IsBound).MaxBy(machine => shop.IndexOf(bound[2 * machine]));
        Unbind(machine);
        Review(machine);
    }

    private readonly record struct Queued(Claim Claim, SimTime Arrival);
}

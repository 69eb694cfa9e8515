using System.Runtime.CompilerServices;
using PetNMA.Simulation.Calendars;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Timing;

/// <summary>When a worker can take a turn at a machine.</summary>
/// <param name="Awaited">The operation that they were last busy with before it, if it had to wait for that.</param>
/// <param name="IdleSince">The end of their turn before.</param>
internal record struct Offer(SimTime Start, SimTime End, int Awaited, SimTime IdleSince);

/// <summary>When each worker is present, and for what they are booked. A worker is at one machine at a time.</summary>
internal sealed class Rota(Shop shop)
{
    private readonly Bookings[] booked = [.. shop.Workers.Select(_ => new Bookings())];

    // The workers' and then the machines'. Most questions are about the same shift as the last one.
    private readonly Window[]? windows = shop.Uses(ShopFeatures.Calendars) ? new Window[shop.Workers.Length + shop.Machines.Length] : null;
    private readonly int firstMachine = shop.Workers.Length;

    public void Book(in Turn turn, int operation) => booked[turn.Worker].Add(new Booking(turn.Start, turn.End, operation, 1));

    public void Cancel(in Turn turn, int operation) => booked[turn.Worker].Remove(operation, turn.End);

    public bool IsFree(in Turn turn) =>
        booked[turn.Worker].FirstEndingAfter(turn.Start) is var next && (next == booked[turn.Worker].All.Length || booked[turn.Worker].All[next].Start >= turn.End);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Interval Presence(int worker, SimTime from) => OpenFrom(worker, from);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Interval Opening(int machine, SimTime from) => OpenFrom(firstMachine + machine, from);

    /// <summary>
    /// The worker's first turn from an instant on. It lasts until the work is done, the machine closes or their hours end,
    /// since nobody walks away before that. False if it would begin after the limit.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryOffer(int worker, int machine, SimTime from, SimTime work, SimTime limit, out Offer offer)
    {
        var (bookings, awaited) = (booked[worker], Timeline.None);
        while (from <= limit)
        {
            var end = from + work;
            if (windows is not null)
            {
                var present = Presence(worker, from);
                if (present.Start > limit)
                {
                    break;
                }

                var open = Opening(machine, present.Start);
                (from, end) = (open.Start, SimTime.Min(open.Start + work, SimTime.Min(open.End, present.End)));
                if (from >= present.End || from > limit)
                {
                    continue;
                }
            }

            var all = bookings.All;
            var next = bookings.FirstEndingAfter(from);
            if (next == all.Length || all[next].Start >= end)
            {
                offer = new Offer(from, end, awaited, next > 0 ? all[next - 1].End : SimTime.Zero);
                return true;
            }

            (from, awaited) = (all[next].End, all[next].Operation);
        }

        offer = default;
        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Interval OpenFrom(int owner, SimTime instant)
    {
        if (windows is null)
        {
            return new Interval(instant, new SimTime(long.MaxValue));
        }

        ref var window = ref windows[owner];
        if (instant < window.ClosedSince || instant >= window.Open.End)
        {
            LookUp(owner, instant);
        }

        return new Interval(SimTime.Max(instant, window.Open.Start), window.Open.End);
    }

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private void LookUp(int owner, SimTime instant)
    {
        var (closedSince, open) = (owner < firstMachine ? shop.Workers[owner].Calendar : shop.Machines[owner - firstMachine].Calendar).OpenFrom(instant);
        windows![owner] = new Window(closedSince, open);
    }

    private readonly record struct Window(SimTime ClosedSince, Interval Open);
}

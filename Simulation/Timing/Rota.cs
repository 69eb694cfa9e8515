using System.Runtime.CompilerServices;
using PetNMA.Simulation.Calendars;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Timing;

/// <summary>
/// A worker's next turn at a machine, or while that is being looked for, the earliest that it could still be. It is in ticks, since the
/// compiler runs out of its budget for inlining in these loops.
/// </summary>
internal struct Offer(long from, long work)
{
    public long Start = from;
    public long End;

    /// <summary>All that is left, in this worker's hands.</summary>
    public long Work = work;

    /// <summary>The end of their turn before.</summary>
    public long IdleSince;

    /// <summary>The operation that they were last busy with, if the turn had to wait for that.</summary>
    public int Awaited = Timeline.None;
}

/// <summary>When each worker is present, and for what they are booked. A worker is at one machine at a time.</summary>
internal sealed class Rota(Shop shop)
{
    private readonly Bookings[] booked = [.. shop.Workers.Select(_ => new Bookings())];

    // The workers' and then the machines'. Most questions are about the same shift as the last one.
    private readonly Window[] windows = new Window[shop.Workers.Length + shop.Machines.Length];
    private readonly int firstMachine = shop.Workers.Length;
    private readonly bool hasHours = shop.Uses(ShopFeatures.Calendars);

    public void Book(in Turn turn, int operation) => booked[turn.Worker].Add(new Booking(turn.Start.Ticks, turn.End.Ticks, operation, 1));

    public void Cancel(in Turn turn, int operation) => booked[turn.Worker].Remove(operation, turn.End.Ticks);

    public bool IsFree(in Turn turn) => booked[turn.Worker] is var bookings && bookings.FirstEndingAfter(turn.Start.Ticks) is var next
        && (next == bookings.Count || bookings.Items[next].Start >= turn.End.Ticks);

    /// <summary>The end of the turn before the worker's latest so many; or 0 if there is none, or it is of fixed work.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long EndBeforeLatest(int worker, int turns) => booked[worker] is var bookings && bookings.Count > turns
        && bookings.Items[bookings.Count - turns - 1] is { Operation: not Timeline.None } turn ? turn.End : 0;

    public Interval Presence(int worker, SimTime from) => OpenFrom(worker, from.Ticks);

    public Interval Opening(int machine, SimTime from) => OpenFrom(firstMachine + machine, from.Ticks);

    /// <summary>
    /// Whether the worker can take a turn at the offer's start; if not, that moves past what is in the way. A turn lasts until the work
    /// is done, the machine closes or their hours end, since nobody walks away before that.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Settle(int worker, int machine, ref Offer offer)
    {
        var (start, end) = (offer.Start, offer.Start + offer.Work);
        if (hasHours)
        {
            ref var present = ref At(worker, start);
            ref var open = ref At(firstMachine + machine, start);
            if (present.Opens > start || open.Opens > start)
            {
                offer.Start = present.Opens > open.Opens ? present.Opens : open.Opens;
                return false;
            }

            end = end < present.Closes ? end : present.Closes;
            end = end < open.Closes ? end : open.Closes;
        }

        var bookings = booked[worker];
        var (items, next) = (bookings.Items, bookings.FirstEndingAfter(start));
        if (next < bookings.Count && items[next].Start < end)
        {
            offer.Start = items[next].End;
            offer.Awaited = items[next].Operation;
            return false;
        }

        offer.End = end;
        offer.IdleSince = next > 0 ? items[next - 1].End : 0;
        return true;
    }

    private Interval OpenFrom(int owner, long instant) =>
        At(owner, instant) is var window ? new Interval(new SimTime(Math.Max(instant, window.Opens)), new SimTime(window.Closes)) : default;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref Window At(int owner, long instant)
    {
        ref var window = ref windows[owner];
        if (instant < window.ClosedSince || instant >= window.Closes)
        {
            LookUp(owner, instant);
        }

        return ref window;
    }

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private void LookUp(int owner, long instant)
    {
        ref var window = ref windows[owner];
        var calendar = owner < firstMachine ? shop.Workers[owner].Calendar : shop.Machines[owner - firstMachine].Calendar;
        var (closedSince, open) = calendar.OpenFrom(new SimTime(instant), ref window.Number);
        (window.ClosedSince, window.Opens, window.Closes) = (closedSince.Ticks, open.Start.Ticks, open.End.Ticks);
    }

    private struct Window
    {
        public long ClosedSince;
        public long Opens;
        public long Closes;
        public int Number;
    }
}

using System.Collections.Immutable;
using System.Runtime.CompilerServices;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Timing;

/// <summary>
/// Attended work needs its machine open and an able worker present. It pauses or changes hands only when the machine closes or the
/// worker's hours end. It takes any gap in a worker's day that is long enough, so work that is put off holds up nobody meanwhile.
/// The turns of the operation in hand are a draft until it is placed.
/// </summary>
internal sealed class CrewRule(Shop shop, Schedule? past)
{
    private readonly (int First, int End)[] turnsOf = new (int, int)[shop.Operations.Length];
    private readonly int[] skills = [.. shop.Workers.Select(worker => worker.Machines.Length)];

    // Two calendars may never meet, so each look for a worker has a limit, which grows until one is found.
    private readonly long firstReach = shop.Uses(ShopFeatures.Calendars) ? 64 * Math.Max(1000, shop.MeanOperationTime.Ticks) : long.MaxValue;
    private Turn[] turns = new Turn[16 + shop.Operations.Length];
    private int placed;
    private int drafted;

    public Rota Rota { get; } = new(shop);

    /// <summary>The operation whose worker the draft last waited for, or <see cref="Timeline.None"/>.</summary>
    public int Awaited { get; private set; }

    public ReadOnlySpan<Turn> Of(int operation) => turns.AsSpan(turnsOf[operation].First..turnsOf[operation].End);

    public void BeginDraft() => (drafted, Awaited) = (placed, Timeline.None);

    public void Draft(ImmutableArray<Turn> crew)
    {
        BeginDraft();
        foreach (var turn in crew)
        {
            Add(turn);
        }
    }

    /// <summary>Drafts the turns of a setup or of a run that takes time, and gives its start and its end.</summary>
    /// <param name="named">The mode's own workers, if it has any.</param>
    /// <param name="work">A setup's is the same in all hands.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (SimTime Start, SimTime End) Attend(in Wish wish, ImmutableArray<WorkerTime> named, SimTime from, SimTime work, bool isSetup)
    {
        var (start, left) = (SimTime.Zero, 1.0);
        var pace = new Pace(named, shop.WorkersOf(wish.Mode.Machine), work, isSetup || named.IsEmpty ? 0 : (double)work.Ticks / PlannedTime(wish, named).Ticks);
        for (var isFirst = true; ; isFirst = false)
        {
            var place = Choose(wish, pace, from, left, isSetup, out var offer);
            Add(new Turn(pace.WorkerAt(place), offer.Start, offer.End));
            (start, from, Awaited) = (isFirst ? offer.Start : start, offer.End, offer.Awaited == Timeline.None ? Awaited : offer.Awaited);
            if (offer.End - offer.Start == pace.TimeOf(place, left))
            {
                return (start, offer.End);
            }

            left -= (double)(offer.End - offer.Start).Ticks / pace.TimeOf(place, 1).Ticks;
        }
    }

    /// <summary>When someone who can run the machine is next there and free, if only for a moment.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SimTime FirstAtHand(int machine, SimTime from)
    {
        var (limit, first) = (Reach(from, firstReach), SimTime.Never);
        foreach (var worker in shop.WorkersOf(machine))
        {
            if (first > from && Rota.TryOffer(worker, machine, from, SimTime.Tick, limit, out var offer))
            {
                limit = first = offer.Start;
            }
        }

        return first == SimTime.Never ? from : first;
    }

    /// <param name="isBooked">Its turns are in the rota already.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Place(int operation, bool isBooked)
    {
        (turnsOf[operation], placed) = ((placed, drafted), drafted);
        foreach (ref readonly var turn in isBooked ? [] : Of(operation))
        {
            Rota.Book(turn, operation);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Remove(int operation, bool staysBooked)
    {
        foreach (ref readonly var turn in staysBooked ? [] : Of(operation))
        {
            Rota.Cancel(turn, operation);
        }

        placed = turnsOf[operation].First;
    }

    private static SimTime Reach(SimTime from, long reach) => new(reach > long.MaxValue / 4 ? long.MaxValue / 2 : from.Ticks + reach);

    private static SimTime PlannedTime(in Wish wish, ImmutableArray<WorkerTime> named)
    {
        var quickest = SimTime.Never;
        foreach (var (worker, duration) in named)
        {
            if (worker == wish.Worker)
            {
                return duration;
            }

            quickest = SimTime.Min(quickest, duration);
        }

        return quickest;
    }

    /// <summary>The one who is wished for, or else the one who would be done first. Gives their place in the pace's list.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Choose(in Wish wish, in Pace pace, SimTime from, double left, bool isSetup, out Offer best)
    {
        var machine = wish.Mode.Machine;
        if (wish.Worker != Timeline.None || !wish.Crew.IsEmpty)
        {
            var opens = Rota.Opening(machine, from).Start;
            if (pace.PlaceOf(Wanted(wish, opens, isSetup)) is >= 0 and var wanted && Rota.Presence(pace.WorkerAt(wanted), opens) is var present
                && present.Start == opens && Rota.TryOffer(pace.WorkerAt(wanted), machine, opens, pace.TimeOf(wanted, left), present.End - SimTime.Tick, out best))
            {
                return wanted;
            }
        }

        var known = drafted > placed ? turns[drafted - 1].Worker : Timeline.None;
        var (before, chosen, bestEnd, bestFit) = (past is null ? [] : past.CrewOf(wish.Operation), -1, SimTime.Zero, 0);
        best = default;
        for (var reach = firstReach; chosen < 0; reach = reach > long.MaxValue / 64 ? long.MaxValue : 8 * reach)
        {
            for (var place = 0; place < pace.Count; place++)
            {
                var (worker, time) = (pace.WorkerAt(place), pace.TimeOf(place, left));
                if (!Rota.TryOffer(worker, machine, from, time, chosen < 0 ? Reach(from, reach) : bestEnd - time, out var offer))
                {
                    continue;
                }

                // Ties go to who had it before, who set it up, who sees it through, who can do least else, and who has been idle least.
                var fit = (Includes(before, worker) ? 1 << 22 : 0) + (worker == known ? 1 << 21 : 0) + (offer.End - offer.Start == time ? 1 << 20 : 0) - skills[worker];
                if (chosen < 0 || offer.Start + time < bestEnd || offer.Start > best.Start || (offer.Start == best.Start
                    && (fit > bestFit || (fit == bestFit && offer.IdleSince > best.IdleSince))))
                {
                    (chosen, best, bestEnd, bestFit) = (place, offer, offer.Start + time, fit);
                }
            }

            if (chosen < 0 && reach == long.MaxValue)
            {
                throw new InvalidOperationException($"Nobody can run {shop.Machines[machine].Id}.");
            }
        }

        return chosen;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool Includes(ImmutableArray<Turn> crew, int worker)
    {
        foreach (var turn in crew)
        {
            if (turn.Worker == worker)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Of an earlier crew's workers who are present, the one whose turn was then or next; or else the last.</summary>
    private int Wanted(in Wish wish, SimTime instant, bool isSetup)
    {
        var wanted = wish.Worker;
        foreach (var turn in wish.Crew)
        {
            if ((isSetup || turn.End > wish.CrewStart) && Rota.Presence(turn.Worker, instant).Start == instant
                && (!isSetup || turn.Start < wish.CrewStart || wanted == Timeline.None))
            {
                wanted = turn.Worker;
                if (turn.End > instant)
                {
                    break;
                }
            }
        }

        return wanted;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(in Turn turn)
    {
        if (drafted > placed && turns[drafted - 1] is var last && (last.Worker, last.End) == (turn.Worker, turn.Start))
        {
            turns[drafted - 1] = last with { End = turn.End };
            return;
        }

        if (drafted == turns.Length)
        {
            Array.Resize(ref turns, 2 * drafted);
        }

        turns[drafted++] = turn;
    }
}

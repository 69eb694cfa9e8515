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
    // A new plan grows roughly with the clock. To look through a busy worker's whole past for a gap would make it quadratic.
    private const int RecentTurns = 3;
    private const int StepsInTurn = 3;

    private readonly (int First, int End)[] turnsOf = new (int, int)[shop.Operations.Length];
    private readonly int[] skills = [.. shop.Workers.Select(worker => worker.Machines.Length)];
    private readonly Offer[] offers = new Offer[shop.Workers.Length];
    private Turn[] turns = new Turn[16 + shop.Operations.Length];
    private int placed;
    private int drafted;

    public Rota Rota { get; } = new(shop);

    /// <summary>The rota holds turns of work that is not placed yet, so its latest ones say nothing of where the plan has come to.</summary>
    public bool HasReservations { get; set; }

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
            var place = wish.Worker == Timeline.None && wish.Crew.IsEmpty ? -1 : AsWished(wish, pace, from, left, isSetup);
            place = place < 0 ? Choose(wish, pace, from.Ticks, left) : place;
            ref readonly var offer = ref offers[place];
            (start, from) = (isFirst ? new SimTime(offer.Start) : start, new SimTime(offer.End));
            Add(new Turn(pace.WorkerAt(place), new SimTime(offer.Start), from));
            Awaited = offer.Awaited == Timeline.None ? Awaited : offer.Awaited;
            if (offer.End - offer.Start == offer.Work)
            {
                return (start, from);
            }

            left -= (double)(offer.End - offer.Start) / pace.TimeOf(place, 1);
        }
    }

    /// <summary>When someone who can run the machine is next there and free, if only for a moment.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SimTime FirstAtHand(int machine, SimTime from)
    {
        var (workers, soonest) = (shop.WorkersOf(machine), from.Ticks);
        offers.AsSpan(0, workers.Length).Fill(new Offer(soonest, 1));
        while (!workers.IsEmpty)
        {
            var next = long.MaxValue;
            for (var place = 0; place < workers.Length; place++)
            {
                ref var offer = ref offers[place];
                if (offer.Start == soonest && Rota.Settle(workers[place], machine, ref offer))
                {
                    return new SimTime(soonest);
                }

                next = offer.Start < next ? offer.Start : next;
            }

            soonest = next;
        }

        return from;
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

    /// <summary>The place of the one who is wished for, if they are present and can begin before their hours end; or else -1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int AsWished(in Wish wish, in Pace pace, SimTime from, double left, bool isSetup)
    {
        var opens = Rota.Opening(wish.Mode.Machine, from).Start;
        if (pace.PlaceOf(Wanted(wish, opens, isSetup)) is >= 0 and var place
            && Rota.Presence(pace.WorkerAt(place), opens) is var present && present.Start == opens)
        {
            for (offers[place] = new Offer(opens.Ticks, pace.TimeOf(place, left)); offers[place].Start < present.End.Ticks;)
            {
                if (Rota.Settle(pace.WorkerAt(place), wish.Mode.Machine, ref offers[place]))
                {
                    return place;
                }
            }
        }

        return -1;
    }

    /// <summary>The place of the one who would be done first. The offers move on by turns, since one worker's hours may never meet the machine's.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Choose(in Wish wish, in Pace pace, long from, double left)
    {
        var (machine, chosen, bestEnd) = (wish.Mode.Machine, -1, long.MaxValue);
        var all = offers.AsSpan(0, pace.Count);
        var looksFar = HasReservations || !wish.Crew.IsEmpty;
        for (var place = 0; place < all.Length; place++)
        {
            var recent = looksFar ? 0 : Rota.EndBeforeLatest(pace.WorkerAt(place), RecentTurns);
            all[place] = new Offer(recent > from ? recent : from, pace.TimeOf(place, left));
        }

        for (var (isOpen, steps) = (true, 1); isOpen; steps = StepsInTurn)
        {
            isOpen = false;
            for (var place = 0; place < all.Length; place++)
            {
                ref var offer = ref all[place];
                for (var (worker, step) = (pace.WorkerAt(place), 0); step < steps && offer.End == 0 && offer.Start + offer.Work <= bestEnd; step++)
                {
                    if (Rota.Settle(worker, machine, ref offer)
                        && (offer.Start + offer.Work < bestEnd || Suits(wish.Operation, worker, offer, pace.WorkerAt(chosen), all[chosen])))
                    {
                        (chosen, bestEnd) = (place, offer.Start + offer.Work);
                    }
                }

                isOpen |= offer.End == 0 && offer.Start + offer.Work <= bestEnd;
            }
        }

        return chosen >= 0 ? chosen : throw new InvalidOperationException("Nobody can run an attended machine.");
    }

    /// <summary>
    /// Of two who would be done alike: the quicker, who had it before, who set it up, who sees it through, who can do less else, who has idled less.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Suits(int operation, int worker, in Offer offer, int rival, in Offer rivals)
    {
        var (known, before) = (drafted > placed ? turns[drafted - 1].Worker : Timeline.None, past is null ? [] : past.CrewOf(operation));
        return offer.Work != rivals.Work ? offer.Work < rivals.Work
            : !before.IsEmpty && Includes(before, worker) != Includes(before, rival) ? Includes(before, worker)
            : worker == known || rival == known ? worker == known
            : offer.End != rivals.End ? offer.End > rivals.End
            : skills[worker] != skills[rival] ? skills[worker] < skills[rival]
            : offer.IdleSince > rivals.IdleSince;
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

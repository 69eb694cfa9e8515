using System.Collections.Immutable;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Timing;

/// <summary>What lies on a link: when it can start or leave for the link's operation, and the machine where it is then.</summary>
/// <param name="Machine"><see cref="Shop.Nowhere"/> if it needs no trip.</param>
internal readonly record struct Workpiece(SimTime FreeAt, int Machine)
{
    /// <summary>On a link from an operation that is still open.</summary>
    public static Workpiece Awaited => new(SimTime.Zero, Shop.Nowhere);
}

/// <summary>An open operation that has its workpiece, its tools and its machine already. It goes on there before all else, as soon as it can.</summary>
internal sealed record BegunWork(int Operation, int Machine)
{
    public SimTime SetupLeft { get; init; }

    /// <summary>In the quickest hands. Null for all of its run.</summary>
    public SimTime? WorkLeft { get; init; }

    public SimTime WorkIn(Shop shop) => WorkLeft ?? shop.Operations[Operation].DurationOn(Machine);
}

internal readonly record struct ToolHold(int Tool, int Count, SimTime Start, SimTime End);

/// <summary>The shop at the instant from which a plan goes on.</summary>
/// <param name="IsOpen">By operation: it is still to be placed. All that follow an open one are open.</param>
/// <param name="Workpieces">By link. Only those count that lead from a release or a fixed operation to an open one.</param>
/// <param name="MachineFreeAt">By machine. An unlimited one is free whenever it is up.</param>
/// <param name="MachineFamily">By machine: what it is set up for once it is free.</param>
internal sealed record StartState(
    ImmutableArray<bool> IsOpen, ImmutableArray<Workpiece> Workpieces, ImmutableArray<SimTime> MachineFreeAt, ImmutableArray<int> MachineFamily)
{
    /// <summary>They take workers and tools in this order.</summary>
    public ImmutableArray<BegunWork> Begun { get; init; } = [];

    /// <summary>Beside the crews of the fixed operations, which the kernel reads from their plan: those of setups under way, say.</summary>
    public ImmutableArray<Turn> BusyWorkers { get; init; } = [];

    /// <summary>Beside the tools of the fixed operations, which are held over their slots.</summary>
    public ImmutableArray<ToolHold> HeldTools { get; init; } = [];

    /// <summary>Empty, or by machine: the open operation whose setup it has had, or -1. Only work without a family needs this.</summary>
    public ImmutableArray<int> SetUpFor { get; init; } = [];

    /// <summary>At time 0, with nothing done.</summary>
    public static StartState Of(Shop shop) => new(
        ImmutableArray.CreateRange(shop.Operations, _ => true),
        ImmutableArray.CreateRange(shop.Precedence.Links, link => link.From == Precedence.Release ? RouteRule.Released(shop, link) : Workpiece.Awaited),
        [.. new SimTime[shop.Machines.Length]],
        ImmutableArray.CreateRange(shop.Machines, machine => machine.Family))
    {
        Begun = !shop.Uses(ShopFeatures.Running) ? []
            : [.. shop.Operations.Index().Where(step => step.Item.RunningOn is not null).Select(step => new BegunWork(step.Index, step.Item.RunningOn!.Value))],
    };

    /// <summary>Whether the kernel needs its rules for <see cref="Timeline.Resources"/>.</summary>
    public bool HasResources(Shop shop) => shop.Uses(Timeline.Resources) || !Begun.IsEmpty;

    public BegunWork? BegunOf(int operation)
    {
        foreach (var begun in Begun)
        {
            if (begun.Operation == operation)
            {
                return begun;
            }
        }

        return null;
    }

    /// <summary>This state in a shop that has further jobs after its own, none of them begun.</summary>
    public StartState WithLaterJobsOf(Shop shop)
    {
        var fresh = Of(shop);
        return this with { IsOpen = [.. IsOpen, .. fresh.IsOpen[IsOpen.Length..]], Workpieces = [.. Workpieces, .. fresh.Workpieces[Workpieces.Length..]] };
    }

    /// <summary>Whether the link leads to an open operation from a release or a fixed one, so that its workpiece is known.</summary>
    public bool Holds(Link link) => IsOpen[link.To] && (link.From == Precedence.Release || !IsOpen[link.From]);

    /// <summary>The open operations that wait for no other open one.</summary>
    public int[] Available(Precedence graph)
    {
        List<int> available = [];
        var (links, isFree) = (graph.Links, true);
        for (var link = 0; link < links.Length; link++)
        {
            var isLastInput = link + 1 == links.Length || links[link + 1].To != links[link].To;
            isFree &= Holds(links[link]);
            if (isLastInput && isFree)
            {
                available.Add(links[link].To);
            }

            isFree |= isLastInput;
        }

        return [.. available];
    }

    /// <summary>Follows a plan up to now, with the setups and the trips that it has begun by then.</summary>
    /// <param name="stands">Whether an open operation is fixed by then. One that follows an open operation never is.</param>
    /// <param name="machineUpAt">By machine: the end of its repair, or any earlier time if it is up.</param>
    /// <param name="keepsSetups">Otherwise a setup for an operation that stays open is lost.</param>
    public StartState After(Shop shop, Schedule plan, SimTime now, Func<int, bool> stands, ReadOnlySpan<SimTime> machineUpAt, bool keepsSetups = true)
    {
        var (graph, isOpen, workpieces) = (shop.Precedence, IsOpen.ToArray(), Workpieces.ToArray());
        var (freeAt, family) = (MachineFreeAt.ToArray(), MachineFamily.ToArray());
        var (busy, held, setUp) = (BusyWorkers.ToBuilder(), HeldTools.ToBuilder(), new HashSet<int>());
        int[] setUpFor = !SetUpFor.IsEmpty || !shop.Uses(ShopFeatures.OwnSetups) ? [.. SetUpFor] : [.. shop.Machines.Select(_ => Timeline.None)];
        foreach (var operation in plan.Order.Where(operation => IsOpen[operation]))
        {
            var (slot, (first, end), isFixed) = (plan.Slots[operation], graph.InputsOf(operation), stands(operation));
            for (var link = first; link < end; link++)
            {
                var isThere = graph.Links[link].From is var from && (from == Precedence.Release || !isOpen[from]);
                workpieces[link] = isThere ? Followed(shop, workpieces[link], slot, now) : workpieces[link];
                isFixed &= isThere;
            }

            var isSetUp = keepsSetups && slot.SetupStart < now && (slot.Start <= now || machineUpAt[slot.Machine] <= now);
            if ((isFixed || isSetUp) && !shop.Machines[slot.Machine].IsUnlimited)
            {
                freeAt[slot.Machine] = SimTime.Max(freeAt[slot.Machine], isFixed ? slot.End : slot.Start);
                family[slot.Machine] = shop.Operations[operation].Family;
                if (setUpFor.Length > 0)
                {
                    setUpFor[slot.Machine] = isFixed ? Timeline.None : operation;
                }
            }

            if (isSetUp && !isFixed && slot.Start > now)
            {
                busy.AddRange(plan.CrewOf(operation).Where(turn =>
                    turn.Start < slot.Start).Select(turn => turn with { End = SimTime.Min(turn.End, slot.Start) }));
                held.AddRange(shop.Operations[operation].Tools.Select(use => new ToolHold(use.Tool, use.Count, slot.SetupStart, slot.Start)));
                setUp.Add(operation);
            }

            isOpen[operation] = !isFixed;
            foreach (var link in isFixed ? graph.OutputsOf(operation) : [])
            {
                workpieces[link] = RouteRule.Leaving(shop, graph.Links[link], slot.Machine, slot.End);
            }
        }

        for (var machine = 0; machine < freeAt.Length; machine++)
        {
            freeAt[machine] = SimTime.Max(freeAt[machine], SimTime.Max(now, machineUpAt[machine]));
        }

        return new StartState([.. isOpen], [.. workpieces], [.. freeAt], [.. family])
        {
            Begun = [.. Begun.Where(begun =>
                isOpen[begun.Operation]).Select(begun => setUp.Contains(begun.Operation) ? begun with { SetupLeft = default } : begun)],
            BusyWorkers = busy.ToImmutable(),
            HeldTools = held.ToImmutable(),
            SetUpFor = [.. setUpFor],
        };
    }

    /// <summary>A workpiece that has left for the slot's machine by now goes on to there.</summary>
    private static Workpiece Followed(Shop shop, Workpiece workpiece, in Slot slot, SimTime now)
    {
        var arrival = new TripRule(shop).Arrival(workpiece, slot.Machine);
        return slot.Start < now || (workpiece.FreeAt < now && arrival > workpiece.FreeAt)
            ? new Workpiece(SimTime.Max(arrival, now), slot.Machine)
            : workpiece with { FreeAt = SimTime.Max(workpiece.FreeAt, now) };
    }
}

using System.Collections.Immutable;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Timing;

internal readonly record struct Slot(int Machine, SimTime Start, SimTime End)
{
    /// <summary>How long before the start its setup begins. A setup is done just in time, and does not wait for the job.</summary>
    public SimTime SetupLead { get; init; }

    /// <summary>In a previous plan, for an operation that came later. Wherever that goes, it is no change.</summary>
    public static Slot Unplanned => new(-1, default, default);

    public bool IsPlanned => Machine >= 0;

    public SimTime SetupStart => Start - SetupLead;
}

/// <summary>A plan on indices, for every operation of a shop.</summary>
/// <param name="Slots">By operation number.</param>
/// <param name="Order">
/// Every operation, each after its predecessors on its job and on its machine. Times alone cannot give this order
/// when operations take no time.
/// </param>
internal sealed record Schedule(ImmutableArray<Slot> Slots, ImmutableArray<int> Order)
{
    /// <summary>By operation: who attends it and when, in order. Empty for a plan without workers. Re-timing staffs what has no crew.</summary>
    public ImmutableArray<ImmutableArray<Turn>> Crews { get; init; } = [];

    public ImmutableArray<Turn> CrewOf(int operation) => operation < Crews.Length && !Crews[operation].IsDefault ? Crews[operation] : [];

    /// <summary>The operations that start and end together with this one on a machine with loads, itself among them, in the plan's order.</summary>
    public IEnumerable<int> LoadOf(Shop shop, int operation) => Slots[operation] is var slot && shop.Machines[slot.Machine].Batch is null
        ? [operation]
        : Order.Where(other => Slots[other] == slot);

    /// <summary>For a plan that came without an order. Of operations with the same times, each comes after those that lead to it.</summary>
    public static Schedule FromSlots(Shop shop, ImmutableArray<Slot> slots) =>
        new(slots, [.. shop.Precedence.Order.OrderBy(operation => (slots[operation].Start, slots[operation].End))]);

    /// <summary>A job ends with the last of its operations.</summary>
    public SimTime EndOf(Shop shop, int job) => EndOf(shop, Slots.AsSpan(), job);

    public static SimTime EndOf(Shop shop, ReadOnlySpan<Slot> slots, int job)
    {
        var end = slots[shop.LastOperationOf(job)].End;
        for (var operation = shop.FirstOperationOf(job); shop.Uses(ShopFeatures.Branches) && operation < shop.LastOperationOf(job); operation++)
        {
            end = SimTime.Max(end, slots[operation].End);
        }

        return end;
    }

    /// <summary>By machine: its first open operation, or -1.</summary>
    public int[] FirstOnEachMachine(int machines, Func<int, bool> isOpen)
    {
        int[] first = [.. Enumerable.Repeat(-1, machines)];
        foreach (var operation in Order)
        {
            if (Slots[operation] is { IsPlanned: true, Machine: var machine } && first[machine] < 0 && isOpen(operation))
            {
                first[machine] = operation;
            }
        }

        return first;
    }

    public Schedule WithEnd(int operation, SimTime end) =>
        Slots[operation].End == end ? this : this with { Slots = Slots.SetItem(operation, Slots[operation] with { End = end }) };

    public PlanChange ChangeFrom(Schedule old)
    {
        var moved = 0;
        var shift = 0L;
        for (var operation = 0; operation < Slots.Length; operation++)
        {
            if (old.Slots[operation] is { IsPlanned: true } was)
            {
                moved += Slots[operation].Machine == was.Machine ? 0 : 1;
                shift += Math.Abs((Slots[operation].Start - was.Start).Ticks);
            }
        }

        return new PlanChange(moved, new SimTime(shift));
    }

    /// <summary>How many operations stay on their machine, but now follow one that used to follow them.</summary>
    public int OvertakenSince(Schedule old, int machines)
    {
        var (oldRank, highest, overtaken) = (new int[Slots.Length], new int[machines], 0);
        for (var rank = 0; rank < oldRank.Length; rank++)
        {
            oldRank[old.Order[rank]] = rank;
        }

        foreach (var operation in Order)
        {
            if (Slots[operation].Machine is var machine && machine == old.Slots[operation].Machine)
            {
                overtaken += oldRank[operation] < highest[machine] ? 1 : 0;
                highest[machine] = Math.Max(highest[machine], oldRank[operation]);
            }
        }

        return overtaken;
    }
}

/// <summary>How far one plan is from another: operations on another machine, and the sum of the changes of start.</summary>
internal readonly record struct PlanChange(int Moved, SimTime StartShift);

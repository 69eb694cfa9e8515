using System.Runtime.CompilerServices;
using PetNMA.Simulation.Scheduling.Memetic.Model;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Scheduling.Memetic.Fast;

/// <summary>One way to do an operation: on whichever machine of a pool is free first.</summary>
/// <param name="SetupColumn">Plus the row of the pool's last family, this finds the setup in <see cref="PooledProblem.Setups"/>.</param>
internal readonly record struct Choice(int Pool, int Duration, int SetupColumn);

/// <summary>A flat problem with like machines in pools, and with its times as small whole numbers: units since an origin.</summary>
internal sealed class PooledProblem
{
    // Reading a larger table of setups or trips would take a good part of a short search.
    private const int MaxTableCells = 100_000;

    private readonly long origin;
    private readonly int families;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private PooledProblem(FlatProblem flat, SetupTimes?[] tables, int families)
    {
        var shop = flat.Source.Shop;
        (Flat, this.families, Pools, PoolOf) = (flat, families, IdenticalMachines.Of(flat), new int[flat.MachineCount]);
        for (var pool = 0; pool < Pools.Length; pool++)
        {
            foreach (var machine in Pools[pool])
            {
                PoolOf[machine] = pool;
            }
        }

        var (setups, longestSetup, longestTrip) = (new long[tables.Length * TableSize], 0L, 0L);
        for (var cell = 0; cell < setups.Length; cell++)
        {
            setups[cell] = tables[cell / TableSize]?.Between((cell % TableSize / families) + Shop.NoFamily, cell % families).Ticks ?? 0;
            longestSetup = Math.Max(longestSetup, Measure(setups[cell]));
        }

        for (var pair = 0; shop.Rules.Transport is not null && pair < flat.MachineCount * flat.MachineCount; pair++)
        {
            longestTrip = Math.Max(longestTrip, Measure(flat.Constraints.Trip(pair / flat.MachineCount, pair % flat.MachineCount)));
        }

        var (anchors, horizon) = (flat.NewEnds()[flat.Count..], 0.0);
        origin = anchors.Min();
        foreach (var free in anchors)
        {
            horizon = Math.Max(horizon, Measure(free - origin));
        }

        for (var operation = 0; operation < flat.Count; operation++)
        {
            var longest = 0L;
            for (var mode = flat.FirstMode[operation]; mode < flat.FirstMode[operation + 1]; mode++)
            {
                longest = Math.Max(longest, Measure(flat.Modes[mode].Duration));
            }

            horizon += longest + Math.Max(longestSetup, longestTrip);
        }

        Unit = Math.Max(1, Unit);
        (Fits, Setups) = (horizon / Unit < int.MaxValue, Array.ConvertAll(setups, setup => (int)(setup / Unit)));
        (Choices, FirstChoice) = (new Choice[flat.Modes.Length], new int[flat.Count + 1]);
        var tableOf = Array.ConvertAll(Pools, pool => Array.IndexOf(tables, shop.Machines[pool[0]].Setups));
        for (var (operation, count) = (0, 0); operation < flat.Count; FirstChoice[++operation] = count)
        {
            foreach (var (machine, duration) in flat.Modes.AsSpan(flat.FirstMode[operation]..flat.FirstMode[operation + 1]))
            {
                if (PoolOf[machine] is var pool && Pools[pool][0] == machine)
                {
                    Choices[count++] = new Choice(pool, (int)(duration / Unit), (tableOf[pool] * TableSize) + FamilyOf(operation));
                }
            }
        }
    }

    public FlatProblem Flat { get; }

    /// <summary>The machines of each.</summary>
    public int[][] Pools { get; }

    /// <summary>By machine.</summary>
    public int[] PoolOf { get; }

    /// <summary>In ticks: the greatest that divides every span of time.</summary>
    public long Unit { get; private set; }

    public Choice[] Choices { get; }

    /// <summary>An operation's choices run from its entry here up to the next operation's.</summary>
    public int[] FirstChoice { get; }

    public int[] Setups { get; }

    /// <summary>No plan, however bad, runs past the largest time.</summary>
    private bool Fits { get; }

    private int TableSize => (families + 1) * families;

    /// <summary>Null if it has breaks, held operations or a price on change, or is too long or too large for this form.</summary>
    public static PooledProblem? From(FlatProblem flat)
    {
        var (shop, rules) = (flat.Source.Shop, flat.Constraints);
        var tables = shop.Machines.Select(machine => machine.Setups).Distinct().ToArray();
        var families = tables.Max(table => table?.Families) ?? 1;
        var cells = ((long)tables.Length * families * families) + (shop.Rules.Transport is null ? 0 : flat.MachineCount * flat.MachineCount);
        return !flat.Suits(ShopFeatures.Setups | ShopFeatures.Transport) || rules.Held.Length > 0 || flat.PricesChange || cells > MaxTableCells ? null
            : new PooledProblem(flat, tables, families) is { Fits: true } pooled ? pooled : null;
    }

    public int TimeOf(long ticks) => (int)((ticks - origin) / Unit);

    public long TicksOf(int time) => origin + (time * Unit);

    /// <summary>Where the setups after a family begin in a table.</summary>
    public int SetupRow(int family) => Flat.Constraints.HasSetups ? (family - Shop.NoFamily) * families : 0;

    public int FamilyOf(int operation) => Flat.Constraints.HasSetups ? Flat.Source.Shop.Operations[Flat.ShopOperation[operation]].Family : 0;

    /// <summary>The operation's choice of a pool, or -1 if that pool cannot do it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int ChoiceOf(int operation, int pool)
    {
        for (var choice = FirstChoice[operation]; choice < FirstChoice[operation + 1]; choice++)
        {
            if (Choices[choice].Pool == pool)
            {
                return choice;
            }
        }

        return -1;
    }

    /// <summary>Makes the unit divide this span too.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private long Measure(long span)
    {
        for (var rest = span; rest != 0;)
        {
            (Unit, rest) = (rest, Unit % rest);
        }

        return span;
    }
}

using System.Numerics;
using System.Runtime.Intrinsics;

namespace PetNMA.Simulation.Runs;

/// <summary>What may be due, in the order that they take at one instant.</summary>
internal enum Step
{
    End,
    Repair,

    /// <summary>An expected end has come, and the real one has not.</summary>
    Review,
    Start,
}

/// <summary>The one next step of each machine, or of each job, in a tournament tree: the earliest is read at once, and a change costs a logarithm.</summary>
internal sealed class Agenda
{
    private const int StepBits = 2;

    // So many leaves are compared all at once, which is sooner done than the last steps down.
    private const int ScanWidth = 16;

    private static readonly long Nothing = Key(SimTime.Never, Step.End);

    private readonly long[] tree;
    private readonly int firstLeaf;
    private long earliest = Nothing;

    public Agenda(int machines)
    {
        firstLeaf = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(machines, ScanWidth));
        tree = machines == 0 ? [] : new long[2 * firstLeaf];
        Array.Fill(tree, Nothing);
    }

    /// <summary>It has no room, so it never changes.</summary>
    public static Agenda Empty { get; } = new(0);

    public SimTime NextAt => new(earliest >> StepBits);

    public void Set(int machine, SimTime at, Step step)
    {
        var (keys, node) = (tree, firstLeaf + machine);
        var key = keys[node] = Key(at, step);
        for (; node > 1; node >>= 1)
        {
            key = keys[node >> 1] = Math.Min(key, keys[node ^ 1]);
        }

        earliest = key;
    }

    /// <summary>If the earliest step is this one, gives the first machine that has it. The caller then sets its next.</summary>
    public bool IsNext(SimTime at, Step step, out int machine)
    {
        var isNext = earliest == Key(at, step);
        machine = isNext ? FirstWithEarliest() : 0;
        return isNext;
    }

    /// <summary>If the earliest step is this one, lists every machine that has it, in order. The caller then sets their next.</summary>
    public Span<int> AllNext(SimTime at, Step step, int[] machines) =>
        machines.AsSpan(0, earliest == Key(at, step) ? ListEarliest(1, machines, 0) : 0);

    private int FirstWithEarliest()
    {
        var node = 1;
        while (node * ScanWidth < firstLeaf)
        {
            node = (2 * node) + (tree[2 * node] == earliest ? 0 : 1);
        }

        return (node * ScanWidth) - firstLeaf + BitOperations.TrailingZeroCount(EarliestLeavesUnder(node));
    }

    private int ListEarliest(int node, int[] machines, int count)
    {
        if (node * ScanWidth < firstLeaf)
        {
            count = tree[2 * node] == earliest ? ListEarliest(2 * node, machines, count) : count;
            return tree[(2 * node) + 1] == earliest ? ListEarliest((2 * node) + 1, machines, count) : count;
        }

        for (var leaves = EarliestLeavesUnder(node); leaves != 0; leaves &= leaves - 1)
        {
            machines[count++] = (node * ScanWidth) - firstLeaf + BitOperations.TrailingZeroCount(leaves);
        }

        return count;
    }

    /// <summary>One bit for each.</summary>
    private uint EarliestLeavesUnder(int node)
    {
        var leaves = new ReadOnlySpan<long>(tree, node * ScanWidth, ScanWidth);
        var wanted = Vector256.Create(earliest);
        return Matches(leaves, wanted) | (Matches(leaves[4..], wanted) << 4) | (Matches(leaves[8..], wanted) << 8) | (Matches(leaves[12..], wanted) << 12);

        static uint Matches(ReadOnlySpan<long> four, Vector256<long> wanted) => Vector256.Equals(Vector256.Create(four), wanted).ExtractMostSignificantBits();
    }

    private static long Key(SimTime at, Step step) => (at.Ticks << StepBits) + (int)step;
}

using System.Numerics;
using System.Runtime.CompilerServices;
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

/// <summary>
/// The one next step of each machine, or of each job. They stand in groups that are compared all at once, under a
/// tournament tree of the groups: the earliest is read at once, and a change costs a logarithm.
/// </summary>
internal sealed class Agenda
{
    private const int StepBits = 2;
    private const int GroupSize = 16;
    private static readonly long Nothing = Key(SimTime.Never, Step.End);

    private readonly long[] keys;

    // The root is at 1, and the earliest key of group g at groups + g.
    private readonly long[] tree;
    private readonly int groups;
    private long earliest = Nothing;

    public Agenda(int machines)
    {
        groups = (int)BitOperations.RoundUpToPowerOf2((uint)(machines + GroupSize - 1) / GroupSize);
        (keys, tree) = (new long[groups * GroupSize], new long[2 * groups]);
        Array.Fill(keys, Nothing);
        Array.Fill(tree, Nothing);
    }

    /// <summary>It has no room, so it never changes.</summary>
    public static Agenda Empty { get; } = new(0);

    public SimTime NextAt => new(earliest >> StepBits);

    public void Set(int machine, SimTime at, Step step)
    {
        keys[machine] = Key(at, step);
        var group = (int)((uint)machine / GroupSize);
        var key = EarliestIn(group);
        for (var node = groups + group; node > 1; node >>= 1)
        {
            tree[node] = key;
            key = Math.Min(key, tree[node ^ 1]);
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

    private static long Key(SimTime at, Step step) => (at.Ticks << StepBits) + (int)step;

    private int FirstWithEarliest()
    {
        var node = 1;
        while (node < groups)
        {
            node = (2 * node) + (tree[2 * node] == earliest ? 0 : 1);
        }

        return ((node - groups) * GroupSize) + BitOperations.TrailingZeroCount(WithEarliest(node - groups));
    }

    private int ListEarliest(int node, int[] machines, int count)
    {
        if (node < groups)
        {
            count = tree[2 * node] == earliest ? ListEarliest(2 * node, machines, count) : count;
            return tree[(2 * node) + 1] == earliest ? ListEarliest((2 * node) + 1, machines, count) : count;
        }

        for (var members = WithEarliest(node - groups); members != 0; members &= members - 1)
        {
            machines[count++] = ((node - groups) * GroupSize) + BitOperations.TrailingZeroCount(members);
        }

        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long EarliestIn(int group)
    {
        var (a, b, c, d) = Load(group);
        var four = Vector256.Min(Vector256.Min(a, b), Vector256.Min(c, d));
        var two = Vector128.Min(four.GetLower(), four.GetUpper());
        return Math.Min(two[0], two[1]);
    }

    /// <summary>One bit for each member of the group.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private uint WithEarliest(int group)
    {
        var ((a, b, c, d), wanted) = (Load(group), Vector256.Create(earliest));
        return Matches(a, wanted) | (Matches(b, wanted) << 4) | (Matches(c, wanted) << 8) | (Matches(d, wanted) << 12);

        static uint Matches(Vector256<long> four, Vector256<long> wanted) => Vector256.Equals(four, wanted).ExtractMostSignificantBits();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (Vector256<long>, Vector256<long>, Vector256<long>, Vector256<long>) Load(int group)
    {
        var members = new ReadOnlySpan<long>(keys, group * GroupSize, GroupSize);
        return (Vector256.Create(members), Vector256.Create(members[4..]), Vector256.Create(members[8..]), Vector256.Create(members[12..]));
    }
}

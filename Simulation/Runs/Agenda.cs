using System.Numerics;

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
    private static readonly long Nothing = Key(SimTime.Never, Step.End);

    private readonly long[] tree;
    private readonly int firstLeaf;
    private long earliest = Nothing;

    public Agenda(int machines)
    {
        firstLeaf = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(machines, 1));
        tree = new long[2 * firstLeaf];
        Array.Fill(tree, Nothing);
    }

    public SimTime NextAt => new(earliest >> StepBits);

    public void Set(int machine, SimTime at, Step step)
    {
        var node = firstLeaf + machine;
        var key = tree[node] = Key(at, step);
        for (; node > 1; node >>= 1)
        {
            key = tree[node >> 1] = Math.Min(key, tree[node ^ 1]);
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

    private int FirstWithEarliest()
    {
        var node = 1;
        while (node < firstLeaf)
        {
            node = (2 * node) + (tree[2 * node] == earliest ? 0 : 1);
        }

        return node - firstLeaf;
    }

    private static long Key(SimTime at, Step step) => (at.Ticks << StepBits) + (int)step;
}

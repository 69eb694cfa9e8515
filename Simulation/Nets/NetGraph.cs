using System.Collections.Immutable;
using PetNMA.Shared.Nets;

namespace PetNMA.Simulation.Nets;

/// <summary>A place. Job, operation and machine are -1 where they do not apply.</summary>
/// <param name="Delay">How long a token must stay before an ordinary transition may take it.</param>
internal readonly record struct Place(PlaceKind Kind, int Job = -1, int Operation = -1, int Machine = -1, SimTime Delay = default);

/// <summary>A transition. Its arcs lie side by side in the net: the inputs, the read arcs, then the outputs.</summary>
internal readonly record struct Transition(TransitionKind Kind, int Operation, int Machine, int FirstInput, int FirstRead, int FirstOutput, int EndOfArcs)
{
    /// <summary>A failure takes its tokens before their time is up.</summary>
    public bool Interrupts => Kind is TransitionKind.Fail or TransitionKind.FailSetup;
}

internal readonly record struct Arc(int Place, int Weight = 1);

/// <summary>Places, transitions and any weighted arcs between them. It is immutable once built, so any number of markings share it.</summary>
internal abstract class NetGraph(int expectedArcs)
{
    private Arc[] arcs = new Arc[expectedArcs];
    private int arcCount;

    public ImmutableArray<Place> Places { get; protected init; }

    public ImmutableArray<Transition> Transitions { get; protected init; }

    public ReadOnlySpan<Arc> InputsOf(in Transition node) => new(arcs, node.FirstInput, node.FirstRead - node.FirstInput);

    /// <summary>The tokens that must be there, and that the transition leaves where they are.</summary>
    public ReadOnlySpan<Arc> ReadsOf(in Transition node) => new(arcs, node.FirstRead, node.FirstOutput - node.FirstRead);

    public ReadOnlySpan<Arc> InputsAndReadsOf(in Transition node) => new(arcs, node.FirstInput, node.FirstOutput - node.FirstInput);

    public ReadOnlySpan<Arc> OutputsOf(in Transition node) => new(arcs, node.FirstOutput, node.EndOfArcs - node.FirstOutput);

    protected Transition Connect(TransitionKind kind, int operation, int machine, ReadOnlySpan<Arc> inputs, ReadOnlySpan<Arc> outputs, ReadOnlySpan<Arc> reads = default) =>
        new(kind, operation, machine, arcCount, Append(inputs), Append(reads), Append(outputs));

    private int Append(ReadOnlySpan<Arc> more)
    {
        if (arcCount + more.Length > arcs.Length)
        {
            Array.Resize(ref arcs, 2 * (arcCount + more.Length));
        }

        foreach (var arc in more)
        {
            arcs[arcCount++] = arc;
        }

        return arcCount;
    }
}

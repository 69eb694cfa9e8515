using System.Collections.Immutable;
using System.Runtime.CompilerServices;
using PetNMA.Shared.Nets;

namespace PetNMA.Simulation.Nets;

/// <summary>A place. Job, operation and machine are -1 where they do not apply.</summary>
/// <param name="Delay">How long a token must stay before an ordinary transition may take it.</param>
internal readonly record struct Place(PlaceKind Kind, int Job = -1, int Operation = -1, int Machine = -1, SimTime Delay = default);

/// <summary>A transition. Its arcs lie side by side in the net: the inputs, the read arcs, then the outputs.</summary>
/// <param name="Plain">Set if it has one or two arcs of weight 1 on each side and no other, as nearly all have. It then fires without a loop.</param>
internal readonly record struct Transition(
    TransitionKind Kind, int Operation, int Machine, int FirstInput, int FirstRead, int FirstOutput, int EndOfArcs, PlainArcs Plain)
{
    /// <summary>A failure takes its tokens before their time is up.</summary>
    public bool Interrupts => Kind is TransitionKind.Fail or TransitionKind.FailSetup;
}

/// <summary>Places. A side with one arc names its place twice.</summary>
internal readonly record struct PlainArcs(bool IsSet, int Input, int OtherInput, int Output, int OtherOutput);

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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected Transition Connect(
        TransitionKind kind, int operation, int machine, ReadOnlySpan<Arc> inputs, ReadOnlySpan<Arc> outputs, ReadOnlySpan<Arc> reads = default)
    {
        if (arcCount + inputs.Length + reads.Length + outputs.Length is var needed && needed > arcs.Length)
        {
            Array.Resize(ref arcs, 2 * needed);
        }

        var (all, first, end, isPlain) = (arcs, arcCount, arcCount, reads.IsEmpty && inputs.Length is 1 or 2 && outputs.Length is 1 or 2);
        foreach (var arc in inputs)
        {
            (all[end++], isPlain) = (arc, isPlain && arc.Weight == 1);
        }

        foreach (var arc in reads)
        {
            all[end++] = arc;
        }

        foreach (var arc in outputs)
        {
            (all[end++], isPlain) = (arc, isPlain && arc.Weight == 1);
        }

        var plain = isPlain ? new PlainArcs(true, inputs[0].Place, inputs[^1].Place, outputs[0].Place, outputs[^1].Place) : default;
        return new(kind, operation, machine, first, first + inputs.Length, end - outputs.Length, arcCount = end, plain);
    }
}

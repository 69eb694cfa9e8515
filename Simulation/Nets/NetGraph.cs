using System.Collections.Immutable;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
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
    public bool Interrupts => Kind is TransitionKind.Fail or TransitionKind.FailSetup or TransitionKind.FailLoad;
}

/// <summary>Places. A side with one arc names its place twice.</summary>
internal readonly record struct PlainArcs(bool IsSet, int Input, int OtherInput, int Output, int OtherOutput);

internal readonly record struct Arc(int Place, int Weight = 1);

/// <summary>Places, transitions and any weighted arcs between them. It is immutable once sealed, so any number of markings share it.</summary>
internal abstract class NetGraph(int expectedPlaces, int expectedTransitions)
{
    private const int ArcsPerTransition = 3;

    private Place[] places = new Place[expectedPlaces];
    private Transition[] transitions = new Transition[expectedTransitions];
    private Arc[] arcs = new Arc[ArcsPerTransition * expectedTransitions];
    private int arcCount;

    public ImmutableArray<Place> Places => ImmutableCollectionsMarshal.AsImmutableArray(places);

    public ImmutableArray<Transition> Transitions => ImmutableCollectionsMarshal.AsImmutableArray(transitions);

    protected int PlaceCount { get; private set; }

    protected int TransitionCount { get; private set; }

    public ReadOnlySpan<Arc> InputsOf(in Transition node) => new(arcs, node.FirstInput, node.FirstRead - node.FirstInput);

    /// <summary>A read arc's tokens must be there too, and the transition leaves them where they are.</summary>
    public ReadOnlySpan<Arc> InputsAndReadsOf(in Transition node) => new(arcs, node.FirstInput, node.FirstOutput - node.FirstInput);

    public ReadOnlySpan<Arc> OutputsOf(in Transition node) => new(arcs, node.FirstOutput, node.EndOfArcs - node.FirstOutput);

    /// <summary>Gives the place's number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected int Add(Place place)
    {
        MakeRoom(ref places, PlaceCount + 1);
        places[PlaceCount] = place;
        return PlaceCount++;
    }

    /// <summary>Adds a transition, and gives its number.</summary>
    protected int Connect(
        TransitionKind kind, int operation, int machine, ReadOnlySpan<Arc> inputs, ReadOnlySpan<Arc> outputs, ReadOnlySpan<Arc> reads = default)
    {
        if (reads.IsEmpty && IsPlain(inputs) && IsPlain(outputs))
        {
            return Connect(kind, operation, machine, inputs[0].Place, inputs[^1].Place, outputs[0].Place, outputs[^1].Place);
        }

        var (first, end) = (arcCount, arcCount + inputs.Length + reads.Length + outputs.Length);
        MakeRoom(ref arcs, end);
        MakeRoom(ref transitions, TransitionCount + 1);
        inputs.CopyTo(arcs.AsSpan(first));
        reads.CopyTo(arcs.AsSpan(first + inputs.Length));
        outputs.CopyTo(arcs.AsSpan(end - outputs.Length));
        transitions[TransitionCount] = new(kind, operation, machine, first, first + inputs.Length, end - outputs.Length, arcCount = end, default);
        return TransitionCount++;
    }

    /// <summary>The same for plain arcs, by their places. A side with one arc names its place twice.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected int Connect(TransitionKind kind, int operation, int machine, int input, int otherInput, int output, int otherOutput)
    {
        var (first, number) = (arcCount, TransitionCount++);
        var middle = first + (input == otherInput ? 1 : 2);
        var end = arcCount = middle + (output == otherOutput ? 1 : 2);
        MakeRoom(ref arcs, end);
        MakeRoom(ref transitions, number + 1);
        var all = arcs;
        (all[first], all[middle - 1], all[middle], all[end - 1]) = (new(input), new(otherInput), new(output), new(otherOutput));
        transitions[number] = new(kind, operation, machine, first, middle, middle, end, new(true, input, otherInput, output, otherOutput));
        return number;
    }

    protected void Seal()
    {
        Array.Resize(ref places, PlaceCount);
        Array.Resize(ref transitions, TransitionCount);
    }

    private static bool IsPlain(ReadOnlySpan<Arc> side) => side is [{ Weight: 1 }] || (side is [{ Weight: 1 } one, { Weight: 1 } other] && one != other);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void MakeRoom<T>(ref T[] items, int needed)
    {
        if (needed > items.Length)
        {
            Array.Resize(ref items, 2 * needed);
        }
    }
}

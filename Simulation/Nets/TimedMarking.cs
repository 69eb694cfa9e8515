using System.Collections.Immutable;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace PetNMA.Simulation.Nets;

/// <summary>The tokens of any net, and the rules of firing. A place holds any number of tokens, each with the instant from which it may be taken.</summary>
internal class TimedMarking
{
    private readonly NetGraph net;
    private readonly ImmutableArray<Place> places;

    // By place: its earliest token, or never. Few places hold more, so only those have a list, of all their tokens in order.
    private readonly SimTime[] earliest;
    private List<SimTime>?[]? several;

    public TimedMarking(NetGraph net)
    {
        (this.net, places, earliest) = (net, net.Places, new SimTime[net.Places.Length]);
        Array.Fill(earliest, SimTime.Never);
    }

    public int Tokens(int place) => earliest[place] == SimTime.Never ? 0 : several?[place]?.Count ?? 1;

    /// <summary>The first place from this one on that has a token, or -1.</summary>
    public int NextMarked(int from) =>
        MemoryMarshal.Cast<SimTime, long>(earliest.AsSpan(from)).IndexOfAnyExcept(SimTime.Never.Ticks) is >= 0 and var found ? from + found : -1;

    /// <summary>When the place's first token is ready; never, if it is empty.</summary>
    public SimTime ReadyAt(int place) => earliest[place];

    /// <summary>When as many tokens are ready as the arc weighs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public SimTime ReadyAt(Arc arc) =>
        arc.Weight == 1 ? earliest[arc.Place] : Tokens(arc.Place) < arc.Weight ? SimTime.Never : several![arc.Place]![arc.Weight - 1];

    public SimTime ReadyAt(ReadOnlySpan<Arc> arcs)
    {
        var ready = SimTime.Zero;
        foreach (var arc in arcs)
        {
            ready = SimTime.Max(ready, ReadyAt(arc));
        }

        return ready;
    }

    /// <summary>The first instant at which the tokens enable the transition; never, if one is missing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public SimTime TokensReadyFor(in Transition node)
    {
        var ready = node.Plain.IsSet ? SimTime.Max(earliest[node.Plain.Input], earliest[node.Plain.OtherInput]) : ReadyAt(net.InputsAndReadsOf(node));
        return node.Interrupts && ready != SimTime.Never ? SimTime.Zero : ready;
    }

    /// <summary>Moves tokens along the arcs of a transition that is enabled, and touches nothing else.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void MoveTokens(in Transition node, SimTime now)
    {
        var (tokens, output, otherOutput) = (earliest, node.Plain.Output, node.Plain.OtherOutput);
        if (node.Plain.IsSet && several is null && tokens[output] == SimTime.Never && tokens[otherOutput] == SimTime.Never)
        {
            tokens[node.Plain.Input] = tokens[node.Plain.OtherInput] = SimTime.Never;
            tokens[output] = now + places.ItemRef(output).Delay;
            tokens[otherOutput] = now + places.ItemRef(otherOutput).Delay;
        }
        else
        {
            MoveAlongAnyArcs(node, now);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Arc arc, SimTime ready)
    {
        if (arc.Weight == 1 && earliest[arc.Place] == SimTime.Never)
        {
            earliest[arc.Place] = ready;
        }
        else
        {
            AddBeside(arc, ready);
        }
    }

    /// <summary>Leaves the place with this one token, or with none for never.</summary>
    public void Put(int place, SimTime ready)
    {
        earliest[place] = ready;
        several?[place] = null;
    }

    protected void CopyTokensFrom(TimedMarking other)
    {
        other.earliest.CopyTo(earliest, 0);
        several = other.several is null ? null : Array.ConvertAll(other.several, tokens => tokens?.ToList());
    }

    private void MoveAlongAnyArcs(in Transition node, SimTime now)
    {
        foreach (var arc in net.InputsOf(node))
        {
            if (several?[arc.Place] is null)
            {
                earliest[arc.Place] = SimTime.Never;
            }
            else
            {
                TakeSome(arc, now);
            }
        }

        foreach (var arc in net.OutputsOf(node))
        {
            Add(arc, now + places.ItemRef(arc.Place).Delay);
        }
    }

    private void AddBeside(Arc arc, SimTime ready)
    {
        var tokens = (several ??= new List<SimTime>?[earliest.Length])[arc.Place] ??= Tokens(arc.Place) == 0 ? [] : [earliest[arc.Place]];
        tokens.InsertRange(tokens.FindLastIndex(other => other <= ready) + 1, Enumerable.Repeat(ready, arc.Weight));
        earliest[arc.Place] = tokens[0];
    }

    // It takes the latest that are ready. A plan is fired in its own order and not in that of time, so an earlier token may still be needed.
    private void TakeSome(Arc arc, SimTime now)
    {
        var tokens = several![arc.Place]!;
        tokens.RemoveRange(Math.Max(0, tokens.FindLastIndex(ready => ready <= now) + 1 - arc.Weight), arc.Weight);
        (earliest[arc.Place], several[arc.Place]) = (tokens.Count == 0 ? SimTime.Never : tokens[0], tokens.Count > 1 ? tokens : null);
    }
}

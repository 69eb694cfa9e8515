using System.Diagnostics.CodeAnalysis;

namespace PetNMA.Simulation.Nets;

/// <summary>
/// The tokens of a net, and the rules of enabling and firing. No place of a shop's net ever holds two tokens, so a
/// place is one number: the instant from which its token may be taken, or <see cref="SimTime.Never"/> when empty.
/// </summary>
internal sealed class Marking
{
    private readonly SimTime[] readyAt;

    /// <summary>An empty marking.</summary>
    public Marking(PetriNet net)
    {
        Net = net;
        readyAt = new SimTime[net.Places.Length];
        Array.Fill(readyAt, SimTime.Never);
    }

    public PetriNet Net { get; }

    /// <summary>Every job available from its release, and every machine free.</summary>
    public static Marking Initial(PetriNet net)
    {
        var marking = new Marking(net);
        var shop = net.Shop;
        for (var job = 0; job < shop.Jobs.Length; job++)
        {
            marking.Put(net.PlaceBefore(shop.FirstOperationOf(job)), shop.Jobs[job].Release);
        }

        for (var machine = 0; machine < shop.Machines.Length; machine++)
        {
            marking.Put(net.FreePlace(machine), SimTime.Zero);
        }

        return marking;
    }

    public int Tokens(int place) => readyAt[place] == SimTime.Never ? 0 : 1;

    public SimTime ReadyAt(int place) => readyAt[place];

    /// <summary>The first instant at which this marking enables the transition; never, if an input is empty.</summary>
    public SimTime EnabledFrom(int transition)
    {
        ref readonly var node = ref Net.Transitions.ItemRef(transition);
        var ready = readyAt[node.Inputs.First];
        if (node.Interrupts && ready != SimTime.Never)
        {
            return ready - Net.Places[node.Inputs.First].Delay;
        }

        return node.Inputs.Second < 0 ? ready : SimTime.Max(ready, readyAt[node.Inputs.Second]);
    }

    public bool IsEnabled(int transition, SimTime now) => EnabledFrom(transition) <= now;

    /// <summary>Moves tokens along the transition's own arcs, and touches nothing else.</summary>
    public void Fire(int transition, SimTime now)
    {
        if (!IsEnabled(transition, now))
        {
            ThrowNotEnabled(transition, now);
        }

        ref readonly var node = ref Net.Transitions.ItemRef(transition);
        readyAt[node.Inputs.First] = SimTime.Never;
        if (node.Inputs.Second >= 0)
        {
            readyAt[node.Inputs.Second] = SimTime.Never;
        }

        readyAt[node.Outputs.First] = now + Net.Places.ItemRef(node.Outputs.First).Delay;
        if (node.Outputs.Second >= 0)
        {
            readyAt[node.Outputs.Second] = now + Net.Places.ItemRef(node.Outputs.Second).Delay;
        }
    }

    /// <summary>Sets up a marking to start from.</summary>
    public void Put(int place, SimTime ready) => readyAt[place] = ready;

    /// <summary>Gives a token that is already in a place its own delay, as each repair has.</summary>
    public void Hold(int place, SimTime until)
    {
        if (Tokens(place) == 0)
        {
            throw new InvalidOperationException($"{NetIds.OfPlace(Net, place)} has no token to hold.");
        }

        readyAt[place] = until;
    }

    public void CopyFrom(Marking other) => other.readyAt.CopyTo(readyAt, 0);

    [DoesNotReturn]
    private void ThrowNotEnabled(int transition, SimTime now) =>
        throw new InvalidOperationException($"{NetIds.OfTransition(Net, transition)} is not enabled at {now}.");
}

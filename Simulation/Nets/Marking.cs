using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using PetNMA.Shared.Nets;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Nets;

/// <summary>
/// The tokens of a net, and the rules of enabling and firing. No place of a shop's net ever holds two tokens, so a
/// place is one number: the instant from which its token may be taken, or <see cref="SimTime.Never"/> when empty.
/// A machine's token also carries its family, and a job's the machine where it is. A start is enabled only when both
/// are right and the machine's calendar is open.
/// </summary>
internal sealed class Marking
{
    private readonly SimTime[] readyAt;
    private readonly int[] familyOf;
    private readonly int[] familyInSetup;
    private readonly int[] jobAt;
    private readonly bool isPlain;

    /// <summary>An empty marking.</summary>
    public Marking(PetriNet net)
    {
        Net = net;
        isPlain = net.Shop.IsPlain;
        readyAt = new SimTime[net.Places.Length];
        Array.Fill(readyAt, SimTime.Never);
        (familyOf, familyInSetup, jobAt) = (new int[Shop.Machines.Length], new int[Shop.Machines.Length], new int[Shop.Jobs.Length]);
        Array.Fill(jobAt, Shop.Nowhere);
        for (var machine = 0; machine < familyOf.Length; machine++)
        {
            familyOf[machine] = Shop.Machines[machine].Family;
        }
    }

    public PetriNet Net { get; }

    private Shop Shop => Net.Shop;

    /// <summary>Every job available from its release, and every machine free and on shift.</summary>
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
            if (net.Close(machine) is >= 0 and var close)
            {
                marking.Put(net.Transitions[close].Inputs.First, SimTime.Zero);
            }
        }

        return marking;
    }

    public int Tokens(int place) => readyAt[place] == SimTime.Never ? 0 : 1;

    public SimTime ReadyAt(int place) => readyAt[place];

    /// <summary>What the machine is set up for; during a setup, still the old family.</summary>
    public int FamilyOf(int machine) => familyOf[machine];

    public int FamilyInSetup(int machine) => familyInSetup[machine];

    /// <summary>The machine where the job is, or is on its way to.</summary>
    public int JobAt(int job) => jobAt[job];

    public SimTime SetupNeeded(int operation, int machine) => isPlain ? SimTime.Zero : Shop.SetupTime(machine, familyOf[machine], operation);

    public SimTime TransportNeeded(int operation, int machine) => Shop.TransportTime(jobAt[Shop.JobOf(operation)], machine);

    /// <summary>The first instant at which this marking enables the transition; never, if an input is empty.</summary>
    public SimTime EnabledFrom(int transition)
    {
        ref readonly var node = ref Net.Transitions.ItemRef(transition);
        var ready = TokensReadyAt(node);
        return isPlain || node.Kind != TransitionKind.Start || ready == SimTime.Never ? ready
            : SetupNeeded(node.Operation, node.Machine) + TransportNeeded(node.Operation, node.Machine) > SimTime.Zero ? SimTime.Never
            : Shop.Machines[node.Machine].Calendar.NextOpen(ready);
    }

    public bool IsEnabled(int transition, SimTime now) =>
        TokensReadyAt(Net.Transitions.ItemRef(transition)) <= now && (isPlain || ConstraintsAllow(transition, now));

    /// <summary>Moves tokens along the transition's own arcs, and touches nothing else.</summary>
    public void Fire(int transition, SimTime now)
    {
        if (!TryFire(transition, now))
        {
            ThrowNotEnabled(transition, now);
        }
    }

    /// <summary>False, with nothing changed, if the transition is not enabled.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryFire(int transition, SimTime now)
    {
        ref readonly var node = ref Net.Transitions.ItemRef(transition);
        if (TokensReadyAt(node) > now || !(isPlain || ConstraintsAllow(transition, now)))
        {
            return false;
        }

        // Only an in-process place has a delay of its own, and only a start leads there.
        var (tokens, inputs, outputs) = (readyAt, node.Inputs, node.Outputs);
        tokens[inputs.First] = SimTime.Never;
        if (inputs.Second >= 0)
        {
            tokens[inputs.Second] = SimTime.Never;
        }

        tokens[outputs.First] = node.Kind == TransitionKind.Start ? now + Net.Places.ItemRef(outputs.First).Delay : now;
        if (outputs.Second >= 0)
        {
            tokens[outputs.Second] = now;
        }

        if (!isPlain)
        {
            ApplyConstraints(node, now);
        }

        return true;
    }

    /// <summary>Begins the setup that the operation needs on this machine, and gives the transition.</summary>
    public int FireSetup(int operation, int machine, SimTime now)
    {
        var (setUp, work) = (Net.SetUp(machine), SetupNeeded(operation, machine));
        Fire(setUp, now);
        readyAt[Net.PlaceOf(setUp)] = Shop.Machines[machine].Calendar.EndOf(now, work);
        familyInSetup[machine] = Shop.Operations[operation].Family;
        return setUp;
    }

    /// <summary>Sends the operation's job on its way to this machine, and gives the transition.</summary>
    public int FireDeparture(int operation, int machine, SimTime now)
    {
        var depart = Net.Depart(operation);
        Fire(depart, now);
        readyAt[Net.PlaceOf(depart)] = now + TransportNeeded(operation, machine);
        jobAt[Shop.JobOf(operation)] = machine;
        return depart;
    }

    /// <summary>Sets up a marking to start from.</summary>
    public void Put(int place, SimTime ready) => readyAt[place] = ready;

    public void PutFamily(int machine, int family, int inSetup = Shop.NoFamily) => (familyOf[machine], familyInSetup[machine]) = (family, inSetup);

    public void PutJobAt(int job, int machine) => jobAt[job] = machine;

    /// <summary>Gives a token that is already in a place its own delay, as each repair has.</summary>
    public void Hold(int place, SimTime until)
    {
        if (Tokens(place) == 0)
        {
            throw new InvalidOperationException($"{NetIds.OfPlace(Net, place)} has no token to hold.");
        }

        readyAt[place] = until;
    }

    public void CopyFrom(Marking other)
    {
        other.readyAt.CopyTo(readyAt, 0);
        other.familyOf.CopyTo(familyOf, 0);
        other.familyInSetup.CopyTo(familyInSetup, 0);
        other.jobAt.CopyTo(jobAt, 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private SimTime TokensReadyAt(in Transition node)
    {
        var ready = node.Inputs.Second < 0 ? readyAt[node.Inputs.First] : SimTime.Max(readyAt[node.Inputs.First], readyAt[node.Inputs.Second]);
        return node.Interrupts && ready != SimTime.Never ? SimTime.Zero : ready;
    }

    private bool ConstraintsAllow(int transition, SimTime now) => EnabledFrom(transition) <= now
        && (Net.Transitions[transition] is not { Kind: TransitionKind.Start or TransitionKind.StartSetup } node || Shop.Machines[node.Machine].Calendar.IsOpen(now));

    private void ApplyConstraints(in Transition node, SimTime now)
    {
        if (node.Kind == TransitionKind.Start)
        {
            readyAt[node.Outputs.First] = Shop.Machines[node.Machine].Calendar.EndOf(now, Net.Places[node.Outputs.First].Delay);
            familyOf[node.Machine] = Shop.Operations[node.Operation].Family;
            jobAt[Shop.JobOf(node.Operation)] = node.Machine;
        }
        else if (node.Kind == TransitionKind.EndSetup)
        {
            familyOf[node.Machine] = familyInSetup[node.Machine];
        }
    }

    [DoesNotReturn]
    private void ThrowNotEnabled(int transition, SimTime now) =>
        throw new InvalidOperationException($"{NetIds.OfTransition(Net, transition)} is not enabled at {now}.");
}

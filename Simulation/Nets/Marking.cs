using System.Runtime.CompilerServices;
using PetNMA.Shared.Nets;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Nets;

/// <summary>What a job's token carries while its operation waits to resume.</summary>
internal readonly record struct Interruption(int Machine, SimTime WorkLeft, SimTime ExpectedWorkLeft);

/// <summary>
/// The tokens of a shop's net, with their colours: a machine's family, the machine where a job's workpiece is, the time that the
/// planner expects of a token, and the work left of an interrupted operation. A start is enabled only when family and workpiece are right.
/// </summary>
internal sealed partial class Marking : TimedMarking
{
    private readonly int[] familyOf;
    private readonly int[] familyInSetup;
    private readonly int[] setUpFor;
    private readonly int[] workpieceAt;
    private readonly bool isPlain;
    private SimTime[]? laterThanExpected;
    private Dictionary<int, Interruption>? interruptions;

    /// <summary>An empty marking.</summary>
    public Marking(PetriNet net)
        : base(net)
    {
        (Net, isPlain) = (net, net.Shop.UsesOnly(ShopFeatures.Branches));
        (familyOf, familyInSetup, workpieceAt) =
            (new int[Shop.Machines.Length], new int[Shop.Machines.Length], new int[net.HasTrips ? Shop.Precedence.Links.Length : 0]);
        setUpFor = isPlain ? [] : new int[familyOf.Length];
        Array.Fill(setUpFor, -1);
        loadSize = net.HasResources ? new double[Shop.Machines.Length] : [];
        Array.Fill(workpieceAt, Shop.Nowhere);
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
        var links = net.Shop.Precedence.Links;
        for (var link = 0; link < links.Length; link++)
        {
            if (links[link].From == Precedence.Release)
            {
                marking.Put(net.WaitingPlace(link), net.Shop.Jobs[net.Shop.JobOf(links[link].To)].Release);
            }
        }

        for (var machine = 0; machine < net.Shop.Machines.Length; machine++)
        {
            marking.Put(net.FreePlace(machine), SimTime.Zero);
            marking.PutShift(machine, isOff: false, SimTime.Zero);
        }

        if (net.HasResources)
        {
            marking.PutResources();
        }

        return marking;
    }

    public bool IsComplete(int job) => ReadyAt(Net.Completion(job)) != SimTime.Never;

    public bool IsOff(int machine) => !isPlain && Net.OnShift(machine) is >= 0 and var place && Tokens(place) == 0;

    /// <summary>When the planner expects the place's token. That differs from when it is ready if work runs long, or a repair's length is unknown.</summary>
    public SimTime ExpectedAt(int place) => laterThanExpected is null ? ReadyAt(place) : ReadyAt(place) - laterThanExpected[place];

    /// <summary>What the machine is set up for; during a setup, still the old family.</summary>
    public int FamilyOf(int machine) => familyOf[machine];

    public int FamilyInSetup(int machine) => familyInSetup[machine];

    /// <summary>The machine where the link's workpiece is, or is on its way to. Only a shop with transport keeps track.</summary>
    public int WorkpieceAt(int link) => workpieceAt.Length == 0 ? Shop.Nowhere : workpieceAt[link];

    public Interruption? InterruptionOf(int operation) => interruptions?.TryGetValue(operation, out var found) == true ? found : null;

    /// <summary>The operation that the machine is being set up for, or was last; or -1. Work without a family needs its setup only once.</summary>
    public int SetUpFor(int machine) => isPlain ? -1 : setUpFor[machine];

    public SimTime SetupNeeded(int operation, int machine) =>
        isPlain || setUpFor[machine] == operation ? SimTime.Zero : Shop.SetupTime(machine, familyOf[machine], operation);

    public SimTime TransportNeeded(int link, int machine) => Shop.TransportTime(WorkpieceAt(link), machine);

    /// <summary>The first instant at which this marking enables the transition; never, if a token is missing or has the wrong colour.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public SimTime EnabledFrom(int transition) =>
        TokensReadyFor(Net.Transitions.ItemRef(transition)) is var ready && (isPlain || ColoursFit(Net.Transitions.ItemRef(transition)))
            ? isPlain ? ready : SimTime.Max(ready, ReleaseOf(Net.Transitions.ItemRef(transition)))
            : SimTime.Never;

    public bool IsEnabled(int transition, SimTime now) => EnabledFrom(transition) <= now;

    public void Fire(int transition, SimTime now)
    {
        if (!TryFire(transition, now))
        {
            throw NotEnabled(transition, now);
        }
    }

    /// <summary>False, with nothing changed, if the transition is not enabled.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryFire(int transition, SimTime now)
    {
        ref readonly var node = ref Net.Transitions.ItemRef(transition);
        if (TokensReadyFor(node) > now || !(isPlain || (ColoursFit(node) && ReleaseOf(node) <= now)))
        {
            return false;
        }

        MoveTokens(node, now);
        if (!isPlain || laterThanExpected is not null || interruptions is not null)
        {
            Recolour(node, now);
        }

        return true;
    }

    /// <summary>Begins the setup that the operation needs on this machine, and gives the transition.</summary>
    public int FireSetup(int operation, int machine, SimTime now)
    {
        var (setUp, work) = (Net.SetUp(machine), SetupNeeded(operation, machine));
        Fire(setUp, now);
        Put(Net.PlaceOf(setUp), Shop.Machines[machine].Calendar.EndOf(now, work));
        (familyInSetup[machine], setUpFor[machine]) = (Shop.Operations[operation].Family, operation);
        return setUp;
    }

    /// <summary>Sends the link's workpiece on its way to this machine, and gives the transition.</summary>
    public int FireDeparture(int link, int machine, SimTime now)
    {
        var depart = Net.Depart(link);
        Fire(depart, now);
        Put(Net.PlaceOf(depart), now + TransportNeeded(link, machine));
        workpieceAt[link] = machine;
        return depart;
    }

    /// <summary>For a plan, which is not fired in the order of time: the trips that bring the operation's workpieces, each as soon as it can.</summary>
    public void FireTrips(int operation, int machine)
    {
        for (var (link, end) = Shop.Precedence.InputsOf(operation); link < end; link++)
        {
            if (TransportNeeded(link, machine) > SimTime.Zero)
            {
                FireEnd(FireDeparture(link, machine, EnabledFrom(Net.Depart(link))));
            }
        }
    }

    /// <summary>Ends what the transition began, as soon as its time is up.</summary>
    public void FireEnd(int begun) => Fire(PetriNet.EndOf(begun), EnabledFrom(PetriNet.EndOf(begun)));

    /// <summary>For a firing out of the order of time: the machine's shift places show what they do at that instant.</summary>
    public void TurnShiftTo(int machine, SimTime instant) => PutShift(machine, !Shop.Machines[machine].Calendar.IsOpen(instant), instant);

    public void PutShift(int machine, bool isOff, SimTime since)
    {
        if (Net.OnShift(machine) is >= 0 and var onShift)
        {
            Put(onShift, isOff ? SimTime.Never : since);
            Put(Net.PlaceOf(Net.Close(machine)), isOff ? since : SimTime.Never);
        }
    }

    public void PutFamily(int machine, int family, int inSetup = Shop.NoFamily) => (familyOf[machine], familyInSetup[machine]) = (family, inSetup);

    public void PutSetUpFor(int machine, int operation)
    {
        if (!isPlain)
        {
            setUpFor[machine] = operation;
        }
    }

    public void PutWorkpieceAt(int link, int machine)
    {
        if (workpieceAt.Length > 0)
        {
            workpieceAt[link] = machine;
        }
    }

    /// <summary>An operation that has begun has all its workpieces at its machine, and those that it passes on within its job leave from there.</summary>
    public void PutOperationAt(int operation, int machine)
    {
        if (workpieceAt.Length > 0)
        {
            var (first, end) = Shop.Precedence.InputsOf(operation);
            workpieceAt.AsSpan(first..end).Fill(machine);
            foreach (var link in Shop.Precedence.OutputsOf(operation))
            {
                workpieceAt[link] = Shop.JobOf(Shop.Precedence.Links[link].To) == Shop.JobOf(operation) ? machine : Shop.Nowhere;
            }
        }
    }

    /// <summary>It lasts until the operation starts again.</summary>
    public void Interrupt(int operation, Interruption interruption) => (interruptions ??= [])[operation] = interruption;

    /// <summary>Gives the one token of a place a time of its own, as each repair has.</summary>
    public void Hold(int place, SimTime until, SimTime? expected = null)
    {
        Put(place, Tokens(place) == 1 ? until : throw new InvalidOperationException($"{NetIds.OfPlace(Net, place)} has no token to hold."));
        if (laterThanExpected is not null || (expected ?? until) != until)
        {
            (laterThanExpected ??= new SimTime[Net.Places.Length])[place] = until - (expected ?? until);
        }
    }

    public void CopyFrom(Marking other)
    {
        CopyTokensFrom(other);
        other.familyOf.CopyTo(familyOf, 0);
        other.familyInSetup.CopyTo(familyInSetup, 0);
        other.workpieceAt.CopyTo(workpieceAt, 0);
        other.setUpFor.CopyTo(setUpFor, 0);
        other.loadSize.CopyTo(loadSize, 0);
        (laterThanExpected, interruptions) = (other.laterThanExpected?.ToArray(), other.interruptions?.ToDictionary());
    }

    private SimTime ReleaseOf(in Transition node) =>
        Shop.Uses(ShopFeatures.Releases) && node.Kind == TransitionKind.Start ? Shop.Operations[node.Operation].Release : SimTime.Zero;

    private bool ColoursFit(in Transition node)
    {
        var fits = node.Kind != TransitionKind.Start
            || (SetupNeeded(node.Operation, node.Machine) == SimTime.Zero && (loadSize.Length == 0 || FitsLoad(node.Operation, node.Machine)));
        if (node.Kind == TransitionKind.Start && workpieceAt.Length > 0)
        {
            for (var (link, end) = Shop.Precedence.InputsOf(node.Operation); link < end; link++)
            {
                fits &= TransportNeeded(link, node.Machine) == SimTime.Zero;
            }
        }

        return fits;
    }

    private void Recolour(in Transition node, SimTime now)
    {
        foreach (var arc in laterThanExpected is null ? [] : Net.InputsOf(node))
        {
            laterThanExpected![arc.Place] = SimTime.Zero;
        }

        if (node.Kind == TransitionKind.Start)
        {
            var place = Net.OutputsOf(node)[0].Place;
            Put(place, Shop.Machines[node.Machine].Calendar.EndOf(now, Net.Places[place].Delay));
            familyOf[node.Machine] = isPlain ? familyOf[node.Machine] : Shop.Operations[node.Operation].Family;
            PutSetUpFor(node.Machine, node.Operation);
            PutOperationAt(node.Operation, node.Machine);
            interruptions?.Remove(node.Operation);
        }
        else if (node.Kind == TransitionKind.FailSetup)
        {
            setUpFor[node.Machine] = -1;
        }
        else if (node.Kind == TransitionKind.EndSetup)
        {
            familyOf[node.Machine] = familyInSetup[node.Machine];
        }
        else if (node.Kind is TransitionKind.Fail or TransitionKind.Arrive)
        {
            // A workpiece that comes back to its waiting place has had its wait.
            foreach (var arc in Net.OutputsOf(node))
            {
                if (Net.Places[arc.Place].Delay > SimTime.Zero)
                {
                    Put(arc.Place, now);
                }
            }
        }

        if (loadSize.Length > 0)
        {
            RecolourLoad(node);
        }
    }

    private InvalidOperationException NotEnabled(int transition, SimTime now) => new($"{NetIds.OfTransition(Net, transition)} is not enabled at {now}.");
}

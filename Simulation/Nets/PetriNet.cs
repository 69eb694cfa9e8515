using System.Collections.Immutable;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using PetNMA.Shared.Nets;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Nets;

/// <summary>
/// The timed Petri net of a shop. Nodes are numbered as in the paper: each job's along its route, then the machines'. Without failures,
/// the fail and repair nodes are left out. The nodes for setups, shifts and transport come last, and only where the shop has those.
/// </summary>
internal sealed class PetriNet : NetGraph
{
    private const int ArcsPerTransition = 3;

    private readonly int[] waitingPlace;
    private readonly int[] firstInProcess;
    private readonly int[] firstStart;
    private readonly Arc[] completion;
    private readonly int[] setUp;
    private readonly int[] onShift;
    private readonly int[] close;
    private readonly int transitionsPerAlternative;
    private readonly int firstFreePlace;
    private readonly int firstRepairTransition;
    private readonly int firstDeparture;

    public PetriNet(Shop shop, bool withFailures = true)
        : this(shop, shop.Operations.Sum(operation => operation.Alternatives.Length), withFailures ? 3 : 2)
    {
    }

    private PetriNet(Shop shop, int alternatives, int transitionsPerAlternative)
        : base(ArcsPerTransition * transitionsPerAlternative * (alternatives + shop.Machines.Length))
    {
        var (links, operations, machines) = (shop.Precedence.Links, shop.Operations.Length, Enumerable.Range(0, shop.Machines.Length).ToList());
        (Shop, HasFailures, this.transitionsPerAlternative) = (shop, transitionsPerAlternative == 3, transitionsPerAlternative);
        (waitingPlace, firstInProcess, firstStart, completion) = (new int[links.Length], new int[operations], new int[operations], new Arc[shop.Jobs.Length]);

        var places = ImmutableArray.CreateBuilder<Place>(shop.Jobs.Length + links.Length + alternatives + ((HasFailures ? 2 : 1) * machines.Count));
        AddJobPlaces(places);
        firstFreePlace = places.Count;
        places.AddRange(machines.Select(machine => new Place(PlaceKind.Free, Machine: machine)));
        places.AddRange(machines.Where(_ => HasFailures).Select(machine => new Place(PlaceKind.Repair, Machine: machine)));
        var setupPlaces =
            machines.ConvertAll(machine => shop.Machines[machine].Setups is null ? -1 : Add(places, new Place(PlaceKind.Setup, Machine: machine)));
        onShift = [.. machines.Select(machine => shop.Machines[machine].Calendar.IsAlways ? -1
            : Add(places, new Place(PlaceKind.OnShift, Machine: machine), new Place(PlaceKind.OffShift, Machine: machine)))];

        firstRepairTransition = alternatives * transitionsPerAlternative;
        var transitions = ImmutableArray.CreateBuilder<Transition>(firstRepairTransition + (HasFailures ? 2 * machines.Count : 0));
        AddOperations(transitions);
        if (HasFailures)
        {
            transitions.AddRange(
                machines.Select(machine => Connect(TransitionKind.Repair, -1, machine, [new(RepairPlace(machine))], [new(FreePlace(machine))])));
            transitions.AddRange(
                machines.Select(machine => Connect(TransitionKind.FailIdle, -1, machine, [new(FreePlace(machine))], [new(RepairPlace(machine))])));
        }

        setUp = [.. machines.Select(machine => setupPlaces[machine] < 0 ? -1 : AddSetup(machine, new Arc(setupPlaces[machine]), transitions))];
        close = [.. machines.Select(machine => onShift[machine] < 0 ? -1
            : AddRoundTrip(transitions, TransitionKind.Close, TransitionKind.Open, -1, machine, onShift[machine], onShift[machine] + 1))];
        firstDeparture = transitions.Count;
        foreach (var (link, (_, operation)) in HasTrips ? links.Index() : [])
        {
            var transit = Add(places, new Place(PlaceKind.Transit, shop.JobOf(operation), operation));
            AddRoundTrip(transitions, TransitionKind.Depart, TransitionKind.Arrive, operation, -1, waitingPlace[link], transit);
        }

        (Places, Transitions) = (places.DrainToImmutable(), transitions.DrainToImmutable());
    }

    public Shop Shop { get; }

    public bool HasFailures { get; }

    public bool HasTrips => Shop.Rules.Transport is not null;

    /// <summary>Where the link's workpiece waits for its operation, which starts once all its links have a token.</summary>
    public int WaitingPlace(int link) => waitingPlace[link];

    public int LinkOfWaitingPlace(int place) => Array.BinarySearch(waitingPlace, place);

    /// <summary>Whether no operation of its own job follows it.</summary>
    public bool EndsJob(int operation)
    {
        foreach (var link in Shop.Precedence.OutputsOf(operation))
        {
            if (Shop.JobOf(Shop.Precedence.Links[link].To) == Shop.JobOf(operation))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The job's completed place, weighted by its last operations: each of them puts a token there.</summary>
    public Arc Completion(int job) => completion[job];

    public int FreePlace(int machine) => firstFreePlace + machine;

    public int RepairPlace(int machine) => firstFreePlace + Shop.Machines.Length + machine;

    /// <summary>The place that the machine's starts and setups read, or -1 if it has no breaks.</summary>
    public int OnShift(int machine) => onShift[machine];

    /// <summary>The transition that starts the operation on the machine, or -1 if it is not eligible.</summary>
    public int Start(int operation, int machine) => InProcess(operation, machine) is >= 0 and var place ? StartInto(operation, place) : -1;

    /// <summary>The transition that leads to one of the operation's in-process places.</summary>
    public int StartInto(int operation, int place) => firstStart[operation] + ((place - firstInProcess[operation]) * transitionsPerAlternative);

    /// <summary>The operation's time on an eligible machine. The places lie side by side, so this misses the cache less than the shop's routes do.</summary>
    public SimTime Duration(int operation, int machine) => Places.ItemRef(InProcess(operation, machine)).Delay;

    public static int EndOf(int start) => start + 1;

    public static int FailOf(int start) => start + 2;

    public int Repair(int machine) => firstRepairTransition + machine;

    public int FailIdle(int machine) => firstRepairTransition + Shop.Machines.Length + machine;

    /// <summary>The transition that begins a setup, or -1. <see cref="EndOf"/> and <see cref="FailOf"/> give the other two.</summary>
    public int SetUp(int machine) => setUp[machine];

    /// <summary>The transition that begins a break, or -1. <see cref="EndOf"/> gives the one that ends it.</summary>
    public int Close(int machine) => close[machine];

    /// <summary>The transition that sends the link's workpiece off. <see cref="EndOf"/> gives its arrival.</summary>
    public int Depart(int link) => firstDeparture + (2 * link);

    /// <summary>The link of a departure or an arrival.</summary>
    public int LinkOfTrip(int transition) => (transition - firstDeparture) / 2;

    /// <summary>Where a start, a setup, a break or a departure puts its token.</summary>
    public int PlaceOf(int transition) => OutputsOf(Transitions.ItemRef(transition))[0].Place;

    private static int Add<T>(ImmutableArray<T>.Builder nodes, params ReadOnlySpan<T> more)
    {
        nodes.AddRange(more);
        return nodes.Count - more.Length;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int InProcess(int operation, int machine)
    {
        var places = Places.AsSpan();
        for (var place = firstInProcess[operation]; places[place].Kind == PlaceKind.InProcess; place++)
        {
            if (places[place].Machine == machine)
            {
                return place;
            }
        }

        return -1;
    }

    private void AddJobPlaces(ImmutableArray<Place>.Builder places)
    {
        for (var job = 0; job < Shop.Jobs.Length; job++)
        {
            var available = places.Count;
            for (var operation = Shop.FirstOperationOf(job); operation <= Shop.LastOperationOf(job); operation++)
            {
                for (var (link, end) = Shop.Precedence.InputsOf(operation); link < end; link++)
                {
                    waitingPlace[link] = places.Count;
                    places.Add(new Place(places.Count == available ? PlaceKind.Available : PlaceKind.Waiting, job, operation, Delay: WaitOn(link)));
                }

                firstInProcess[operation] = places.Count;
                foreach (var choice in Shop.Operations[operation].Alternatives)
                {
                    places.Add(new Place(PlaceKind.InProcess, job, operation, choice.Machine, choice.Duration));
                }
            }

            completion[job] = new Arc(Add(places, new Place(PlaceKind.Completed, job)), Weight: 0);
        }
    }

    private SimTime WaitOn(int link) => Shop.Precedence.Links[link].From is >= 0 and var from ? Shop.Operations[from].Wait : SimTime.Zero;

    private void AddOperations(ImmutableArray<Transition>.Builder transitions)
    {
        // The job's arcs of one operation, with room at the end for the machine's.
        List<Arc> before = [], after = [];
        for (var operation = 0; operation < Shop.Operations.Length; operation++)
        {
            var (job, place) = (Shop.JobOf(operation), firstInProcess[operation]);
            before.Clear();
            after.Clear();
            for (var (link, end) = Shop.Precedence.InputsOf(operation); link < end; link++)
            {
                before.Add(new Arc(waitingPlace[link]));
            }

            foreach (var link in Shop.Precedence.OutputsOf(operation))
            {
                after.Add(new Arc(waitingPlace[link]));
            }

            if (EndsJob(operation))
            {
                after.Add(new Arc(completion[job].Place));
                completion[job] = completion[job] with { Weight = completion[job].Weight + 1 };
            }

            before.Add(default);
            after.Add(default);
            firstStart[operation] = transitions.Count;
            foreach (var choice in Shop.Operations[operation].Alternatives)
            {
                var (machine, inProcess) = (choice.Machine, new Arc(place++));
                transitions.Add(Begin(TransitionKind.Start, operation, machine, With(before, FreePlace(machine)), inProcess));
                transitions.Add(Connect(TransitionKind.End, operation, machine, [inProcess], With(after, FreePlace(machine))));
                if (HasFailures)
                {
                    transitions.Add(Connect(TransitionKind.Fail, operation, machine, [inProcess], With(before, RepairPlace(machine))));
                }
            }
        }

        static ReadOnlySpan<Arc> With(List<Arc> arcs, int place)
        {
            arcs[^1] = new Arc(place);
            return CollectionsMarshal.AsSpan(arcs);
        }
    }

    private int AddSetup(int machine, Arc setup, ImmutableArray<Transition>.Builder transitions)
    {
        var free = new Arc(FreePlace(machine));
        var first = Add(
            transitions, Begin(TransitionKind.StartSetup, -1, machine, [free], setup), Connect(TransitionKind.EndSetup, -1, machine, [setup], [free]));
        if (HasFailures)
        {
            transitions.Add(Connect(TransitionKind.FailSetup, -1, machine, [setup], [new(RepairPlace(machine))]));
        }

        return first;
    }

    /// <summary>A machine begins work or a setup only while it is on shift.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Transition Begin(TransitionKind kind, int operation, int machine, ReadOnlySpan<Arc> inputs, Arc output) =>
        Connect(kind, operation, machine, inputs, [output], onShift[machine] < 0 ? [] : [new(onShift[machine])]);

    private int AddRoundTrip(
        ImmutableArray<Transition>.Builder transitions, TransitionKind leave, TransitionKind back, int operation, int machine, int home, int away) =>
        Add(transitions, Connect(leave, operation, machine, [new(home)], [new(away)]), Connect(back, operation, machine, [new(away)], [new(home)]));
}

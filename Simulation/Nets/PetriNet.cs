using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using PetNMA.Shared.Nets;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Nets;

/// <summary>
/// The timed Petri net of a shop. Nodes are numbered as in the paper: each job's along its route, then the machines'. Without failures,
/// the fail and repair nodes are left out. The nodes for setups, shifts and transport come last, and only where the shop has those.
/// </summary>
internal sealed partial class PetriNet : NetGraph
{
    private readonly int[] waitingPlace;
    private readonly int[] firstInProcess;
    private readonly int[] firstStart;
    private readonly Arc[] completion;
    private readonly bool[] endsJob;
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
        : base(
            shop.Jobs.Length + shop.Precedence.Links.Length + alternatives + ((transitionsPerAlternative - 1) * shop.Machines.Length),
            (alternatives * transitionsPerAlternative) + (transitionsPerAlternative == 3 ? 2 * shop.Machines.Length : 0))
    {
        var (links, operations, machines) = (shop.Precedence.Links, shop.Operations.Length, Enumerable.Range(0, shop.Machines.Length).ToList());
        (Shop, HasFailures, this.transitionsPerAlternative) = (shop, transitionsPerAlternative == 3, transitionsPerAlternative);
        (waitingPlace, firstInProcess, firstStart, completion) = (new int[links.Length], new int[operations], new int[operations], new Arc[shop.Jobs.Length]);
        endsJob = new bool[operations];

        AddJobPlaces();
        firstFreePlace = PlaceCount;
        machines.ForEach(machine => Add(new Place(PlaceKind.Free, Machine: machine)));
        if (HasFailures)
        {
            machines.ForEach(machine => Add(new Place(PlaceKind.Repair, Machine: machine)));
        }

        var setupPlaces = machines.ConvertAll(machine => HasSetups(machine) ? Add(new Place(PlaceKind.Setup, Machine: machine)) : -1);
        onShift = [.. machines.ConvertAll(machine => shop.Machines[machine].Calendar.IsAlways ? -1 : AddShiftPlaces(machine))];

        var skills = (HasResources = NeedsResources(shop)) ? Skills() : null;
        if (skills is not null)
        {
            AddResourcePlaces(skills);
        }

        if (shop.UsesOnly(ShopFeatures.Setups | ShopFeatures.Transport | ShopFeatures.Waits))
        {
            AddChains();
        }
        else
        {
            AddOperations();
        }

        firstRepairTransition = TransitionCount;
        if (HasFailures)
        {
            machines.ForEach(machine => Connect(TransitionKind.Repair, -1, machine, [new(RepairPlace(machine))], [new(FreePlace(machine))]));
            machines.ForEach(machine => Connect(TransitionKind.FailIdle, -1, machine, [new(FreePlace(machine))], [new(RepairPlace(machine))]));
        }

        setUp = [.. machines.ConvertAll(machine => setupPlaces[machine] < 0 ? -1 : AddSetup(machine, new Arc(setupPlaces[machine])))];
        close = [.. machines.ConvertAll(machine => onShift[machine] < 0 ? -1
            : AddRoundTrip(TransitionKind.Close, TransitionKind.Open, -1, machine, onShift[machine], onShift[machine] + 1))];
        firstDeparture = TransitionCount;
        foreach (var (link, (_, operation)) in HasTrips ? links.Index() : [])
        {
            var transit = Add(new Place(PlaceKind.Transit, shop.JobOf(operation), operation));
            AddRoundTrip(TransitionKind.Depart, TransitionKind.Arrive, operation, -1, waitingPlace[link], transit);
        }

        if (skills is not null)
        {
            AddResourceTransitions(skills);
        }

        Seal();
    }

    public Shop Shop { get; }

    public bool HasFailures { get; }

    public bool HasTrips => Shop.Rules.Transport is not null;

    /// <summary>Where the link's workpiece waits for its operation, which starts once all its links have a token.</summary>
    public int WaitingPlace(int link) => waitingPlace[link];

    public int LinkOfWaitingPlace(int place) => Array.BinarySearch(waitingPlace, place);

    /// <summary>Whether no operation of its own job follows it.</summary>
    public bool EndsJob(int operation) => endsJob[operation];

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

    private void AddJobPlaces()
    {
        for (var job = 0; job < Shop.Jobs.Length; job++)
        {
            var available = PlaceCount;
            for (var operation = Shop.FirstOperationOf(job); operation <= Shop.LastOperationOf(job); operation++)
            {
                for (var (link, end) = Shop.Precedence.InputsOf(operation); link < end; link++)
                {
                    waitingPlace[link] = PlaceCount;
                    Add(new Place(PlaceCount == available ? PlaceKind.Available : PlaceKind.Waiting, job, operation, Delay: WaitOn(link)));
                }

                firstInProcess[operation] = PlaceCount;
                foreach (var choice in Shop.Operations[operation].Alternatives)
                {
                    Add(new Place(PlaceKind.InProcess, job, operation, choice.Machine, choice.Duration));
                }
            }

            completion[job] = new Arc(Add(new Place(PlaceKind.Completed, job)), Weight: 0);
        }
    }

    private SimTime WaitOn(int link) =>
        Shop.Uses(ShopFeatures.Waits) && Shop.Precedence.Links[link].From is >= 0 and var from ? Shop.Operations[from].Wait : SimTime.Zero;

    /// <summary>Gives the same nodes as <see cref="AddOperations"/> sooner, for a shop whose operations need only their machine.</summary>
    private void AddChains()
    {
        for (var operation = 0; operation < firstStart.Length; operation++)
        {
            var (job, place, before) = (Shop.JobOf(operation), firstInProcess[operation], waitingPlace[operation]);
            (firstStart[operation], endsJob[operation]) = (TransitionCount, operation == Shop.LastOperationOf(job));
            completion[job] = completion[job] with { Weight = 1 };
            var after = endsJob[operation] ? completion[job].Place : waitingPlace[operation + 1];
            for (; Places.ItemRef(place).Machine is >= 0 and var machine; place++)
            {
                Connect(TransitionKind.Start, operation, machine, before, FreePlace(machine), place, place);
                Connect(TransitionKind.End, operation, machine, place, place, after, FreePlace(machine));
                if (HasFailures)
                {
                    Connect(TransitionKind.Fail, operation, machine, place, place, before, RepairPlace(machine));
                }
            }
        }
    }

    private void AddOperations()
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

            endsJob[operation] = true;
            foreach (var link in Shop.Precedence.OutputsOf(operation))
            {
                after.Add(new Arc(waitingPlace[link]));
                endsJob[operation] &= Shop.JobOf(Shop.Precedence.Links[link].To) != job;
            }

            if (EndsJob(operation))
            {
                after.Add(new Arc(completion[job].Place));
                completion[job] = completion[job] with { Weight = completion[job].Weight + 1 };
            }

            before.Add(default);
            after.Add(default);
            firstStart[operation] = TransitionCount;
            foreach (var choice in Shop.Operations[operation].Alternatives)
            {
                var (machine, inProcess) = (choice.Machine, new Arc(place++));
                if (HasResources)
                {
                    AddWorkWithResources(operation, choice, CollectionsMarshal.AsSpan(before)[..^1], inProcess, CollectionsMarshal.AsSpan(after)[..^1]);
                    continue;
                }

                Begin(TransitionKind.Start, operation, machine, With(before, FreePlace(machine)), inProcess, alsoReads: -1);
                Connect(TransitionKind.End, operation, machine, [inProcess], With(after, FreePlace(machine)));
                if (HasFailures)
                {
                    Connect(TransitionKind.Fail, operation, machine, [inProcess], With(before, RepairPlace(machine)));
                }
            }
        }

        static ReadOnlySpan<Arc> With(List<Arc> arcs, int place)
        {
            arcs[^1] = new Arc(place);
            return CollectionsMarshal.AsSpan(arcs);
        }
    }

    private int AddSetup(int machine, Arc setup) => AddDuty(
        TransitionKind.StartSetup, TransitionKind.EndSetup, TransitionKind.FailSetup, machine, setup, Shop.Machines[machine].Attended != Attendance.Never);

    private int AddDuty(TransitionKind begin, TransitionKind end, TransitionKind fail, int machine, Arc duty, bool needsWorker)
    {
        var first = Begin(begin, -1, machine, [new(FreePlace(machine))], duty, needsWorker ? AttendedPlace(machine) : -1);
        Connect(end, -1, machine, [duty], [new(FreePlace(machine))]);
        if (HasFailures)
        {
            Connect(fail, -1, machine, [duty], [new(RepairPlace(machine))]);
        }

        return first;
    }

    private bool HasSetups(int machine) => Shop.Machines[machine].Setups is not null
        || (Shop.Uses(ShopFeatures.OwnSetups) && Shop.Operations.Any(operation => operation.ModeOn(machine).Setup > SimTime.Zero));

    private int AddShiftPlaces(int machine)
    {
        var on = Add(new Place(PlaceKind.OnShift, Machine: machine));
        Add(new Place(PlaceKind.OffShift, Machine: machine));
        return on;
    }

    /// <summary>A machine begins work or a setup only while it is on shift.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Begin(TransitionKind kind, int operation, int machine, ReadOnlySpan<Arc> inputs, Arc output, int alsoReads)
    {
        ReadOnlySpan<Arc> reads = [new(onShift[machine]), new(alsoReads)];
        return Connect(kind, operation, machine, inputs, [output], reads[(onShift[machine] < 0 ? 1 : 0)..(alsoReads < 0 ? 1 : 2)]);
    }

    private int AddRoundTrip(TransitionKind leave, TransitionKind back, int operation, int machine, int home, int away)
    {
        var first = Connect(leave, operation, machine, [new(home)], [new(away)]);
        Connect(back, operation, machine, [new(away)], [new(home)]);
        return first;
    }
}

using System.Collections.Immutable;
using System.Runtime.CompilerServices;
using PetNMA.Shared.Nets;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Nets;

/// <summary>
/// The timed Petri net of a shop. It is immutable, so any number of markings share it. Nodes are numbered as in the
/// paper: each job's along its route, then the machines'. Without failures, the fail and repair nodes are left out.
/// The nodes for setups, shifts and transport come last, and only where the shop has those.
/// </summary>
internal sealed class PetriNet
{
    private readonly int[] firstStart;
    private readonly int[] placeBefore;
    private readonly int[] setUp;
    private readonly int[] close;
    private readonly int transitionsPerAlternative;
    private readonly int firstFreePlace;
    private readonly int firstRepairTransition;
    private readonly int firstDeparture;

    public PetriNet(Shop shop, bool withFailures = true)
    {
        Shop = shop;
        HasFailures = withFailures;
        transitionsPerAlternative = withFailures ? 3 : 2;
        firstStart = new int[shop.Operations.Length];
        placeBefore = new int[shop.Operations.Length];
        var alternatives = shop.Operations.Sum(operation => operation.Alternatives.Length);
        var machines = shop.Machines.Length;
        firstFreePlace = shop.Jobs.Length + shop.Operations.Length + alternatives;
        firstRepairTransition = alternatives * transitionsPerAlternative;

        var places = ImmutableArray.CreateBuilder<Place>(firstFreePlace + (withFailures ? 2 * machines : machines));
        var transitions = ImmutableArray.CreateBuilder<Transition>(firstRepairTransition + (withFailures ? 2 * machines : 0));
        for (var job = 0; job < shop.Jobs.Length; job++)
        {
            AddJob(job, places, transitions);
        }

        AddMachines(places, transitions);
        setUp = [.. shop.Machines.Select((machine, number) => machine.Setups is null ? -1 : AddSetup(number, places, transitions))];
        close = [.. shop.Machines.Select((machine, number) => machine.Calendar.IsAlways ? -1 : AddShifts(number, places, transitions))];
        firstDeparture = transitions.Count;
        for (var operation = 0; shop.Rules.Transport is not null && operation < shop.Operations.Length; operation++)
        {
            AddTransport(operation, places, transitions);
        }

        Places = places.DrainToImmutable();
        Transitions = transitions.DrainToImmutable();
    }

    public Shop Shop { get; }

    public bool HasFailures { get; }

    public ImmutableArray<Place> Places { get; }

    public ImmutableArray<Transition> Transitions { get; }

    /// <summary>Where the job's token waits for this operation.</summary>
    public int PlaceBefore(int operation) => placeBefore[operation];

    public int PlaceAfter(int operation) => placeBefore[operation] + Shop.Operations[operation].Alternatives.Length + 1;

    public int FreePlace(int machine) => firstFreePlace + machine;

    public int RepairPlace(int machine) => firstFreePlace + Shop.Machines.Length + machine;

    /// <summary>The transition that starts the operation on the machine, or -1 if it is not eligible.</summary>
    public int Start(int operation, int machine) =>
        InProcess(operation, machine) is >= 0 and var place ? StartAt(operation, place - placeBefore[operation] - 1) : -1;

    /// <summary>The operation's time on an eligible machine. The places lie side by side, so this misses the cache less than the shop's routes do.</summary>
    public SimTime Duration(int operation, int machine) => Places.ItemRef(InProcess(operation, machine)).Delay;

    /// <summary>The transition that starts the operation on its alternative at this position.</summary>
    public int StartAt(int operation, int position) => firstStart[operation] + (position * transitionsPerAlternative);

    public static int EndOf(int start) => start + 1;

    public static int FailOf(int start) => start + 2;

    public int Repair(int machine) => firstRepairTransition + machine;

    public int FailIdle(int machine) => firstRepairTransition + Shop.Machines.Length + machine;

    /// <summary>The transition that begins a setup, or -1. <see cref="EndOf"/> and <see cref="FailOf"/> give the other two.</summary>
    public int SetUp(int machine) => setUp[machine];

    /// <summary>The transition that begins a break, or -1. <see cref="EndOf"/> gives the one that ends it.</summary>
    public int Close(int machine) => close[machine];

    /// <summary>The transition that sends the job off to this operation's machine. <see cref="EndOf"/> gives its arrival.</summary>
    public int Depart(int operation) => firstDeparture + (2 * operation);

    /// <summary>Where a start, a setup, a break or a departure puts its token.</summary>
    public int PlaceOf(int transition) => Transitions.ItemRef(transition).Outputs.First;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int InProcess(int operation, int machine)
    {
        var places = Places.AsSpan();
        for (var place = placeBefore[operation] + 1; places[place].Kind == PlaceKind.InProcess; place++)
        {
            if (places[place].Machine == machine)
            {
                return place;
            }
        }

        return -1;
    }

    private void AddJob(int job, ImmutableArray<Place>.Builder places, ImmutableArray<Transition>.Builder transitions)
    {
        for (var operation = Shop.FirstOperationOf(job); operation <= Shop.LastOperationOf(job); operation++)
        {
            var before = placeBefore[operation] = places.Count;
            var after = PlaceAfter(operation);
            firstStart[operation] = transitions.Count;
            places.Add(new Place(operation == Shop.FirstOperationOf(job) ? PlaceKind.Available : PlaceKind.Waiting, job, operation, -1, SimTime.Zero));
            foreach (var (machine, duration) in Shop.Operations[operation].Alternatives)
            {
                var inProcess = new Arcs(places.Count);
                places.Add(new Place(PlaceKind.InProcess, job, operation, machine, duration));
                transitions.Add(new Transition(TransitionKind.Start, operation, machine, new Arcs(before, FreePlace(machine)), inProcess));
                transitions.Add(new Transition(TransitionKind.End, operation, machine, inProcess, new Arcs(after, FreePlace(machine))));
                if (HasFailures)
                {
                    transitions.Add(new Transition(TransitionKind.Fail, operation, machine, inProcess, new Arcs(before, RepairPlace(machine))));
                }
            }
        }

        places.Add(new Place(PlaceKind.Completed, job, -1, -1, SimTime.Zero));
    }

    private void AddMachines(ImmutableArray<Place>.Builder places, ImmutableArray<Transition>.Builder transitions)
    {
        var machines = Enumerable.Range(0, Shop.Machines.Length);
        places.AddRange(machines.Select(machine => new Place(PlaceKind.Free, -1, -1, machine, SimTime.Zero)));
        if (HasFailures)
        {
            places.AddRange(machines.Select(machine => new Place(PlaceKind.Repair, -1, -1, machine, SimTime.Zero)));
            transitions.AddRange(machines.Select(machine =>
                new Transition(TransitionKind.Repair, -1, machine, new Arcs(RepairPlace(machine)), new Arcs(FreePlace(machine)))));
            transitions.AddRange(machines.Select(machine =>
                new Transition(TransitionKind.FailIdle, -1, machine, new Arcs(FreePlace(machine)), new Arcs(RepairPlace(machine)))));
        }
    }

    private int AddSetup(int machine, ImmutableArray<Place>.Builder places, ImmutableArray<Transition>.Builder transitions)
    {
        var (first, free, setup) = (transitions.Count, new Arcs(FreePlace(machine)), new Arcs(places.Count));
        places.Add(new Place(PlaceKind.Setup, -1, -1, machine, SimTime.Zero));
        transitions.Add(new Transition(TransitionKind.StartSetup, -1, machine, free, setup));
        transitions.Add(new Transition(TransitionKind.EndSetup, -1, machine, setup, free));
        if (HasFailures)
        {
            transitions.Add(new Transition(TransitionKind.FailSetup, -1, machine, setup, new Arcs(RepairPlace(machine))));
        }

        return first;
    }

    private static int AddShifts(int machine, ImmutableArray<Place>.Builder places, ImmutableArray<Transition>.Builder transitions)
    {
        var (first, on, off) = (transitions.Count, new Arcs(places.Count), new Arcs(places.Count + 1));
        places.Add(new Place(PlaceKind.OnShift, -1, -1, machine, SimTime.Zero));
        places.Add(new Place(PlaceKind.OffShift, -1, -1, machine, SimTime.Zero));
        transitions.Add(new Transition(TransitionKind.Close, -1, machine, on, off));
        transitions.Add(new Transition(TransitionKind.Open, -1, machine, off, on));
        return first;
    }

    private void AddTransport(int operation, ImmutableArray<Place>.Builder places, ImmutableArray<Transition>.Builder transitions)
    {
        var (waiting, transit) = (new Arcs(PlaceBefore(operation)), new Arcs(places.Count));
        places.Add(new Place(PlaceKind.Transit, Shop.JobOf(operation), operation, -1, SimTime.Zero));
        transitions.Add(new Transition(TransitionKind.Depart, operation, -1, waiting, transit));
        transitions.Add(new Transition(TransitionKind.Arrive, operation, -1, transit, waiting));
    }
}

using System.Collections.Immutable;
using PetNMA.Shared.Nets;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Nets;

/// <summary>
/// The timed Petri net of a shop. It is immutable, so any number of markings share it. Nodes are numbered as in the
/// paper: each job's along its route, then the machines'. Without failures, the fail and repair nodes are left out.
/// </summary>
internal sealed class PetriNet
{
    private readonly int[] firstStart;
    private readonly int[] placeBefore;
    private readonly int transitionsPerAlternative;
    private readonly int firstFreePlace;
    private readonly int firstRepairTransition;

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
        Places = places.MoveToImmutable();
        Transitions = transitions.MoveToImmutable();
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
        Shop.Operations[operation].PositionOf(machine) is >= 0 and var position ? StartAt(operation, position) : -1;

    /// <summary>The transition that starts the operation on its alternative at this position.</summary>
    public int StartAt(int operation, int position) => firstStart[operation] + (position * transitionsPerAlternative);

    public static int EndOf(int start) => start + 1;

    public static int FailOf(int start) => start + 2;

    public int Repair(int machine) => firstRepairTransition + machine;

    public int FailIdle(int machine) => firstRepairTransition + Shop.Machines.Length + machine;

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
}

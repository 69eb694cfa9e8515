using PetNMA.Shared.Nets;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Nets;

/// <summary>
/// The nodes for workers, tools and loads. A worker's token is present, away, or at one machine, which it then marks as attended. An operation
/// takes its tools before its setup. A machine that does several operations at once is loaded, and their starts read that place.
/// </summary>
internal sealed partial class PetriNet
{
    private readonly Dictionary<(int Worker, int Machine), int> attend = [];
    private readonly Dictionary<int, int> workerOfPlace = [];
    private int[] attended = [];
    private int[] loaded = [];
    private int[] load = [];
    private int[] equipped = [];
    private int[] takeTools = [];
    private int firstPresent;
    private int firstClockOut;
    private int firstTool;

    /// <summary>Whether it has any node for a worker, a tool or a load.</summary>
    public bool HasResources { get; }

    public int PresentPlace(int worker) => firstPresent + (2 * worker);

    public int AwayPlace(int worker) => PresentPlace(worker) + 1;

    /// <summary>The place that is marked while somebody is at the machine, or -1. The next place is marked while nobody is.</summary>
    public int AttendedPlace(int machine) => HasResources ? attended[machine] : -1;

    /// <summary>The transition that brings the worker to the machine, or -1. <see cref="EndOf"/> gives the one by which they leave.</summary>
    public int Attend(int worker, int machine) => attend.GetValueOrDefault((worker, machine), -1);

    /// <summary><see cref="EndOf"/> gives the transition by which they come back.</summary>
    public int ClockOut(int worker) => firstClockOut + (2 * worker);

    /// <summary>The worker whose token may lie there, or -1.</summary>
    public int WorkerOfPlace(int place) => workerOfPlace.GetValueOrDefault(place, -1);

    /// <summary>The worker whom it moves, or -1.</summary>
    public int WorkerOfTransition(int transition) => HasResources ? WorkerOfPlace(PlaceOf(transition)) : -1;

    public int ToolPlace(int tool) => firstTool + tool;

    public int ToolOfPlace(int place) => Places[place].Kind == PlaceKind.Tool ? place - firstTool : -1;

    /// <summary>The place where the operation has its tools while it does not run, or -1 if it needs none.</summary>
    public int EquippedPlace(int operation) => HasResources ? equipped[operation] : -1;

    /// <summary>Work of length 0 needs its tools only for its setup.</summary>
    public bool HoldsTools(int operation, int machine) => EquippedPlace(operation) >= 0 && Duration(operation, machine) > SimTime.Zero;

    /// <summary><see cref="EndOf"/> gives the transition that returns them unused.</summary>
    public int TakeTools(int operation) => takeTools[operation];

    /// <summary>The transition that puts a shared machine to work. <see cref="EndOf"/> and <see cref="FailOf"/> give the other two.</summary>
    public int Load(int machine) => load[machine];

    /// <summary>The read arcs that an export draws as loops. Those from a shift are left out.</summary>
    public Arc[] LoopsOf(in Transition node) =>
        HasResources ? [.. InputsAndReadsOf(node)[InputsOf(node).Length..].ToArray().Where(arc => Places[arc.Place].Kind != PlaceKind.OnShift)] : [];

    private static bool NeedsResources(Shop shop) =>
        !shop.Workers.IsEmpty || !shop.Tools.IsEmpty || shop.Uses(ShopFeatures.Loads | ShopFeatures.Unlimited);

    /// <summary>Each worker with each machine that they can run, or are named for.</summary>
    private SortedSet<(int Worker, int Machine)> Skills() =>
    [
        .. Shop.Workers.SelectMany((worker, number) => worker.Machines.Select(machine => (number, machine)))
            .Where(skill => Shop.Machines[skill.machine].Attended != Attendance.Never),
        .. from operation in Shop.Operations
           from way in operation.Alternatives.Zip(operation.Modes)
           from time in way.Second.Workers
           select (time.Worker, way.First.Machine),
    ];

    private void AddResourcePlaces(SortedSet<(int Worker, int Machine)> skills)
    {
        firstPresent = PlaceCount;
        for (var worker = 0; worker < Shop.Workers.Length; worker++)
        {
            workerOfPlace[Add(new Place(PlaceKind.Present))] = worker;
            workerOfPlace[Add(new Place(PlaceKind.Away))] = worker;
        }

        (attended, loaded, equipped) = (new int[Shop.Machines.Length], new int[Shop.Machines.Length], new int[Shop.Operations.Length]);
        var manned = skills.Select(skill => skill.Machine).ToHashSet();
        for (var machine = 0; machine < attended.Length; machine++)
        {
            loaded[machine] = Shop.Machines[machine].IsShared ? Add(new Place(PlaceKind.Loaded, Machine: machine)) : -1;
            attended[machine] = manned.Contains(machine) ? Add(new Place(PlaceKind.Attended, Machine: machine)) : -1;
            if (attended[machine] >= 0)
            {
                Add(new Place(PlaceKind.Unattended, Machine: machine));
            }
        }

        firstTool = PlaceCount;
        foreach (var _ in Shop.Tools)
        {
            Add(new Place(PlaceKind.Tool));
        }

        for (var operation = 0; operation < equipped.Length; operation++)
        {
            equipped[operation] = Shop.Operations[operation].Tools.IsEmpty ? -1 : Add(new Place(PlaceKind.Equipped, Shop.JobOf(operation), operation));
        }
    }

    private void AddResourceTransitions(SortedSet<(int Worker, int Machine)> skills)
    {
        firstClockOut = TransitionCount;
        for (var worker = 0; worker < Shop.Workers.Length; worker++)
        {
            AddRoundTrip(TransitionKind.ClockOut, TransitionKind.ClockIn, -1, -1, PresentPlace(worker), AwayPlace(worker));
        }

        foreach (var (worker, machine) in skills)
        {
            var at = Add(new Place(PlaceKind.Attending, Machine: machine));
            ReadOnlySpan<Arc> apart = [new(PresentPlace(worker)), new(attended[machine] + 1)], together = [new(at), new(attended[machine])];
            (workerOfPlace[at], attend[(worker, machine)]) = (worker, Connect(TransitionKind.Attend, -1, machine, apart, together));
            Connect(TransitionKind.Leave, -1, machine, together, apart);
        }

        (load, takeTools) = (new int[loaded.Length], new int[equipped.Length]);
        foreach (var (machine, place) in loaded.Index().Where(entry => entry.Item >= 0))
        {
            load[machine] = AddDuty(TransitionKind.Load, TransitionKind.Unload, TransitionKind.FailLoad, machine, new Arc(place), needsWorker: false);
        }

        foreach (var (operation, place) in equipped.Index().Where(entry => entry.Item >= 0))
        {
            takeTools[operation] = Connect(TransitionKind.TakeTools, operation, -1, ToolArcs(operation), [new(place)]);
            Connect(TransitionKind.ReturnTools, operation, -1, [new(place)], ToolArcs(operation));
        }
    }

    private Arc[] ToolArcs(int operation) => [.. Shop.Operations[operation].Tools.Select(use => new Arc(ToolPlace(use.Tool), use.Count))];

    /// <summary>On a shared machine the machine's token stays where it is.</summary>
    private void AddWorkWithResources(int operation, Alternative choice, ReadOnlySpan<Arc> links, Arc inProcess, ReadOnlySpan<Arc> onward)
    {
        var (machine, takesTime) = (choice.Machine, choice.Duration > SimTime.Zero);
        var (isShared, holdsTools) = (Shop.Machines[machine].IsShared, takesTime && equipped[operation] >= 0);
        Arc[] before = holdsTools ? [.. links, new(equipped[operation])] : [.. links], free = isShared ? [] : [new(FreePlace(machine))];
        var reads = isShared ? loaded[machine] : takesTime && Shop.AttendanceOf(operation, machine) == Attendance.Always ? attended[machine] : -1;
        Begin(TransitionKind.Start, operation, machine, [.. before, .. free], inProcess, reads);
        Connect(TransitionKind.End, operation, machine, [inProcess], [.. onward, .. holdsTools ? ToolArcs(operation) : [], .. free]);
        if (HasFailures)
        {
            Connect(TransitionKind.Fail, operation, machine, [inProcess], isShared ? before : [.. before, new(RepairPlace(machine))]);
        }
    }
}

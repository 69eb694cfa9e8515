using System.Collections.Immutable;
using System.Runtime.CompilerServices;
using PetNMA.Shared.Shops;

namespace PetNMA.Simulation.Shops;

/// <summary>
/// A valid shop, which the engine trusts. Machines and jobs go by their position. Operations are numbered through the
/// whole shop, job after job, and <see cref="Precedence"/> says which wait for which.
/// </summary>
internal sealed class Shop
{
    public const int NoFamily = -1;

    /// <summary>Where a job is before its first operation. From there it reaches any machine at once.</summary>
    public const int Nowhere = -1;

    private readonly int[] firstOperation;
    private readonly int[] jobOf;
    private readonly Dictionary<string, int> machineById;
    private readonly Dictionary<string, int> jobById;
    private readonly ImmutableArray<int>[] workersOf;

    public Shop(string name, TimeUnit timeUnit, ImmutableArray<Machine> machines, ImmutableArray<Job> jobs, ShopRules? rules = null)
    {
        Name = name;
        TimeUnit = timeUnit;
        Machines = machines;
        Jobs = jobs;
        Rules = rules ?? ShopRules.Plain;
        Operations = [.. jobs.SelectMany(job => job.Route)];
        machineById = machines.Index().ToDictionary(entry => entry.Item.Id, entry => entry.Index);
        jobById = jobs.Index().ToDictionary(entry => entry.Item.Id, entry => entry.Index);
        firstOperation = new int[jobs.Length + 1];
        jobOf = new int[Operations.Length];
        for (var job = 0; job < jobs.Length; job++)
        {
            firstOperation[job + 1] = firstOperation[job] + jobs[job].Route.Length;
            Array.Fill(jobOf, job, firstOperation[job], jobs[job].Route.Length);
        }

        Precedence = new Precedence(this);
        var skills = Workers.SelectMany((worker, position) => worker.Machines.Select(machine => (machine, position)))
            .ToLookup(skill => skill.machine, skill => skill.position);
        workersOf = [.. machines.Select((_, machine) => skills[machine].ToImmutableArray())];
        Features = FeaturesInUse();
        MeanOperationTime = Operations.IsEmpty
            ? SimTime.Zero
            : SimTime.FromUnits(Operations.Average(operation => operation.Alternatives.Average(choice => choice.Duration.Units)));
    }

    public string Name { get; }

    public TimeUnit TimeUnit { get; }

    public ImmutableArray<Machine> Machines { get; }

    public ImmutableArray<Job> Jobs { get; }

    public ImmutableArray<Operation> Operations { get; }

    public ShopRules Rules { get; }

    public ImmutableArray<Worker> Workers => Rules.Workers;

    public ImmutableArray<Tool> Tools => Rules.Tools;

    /// <summary>What it was validated from, and is stored as. Null for a shop that was built or changed by code.</summary>
    public ShopDocument? Document { get; init; }

    public ShopFeatures Features { get; }

    public Precedence Precedence { get; }

    /// <summary>The mean over operations of each one's mean time on its eligible machines.</summary>
    public SimTime MeanOperationTime { get; private init; }

    /// <summary>The same shop later in a run. It keeps its mean operation time, which sets the scale of repairs.</summary>
    public Shop With(ImmutableArray<Machine> machines, ImmutableArray<Job> jobs, ShopRules? rules = null) =>
        new(Name, TimeUnit, machines, jobs, rules ?? Rules) { MeanOperationTime = MeanOperationTime };

    /// <summary>The same shop once new orders have brought more families.</summary>
    public Shop WithFamilies(ImmutableArray<string> families)
    {
        var tables = Machines.Select(machine => machine.Setups).OfType<SetupTimes>().Distinct()
            .ToDictionary(table => table, table => table.For(families.Length));
        return With([.. Machines.Select(machine => machine.Setups is { } old ? machine with { Setups = tables[old] } : machine)], Jobs,
            Rules with { Families = families });
    }

    public bool HasRoomFor(int families) =>
        (long)Machines.Select(machine => machine.Setups).OfType<SetupTimes>().Distinct().Count() * families * families <= ShopLimits.SetupCells;

    public string? FamilyName(int family) => family < 0 ? null : Rules.Families[family];

    /// <summary>Whether a fault loses only the piece in hand. In an oven all pieces are done at once.</summary>
    public bool CountsPieces(Job job, Operation operation, int machine) =>
        job.Quantity > 1 && operation.ModeOn(machine).PerPiece > SimTime.Zero && Machines[machine].Batch is null;

    public bool Uses(ShopFeatures feature) => (Features & feature) != 0;

    public bool UsesOnly(ShopFeatures supported) => (Features & ~supported) == 0;

    /// <summary>The work of changing the machine from a family to the operation's.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public SimTime SetupTime(int machine, int family, int operation) => Uses(ShopFeatures.OwnSetups | ShopFeatures.Running)
        ? SetupTimeOf(Operations[operation], machine, family)
        : Machines[machine].Setups?.Between(family, Operations[operation].Family) ?? SimTime.Zero;

    public Attendance AttendanceOf(int operation, int machine) =>
        Operations[operation].ModeOn(machine).Workers.IsEmpty ? Machines[machine].Attended : Attendance.Always;

    /// <summary>Those who can run the machine, in order.</summary>
    public ImmutableArray<int> WorkersOf(int machine) => workersOf[machine];

    /// <summary>Those who can attend the operation on the machine, each with its whole run time in their hands.</summary>
    public ImmutableArray<WorkerTime> WorkersFor(int operation, int machine) => Operations[operation].ModeOn(machine).Workers is { IsEmpty: false } named
        ? named
        : [.. workersOf[machine].Select(worker => new WorkerTime(worker, Operations[operation].DurationOn(machine)))];

    public SimTime TransportTime(int fromMachine, int toMachine) =>
        fromMachine == Nowhere || Rules.Transport is null ? SimTime.Zero : Rules.Transport.Between(fromMachine, toMachine);

    public int FirstOperationOf(int job) => firstOperation[job];

    public int LastOperationOf(int job) => firstOperation[job + 1] - 1;

    public int JobOf(int operation) => jobOf[operation];

    /// <summary>The operation's position along its job's route.</summary>
    public int PositionOf(int operation) => operation - firstOperation[jobOf[operation]];

    /// <summary>The index by which the user knows the operation. It counts those that were finished before time 0 too.</summary>
    public int IndexOf(int operation) => Jobs[jobOf[operation]].IndexAt(PositionOf(operation));

    public int? FindOperation(int job, int index) => firstOperation[job] + Jobs[job].PositionOf(index);

    public int? FindWorker(string id) => Workers.Index().Where(worker => worker.Item.Id == id).Select(worker => (int?)worker.Index).FirstOrDefault();

    public int? FindMachine(string id) => machineById.TryGetValue(id, out var machine) ? machine : null;

    public int? FindJob(string id) => jobById.TryGetValue(id, out var job) ? job : null;

    private SimTime SetupTimeOf(Operation operation, int machine, int family) =>
        (operation.RunningOn == machine && family == Machines[machine].Family) || (family != NoFamily && family == operation.Family) ? SimTime.Zero
        : operation.ModeOn(machine).Setup ?? Machines[machine].Setups?.Between(family, operation.Family) ?? SimTime.Zero;

    private ShopFeatures FeaturesInUse()
    {
        var features = (Rules.Transport is not null ? ShopFeatures.Transport : 0) | (Precedence.HasBranches ? ShopFeatures.Branches : 0);
        foreach (var machine in Machines)
        {
            features |= (machine.Setups is not null ? ShopFeatures.Setups : 0)
                | (!machine.Calendar.IsAlways ? ShopFeatures.Calendars : 0)
                | (machine.Attended != Attendance.Never ? ShopFeatures.Workers : 0)
                | (machine.Batch is not null ? ShopFeatures.Loads : 0)
                | (machine.IsUnlimited ? ShopFeatures.Unlimited : 0);
        }

        foreach (var operation in Operations)
        {
            features |= (operation.Wait > SimTime.Zero ? ShopFeatures.Waits : 0)
                | (operation.Release > SimTime.Zero ? ShopFeatures.Releases : 0)
                | (operation.Tools.IsEmpty ? 0 : ShopFeatures.Tools)
                | (operation.RunningOn is null ? 0 : ShopFeatures.Running);
            foreach (var mode in operation.Modes)
            {
                features |= (mode.Setup is null ? 0 : ShopFeatures.Setups | ShopFeatures.OwnSetups) | (mode.Workers.IsEmpty ? 0 : ShopFeatures.Workers);
            }
        }

        return features | ((features & ShopFeatures.Workers) != 0 && Workers.Any(worker => !worker.Calendar.IsAlways) ? ShopFeatures.Calendars : 0);
    }
}

using System.Collections.Immutable;
using PetNMA.Shared.Shops;

namespace PetNMA.Simulation.Shops;

/// <summary>
/// A valid shop, which the engine trusts. Machines and jobs go by their position. Operations are numbered through the
/// whole shop, job after job, so the next step of a route is the next number.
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

    public Shop(string name, TimeUnit timeUnit, ImmutableArray<Machine> machines, ImmutableArray<Job> jobs, ShopRules? rules = null)
    {
        Name = name;
        TimeUnit = timeUnit;
        Machines = machines;
        Jobs = jobs;
        Rules = rules ?? ShopRules.Plain;
        IsPlain = Rules.Transport is null && machines.All(machine => machine.Setups is null && machine.Calendar.IsAlways);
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

    /// <summary>What it was validated from, and is stored as. Null for a shop that was built or changed by code.</summary>
    public ShopDocument? Document { get; init; }

    /// <summary>No setups, transport or breaks: an operation starts when its job and machine are free, and lasts its duration.</summary>
    public bool IsPlain { get; }

    /// <summary>The mean over operations of each one's mean time on its eligible machines.</summary>
    public SimTime MeanOperationTime { get; private init; }

    /// <summary>The same shop later in a run. It keeps its mean operation time, which sets the scale of repairs.</summary>
    public Shop With(ImmutableArray<Machine> machines, ImmutableArray<Job> jobs) => new(Name, TimeUnit, machines, jobs, Rules) { MeanOperationTime = MeanOperationTime };

    /// <summary>The work of changing the machine from a family to the operation's.</summary>
    public SimTime SetupTime(int machine, int family, int operation) => Machines[machine].Setups?.Between(family, Operations[operation].Family) ?? SimTime.Zero;

    public SimTime TransportTime(int fromMachine, int toMachine) =>
        fromMachine == Nowhere || Rules.Transport is null ? SimTime.Zero : Rules.Transport.Between(fromMachine, toMachine);

    public int FirstOperationOf(int job) => firstOperation[job];

    public int LastOperationOf(int job) => firstOperation[job + 1] - 1;

    public int JobOf(int operation) => jobOf[operation];

    /// <summary>The operation's position along its job's route.</summary>
    public int IndexOf(int operation) => operation - firstOperation[jobOf[operation]];

    public int? FindMachine(string id) => machineById.TryGetValue(id, out var machine) ? machine : null;

    public int? FindJob(string id) => jobById.TryGetValue(id, out var job) ? job : null;
}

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
        Features = (machines.Any(machine => machine.Setups is not null) ? ShopFeatures.Setups : 0)
            | (Rules.Transport is not null ? ShopFeatures.Transport : 0)
            | (machines.Any(machine => !machine.Calendar.IsAlways) ? ShopFeatures.Calendars : 0)
            | (Precedence.HasBranches ? ShopFeatures.Branches : 0)
            | (Operations.Any(operation => operation.Wait > SimTime.Zero) ? ShopFeatures.Waits : 0);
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

    public ShopFeatures Features { get; }

    public Precedence Precedence { get; }

    /// <summary>The mean over operations of each one's mean time on its eligible machines.</summary>
    public SimTime MeanOperationTime { get; private init; }

    /// <summary>The same shop later in a run. It keeps its mean operation time, which sets the scale of repairs.</summary>
    public Shop With(ImmutableArray<Machine> machines, ImmutableArray<Job> jobs) => new(Name, TimeUnit, machines, jobs, Rules) { MeanOperationTime = MeanOperationTime };

    public bool Uses(ShopFeatures feature) => (Features & feature) != 0;

    public bool UsesOnly(ShopFeatures supported) => (Features & ~supported) == 0;

    /// <summary>The work of changing the machine from a family to the operation's.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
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

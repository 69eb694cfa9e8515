using PetNMA.Shared.Nets;
using PetNMA.Shared.Plans;
using PetNMA.Shared.Runs;
using PetNMA.Shared.Shops;

namespace PetNMA.Simulation.Tests.Runs.Storms.Rules;

/// <summary>A command that the run accepted, as the wire has it, or one of the notes below.</summary>
/// <param name="Fault">The id of the fault that it made.</param>
internal sealed record Order(double Time, object Request, int? Fault = null);

/// <summary>A command that was meant to be refused, with the snapshots before and after it as JSON.</summary>
internal sealed record Misuse(Intervention Command, bool WasRefused, string Before, string After);

/// <summary>After this event nobody disturbs the run.</summary>
internal sealed record Calm(long Sequence);

/// <summary>All that a client could have seen of one run.</summary>
/// <param name="nets">Each net that the run has had, by the first event that it was in force for.</param>
internal sealed class History(
    ShopDocument shop,
    IReadOnlyList<(long From, NetDescription Net)> nets,
    IReadOnlyList<Order> orders,
    IReadOnlyList<RunEvent> events,
    IReadOnlyList<RunSnapshot> snapshots)
{
    /// <summary>The searches whose plans were chosen for how they turn out, and so may be worse on paper.</summary>
    public IReadOnlySet<int> JudgedByFutures { get; init; } = new HashSet<int>();

    public ShopDocument Shop => shop;

    public IReadOnlyList<(long From, NetDescription Net)> Nets => nets;

    public IReadOnlyList<Order> Orders => orders;

    public IReadOnlyList<RunEvent> Events => events;

    public IReadOnlyList<RunSnapshot> Snapshots => snapshots;

    public IReadOnlyList<Attempt> Attempts => field ??= Attempt.AllIn(events, shop.Interrupted == "resume");

    public IReadOnlyList<Outage> Outages => field ??= Outage.AllIn(events);

    /// <summary>The floor after the last event.</summary>
    public Scene Scene => field ??= events.Aggregate(new Scene(this), (scene, happening) => scene.Apply(happening));

    /// <summary>Each snapshot that shows something new, with the run as it stood then.</summary>
    public IReadOnlyList<(RunSnapshot Snapshot, History SoFar)> Moments =>
        field ??= [.. snapshots.DistinctBy(snapshot => (snapshot.Sequence, snapshot.Time)).Select(snapshot => (snapshot, Until(snapshot)))];

    // These two are worked out once, for the whole history.
    private Dictionary<string, JobDocument> JobsEver
    {
        get => field ??= shop.Jobs.Concat(events.Select(happening => happening.Order).OfType<JobDocument>()).ToDictionary(job => job.Id);
        init;
    }

    private Dictionary<string, WorkingTime> FirstHours
    {
        get => field ??= shop.Machines.ToDictionary(machine => machine.Id, machine =>
            WorkingTime.OfShifts(shop, machine, events.Max(happening => Math.Max(happening.Until ?? happening.Time, happening.Totals?.Makespan ?? 0))));
        init;
    }

    /// <summary>Whether only a report can end this fault, or this corrected repair.</summary>
    public bool AwaitsReport(RunEvent fault) => fault.Kind == EventKind.RepairCorrected
        ? fault.Repair is null
        : orders.Any(order => order.Fault == fault.Fault && order.Request is FaultRequest { UntilRepaired: true });

    /// <summary>As it entered the run.</summary>
    public JobDocument Job(string id) => JobsEver[id];

    /// <summary>Without any stops.</summary>
    public WorkingTime ShiftsOf(string machine) => FirstHours[machine];

    /// <summary>Null if the machine cannot do the operation.</summary>
    public decimal? Duration(string job, int index, string machine) => Job(job).Operations[index] switch
    {
        { Machines: { } times } => times.TryGetValue(machine, out var time) ? (decimal)time : null,
        var operation => shop.Machines.Any(member => member.Id == machine && member.Station == operation.Station) ? (decimal?)operation.Duration : null,
    };

    public string? Family(string job, int index) => Job(job).Operations[index].Family ?? Job(job).Family;

    public bool HasSetups(string machine) => shop.Setups?.Any(entry => (entry.Machine ?? machine) == machine) == true;

    /// <summary>Of the entries that apply, the one that says the most.</summary>
    public decimal Setup(string machine, string? from, string? to) => from == to ? 0 : (decimal?)shop.Setups?
        .Where(entry => (entry.Machine ?? machine) == machine && (entry.From ?? from) == from && (entry.To ?? to) == to)
        .MaxBy(entry => new[] { entry.Machine, entry.From, entry.To }.Count(part => part is not null))?.Duration ?? 0;

    /// <param name="fromMachine">Null for a job that has not been anywhere.</param>
    /// <summary>When the job has had its wait after a step, or is released if there is none before.</summary>
    public decimal FreeAfter(string job, PlannedOperation? step) =>
        step is null ? (decimal)Job(job).Release : (decimal)step.End + (decimal)(Job(job).Operations[step.Index].Wait ?? 0);

    public decimal Trip(string? fromMachine, string toMachine)
    {
        var (from, to) = (SiteOf(fromMachine ?? toMachine), SiteOf(toMachine));
        return from == to ? 0 : (decimal?)shop.Transport?
            .Where(entry => (entry.From ?? from) == from && (entry.To ?? to) == to)
            .MaxBy(entry => new[] { entry.From, entry.To }.Count(part => part is not null))?.Duration ?? 0;
    }

    /// <summary>The run as it stood when the snapshot was taken.</summary>
    public History Until(RunSnapshot snapshot) =>
        new(shop, nets, orders, [.. events.TakeWhile(happening => happening.Sequence <= snapshot.Sequence)], [snapshot]) { JobsEver = JobsEver, FirstHours = FirstHours };

    private string SiteOf(string machine) => shop.Machines.First(member => member.Id == machine).Station ?? machine;
}

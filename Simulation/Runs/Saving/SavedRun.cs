using System.Collections.Immutable;
using PetNMA.Shared.Plans;
using PetNMA.Shared.Runs;
using PetNMA.Simulation.Calendars;
using PetNMA.Simulation.Failures;
using PetNMA.Simulation.Runs.Resources;
using PetNMA.Simulation.Shops;
using PetNMA.Simulation.Timing;

namespace PetNMA.Simulation.Runs.Saving;

/// <summary>
/// A run's whole state as immutable data, random streams included. Together with the run's setup it gives the run again.
/// It holds no number of a place or a transition, which leaves the net free to change. The store has records of its own for it.
/// </summary>
internal sealed record SavedRun
{
    public required long Sequence { get; init; }

    public required SimTime Now { get; init; }

    public required long Seed { get; init; }

    public required ClockSettings Clock { get; init; }

    public required bool IsFinished { get; init; }

    /// <summary>Null while the shop is as it was set up.</summary>
    public ShopChanges? Shop { get; init; }

    public required ImmutableArray<JobToken> Jobs { get; init; }

    public required ImmutableArray<SavedMachine> Machines { get; init; }

    /// <summary>Null in a shop without workers, tools or shared machines.</summary>
    public SavedResources? Resources { get; init; }

    public ImmutableList<Absence> Absences { get; init; } = [];

    public required ImmutableArray<SimTime> DownSince { get; init; }

    public required int MachinesGivenUp { get; init; }

    public required ImmutableHashSet<string> Cancelled { get; init; }

    /// <summary>Null until there has been one.</summary>
    public ImmutableList<JobStatus>? Withdrawn { get; init; }

    /// <summary>By machine. Null while there are none.</summary>
    public ImmutableSortedDictionary<int, SignalledFault>? Signalled { get; init; }

    public required PlanTotals FirstPlan { get; init; }

    public required Schedule Plan { get; init; }

    public required SavedRescheduling Rescheduling { get; init; }

    public required SavedFailures Failures { get; init; }

    public required SavedFaults Faults { get; init; }

    public required SavedWork Work { get; init; }

    public required ImmutableList<Pin> Pins { get; init; }

    public SavedOrders? Orders { get; init; }

    public SavedShadow? Shadow { get; init; }
}

/// <param name="Awaited">By machine.</param>
internal sealed record SavedShadow(ImmutableArray<AwaitedReport> Awaited, ImmutableList<RefusedReport> Refused);

/// <summary>Since when a machine's report has been awaited, and how often it was missed since its last.</summary>
internal readonly record struct AwaitedReport(SimTime Since, int Misses);

/// <summary>All that a run can change of its shop.</summary>
/// <param name="Stops">By machine.</param>
internal sealed record ShopChanges(ImmutableArray<Job> Jobs, ImmutableArray<ImmutableArray<Interval>> Stops)
{
    /// <summary>By worker.</summary>
    public ImmutableArray<ImmutableArray<Interval>> WorkerStops { get; init; } = [];

    /// <summary>All of them, with those that new orders have brought. Null keeps the shop's own.</summary>
    public ImmutableArray<string>? Families { get; init; }

    public static ShopChanges Of(Shop shop, Shop first) => new(shop.Jobs, ImmutableArray.CreateRange(shop.Machines, machine => machine.Calendar.Stops))
    {
        WorkerStops = ImmutableArray.CreateRange(shop.Workers, worker => worker.Calendar.Stops),
        Families = shop.Rules.Families.Length == first.Rules.Families.Length ? null : shop.Rules.Families,
    };

    public Shop ApplyTo(Shop shop)
    {
        shop = Families is { } families ? shop.WithFamilies(families) : shop;
        return shop.With(
            [.. shop.Machines.Zip(Stops, (machine, stops) => machine with { Calendar = With(machine.Calendar, stops) })],
            Jobs,
            shop.Rules with { Workers = [.. shop.Workers.Zip(WorkerStops, (worker, stops) => worker with { Calendar = With(worker.Calendar, stops) })] });

        static Calendar With(Calendar calendar, ImmutableArray<Interval> stops) =>
            calendar.Stops.SequenceEqual(stops) ? calendar : new(calendar.Shifts, stops);
    }
}

/// <param name="Undisturbed">Set while a search is wanted.</param>
/// <param name="Told">Null if the journal has the plan as it stands.</param>
internal sealed record SavedRescheduling(
    int Disturbances, ImmutableList<Reschedule> Stories, Schedule? Undisturbed, Schedule? Told, RulesEdition Edition = RulesEdition.First, bool IsDispatched = false)
{
    public ChangeTotals? Changes { get; init; }
}

internal sealed record SavedFaults(int Count, ImmutableList<Fault> Faults, ImmutableList<LostAttempt> Interrupted, ImmutableList<OpenFault> Open, ImmutableArray<string> WithUnknownEnd);

/// <summary>A fault of a machine that is still down, with its real length, which the list may not show yet.</summary>
internal readonly record struct OpenFault(Fault Fault, SimTime Repair);

/// <summary>A machine's latest fault that it reported itself, unless it reported the end too.</summary>
/// <param name="RepairsBefore">The fault lasts while the machine has not come back more often than this.</param>
internal sealed record SignalledFault(SimTime? Repair, int RepairsBefore);

internal sealed record SavedWork(int Count, ImmutableList<Activity> Activities, IReadOnlyDictionary<string, int> LatestSetupOn, ImmutableArray<SavedOutages> Outages);

internal sealed record SavedOutages(string Job, int Index, ImmutableList<Interval> Outages);

internal sealed record SavedOrders(ulong Stream, long Number, SimTime NextAt, OrderTotals Totals);

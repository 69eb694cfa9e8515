using System.Collections.Immutable;
using PetNMA.Shared.Runs;

namespace PetNMA.Simulation.Failures;

/// <summary>A failure that is still to come.</summary>
/// <param name="At">For wear that counts busy time, the machine's total busy time when it strikes.</param>
internal readonly record struct Failure(int Machine, SimTime At, SimTime Repair)
{
    public bool IsDrawn { get; init; }

    public bool CountsBusyTime { get; init; }

    /// <summary>Where its uptime began, or its scenario's span. A forecast draws it again from here, and never reads <see cref="At"/>.</summary>
    public SimTime DrawnFrom { get; init; }

    /// <summary>For wear by the clock: the failure whose repair ends at <see cref="DrawnFrom"/>.</summary>
    public SimTime? LastFailedAt { get; init; }

    /// <summary>Where its scenario's span ends.</summary>
    public SimTime DrawnUntil { get; init; }
}

internal enum FailureOrigin
{
    Script,
    Scenario,
    Wear,
}

/// <param name="Number">Orders those of one instant.</param>
internal readonly record struct PendingFailure(Failure Failure, FailureOrigin Origin, long Number);

/// <param name="Streams">By machine; null for one that has drawn nothing yet.</param>
/// <param name="BusyWear">By machine.</param>
internal sealed record SavedFailures(
    FailureSettings Settings, ImmutableArray<SavedStreams?> Streams, ImmutableArray<Failure?> BusyWear, ImmutableArray<PendingFailure> Pending, long Added,
        ulong Scenarios, ulong Victims);

internal readonly record struct SavedStreams(ulong Uptimes, ulong Repairs, ulong ManualRepairs);

/// <summary>
/// The failures that a run will meet by itself. No draw depends on what the machines do, and each machine has streams
/// of its own, so two policies with one seed meet the same failures.
/// </summary>
internal sealed class FailureSource
{
    private static readonly Comparer<PendingFailure> ByTimeThenNumber =
        Comparer<PendingFailure>.Create((a, b) => (a.Failure.At, a.Number).CompareTo((b.Failure.At, b.Number)));

    private readonly IReadOnlyList<string> machineIds;
    private readonly long seed;
    private readonly MachineStreams[] streams;
    private readonly Failure?[] busyWear;
    private readonly Action<Failure> onDrawn;
    private RandomStream scenarios;
    private RandomStream victims;
    private ImmutableSortedSet<PendingFailure> pending = ImmutableSortedSet.Create<PendingFailure>(ByTimeThenNumber);
    private long added;

    public FailureSource(FailureModel model, IReadOnlyList<string> machineIds, long seed, Action<Failure> onDrawn)
    {
        Model = model;
        (this.machineIds, this.seed, this.onDrawn) = (machineIds, seed, onDrawn);
        busyWear = new Failure?[machineIds.Count];
        streams = new MachineStreams[machineIds.Count];
        scenarios = RandomStream.For(seed, "scenario");
        victims = RandomStream.For(seed, "victim");
    }

    public FailureModel Model { get; private set; }

    public SimTime NextAt { get; private set; } = SimTime.Never;

    public static (RandomStream Uptimes, RandomStream Repairs) WearStreams(long seed, string machine) =>
        (RandomStream.For(seed, $"uptime/{machine}"), RandomStream.For(seed, $"repair/{machine}"));

    /// <summary>Forgets what was drawn before, and draws by this model for a plan that runs from now to its end.</summary>
    /// <param name="busyTimeOf">How long a machine has been busy so far; null before any work.</param>
    public void Follow(FailureModel model, SimTime now, SimTime planEnd, Func<int, SimTime>? busyTimeOf = null)
    {
        Model = model;
        Keep(pending.IsEmpty ? pending : pending.Except(pending.Where(entry => entry.Origin != FailureOrigin.Script)));
        for (var count = 0; count < model.Settings.Faults; count++)
        {
            var machine = scenarios.Next(streams.Length);
            var at = model.Scenario!.DrawInstant(now, planEnd, ref scenarios);
            Add(new Failure(machine, at, model.RepairsOf(machine).Draw(ref scenarios)) { IsDrawn = true, DrawnFrom = now, DrawnUntil = planEnd }, FailureOrigin.Scenario);
        }

        for (var machine = 0; machine < streams.Length; machine++)
        {
            DrawWear(machine, model.UptimesOf(machine) is { CountsBusyTime: true } ? busyTimeOf?.Invoke(machine) ?? SimTime.Zero : now);
        }
    }

    public SavedFailures Save() => new(
        Model.Settings,
        [.. streams.Select(own => own.IsSeeded ? new SavedStreams(own.Uptimes.State, own.Repairs.State, own.ManualRepairs.State) : (SavedStreams?)null)],
        [.. busyWear],
        [.. pending],
        added,
        scenarios.State,
        victims.State);

    public void Restore(SavedFailures saved)
    {
        for (var machine = 0; machine < streams.Length; machine++)
        {
            if (saved.Streams[machine] is var (uptimes, repairs, manualRepairs))
            {
                streams[machine] = new MachineStreams { IsSeeded = true, Uptimes = new(uptimes), Repairs = new(repairs), ManualRepairs = new(manualRepairs) };
            }
        }

        saved.BusyWear.CopyTo(busyWear);
        (added, scenarios, victims) = (saved.Added, new RandomStream(saved.Scenarios), new RandomStream(saved.Victims));
        Keep(pending.Union(saved.Pending));
    }

    public void Script(Failure failure) => Add(failure, FailureOrigin.Script);

    public Failure TakeNext()
    {
        var next = pending.Min;
        Keep(pending.Remove(next));
        if (next.Origin == FailureOrigin.Wear)
        {
            DrawWear(next.Failure.Machine, next.Failure.At + next.Failure.Repair, next.Failure.At);
        }

        return next.Failure;
    }

    /// <summary>The next failure of a machine that wears only while busy. When it strikes depends on the plan.</summary>
    public Failure? BusyWearOf(int machine) => busyWear[machine];

    public Failure TakeBusyWear(int machine)
    {
        var failure = busyWear[machine]!.Value;
        DrawWear(machine, failure.At);
        return failure;
    }

    public SimTime DrawManualRepair(int machine) => Model.RepairsOf(machine).Draw(ref StreamsOf(machine).ManualRepairs);

    public int DrawVictim(IReadOnlyList<int> machines) => machines[victims.Next(machines.Count)];

    /// <summary>Seeded at the first draw, and by id, so that a machine meets the same failures when another is added to the shop.</summary>
    private ref MachineStreams StreamsOf(int machine)
    {
        ref var own = ref streams[machine];
        if (!own.IsSeeded)
        {
            var id = machineIds[machine];
            (own.Uptimes, own.Repairs) = WearStreams(seed, id);
            own.ManualRepairs = RandomStream.For(seed, $"manual repair/{id}");
            own.IsSeeded = true;
        }

        return ref own;
    }

    private void DrawWear(int machine, SimTime upFrom, SimTime? lastFailedAt = null)
    {
        busyWear[machine] = null;
        if (Model.UptimesOf(machine) is not { } uptime)
        {
            return;
        }

        var at = upFrom + uptime.Draw(ref StreamsOf(machine).Uptimes);
        var failure = new Failure(machine, at, Model.RepairsOf(machine).Draw(ref StreamsOf(machine).Repairs)) { IsDrawn = true, CountsBusyTime = uptime.CountsBusyTime, DrawnFrom = upFrom };
        if (failure.CountsBusyTime)
        {
            busyWear[machine] = failure;
            onDrawn(failure);
        }
        else
        {
            Add(failure with { LastFailedAt = lastFailedAt }, FailureOrigin.Wear);
        }
    }

    private void Add(Failure failure, FailureOrigin origin)
    {
        Keep(pending.Add(new PendingFailure(failure, origin, added++)));
        if (origin != FailureOrigin.Script)
        {
            onDrawn(failure);
        }
    }

    private void Keep(ImmutableSortedSet<PendingFailure> failures)
    {
        pending = failures;
        NextAt = failures.IsEmpty ? SimTime.Never : failures.Min.Failure.At;
    }

    private struct MachineStreams
    {
        public bool IsSeeded;
        public RandomStream Uptimes;
        public RandomStream Repairs;
        public RandomStream ManualRepairs;
    }
}

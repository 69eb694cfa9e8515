using System.Collections.Immutable;

namespace PetNMA.Simulation.Failures;

/// <summary>A failure that is still to come.</summary>
/// <param name="At">For wear that counts busy time, the machine's total busy time when it strikes.</param>
internal readonly record struct Failure(int Machine, SimTime At, SimTime Repair)
{
    public bool IsDrawn { get; init; }

    public bool CountsBusyTime { get; init; }
}

/// <summary>
/// The failures that a run will meet by itself. No draw depends on what the machines do, and each machine has streams
/// of its own, so two policies with one seed meet the same failures.
/// </summary>
internal sealed class FailureSource
{
    private static readonly Comparer<Pending> ByTimeThenNumber =
        Comparer<Pending>.Create((a, b) => (a.Failure.At, a.Number).CompareTo((b.Failure.At, b.Number)));

    private readonly RandomStream[] uptimes;
    private readonly RandomStream[] repairs;
    private readonly RandomStream[] manualRepairs;
    private readonly Failure?[] busyWear;
    private readonly Action<Failure> onDrawn;
    private RandomStream scenarios;
    private RandomStream victims;
    private ImmutableSortedSet<Pending> pending = ImmutableSortedSet.Create<Pending>(ByTimeThenNumber);
    private long added;

    public FailureSource(FailureModel model, IReadOnlyList<string> machineIds, long seed, Action<Failure> onDrawn)
    {
        Model = model;
        this.onDrawn = onDrawn;
        busyWear = new Failure?[machineIds.Count];
        uptimes = Streams("uptime");
        repairs = Streams("repair");
        manualRepairs = Streams("manual repair");
        scenarios = RandomStream.For(seed, "scenario");
        victims = RandomStream.For(seed, "victim");

        // By id, so that a machine meets the same failures when another is added to the shop.
        RandomStream[] Streams(string purpose) => [.. machineIds.Select(id => RandomStream.For(seed, $"{purpose}/{id}"))];
    }

    private enum Origin
    {
        Script,
        Scenario,
        Wear,
    }

    public FailureModel Model { get; private set; }

    public SimTime NextAt { get; private set; } = SimTime.Never;

    /// <summary>Forgets what was drawn before, and draws by this model for a plan that runs from now to its end.</summary>
    /// <param name="busyTimeOf">How long a machine has been busy so far; null before any work.</param>
    public void Follow(FailureModel model, SimTime now, SimTime planEnd, Func<int, SimTime>? busyTimeOf = null)
    {
        Model = model;
        Keep(pending.Except(pending.Where(entry => entry.Origin != Origin.Script)));
        for (var count = 0; count < model.Settings.Faults; count++)
        {
            var machine = scenarios.Next(uptimes.Length);
            var at = model.Scenario!.DrawInstant(now, planEnd, ref scenarios);
            Add(new Failure(machine, at, model.RepairsOf(machine).Draw(ref scenarios)) { IsDrawn = true }, Origin.Scenario);
        }

        for (var machine = 0; machine < uptimes.Length; machine++)
        {
            DrawWear(machine, model.UptimesOf(machine) is { CountsBusyTime: true } ? busyTimeOf?.Invoke(machine) ?? SimTime.Zero : now);
        }
    }

    public void Script(Failure failure) => Add(failure, Origin.Script);

    public Failure TakeNext()
    {
        var next = pending.Min;
        Keep(pending.Remove(next));
        if (next.Origin == Origin.Wear)
        {
            DrawWear(next.Failure.Machine, next.Failure.At + next.Failure.Repair);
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

    public SimTime DrawManualRepair(int machine) => Model.RepairsOf(machine).Draw(ref manualRepairs[machine]);

    public int DrawVictim(IReadOnlyList<int> machines) => machines[victims.Next(machines.Count)];

    private void DrawWear(int machine, SimTime upFrom)
    {
        busyWear[machine] = null;
        if (Model.UptimesOf(machine) is not { } uptime)
        {
            return;
        }

        var at = upFrom + uptime.Draw(ref uptimes[machine]);
        var failure = new Failure(machine, at, Model.RepairsOf(machine).Draw(ref repairs[machine])) { IsDrawn = true, CountsBusyTime = uptime.CountsBusyTime };
        if (failure.CountsBusyTime)
        {
            busyWear[machine] = failure;
            onDrawn(failure);
        }
        else
        {
            Add(failure, Origin.Wear);
        }
    }

    private void Add(Failure failure, Origin origin)
    {
        Keep(pending.Add(new Pending(failure, origin, added++)));
        if (origin != Origin.Script)
        {
            onDrawn(failure);
        }
    }

    private void Keep(ImmutableSortedSet<Pending> failures)
    {
        pending = failures;
        NextAt = failures.IsEmpty ? SimTime.Never : failures.Min.Failure.At;
    }

    private readonly record struct Pending(Failure Failure, Origin Origin, long Number);
}

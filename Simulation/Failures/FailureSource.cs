using System.Collections.Immutable;
using MathNet.Numerics.Distributions;

namespace PetNMA.Simulation.Failures;

/// <summary>A failure that is still to come.</summary>
internal readonly record struct Failure(int Machine, SimTime At, SimTime Repair);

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
    private readonly Action<Failure> onDrawn;
    private RandomStream scenarios;
    private RandomStream victims;
    private ImmutableSortedSet<Pending> pending = ImmutableSortedSet.Create<Pending>(ByTimeThenNumber);
    private long added;

    public FailureSource(FailureModel model, IReadOnlyList<string> machineIds, long seed, Action<Failure> onDrawn)
    {
        Model = model;
        this.onDrawn = onDrawn;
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
    public void Follow(FailureModel model, SimTime now, SimTime planEnd)
    {
        Model = model;
        Keep(pending.Except(pending.Where(entry => entry.Origin != Origin.Script)));
        for (var count = 0; count < model.Settings.Faults; count++)
        {
            var machine = scenarios.Next(uptimes.Length);
            var at = model.Scenario!.DrawInstant(now, planEnd, ref scenarios);
            Add(new Failure(machine, at, model.Repairs.Draw(ref scenarios)), Origin.Scenario);
        }

        for (var machine = 0; machine < uptimes.Length; machine++)
        {
            DrawWear(machine, now);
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

    public SimTime DrawManualRepair(int machine) => Model.Repairs.Draw(ref manualRepairs[machine]);

    public int DrawVictim(IReadOnlyList<int> machines) => machines[victims.Next(machines.Count)];

    private void DrawWear(int machine, SimTime upFrom)
    {
        if (Model.Settings.Mtbf is { } mtbf)
        {
            var uptime = SimTime.FromUnits(Exponential.InvCDF(1 / mtbf, uptimes[machine].NextUniform()));
            Add(new Failure(machine, upFrom + SimTime.Max(uptime, SimTime.Tick), Model.Repairs.Draw(ref repairs[machine])), Origin.Wear);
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

using PetNMA.Shared.Runs;
using PetNMA.Simulation.Formats;
using PetNMA.Simulation.Runs;
using PetNMA.Simulation.Scheduling;
using PetNMA.Simulation.Shops;

namespace PetNMA.Benchmarks.Engine;

internal sealed record Pace(double OperationsPerSecond, double Makespan, double BytesPerRun);

internal sealed record RaceResult(Pace Ours, Pace SimSharp)
{
    public double Ratio => Ours.OperationsPerSecond / SimSharp.OperationsPerSecond;
}

/// <summary>Whole runs without a journal: beside Sim# under a dispatch rule, and with failures under right shift.</summary>
internal static class EngineRace
{
    // Sim# serves requests of one instant as they come, where the rule sees them all, so the plans differ a little.
    private const double MakespanTolerance = 0.15;
    private const int Faults = 3;

    private static readonly TimeSpan Round = TimeSpan.FromMilliseconds(100);
    private static readonly SearchOptions Options = new() { Clock = TimeProvider.System };

    public static Task RunAsync()
    {
        var shop = BuiltInShops.Load("fms10");
        var race = Measure(shop);
        Print("ours", race.Ours);
        Print("Sim#", race.SimSharp);
        Console.WriteLine($"engine: {race.Ratio:0.00} times as many operations a second");
        MeasureFailures(shop);
        return Task.CompletedTask;

        static void Print(string name, Pace pace) => Console.WriteLine(
            $"engine: fms10 under spt, {name}: {pace.OperationsPerSecond / 1e6:0.00} million operations a second, makespan {pace.Makespan}, {pace.BytesPerRun / 1000:0} kB a run");
    }

    /// <summary>Takes five seconds. The shop must be one that <see cref="SimSharpShop.Fits"/>.</summary>
    public static RaceResult Measure(Shop shop)
    {
        var peer = SimSharpShop.Fits(shop) ? new SimSharpShop(shop) : throw new ArgumentException($"{shop.Name} is more than stations of identical machines.", nameof(shop));
        var setup = new RunSetup(shop, new RunSettings { Algorithm = "spt" }, new FailureSettings { FromShop = false });
        var (ours, theirs, operations) = (VirtualRun.Play(setup, Options), peer.Play(), shop.Operations.Length);
        if (ours.Floor.OperationsLeft > 0 || theirs.Operations != operations || Math.Abs((theirs.Makespan / ours.Now.Units) - 1) > MakespanTolerance)
        {
            throw new InvalidOperationException(
                $"The models of {shop.Name} disagree: {operations - ours.Floor.OperationsLeft} operations by {ours.Now}, and in Sim# {theirs.Operations} by {theirs.Makespan}.");
        }

        var costs = Timing.InTurns(Round, () => VirtualRun.Play(setup, Options), () => peer.Play());
        return new RaceResult(PaceOf(costs[0], ours.Now.Units), PaceOf(costs[1], theirs.Makespan));

        Pace PaceOf(Cost cost, double makespan) => new(operations * 1e6 / cost.Microseconds, makespan, cost.Bytes);
    }

    private static void MeasureFailures(Shop shop)
    {
        var setup = new RunSetup(shop, new RunSettings { Algorithm = "right-shift" }, new FailureSettings { Scenario = 4, Faults = Faults });
        var plan = Planner.Plan(Policies.Named("spt"), setup.FirstSearch.Problem, Options).Schedule;
        var (runs, faults) = (0, 0L);
        var cost = Timing.InTurns(Round, () =>
        {
            var run = new Run(setup.Again(++runs, setup.Clock, setup.Failures), plan);
            VirtualRun.Finish(run, Options);
            faults += run.FaultLog.Count;
        })[0];
        Console.WriteLine($"engine: fms10 with {(double)faults / runs:0.0} faults under right shift: {cost.Microseconds:0} microseconds and {cost.Bytes / 1000:0} kB a run");
    }
}

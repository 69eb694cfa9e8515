using System.Runtime.CompilerServices;
using PetNMA.Simulation.Timing;

namespace PetNMA.Simulation.Scheduling.Memetic.Model;

/// <summary>
/// What changes from the previous plan cost, in ticks of the objective. The local searches start everything early, so
/// they count only the part that waiting cannot undo: another machine, and a start later than the old one.
/// </summary>
internal sealed class ChangePrice
{
    private readonly Slot[] baseline;

    public ChangePrice(FlatProblem problem, Schedule previous)
    {
        var (objective, shop) = (problem.Source.Objective, problem.Source.Shop);
        baseline = Array.ConvertAll(problem.ShopOperation, step =>
            previous.Slots[step] is { IsPlanned: true } slot ? slot : Slot.Unplanned with { Start = new SimTime(FlatProblem.Never) });
        PerMove = objective.PriceOf(new PlanChange(1, SimTime.Zero), shop) * SimTime.TicksPerUnit;
        PerTick = objective.PriceOf(new PlanChange(0, SimTime.Tick), shop) * SimTime.TicksPerUnit;
    }

    public double PerMove { get; }

    public double PerTick { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Of(int moved, double shift) => (PerMove * moved) + (PerTick * shift);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Moved(int operation, int machine) => machine == baseline[operation].Machine || !baseline[operation].IsPlanned ? 0 : 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Lateness(int operation, long start) => Ticks.Max(0, start - baseline[operation].Start.Ticks);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (int Moved, double Lateness) Count(FlatProblem problem, int[] modes, long[] starts)
    {
        var (moved, lateness) = (0, 0.0);
        for (var operation = 0; operation < baseline.Length; operation++)
        {
            moved += Moved(operation, problem.Modes[modes[operation]].Machine);
            lateness += Lateness(operation, starts[operation]);
        }

        return (moved, lateness);
    }

    public double Of(FlatProblem problem, int[] modes, long[] starts)
    {
        var (moved, lateness) = Count(problem, modes, starts);
        return Of(moved, lateness);
    }
}

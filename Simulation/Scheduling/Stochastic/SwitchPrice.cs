using PetNMA.Shared.Runs;
using PetNMA.Simulation.Timing;

namespace PetNMA.Simulation.Scheduling.Stochastic;

/// <summary>What it costs to tell the floor something else than before. The sooner a change would happen, the more it costs.</summary>
internal sealed class SwitchPrice
{
    // Of a switch, for work that only goes to another machine.
    private const double MoveShare = 0.1;

    private readonly Problem problem;
    private readonly SimTime now;

    public SwitchPrice(Problem problem, Uncertainty uncertainty, ExpectedCost cost)
    {
        (this.problem, now) = (problem, uncertainty.Now);
        var (meanOperations, errors) = uncertainty.Steadiness switch
        {
            Steadiness.Eager => (0.0, 0.0),
            Steadiness.Calm => (0.6, 2.0),
            _ => (0.2, 1.2),
        };
        (OfSwitch, StandardErrors) = (meanOperations * cost.OfDelay * problem.Shop.MeanOperationTime.Ticks, errors);
        Announced = [.. problem.Shop.Machines.Select(_ => SimulatedFloor.None)];
        if (problem.Current is { } plan)
        {
            Announced = [.. plan.FirstOnEachMachine(Announced.Length, problem.IsOpen).Select(next => next >= 0 && WasPlanned(next) ? next : SimulatedFloor.None)];
        }
    }

    /// <summary>By machine: the operation that it was told to do next.</summary>
    public int[] Announced { get; }

    /// <summary>For one that happens soon.</summary>
    public double OfSwitch { get; }

    /// <summary>A gain must exceed the price by so many of its standard errors.</summary>
    public double StandardErrors { get; }

    /// <summary>A new order was only put somewhere for the moment.</summary>
    public bool WasPlanned(int operation) => (problem.Previous ?? problem.Current)?.Slots[operation].IsPlanned == true;

    /// <param name="firstTwo">As a floor is bound to them. A machine that is bound to nothing keeps its next operation, unless another takes that.</param>
    public double Of(int[] firstTwo) => Enumerable.Range(0, Announced.Length).Sum(machine =>
        Announced[machine] is var next && next != SimulatedFloor.None && firstTwo[2 * machine] != next && (firstTwo[2 * machine] != SimulatedFloor.None || firstTwo.Contains(next))
            ? OfChanging(next)
            : 0);

    public double Of(Schedule plan)
    {
        var first = plan.FirstOnEachMachine(Announced.Length, problem.IsOpen);
        var moved = plan.Order.Where(operation => problem.IsOpen(operation) && WasPlanned(operation) && plan.Slots[operation].Machine != problem.Current!.Slots[operation].Machine);
        return Announced.Where((next, machine) => next != SimulatedFloor.None && first[machine] != next).Sum(OfChanging) + (MoveShare * moved.Sum(OfChanging));
    }

    /// <summary>The full price within two mean operations, and ever less beyond.</summary>
    private double OfChanging(int operation) =>
        OfSwitch / Math.Pow(Math.Max(1, (problem.Current!.Slots[operation].Start - now).Ticks / Math.Max(1.0, 2 * problem.Shop.MeanOperationTime.Ticks)), 2);
}

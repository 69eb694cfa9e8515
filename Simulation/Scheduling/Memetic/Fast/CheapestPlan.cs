using System.Runtime.CompilerServices;
using PetNMA.Simulation.Scheduling.Memetic.Model;

namespace PetNMA.Simulation.Scheduling.Memetic.Fast;

/// <summary>Costs the plans that it is offered in full, with breaks and the price of change, and keeps the cheapest. It allocates nothing meanwhile.</summary>
internal sealed class CheapestPlan(FlatProblem problem)
{
    private readonly int[] order = new int[problem.Count];
    private readonly int[] modes = new int[problem.Count];
    private readonly ListDecoder decoder = new(problem);
    private readonly long[] starts = new long[problem.Count];
    private readonly long[] ends = new long[problem.Count];
    private Individual? unbeaten;

    public double Cost { get; private set; }

    public void StartFrom(Individual plan) => (unbeaten, Cost) = (plan, plan.Cost);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Offer(int[] trialOrder, int[] trialModes)
    {
        if (decoder.Time(trialOrder, trialModes, [], starts, ends) + (problem.Price?.Of(problem, trialModes, starts) ?? 0) is var cost && cost <= Cost)
        {
            (unbeaten, Cost) = (null, cost);
            trialOrder.CopyTo(order, 0);
            trialModes.CopyTo(modes, 0);
        }
    }

    public Individual ToIndividual() => unbeaten ?? new Individual(problem, order, [.. modes]);
}

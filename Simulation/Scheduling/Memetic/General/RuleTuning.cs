using System.Runtime.CompilerServices;
using PetNMA.Simulation.Scheduling.Memetic.Limits;
using PetNMA.Simulation.Scheduling.Memetic.Model;

namespace PetNMA.Simulation.Scheduling.Memetic.General;

/// <summary>
/// Fits a priority rule to the problem in hand: first its terms, then mostly the weight of each job. One step can send
/// a whole job ahead or give it up, which takes an annealing of operations hundreds of moves.
/// </summary>
internal sealed class RuleTuning(FlatProblem problem)
{
    public const int FewJobs = 30;
    private const int FewOperations = 1000;
    private const int StepsOnTerms = 40;

    // In the cost of one job that is late by one mean operation.
    private const double FirstTemperature = 0.3;

    private readonly DispatchTrial trial = new(problem);

    // Of a quota. The larger the shop, the less the moves of single operations can do in the rest.
    private readonly double share = 0.12 + (0.7 * problem.Count / (problem.Count + 5000));

    /// <summary>
    /// A rule can neither hold an operation nor see what a change costs. On a small shop the population finds the order
    /// of the jobs by itself, and tuned plans would only make it too much alike.
    /// </summary>
    public static bool Suits(FlatProblem problem) =>
        problem.CountsTardiness && !problem.HasResources && problem.Constraints.Held.Length == 0 && !problem.PricesChange
            && (problem.Jobs.Length > FewJobs || problem.Count > FewOperations);

    /// <summary>The best plan that it meets in the first part of the quota, or the start if that is no worse.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Individual Improve(Individual start, WorkQuota quota, ref RandomStream random)
    {
        var (rule, lightness) = (DispatchTrial.FirstRule(), new double[problem.Jobs.Length]);
        for (var job = 0; job < lightness.Length; job++)
        {
            lightness[job] = problem.MeanWeight / Math.Max(problem.Jobs[job].Weight, problem.MeanWeight / 1000);
        }

        var (cost, bestCost) = (trial.Run(rule, lightness, quota), start.Cost);
        var (bestOrder, bestModes) = (new int[problem.Count], new int[problem.Count]);
        for (var (step, trialCost) = (0, cost); ; step++)
        {
            if (trialCost < bestCost)
            {
                bestCost = trialCost;
                trial.Order.CopyTo(bestOrder, 0);
                trial.Modes.CopyTo(bestModes, 0);
            }

            if (quota.Reached(bestCost) || double.IsInfinity(trialCost) || quota.Fraction >= share)
            {
                break;
            }

            var values = step < StepsOnTerms || random.Next(16) == 0 ? rule : lightness;
            ref var value = ref values[random.Next(values.Length)];
            var (kept, factor) = (value, 1 + (3 * random.NextUniform() * random.NextUniform()));
            value = Math.Clamp(random.Next(2) == 0 ? value * factor : value / factor, 1e-2, 1e3);
            var temperature = FirstTemperature * problem.MeanDuration * problem.MeanWeight * (1 - (quota.Fraction / share));
            trialCost = trial.Run(rule, lightness, quota);
            (cost, value) = trialCost <= cost + Metropolis.Tolerance(temperature, ref random) ? (trialCost, value) : (cost, kept);
        }

        return bestCost < start.Cost ? new Individual(problem, bestOrder, bestModes) : start;
    }
}

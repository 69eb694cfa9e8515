using System.Runtime.CompilerServices;
using PetNMA.Simulation.Scheduling.Memetic.Limits;
using PetNMA.Simulation.Scheduling.Memetic.Model;

namespace PetNMA.Simulation.Scheduling.Memetic.General;

/// <summary>
/// Anneals the priorities by which a shop with workers, tools and loads is dispatched: first the terms, then jobs and single
/// operations. The floor fills every gap that a change opens, where an edit of a list leaves people idle.
/// </summary>
internal sealed class PriorityTuning(FlatProblem problem)
{
    private const int WorkPerOperation = 25;
    private const int StepsOnTerms = 40;
    private const int PercentOnTerms = 8;
    private const int PercentFedBack = 15;
    private const int PercentOnOperations = 20;

    // A step shifts one more job for so many that the shop has.
    private const int JobsPerShift = 100;

    // In the cost of one job that is late by one mean operation.
    private const double FirstTemperature = 0.3;

    // Of a quota, and more on a large shop, where edits of the list gain little. Priorities do little for the makespan.
    private const double Share = 0.7;
    private const double ShareForMakespan = 0.03;

    private readonly PriorityFloor floor = new(problem);
    private readonly Priorities kept = new(problem);
    private readonly Priorities trial = new(problem);

    // By job, under the kept priorities.
    private readonly double[] lateness = new double[problem.Jobs.Length];
    private readonly int[] bestOrder = new int[problem.Count];
    private readonly int[] bestModes = new int[problem.Count];

    /// <summary>A floor cannot hold an operation at its start.</summary>
    public static bool Suits(FlatProblem problem) => problem.HasResources && problem.Constraints.Held.Length == 0;

    /// <summary>By the usual priorities.</summary>
    public Individual First()
    {
        floor.Run(kept);
        floor.CopyPlan(bestOrder, bestModes);
        return new Individual(problem, bestOrder, [.. bestModes]);
    }

    /// <summary>The best plan that it meets in the first part of the quota, or the start if that is no worse.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Individual Improve(Individual start, WorkQuota quota, ref RandomStream random)
    {
        var share = problem.CountsTardiness ? Share + ((1 - Share) * problem.Count / (problem.Count + 1000)) : ShareForMakespan;
        var (cost, bestCost) = (double.PositiveInfinity, start.Cost);
        for (var step = 0; !quota.Reached(bestCost)
            && quota.Spend((WorkPerOperation + Math.Min(problem.MachineCount, 200)) * problem.Count) && quota.Fraction < share; step++)
        {
            var temperature = FirstTemperature * problem.CostOfAnOperation * (1 - (quota.Fraction / share));
            var trialCost = floor.Run(trial);
            if (trialCost < bestCost)
            {
                bestCost = trialCost;
                floor.CopyPlan(bestOrder, bestModes);
            }

            if (trialCost <= cost + Metropolis.Tolerance(temperature, ref random))
            {
                cost = trialCost;
                Keep();
            }

            kept.CopyTo(trial);
            Propose(step, ref random);
        }

        return bestCost < start.Cost && new Individual(problem, bestOrder, bestModes) is var best && best.Cost < start.Cost ? best : start;
    }

    private static double Factor(ref RandomStream random) => 1 + (3 * random.NextUniform() * random.NextUniform());

    private void Keep()
    {
        trial.CopyTo(kept);
        for (var job = 0; job < lateness.Length; job++)
        {
            var (open, end) = (problem.Jobs[job], floor.Timeline.Slots[problem.ShopOperation[problem.Jobs[job].Last]].End);
            lateness[job] = open.Weight > 0 ? end.Ticks - open.Due : 0;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Propose(int step, ref RandomStream random)
    {
        var luck = random.Next(100);
        if (step < StepsOnTerms ? luck < 85 : luck < PercentOnTerms)
        {
            ref var term = ref trial.Terms[random.Next(trial.Terms.Length)];
            term = Math.Clamp(random.Next(2) == 0 ? term * Factor(ref random) : term / Factor(ref random), 0.05, 2000);
            return;
        }

        if (step < StepsOnTerms || luck < PercentOnTerms + PercentFedBack)
        {
            FeedBack(ref random);
            return;
        }

        for (var count = random.Next(1 + (lateness.Length / JobsPerShift)); count >= 0; count--)
        {
            var (job, fineness) = (random.Next(lateness.Length), random.NextUniform());
            for (var tries = random.Next(4); tries > 0 && lateness[job] <= 0; tries--)
            {
                job = random.Next(lateness.Length);
            }

            var shift = (random.Next(100) < (lateness[job] > 0 ? 35 : 70) ? 1 : -1) * (problem.MeanDuration + (fineness * fineness * fineness * floor.Load));
            if (luck >= 100 - PercentOnOperations)
            {
                trial.OperationShifts[problem.Jobs[job].First + random.Next(problem.Jobs[job].Last - problem.Jobs[job].First + 1)] += shift;
            }
            else
            {
                trial.JobShifts[job] += shift;
            }
        }
    }

    /// <summary>Some late jobs move up, the heavier the further, and some early ones give way.</summary>
    private void FeedBack(ref RandomStream random)
    {
        var (part, rate) = (random.NextUniform(), random.NextUniform());
        for (var job = 0; job < lateness.Length; job++)
        {
            if (random.NextUniform() < part * part)
            {
                var pull = lateness[job] > 0 ? Math.Min(lateness[job], floor.Load / 8) * problem.Jobs[job].Weight / problem.MeanWeight : lateness[job];
                trial.JobShifts[job] -= rate * pull;
            }
        }
    }
}

using System.Runtime.CompilerServices;
using PetNMA.Simulation.Scheduling.Memetic.Limits;
using PetNMA.Simulation.Scheduling.Memetic.Model;

namespace PetNMA.Simulation.Scheduling.Memetic.Fast;

/// <summary>Lowers tardiness by simulated annealing on a pooled list. It sweeps from the first operation to the last, again and again.</summary>
internal sealed class PooledAnnealing : ILocalSearch
{
    // In the cost of one job that is late by one mean operation.
    private const double FirstTemperature = 0.2;
    private const double LastTemperature = 0.02;

    // Taking a slower machine seems free until that machine is needed, so a mean duration of added work costs this many temperatures.
    private const double PriceOfWork = 3;

    private readonly PooledProblem problem;
    private readonly PooledList list;
    private readonly PooledSurvey survey;
    private readonly PooledMoves moves;
    private readonly int[] bestOrder;
    private readonly int[] bestChoices;
    private readonly int[] targets;

    public PooledAnnealing(PooledProblem problem)
    {
        (this.problem, list, survey) = (problem, new PooledList(problem), new PooledSurvey(problem));
        moves = new PooledMoves(problem, list, survey);
        (bestOrder, bestChoices, targets) = (new int[list.Order.Length], new int[list.Order.Length], new int[list.Order.Length]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Individual Improve(Individual start, WorkQuota quota, RandomStream stream)
    {
        var flat = problem.Flat;
        var (costOfAnOperation, operationsPerUnit) = (flat.CostOfAnOperation, problem.Unit / flat.MeanDuration);
        var cooling = ((FirstTemperature * Metropolis.Heat(flat.Count, stream.NextUniform())) - LastTemperature) / Math.Max(0.01, 1 - quota.Fraction);
        var (cost, bestCost, next, count, work) = (0.0, double.PositiveInfinity, 0, 0, 0);
        moves.Seed(new RandomStream(stream.NextBits()));
        list.Load(start);
        do
        {
            if (next == count)
            {
                survey.Take(list);
                list.SortBy(survey.Starts);
                (cost, next, count, work) = (list.Cost(), 0, moves.PickTargets(targets), 100 + (16 * flat.Count));
            }
            else
            {
                moves.Propose(targets[next++]);
                work = 40;
            }

            if (list.IsEdited)
            {
                var temperature = costOfAnOperation * (LastTemperature + (cooling * Math.Max(0, 1 - quota.Fraction)));
                var toll = temperature * PriceOfWork * Math.Clamp(list.AddedWork * operationsPerUnit, -1, 1);
                cost = Judge(cost, Metropolis.Tolerance(temperature, ref stream) - toll);
                work += 200 + list.Work;
            }

            if (cost < bestCost)
            {
                bestCost = cost;
                list.Order.CopyTo(bestOrder, 0);
                list.Choices.CopyTo(bestChoices, 0);
            }
        }
        while (!quota.Reached(bestCost) && quota.Spend(work));

        list.Load(bestOrder, bestChoices);
        return survey.ToIndividual(list);
    }

    /// <summary>Keeps the edits if they raise the cost by no more than the tolerance. Gives the cost after that.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Judge(double cost, double tolerance)
    {
        if (list.Cost() is var trial && trial <= cost + tolerance)
        {
            list.Keep();
            return trial;
        }

        list.Undo();
        return cost;
    }
}

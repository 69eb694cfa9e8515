using System.Runtime.CompilerServices;
using PetNMA.Simulation.Scheduling.Memetic.Limits;
using PetNMA.Simulation.Scheduling.Memetic.Model;
using PetNMA.Simulation.Timing;

namespace PetNMA.Simulation.Scheduling.Memetic.Stability;

/// <summary>
/// Takes the place of the stability pass when change has a price: anneals on the objective and that price together. Starting
/// early is then no longer best, so how long operations wait is a part of the plan, and has its own moves.
/// </summary>
internal sealed class PricedStabilityPass(FlatProblem problem, Schedule previous, ChangePrice price)
{
    private static readonly Waiting[] Extremes = [new(0, false), new(0, true), new(FlatProblem.Never, false), new(FlatProblem.Never, true)];

    private readonly BaselineTiming timing = new(problem, previous);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Schedule Improve(Individual start, WorkQuota quota, RandomStream random)
    {
        var list = timing.List;
        start = MachineRelabelling.Relabel(problem, start, timing.BaselineMachine, quota);
        list.Load(start);
        var waiting = Extremes.MinBy(extreme => Price(extreme, double.MaxValue));
        var cost = Price(waiting, double.MaxValue);
        timing.Keep();
        var (bestCost, bestWaiting) = (cost, waiting);

        // Every operation adds its own noise, so only a small shop can take much heat.
        var heat = Math.Clamp(10.0 / problem.Count, 0.15, 1)
            * Math.Max(price.PerMove, problem.MeanDuration * (problem.MeanWeight + problem.MakespanWeight) / problem.Count);
        for (var work = 0; !quota.Reached(bestCost) && quota.Spend(work);)
        {
            var trialWaiting = random.Next(8) == 0 ? Vary(waiting, ref random) : waiting;
            if (trialWaiting == waiting || random.Next(2) == 0)
            {
                BaselineMoves.Propose(problem, timing, ref random);
            }

            var limit = cost + Metropolis.Tolerance(heat * (1.02 - quota.Fraction), ref random);
            var trial = Price(trialWaiting, limit);
            work = 100 + ((double.IsFinite(trial) ? 20 : 8) * problem.Count);
            if (trial > limit)
            {
                list.Undo();
                continue;
            }

            (cost, waiting) = (trial, trialWaiting);
            timing.Keep();
            if (FlatProblem.Cheaper(cost, bestCost))
            {
                (bestCost, bestWaiting) = (cost, waiting);
                list.KeepAsBest();
            }
        }

        var best = list.Best();
        list.Load(best);
        Price(bestWaiting, double.MaxValue);
        return best.ToSchedule(problem, timing.Starts);
    }

    /// <summary>The list's objective plus the price of its changes; or infinity, as soon as that is sure to pass the limit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Price(Waiting waiting, double limit)
    {
        var (least, moved) = timing.TimeEarly();
        if (least + price.Of(problem, timing.List.Modes, timing.Starts) > limit)
        {
            return double.PositiveInfinity;
        }

        var shift = timing.TimeNearBaseline(waiting);
        return timing.Cost + price.Of(moved, shift);
    }

    /// <summary>To an extreme, or by just so much leeway that one more operation could start at its old time.</summary>
    private Waiting Vary(Waiting waiting, ref RandomStream random)
    {
        var operation = random.Next(problem.Count);
        var early = timing.BaselineStart[operation] - timing.KeptStarts[operation];
        return early > 0 && waiting.Leeway < FlatProblem.Never ? waiting with { Leeway = waiting.Leeway + early } : Extremes[random.Next(Extremes.Length)];
    }
}

using System.Runtime.CompilerServices;
using PetNMA.Simulation.Scheduling.Memetic.Limits;
using PetNMA.Simulation.Scheduling.Memetic.Model;

namespace PetNMA.Simulation.Scheduling.Memetic.Stability;

/// <summary>Anneals a plan on the <see cref="OtherFigure"/>, and takes no step that costs anything in the objective.</summary>
internal sealed class TieBreaking(FlatProblem problem, OtherFigure figure, BaselineTiming timing)
{
    private const int Rounds = 3;

    // In mean operations. Earlier ends and fewer moves give the search a slope where the figure itself is flat.
    private const double FirstTemperature = 0.1;
    private const double PerMeanEnd = 1;
    private const double PerMove = 0.03;

    /// <summary>It cools in a few rounds, each twice as long as the one before, and stops after the first that gains nothing.</summary>
    /// <param name="share">Of the quota.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Individual Improve(Individual start, double share, WorkQuota quota, ref RandomStream random)
    {
        var list = timing.List;
        list.Load(start);
        var (bestCost, moved) = timing.TimeEarly();
        var (least, energy) = (figure.Excess(timing.Ends), Energy(moved));
        timing.Keep();
        var (roundStart, roundLength, beforeRound) = (0.0, share / ((1 << Rounds) - 1), least);
        for (var work = 0; least > 0 && quota.Spend(work) && quota.Fraction < share;)
        {
            if (quota.Fraction >= roundStart + roundLength)
            {
                if (least == beforeRound)
                {
                    break;
                }

                (roundStart, roundLength, beforeRound) = (roundStart + roundLength, 2 * roundLength, least);
            }

            BaselineMoves.Propose(problem, timing, ref random);
            work = 40;
            if (!list.IsEdited)
            {
                continue;
            }

            var limit = energy + Metropolis.Tolerance(FirstTemperature * Math.Max(0, 1 - ((quota.Fraction - roundStart) / roundLength)), ref random);
            (var cost, moved) = timing.TimeEarly();
            work += 60 + (4 * problem.Count);
            if (FlatProblem.Cheaper(bestCost, cost) || Energy(moved) > limit)
            {
                list.Undo();
                continue;
            }

            (energy, var excess) = (Energy(moved), figure.Excess(timing.Ends));
            timing.Keep();
            if (excess < least || FlatProblem.Cheaper(cost, bestCost))
            {
                (least, bestCost) = (excess, cost);
                list.KeepAsBest();
            }
        }

        return list.Best();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Energy(int moved)
    {
        var sum = 0.0;
        foreach (ref readonly var job in problem.Jobs.AsSpan())
        {
            sum += timing.Ends[job.Last];
        }

        return figure.Excess(timing.Ends) + (PerMeanEnd * sum / problem.Jobs.Length / problem.MeanDuration) + (PerMove * moved);
    }
}

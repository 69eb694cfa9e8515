using System.Runtime.CompilerServices;
using PetNMA.Simulation.Scheduling.Memetic.Limits;
using PetNMA.Simulation.Scheduling.Memetic.Model;
using PetNMA.Simulation.Timing;

namespace PetNMA.Simulation.Scheduling.Memetic.Stability;

/// <summary>
/// Brings a plan nearer the previous one at no cost: fewest operations on another machine, then least change of order in a
/// run, or else least shift of starts. Neither the objective nor the other figure may get worse for that.
/// It anneals, so it may pass through dearer plans, but it keeps none of them.
/// </summary>
internal sealed class StabilityPass(FlatProblem problem, Schedule? previous)
{
    private const int BriefRounds = 4;
    private const double TieBreakingShare = 0.5;

    // In mean operations of shift.
    private const double PerOvertaken = 4;

    private readonly BaselineTiming timing = new(problem, previous);

    /// <param name="isBrief">It then cools in several short rounds, and stops after the first that gains little.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Schedule Improve(Individual start, bool isBrief, WorkQuota quota, RandomStream random)
    {
        var list = timing.List;
        if (problem.OtherFigure is { } figure)
        {
            start = new TieBreaking(problem, figure, timing).Improve(start, previous is null ? 1 : TieBreakingShare, quota, ref random);
        }

        if (previous is null)
        {
            return start.ToSchedule(problem);
        }

        var began = quota.Fraction;
        start = MachineRelabelling.Relabel(problem, start, timing.BaselineMachine, quota);
        list.Load(start);
        var (cost, moved) = timing.TimeEarly();
        var best = new Deviation(cost, Excess(), moved, Shift());
        var energy = Energy(best, best);
        var (rounds, round, beforeRound) = (isBrief ? BriefRounds : 1, 1, energy);
        timing.Keep();
        for (var work = 0; (best.Moved > 0 || best.Shift > 0) && quota.Spend(work);)
        {
            var progress = rounds * (quota.Fraction - began) / (1 - began);
            if (progress >= round)
            {
                if (Energy(best, best) > 0.95 * beforeRound)
                {
                    break;
                }

                (round, beforeRound) = (round + 1, Energy(best, best));
            }

            BaselineMoves.Propose(problem, timing, ref random);
            work = 40;
            if (!list.IsEdited)
            {
                continue;
            }

            var limit = energy + Metropolis.Tolerance(0.01 + (0.2 * Math.Max(0, round - progress)), ref random);
            (cost, moved) = timing.TimeEarly();
            work += 60 + (3 * problem.Count);
            var trial = new Deviation(cost, Excess(), moved, 0);
            if (Energy(trial, best) <= limit)
            {
                trial = trial with { Shift = Shift() };
                work += 6 * problem.Count;
            }

            if (Energy(trial, best) > limit)
            {
                list.Undo();
                continue;
            }

            timing.Keep();
            if (trial.IsBetterThan(best))
            {
                best = trial;
                list.KeepAsBest();
            }

            energy = Energy(trial, best);
        }

        var stablest = list.Best();
        list.Load(stablest);
        timing.TimeEarly();
        Shift();
        return stablest.ToSchedule(problem, timing.Starts);
    }

    private double Excess() => problem.OtherFigure?.Excess(timing.Ends) ?? 0;

    private double Shift() => problem.Source.StartsEarly ? PerOvertaken * problem.MeanDuration * timing.CountOvertaken() : timing.TimeNearBaseline();

    /// <summary>Counted in moved operations: twenty mean durations of shift weigh as one, and any extra cost as more than two.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Energy(Deviation deviation, Deviation best) =>
        deviation.Moved + (deviation.Shift * 0.05 / problem.MeanDuration)
        + (FlatProblem.Cheaper(best.Cost, deviation.Cost) ? 2 + ((deviation.Cost - best.Cost) * 20 / problem.MeanDuration) : 0)
        + (deviation.Excess > best.Excess + Deviation.Rounding ? 2 + ((deviation.Excess - best.Excess) * 20) : 0);

    private readonly record struct Deviation(double Cost, double Excess, int Moved, double Shift)
    {
        public const double Rounding = 1e-10;

        public bool IsBetterThan(Deviation other) =>
            FlatProblem.Cheaper(Cost, other.Cost)
            || (!FlatProblem.Cheaper(other.Cost, Cost)
                && (Math.Abs(Excess - other.Excess) > Rounding ? Excess < other.Excess : Moved < other.Moved || (Moved == other.Moved && Shift < other.Shift)));
    }
}

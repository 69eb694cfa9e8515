using System.Runtime.CompilerServices;

namespace PetNMA.Simulation.Scheduling.Memetic;

/// <summary>
/// Brings a plan nearer the previous one at no cost: fewest operations on another machine, then least change of order in a
/// run, or else least shift of starts. Neither the objective nor the other figure may get worse for that.
/// It anneals, so it may pass through dearer plans, but it keeps none of them.
/// </summary>
internal sealed class Calming(FlatProblem problem, Schedule? previous)
{
    private const int BriefRounds = 4;
    private const double TieBreakingShare = 0.5;

    // In mean operations of shift.
    private const double PerOvertaken = 4;

    private readonly HomeTiming timing = new(problem, previous);

    /// <param name="isBrief">It then cools in several short rounds, and stops after the first that gains little.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Schedule Calm(Individual start, bool isBrief, Stint stint, RandomStream random)
    {
        var list = timing.List;
        if (problem.OtherFigure is { } figure)
        {
            start = new TieBreaking(problem, figure, timing).Improve(start, previous is null ? 1 : TieBreakingShare, stint, ref random);
        }

        if (previous is null)
        {
            return start.ToSchedule(problem);
        }

        var began = stint.Fraction;
        start = Homecoming.Relabel(problem, start, timing.HomeMachine, stint);
        list.Load(start);
        var (cost, moved) = timing.TimeEarly();
        var best = new Unrest(cost, Excess(), moved, Shift());
        var energy = Energy(best, best);
        var (rounds, round, beforeRound) = (isBrief ? BriefRounds : 1, 1, energy);
        timing.Keep();
        for (var work = 0; (best.Moved > 0 || best.Shift > 0) && stint.Spend(work);)
        {
            var progress = rounds * (stint.Fraction - began) / (1 - began);
            if (progress >= round)
            {
                if (Energy(best, best) > 0.95 * beforeRound)
                {
                    break;
                }

                (round, beforeRound) = (round + 1, Energy(best, best));
            }

            HomeMoves.Propose(problem, timing, ref random);
            work = 40;
            if (!list.IsEdited)
            {
                continue;
            }

            var limit = energy + Metropolis.Tolerance(0.01 + (0.2 * Math.Max(0, round - progress)), ref random);
            (cost, moved) = timing.TimeEarly();
            work += 60 + (3 * problem.Count);
            var trial = new Unrest(cost, Excess(), moved, 0);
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

        var calmest = list.Best();
        list.Load(calmest);
        timing.TimeEarly();
        Shift();
        return calmest.ToSchedule(problem, timing.Starts);
    }

    private double Excess() => problem.OtherFigure?.Excess(timing.Ends) ?? 0;

    private double Shift() => problem.Source.StartsEarly ? PerOvertaken * problem.MeanDuration * timing.CountOvertaken() : timing.TimeNearHome();

    /// <summary>Counted in moved operations: twenty mean durations of shift weigh as one, and any extra cost as more than two.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Energy(Unrest unrest, Unrest best) =>
        unrest.Moved + (unrest.Shift * 0.05 / problem.MeanDuration)
        + (FlatProblem.Cheaper(best.Cost, unrest.Cost) ? 2 + ((unrest.Cost - best.Cost) * 20 / problem.MeanDuration) : 0)
        + (unrest.Excess > best.Excess + Unrest.Rounding ? 2 + ((unrest.Excess - best.Excess) * 20) : 0);

    private readonly record struct Unrest(double Cost, double Excess, int Moved, double Shift)
    {
        public const double Rounding = 1e-10;

        public bool IsBetterThan(Unrest other) =>
            FlatProblem.Cheaper(Cost, other.Cost)
            || (!FlatProblem.Cheaper(other.Cost, Cost)
                && (Math.Abs(Excess - other.Excess) > Rounding ? Excess < other.Excess : Moved < other.Moved || (Moved == other.Moved && Shift < other.Shift)));
    }
}

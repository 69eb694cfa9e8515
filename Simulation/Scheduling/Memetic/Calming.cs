using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace PetNMA.Simulation.Scheduling.Memetic;

/// <summary>
/// Brings a plan nearer the previous one at no cost: fewest operations on another machine, then least shift of starts.
/// It anneals, so it may pass through dearer plans, but it keeps none of them.
/// </summary>
internal sealed class Calming(FlatProblem problem, Schedule previous)
{
    private const int BriefRounds = 4;

    private readonly HomeTiming timing = new(problem, previous);

    /// <param name="isBrief">It then cools in several short rounds, and stops after the first that gains little.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Schedule Calm(Individual start, bool isBrief, Stint stint, RandomStream random)
    {
        var list = timing.List;
        start = Homecoming.Relabel(problem, start, timing.HomeMachine, stint);
        list.Load(start);
        var (bestOrder, bestModes) = (start.Order.AsSpan().ToArray(), start.Modes.AsSpan().ToArray());
        var (cost, moved) = timing.TimeEarly();
        var best = new Unrest(cost, moved, timing.TimeNearHome());
        var energy = Energy(best, best.Cost);
        var (rounds, round, beforeRound) = (isBrief ? BriefRounds : 1, 1, energy);
        timing.Keep();
        for (var work = 0; (best.Moved > 0 || best.Shift > 0) && stint.Spend(work);)
        {
            if (stint.Fraction * rounds >= round)
            {
                if (Energy(best, best.Cost) > 0.95 * beforeRound)
                {
                    break;
                }

                (round, beforeRound) = (round + 1, Energy(best, best.Cost));
            }

            HomeMoves.Propose(problem, timing, ref random);
            work = 40;
            if (!list.IsEdited)
            {
                continue;
            }

            var limit = energy + Metropolis.Tolerance(0.01 + (0.2 * Math.Max(0, round - (stint.Fraction * rounds))), ref random);
            (cost, moved) = timing.TimeEarly();
            work += 60 + (3 * problem.Count);
            var trial = new Unrest(cost, moved, 0);
            if (Energy(trial, best.Cost) <= limit)
            {
                trial = trial with { Shift = timing.TimeNearHome() };
                work += 6 * problem.Count;
            }

            if (Energy(trial, best.Cost) > limit)
            {
                list.Undo();
                continue;
            }

            timing.Keep();
            if (trial.IsBetterThan(best))
            {
                best = trial;
                list.Order.CopyTo(bestOrder, 0);
                list.Modes.CopyTo(bestModes, 0);
            }

            energy = Energy(trial, best.Cost);
        }

        var calmest = new Individual(problem, bestOrder, bestModes);
        calmest.AssertCosts(problem, best.Cost);
        list.Load(calmest);
        timing.TimeEarly();
        timing.TimeNearHome();
        Debug.Assert(!FlatProblem.Cheaper(calmest.Cost, timing.Cost), "Waiting was not free.");
        return calmest.ToSchedule(problem, timing.Starts);
    }

    /// <summary>Counted in moved operations: twenty mean durations of shift weigh as one, and any extra cost as more than two.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Energy(Unrest unrest, double bestCost) =>
        unrest.Moved + (unrest.Shift * 0.05 / problem.MeanDuration)
        + (FlatProblem.Cheaper(bestCost, unrest.Cost) ? 2 + ((unrest.Cost - bestCost) * 20 / problem.MeanDuration) : 0);

    private readonly record struct Unrest(double Cost, int Moved, double Shift)
    {
        public bool IsBetterThan(Unrest other) =>
            FlatProblem.Cheaper(Cost, other.Cost)
            || (!FlatProblem.Cheaper(other.Cost, Cost) && (Moved < other.Moved || (Moved == other.Moved && Shift < other.Shift)));
    }
}

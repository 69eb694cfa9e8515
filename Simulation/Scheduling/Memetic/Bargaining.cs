using System.Runtime.CompilerServices;

namespace PetNMA.Simulation.Scheduling.Memetic;

/// <summary>
/// Takes the place of calming when change has a price: anneals on the objective and that price together. Starting
/// early is then no longer best, so how long operations wait is a part of the plan, and has its own moves.
/// </summary>
internal sealed class Bargaining(FlatProblem problem, Schedule previous, ChangePrice price)
{
    private static readonly Patience[] Extremes = [new(0, false), new(0, true), new(FlatProblem.Never, false), new(FlatProblem.Never, true)];

    private readonly HomeTiming timing = new(problem, previous);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Schedule Settle(Individual start, Stint stint, RandomStream random)
    {
        var list = timing.List;
        start = Homecoming.Relabel(problem, start, timing.HomeMachine, stint);
        list.Load(start);
        var patience = Extremes.MinBy(extreme => Price(extreme, double.MaxValue));
        var cost = Price(patience, double.MaxValue);
        timing.Keep();
        var (bestCost, bestPatience) = (cost, patience);

        // Every operation adds its own noise, so only a small shop can take much heat.
        var heat = Math.Clamp(10.0 / problem.Count, 0.15, 1) * Math.Max(price.PerMove, problem.MeanDuration * (problem.MeanWeight + problem.MakespanWeight) / problem.Count);
        for (var work = 0; !stint.Reached(bestCost) && stint.Spend(work);)
        {
            var trialPatience = random.Next(8) == 0 ? Vary(patience, ref random) : patience;
            if (trialPatience == patience || random.Next(2) == 0)
            {
                HomeMoves.Propose(problem, timing, ref random);
            }

            var limit = cost + Metropolis.Tolerance(heat * (1.02 - stint.Fraction), ref random);
            var trial = Price(trialPatience, limit);
            work = 100 + ((double.IsFinite(trial) ? 20 : 8) * problem.Count);
            if (trial > limit)
            {
                list.Undo();
                continue;
            }

            (cost, patience) = (trial, trialPatience);
            timing.Keep();
            if (FlatProblem.Cheaper(cost, bestCost))
            {
                (bestCost, bestPatience) = (cost, patience);
                list.KeepAsBest();
            }
        }

        var best = list.Best();
        list.Load(best);
        Price(bestPatience, double.MaxValue);
        return best.ToSchedule(problem, timing.Starts);
    }

    /// <summary>The list's objective plus the price of its changes; or infinity, as soon as that is sure to pass the limit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Price(Patience patience, double limit)
    {
        var (least, moved) = timing.TimeEarly();
        if (least + price.Of(problem, timing.List.Modes, timing.Starts) > limit)
        {
            return double.PositiveInfinity;
        }

        var shift = timing.TimeNearHome(patience);
        return timing.Cost + price.Of(moved, shift);
    }

    /// <summary>To an extreme, or by just so much leeway that one more operation could start at its old time.</summary>
    private Patience Vary(Patience patience, ref RandomStream random)
    {
        var operation = random.Next(problem.Count);
        var early = timing.HomeStart[operation] - timing.KeptStarts[operation];
        return early > 0 && patience.Leeway < FlatProblem.Never ? patience with { Leeway = patience.Leeway + early } : Extremes[random.Next(Extremes.Length)];
    }
}

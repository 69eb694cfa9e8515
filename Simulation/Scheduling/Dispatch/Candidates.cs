using System.Runtime.CompilerServices;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Scheduling.Dispatch;

/// <summary>What a rule knows of an operation that waits for a machine. Times are in ticks.</summary>
/// <param name="Time">On that machine.</param>
/// <param name="WorkAfter">The longest way through the operations that follow it, each on its fastest machine.</param>
/// <param name="Due">Infinite for a job that has no due date.</param>
/// <param name="MeanTime">Of the shop's operations.</param>
internal readonly record struct Candidate(int Operation, double Time, double WorkAfter, double Due, double Weight, double MeanTime)
{
    public double WorkLeft => Time + WorkAfter;
}

/// <summary>Describes a problem's open operations to the rules.</summary>
internal sealed class Candidates
{
    private readonly Shop shop;
    private readonly double[] workAfter;

    public Candidates(Problem problem)
    {
        shop = problem.Shop;
        workAfter = new double[shop.Operations.Length];
        var graph = shop.Precedence;
        for (var rank = graph.Order.Length - 1; rank >= 0; rank--)
        {
            var (operation, shortest) = (graph.Order[rank], SimTime.Never);
            if (!problem.IsOpen(operation))
            {
                continue;
            }

            foreach (var choice in problem.AlternativesOf(operation))
            {
                shortest = SimTime.Min(shortest, choice.Duration);
            }

            foreach (var link in graph.LinksTo(operation))
            {
                if (link.From != Precedence.Release)
                {
                    workAfter[link.From] = Math.Max(workAfter[link.From], workAfter[operation] + shortest.Ticks);
                }
            }
        }
    }

    public double WorkAfter(int operation) => workAfter[operation];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Candidate Of(int operation, SimTime time)
    {
        var job = shop.Jobs[shop.JobOf(operation)];
        var due = job.Due?.Ticks ?? double.PositiveInfinity;
        return new Candidate(operation, time.Ticks, workAfter[operation], due, job.Weight, shop.MeanOperationTime.Ticks);
    }
}

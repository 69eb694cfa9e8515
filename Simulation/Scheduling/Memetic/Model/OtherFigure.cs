using System.Runtime.CompilerServices;
using PetNMA.Shared.Plans;
using PetNMA.Simulation.Timing;

namespace PetNMA.Simulation.Scheduling.Memetic.Model;

/// <summary>
/// The figure that the objective leaves out, in ticks: tardiness under the makespan, and the makespan under tardiness. It breaks ties.
/// A rescheduling brings it back to what the plan had before, and makes no change only to do better than that.
/// </summary>
internal sealed class OtherFigure
{
    private readonly FlatProblem problem;
    private readonly bool isTardiness;
    private readonly double[] weights;
    private readonly double fixedTardiness;

    private OtherFigure(FlatProblem problem, bool isTardiness)
    {
        var (source, shop) = (problem.Source, problem.Source.Shop);
        (this.problem, this.isTardiness) = (problem, isTardiness);
        var jobs = Array.ConvertAll(problem.Jobs, open => shop.Jobs[shop.JobOf(problem.ShopOperation[open.First])]);
        Dues = Array.ConvertAll(jobs, job => job is { Due: { } due, Weight: > 0 } ? due.Ticks : FlatProblem.Never);
        weights = Array.ConvertAll(jobs, job => job.Weight);
        foreach (var (number, job) in shop.Jobs.Index())
        {
            if (job.Due is { } due && !source.Start.IsOpen.AsSpan(shop.FirstOperationOf(number), job.Route.Length).Contains(true))
            {
                fixedTardiness += job.Weight * Math.Max(0, (source.Current!.EndOf(shop, number) - due).Ticks);
            }
        }

        Scale = problem.MeanDuration * (isTardiness ? weights.Average() : 1);
        var promised = source is { Previous: { } previous, Current: { } current } ? Math.Min(Of(previous), Of(current)) : 0;
        GoodEnough = Math.Max(promised, isTardiness ? fixedTardiness : problem.FixedMakespan);

        double Of(Schedule plan) => source.Standing(plan).OtherFigure * SimTime.TicksPerUnit;
    }

    /// <summary>How late the plan may end for free.</summary>
    public long Deadline => isTardiness ? FlatProblem.Never : (long)GoodEnough;

    /// <summary>By open job.</summary>
    public long[] Dues { get; }

    /// <summary>What a delay of one job by a mean operation adds.</summary>
    public double Scale { get; }

    /// <summary>Below this, all values count alike.</summary>
    public double GoodEnough { get; }

    /// <summary>Null where nothing is left out, or where a price on change decides between plans.</summary>
    public static OtherFigure? For(FlatProblem problem) =>
        !problem.PricesChange && problem.Source.Objective.OtherKind(problem.Source.Shop) is { } kind
            ? new OtherFigure(problem, kind == ObjectiveKind.Twt)
            : null;

    /// <summary>By how much a plan whose operations end at these times misses what is good enough, in mean operations.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Excess(ReadOnlySpan<long> ends)
    {
        var (makespan, tardiness, jobs) = (0L, fixedTardiness, problem.Jobs);
        for (var job = 0; job < jobs.Length; job++)
        {
            var end = ends[problem.LastOf(jobs[job], ends)];
            (makespan, tardiness) = (Ticks.Max(makespan, end), tardiness + (weights[job] * Ticks.Max(0, end - Dues[job])));
        }

        var figure = isTardiness ? tardiness : makespan;
        return FlatProblem.Cheaper(GoodEnough + 0.01, figure) ? (figure - GoodEnough) / Scale : 0;
    }
}

using PetNMA.Simulation.Objectives;
using PetNMA.Simulation.Shops;
using PetNMA.Simulation.Timing;

namespace PetNMA.Simulation.Scheduling.Stochastic;

/// <summary>
/// What a played future costs, in ticks of the objective. Beside the objective it values what the futures leave out: slack, which takes
/// up the next surprise, and work that is out of the way before the next orders come.
/// </summary>
internal sealed class ExpectedCost
{
    // Lateness sets in smoothly, over this share of the time that is left until a job's end.
    private const double Smoothing = 0.1;
    private const double FlowShare = 0.14;

    // Of the cost of delaying a mean job.
    private const double IdleShare = 0.45;

    // What the objective leaves out still tells apart plans that are alike in it.
    private const double TieShare = 0.02;

    private readonly Problem problem;
    private readonly SimTime now;
    private readonly int[] jobs;

    public ExpectedCost(Problem problem, SimTime now)
    {
        var shop = problem.Shop;
        (this.problem, this.now) = (problem, now);
        jobs = [.. Enumerable.Range(0, shop.Operations.Length).Where(problem.IsOpen).Select(shop.JobOf).Distinct()];
        var (weight, mean) = (jobs.Average(job => shop.Jobs[job].Weight), Math.Max(1.0, shop.MeanOperationTime.Ticks));
        OfDelay = problem.Objective.ValueOf(new Figures(1.0 / shop.Machines.Length, weight, weight * SimTime.TicksPerUnit / (4 * mean), 1, 0.2));
    }

    /// <summary>Those with open work.</summary>
    public IReadOnlyList<int> Jobs => jobs;

    /// <summary>Roughly what it costs to hold up one job for one tick.</summary>
    public double OfDelay { get; }

    public double Of(SimulatedFloor floor) => Of(floor.Timeline.Slots) + (IdleShare * OfDelay * floor.EarlyIdleTime.Ticks);

    public double Of(ReadOnlySpan<Slot> slots)
    {
        var (figures, tardiness, weightedFlow) = (default(Figures), 0.0, 0.0);
        foreach (var number in jobs)
        {
            var (job, end) = (problem.Shop.Jobs[number], Schedule.EndOf(problem.Shop, slots, number));
            figures.Add(job, end);
            (tardiness, weightedFlow) = (tardiness + (job.Weight * SmoothLateness(job, end)), weightedFlow + (job.Weight * (end - now).Ticks));
        }

        return problem.Objective.ValueOf(figures with { Tardiness = tardiness + (FlowShare * weightedFlow) }) + (TieShare * (figures.Flow + tardiness) / jobs.Length);
    }

    private double SmoothLateness(Job job, SimTime end)
    {
        var (late, width) = (job.Due is { } due ? (end - due).Ticks : double.NegativeInfinity, Smoothing * (end - now).Ticks);
        return late >= width ? late : late <= -width ? 0 : (late + width) * (late + width) / (4 * width);
    }
}

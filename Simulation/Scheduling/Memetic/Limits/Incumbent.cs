using PetNMA.Shared.Runs;
using PetNMA.Simulation.Scheduling.Memetic.Model;
using PetNMA.Simulation.Timing;

namespace PetNMA.Simulation.Scheduling.Memetic.Limits;

/// <summary>The best plan so far, with the story of how it fell for the trace and the progress bar.</summary>
internal sealed class Incumbent
{
    private const int MaxPoints = 48;
    private static readonly TimeSpan ReportEvery = TimeSpan.FromMilliseconds(50);

    private readonly Budget budget;
    private readonly IProgress<SearchProgress>? progress;
    private readonly List<SearchPoint> trace = [];
    private TimeSpan nextReport;
    private double reached;
    private bool isProvisional;

    /// <param name="isProvisional">The plans offered may not be worth their changes, so only the final one is told.</param>
    public Incumbent(Individual start, double startObjective, Budget budget, IProgress<SearchProgress>? progress, bool isProvisional)
    {
        (Plan, this.budget, this.progress, this.isProvisional) = (start, budget, progress, isProvisional);
        trace.Add(new SearchPoint(0, startObjective));
        budget.Listener = Note;
        Note(start.Cost, 0);
    }

    public Individual Plan { get; private set; }

    public bool IsOptimal => !FlatProblem.Cheaper(budget.LowerBound, Plan.Cost);

    /// <summary>Of equal plans the first stays, since it descends most directly from the start.</summary>
    public void Offer(Individual plan)
    {
        Plan = FlatProblem.Cheaper(plan.Cost, Plan.Cost) ? plan : Plan;
        Note(Plan.Cost, budget.Fraction);
    }

    public SearchResult Finish(Schedule schedule, double objective)
    {
        (nextReport, isProvisional) = (TimeSpan.Zero, false);
        Note(objective * SimTime.TicksPerUnit, 1);
        return new SearchResult(schedule) { Optimal = IsOptimal, Trace = trace, Steps = budget.Steps };
    }

    private void Note(double cost, double fraction)
    {
        lock (trace)
        {
            var (now, objective) = (budget.Elapsed, Math.Round(cost / SimTime.TicksPerUnit, 6));
            if (!isProvisional && objective < trace[^1].Objective)
            {
                Add(new SearchPoint(PlanDocuments.Milliseconds(now), objective));
            }

            if (progress is not null && now >= nextReport)
            {
                (nextReport, reached) = (now + ReportEvery, Math.Max(reached, fraction));
                progress.Report(new SearchProgress(reached, trace[^1].Objective));
            }
        }
    }

    /// <summary>A full trace gives up the point that follows soonest on another, but never its first.</summary>
    private void Add(SearchPoint point)
    {
        if (trace.Count == MaxPoints)
        {
            trace.RemoveAt(Enumerable.Range(1, MaxPoints - 1).MinBy(index => trace[index].ElapsedMs - trace[index - 1].ElapsedMs));
        }

        trace.Add(point);
    }
}

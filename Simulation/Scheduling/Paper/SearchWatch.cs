using PetNMA.Shared.Runs;
using PetNMA.Simulation.Timing;

namespace PetNMA.Simulation.Scheduling.Paper;

/// <summary>Says when a search must stop, and keeps its trace and its progress. It starts when it is made.</summary>
internal sealed class SearchWatch(SearchOptions options, CancellationToken cancellation)
{
    private const int MaxPoints = 48;
    private static readonly TimeSpan ReportEvery = TimeSpan.FromMilliseconds(50);

    private readonly long began = options.Clock.GetTimestamp();

    // The rest of the limit is for building and checking the plan.
    private readonly TimeSpan? deadline = options.TimeLimit * 0.95;
    private readonly List<SearchPoint> trace = [];
    private TimeSpan nextReport;

    /// <summary>Any thread may ask.</summary>
    public bool IsOver => cancellation.IsCancellationRequested || (deadline is { } end && Elapsed >= end);

    private TimeSpan Elapsed => options.Clock.GetElapsedTime(began);

    /// <param name="fraction">Of the generations.</param>
    public void Note(double bestObjective, double fraction)
    {
        var now = Elapsed;
        if (trace.Count == 0 || bestObjective < trace[^1].Objective)
        {
            if (trace.Count == MaxPoints)
            {
                trace.RemoveAt(Enumerable.Range(1, MaxPoints - 1).MinBy(index => trace[index - 1].Objective - trace[index].Objective));
            }

            trace.Add(new SearchPoint(trace.Count == 0 ? 0 : PlanDocuments.Milliseconds(now), bestObjective));
        }

        if (now >= nextReport)
        {
            nextReport = now + ReportEvery;
            var ofTime = deadline is { } end ? now.Ticks / Math.Max(1.0, end.Ticks) : 0;
            options.Progress?.Report(new SearchProgress(Math.Min(1, Math.Max(fraction, ofTime)), trace[^1].Objective));
        }
    }

    public SearchResult Finish(Schedule schedule, double objective)
    {
        nextReport = TimeSpan.Zero;
        Note(objective, 1);
        return new SearchResult(schedule) { Trace = trace };
    }
}

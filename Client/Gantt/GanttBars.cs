using PetNMA.Shared.Plans;
using PetNMA.Shared.Runs;
using static System.FormattableString;

namespace PetNMA.Client.Gantt;

/// <summary>Turns the entries of a snapshot into bars of one shop.</summary>
internal sealed class GanttBars(GanttShop shop)
{
    private readonly Dictionary<string, int> machines = shop.Machines.Index().ToDictionary(entry => entry.Item.Id, entry => entry.Index);
    private readonly Dictionary<string, int> jobs = shop.Jobs.Index().ToDictionary(entry => entry.Item.Id, entry => entry.Index);

    public static string KindOf(Activity activity) => activity.Kind == ActivityKind.Transport ? "trip" : activity.Lost is true ? "setupLost" : "setupBegun";

    public IEnumerable<GanttBar> Of(PlannedOperation work)
    {
        var kind = work.State switch { OperationState.Done => "done", OperationState.Running => "running", _ => "planned" };
        var bar = ForJob(Invariant($"{work.Job}.{work.Index}"), kind, work.Machine, work.Start, work.End, work.Job, work.Index);
        yield return work.Segments is null ? bar : bar with { Detail = new(work.Segments) };
        if (work.SetupStart is { } setupStart)
        {
            yield return bar with { Key = $"{bar.Key}s", Kind = "setup", Start = setupStart, End = work.Start };
        }
    }

    public IEnumerable<GanttBar> Of(LostAttempt lost) => [ForJob(Invariant($"lost{lost.Fault}"), "lost", lost.Machine, lost.Start, lost.End, lost.Job, lost.Index)];

    /// <summary>A job takes its setups and trips along when it leaves an endless run. Elsewhere they tell where a machine's time went.</summary>
    public IEnumerable<GanttBar> Of(Activity activity, double now) => shop.Endless && !jobs.ContainsKey(activity.Job) && activity.End <= now
        ? []
        : [ForJob(Invariant($"activity{activity.Id}"), KindOf(activity), activity.Machine, activity.Start, activity.End, activity.Job, activity.Index)];

    /// <summary>A repair of unknown length reaches to its machine's latest estimate.</summary>
    public List<GanttBar> RepairsOf(RunSnapshot run) =>
    [
        .. from fault in run.Faults
           let machine = machines[fault.Machine]
           let bar = new GanttBar(Invariant($"down{fault.Id}"), "down", machine, fault.At, fault.At + fault.Repair)
           select fault.Repair is null && run.Machines[machine].Until is { } estimate ? bar with { End = estimate, Detail = new(Estimated: true) } : bar,
    ];

    private GanttBar ForJob(string key, string kind, string machine, double start, double end, string job, int index) =>
        new(key, kind, machines[machine], start, end, jobs.GetValueOrDefault(job, -1), index) { Detail = jobs.ContainsKey(job) ? null : new(LeftJob: job) };
}

using PetNMA.Shared.Plans;
using PetNMA.Shared.Runs;
using static System.FormattableString;

namespace PetNMA.Client.Gantt;

/// <summary>Turns the entries of a snapshot into bars of one shop.</summary>
internal sealed class GanttBars(GanttShop shop)
{
    private readonly Dictionary<string, int> machines = shop.Machines.Index().ToDictionary(entry => entry.Item.Id, entry => entry.Index);
    private readonly Dictionary<string, int> jobs = shop.Jobs.Index().ToDictionary(entry => entry.Item.Id, entry => entry.Index);

    public static string KindOf(Activity activity) => activity.Kind switch
    {
        ActivityKind.Transport => "trip",
        ActivityKind.Pieces => "pieces",
        _ => activity.Lost is true ? "setupLost" : "setupBegun",
    };

    /// <summary>An absence with no known end reaches to its estimate.</summary>
    public static List<GanttBar> AbsencesOf(RunSnapshot run) =>
    [
        .. from calendar in run.WorkerCalendars ?? []
           from absence in calendar.Absences
           let isOpen = absence.Start <= run.Time && run.Time < absence.End
               && run.Workers!.Any(worker => worker.Id == calendar.Worker && worker.Estimated is true)
           select new GanttBar(Invariant($"absent{absence.Start} {calendar.Worker}"), "absent", -1, absence.Start, absence.End)
           {
               Detail = new(Estimated: isOpen) { Worker = calendar.Worker },
           },
    ];

    public IEnumerable<GanttBar> Of(PlannedOperation work)
    {
        var kind = work.State switch { OperationState.Done => "done", OperationState.Running => "running", _ => "planned" };
        var bar = ForJob(Invariant($"{work.Job}.{work.Index}"), kind, work.Machine, work.Start, work.End, work.Job, work.Index);
        var crew = CrewOf(work, turn => turn.End > work.Start);
        yield return work.Segments is null && crew is null ? bar : bar with { Detail = new(work.Segments) { Crew = crew } };
        if (work.SetupStart is { } setupStart)
        {
            var detail = CrewOf(work, turn => turn.Start < work.Start) is { } setters ? new GanttDetail { Crew = setters } : bar.Detail;
            yield return bar with { Key = $"{bar.Key}s", Kind = "setup", Start = setupStart, End = work.Start, Detail = detail };
        }

        foreach (var (place, (worker, start, end)) in (work.Crew ?? []).Index())
        {
            var turn = bar with { Key = Invariant($"{bar.Key}w{place}"), Start = Math.Max(start, work.Start), End = end, Detail = new() { Worker = worker } };
            if (start < work.Start)
            {
                var setup = work.SetupStart is null ? "setupBegun" : "setup";
                yield return turn with { Key = $"{turn.Key}s", Kind = setup, Start = start, End = Math.Min(end, work.Start) };
            }

            if (end > work.Start)
            {
                yield return turn;
            }
        }
    }

    /// <summary>A fault on a load destroys several.</summary>
    public IEnumerable<GanttBar> Of(LostAttempt lost)
    {
        var part = shop.Machines[machines[lost.Machine]].Shares is null ? "" : Invariant($" {lost.Job}.{lost.Index} ");
        return [ForJob(Invariant($"lost{lost.Fault}{part}"), "lost", lost.Machine, lost.Start, lost.End, lost.Job, lost.Index)];
    }

    /// <summary>A job takes its setups and trips along when it leaves an endless run. Elsewhere they tell where a machine's time went.</summary>
    public IEnumerable<GanttBar> Of(Activity activity, double now)
    {
        if (shop.Endless && !jobs.ContainsKey(activity.Job) && activity.End <= now)
        {
            return [];
        }

        var bar = ForJob(Invariant($"activity{activity.Id}"), KindOf(activity), activity.Machine, activity.Start, activity.End, activity.Job, activity.Index);
        return [activity.Pieces is null ? bar : bar with { Detail = (bar.Detail ?? new()) with { Made = activity.Pieces } }];
    }

    /// <summary>A repair of unknown length reaches to its machine's latest estimate.</summary>
    public List<GanttBar> RepairsOf(RunSnapshot run) =>
    [
        .. from fault in run.Faults
           let machine = machines[fault.Machine]
           let bar = new GanttBar(Invariant($"down{fault.Id}"), "down", machine, fault.At, fault.At + fault.Repair)
           select fault.Repair is null && run.Machines[machine].Until is { } estimate ? bar with { End = estimate, Detail = new(Estimated: true) } : bar,
    ];

    private static string? CrewOf(PlannedOperation work, Func<CrewTurn, bool> counts) =>
        work.Crew?.Where(counts).Select(turn => turn.Worker).Distinct().ToList() is [_, ..] workers ? string.Join(", ", workers) : null;

    private GanttBar ForJob(string key, string kind, string machine, double start, double end, string job, int index) =>
        new(key, kind, machines[machine], start, end, jobs.GetValueOrDefault(job, -1), index) { Detail = jobs.ContainsKey(job) ? null : new(LeftJob: job) };
}

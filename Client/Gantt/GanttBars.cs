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
        bar = work.Segments is null ? bar : bar with { Detail = new(work.Segments) };
        var own = Staffed(bar, work.Crew);
        return work.SetupStart is { } setupStart
            ? own.Concat(Staffed(bar with { Key = $"{bar.Key}s", Kind = "setup", Start = setupStart, End = work.Start, Detail = null }, work.Crew))
            : own;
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
        return Staffed(activity.Pieces is null ? bar : bar with { Detail = (bar.Detail ?? new()) with { Made = activity.Pieces } }, activity.Crew);
    }

    /// <summary>A repair of unknown length reaches to its machine's latest estimate.</summary>
    public List<GanttBar> RepairsOf(RunSnapshot run) =>
    [
        .. from fault in run.Faults
           let machine = machines[fault.Machine]
           let bar = new GanttBar(Invariant($"down{fault.Id}"), "down", machine, fault.At, fault.At + fault.Repair)
           select fault.Repair is null && run.Machines[machine].Until is { } estimate ? bar with { End = estimate, Detail = new(Estimated: true) } : bar,
    ];

    /// <summary>The bar with the names of those who attend it, and a bar for the row of each. An attended setup goes on only in their turns.</summary>
    private static IEnumerable<GanttBar> Staffed(GanttBar bar, IReadOnlyList<CrewTurn>? crew)
    {
        var turns = crew?.Select(turn => turn with { Start = Math.Max(turn.Start, bar.Start), End = Math.Min(turn.End, bar.End!.Value) })
            .Where(turn => turn.End > turn.Start).ToList();
        if (turns is not [_, ..])
        {
            return [bar];
        }

        var detail = (bar.Detail ?? new()) with { Crew = string.Join(", ", turns.Select(turn => turn.Worker).Distinct()) };
        var isSetup = bar.Kind.StartsWith("setup", StringComparison.Ordinal);
        return
        [
            bar with { Detail = isSetup ? detail with { Pieces = turns.ConvertAll(turn => new Period(turn.Start, turn.End)) } : detail },
            .. turns.Select((turn, place) => bar with
            {
                Key = Invariant($"{bar.Key}w{place}"),
                Start = turn.Start,
                End = turn.End,
                Detail = detail with { Pieces = null, Crew = null, Worker = turn.Worker },
            }),
        ];
    }

    private GanttBar ForJob(string key, string kind, string machine, double start, double end, string job, int index) =>
        new(key, kind, machines[machine], start, end, jobs.GetValueOrDefault(job, -1), index) { Detail = jobs.ContainsKey(job) ? null : new(LeftJob: job) };
}

using System.Text.Json.Serialization;
using PetNMA.Client.Jobs;
using PetNMA.Client.Reschedules;
using PetNMA.Shared.Runs;

namespace PetNMA.Client.Gantt;

/// <summary>What the browser's chart needs to get from one snapshot to another.</summary>
/// <param name="Shop">When set, <paramref name="Bars"/> holds every bar.</param>
/// <param name="Bars">Each replaces the bar with its key.</param>
/// <param name="Removed">Keys.</param>
internal sealed record GanttPatch(GanttShop? Shop, IReadOnlyList<GanttBar> Bars, IReadOnlyList<string> Removed)
{
    /// <summary>Another run, or the same one restarted: nothing glides from what was shown, and no ghost stays.</summary>
    public bool Afresh { get; init; }

    /// <summary>A replay went to another instant: nothing glides and no ghost stays, but the view keeps its zoom.</summary>
    public bool Jump { get; init; }

    /// <summary>The sort of a disturbance that is new to the browser, as js/gantt/stage.js captions it.</summary>
    public string? Disturbance { get; init; }

    /// <summary>The plan of a search has come into force.</summary>
    public bool Replanned { get; init; }

    /// <summary>Each replaces those of its machine.</summary>
    public IReadOnlyList<MachineBreaks> Breaks { get; init; } = [];

    /// <summary>Each replaces those of its worker.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<WorkerBreaks>? WorkerBreaks { get; init; }

    /// <summary>All of them, or null if none changed.</summary>
    public IReadOnlyList<Pin>? Pins { get; init; }

    /// <summary>By job, all that differ from the planned end; null if none changed.</summary>
    public IReadOnlyDictionary<string, double>? ExpectedEnds { get; init; }

    /// <param name="shown">What the browser has, or null for nothing.</param>
    /// <returns>Null when the chart would not change.</returns>
    public static GanttPatch? Between(RunSnapshot? shown, RunSnapshot run, bool jump = false)
    {
        var shop = GanttShop.Of(run);
        var (told, story) = (LatestStory(shown), LatestStory(run));
        var afresh = shown is null || shown.Id != run.Id || run.Time < shown.Time || (told is not null && !Continues(told, story));
        var disturbance = !afresh && !jump && story is not null && story.Id != told?.Id ? Cause(story.Cause) : null;
        var replanned = !afresh && !jump && story?.Outcome == RescheduleOutcome.Adopted && (disturbance is not null || told?.Outcome != story.Outcome);
        if (afresh || !shop.IsSameAs(GanttShop.Of(shown!)))
        {
            shown = null;
        }

        var source = new GanttBars(shop);
        List<GanttBar> bars = [];
        List<string> removed = [];

        Compare(shown?.Plan.Operations, run.Plan.Operations, source.Of);
        Compare(shown?.Interrupted, run.Interrupted, source.Of);
        Compare(shown is null ? null : source.RepairsOf(shown), source.RepairsOf(run), bar => [bar]);
        Compare(shown?.Activities, run.Activities, activity => source.Of(activity, run.Time));
        Compare(shown is null ? null : GanttBars.AbsencesOf(shown), GanttBars.AbsencesOf(run), bar => [bar]);
        var workerBreaks = run.WorkerCalendars?.Except(shown?.WorkerCalendars ?? []).ToList();
        MachineBreaks[] breaks = [.. run.Calendars.Except(shown?.Calendars ?? [])];
        var pins = shown?.Pins.SequenceEqual(run.Pins) is true ? null : run.Pins;
        var expected = ExpectedEndsOf(run) is var ends && shown is not null && ExpectedEndsOf(shown).SequenceEqual(ends) ? null : ends;

        var changes = bars.Count + removed.Count + breaks.Length + (workerBreaks?.Count ?? 0);
        return shown is not null && changes == 0 && pins is null && expected is null && disturbance is null && !replanned && !jump
            ? null
            : new GanttPatch(shown is null ? shop : null, bars, removed)
            {
                Afresh = afresh,
                Jump = jump,
                Disturbance = disturbance,
                Replanned = replanned,
                Breaks = breaks,
                WorkerBreaks = workerBreaks,
                Pins = pins,
                ExpectedEnds = expected,
            };

        void Compare<T>(IReadOnlyList<T>? before, IReadOnlyList<T> after, Func<T, IEnumerable<GanttBar>> toBars)
        {
            if (ReferenceEquals(before, after))
            {
                return;
            }

            before ??= [];
            var changed = after.Except(before).SelectMany(toBars).ToList();
            bars.AddRange(changed);
            removed.AddRange(before.Except(after).SelectMany(toBars).Select(bar => bar.Key).Except(changed.Select(bar => bar.Key)));
        }
    }

    private static Reschedule? LatestStory(RunSnapshot? run) => run is not null && RescheduleWords.Told(run) is [.., var latest] ? latest : null;

    private static Dictionary<string, double> ExpectedEndsOf(RunSnapshot run) =>
        run.Jobs.Where(job => job.Due is not null && job.LikelyEnd() != job.End).ToDictionary(job => job.Id, job => job.LikelyEnd());

    // After a restart the ids begin again.
    private static bool Continues(Reschedule told, Reschedule? story) => story?.Id > told.Id || (story?.Id, story?.At) == (told.Id, told.At);

    private static string Cause(RescheduleCause cause) => cause switch
    {
        RescheduleCause.Fault or RescheduleCause.RepairOverdue => "fault",
        RescheduleCause.EarlyRepair or RescheduleCause.EndedEarly or RescheduleCause.CancelledOrder or RescheduleCause.AbsenceEnded => "repair",
        RescheduleCause.RanLong or RescheduleCause.Maintenance or RescheduleCause.Absence => "delay",
        RescheduleCause.NewOrder => "order",
        _ => "request",
    };
}

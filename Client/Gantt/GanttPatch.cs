using PetNMA.Shared.Plans;
using PetNMA.Shared.Runs;
using static System.FormattableString;

namespace PetNMA.Client.Gantt;

/// <summary>What the browser's chart needs to get from one snapshot to another.</summary>
/// <param name="Shop">When set, <paramref name="Bars"/> holds every bar.</param>
/// <param name="Bars">Each replaces the bar with its key.</param>
/// <param name="Removed">Keys.</param>
internal sealed record GanttPatch(GanttShop? Shop, IReadOnlyList<GanttBar> Bars, IReadOnlyList<string> Removed)
{
    /// <summary>Another run, or the same one restarted: nothing glides from what was shown, and no ghost stays.</summary>
    public bool Afresh { get; init; }

    /// <summary>The cause of a disturbance that is new to the browser: fault, repair or request.</summary>
    public string? Disturbance { get; init; }

    /// <summary>The plan of a search has come into force.</summary>
    public bool Replanned { get; init; }

    /// <param name="shown">What the browser has, or null for nothing.</param>
    /// <returns>Null when the chart would not change.</returns>
    public static GanttPatch? Between(RunSnapshot? shown, RunSnapshot run)
    {
        var shop = GanttShop.Of(run);
        var (told, story) = (shown?.Reschedules is [.., var old] ? old : null, run.Reschedules is [.., var latest] ? latest : null);
        var afresh = shown is null || shown.Id != run.Id || run.Time < shown.Time || (told is not null && !Continues(told, story));
        var disturbance = !afresh && story is not null && story.Id != told?.Id ? Cause(story.Cause) : null;
        var replanned = !afresh && story?.Outcome == RescheduleOutcome.Adopted && (disturbance is not null || told?.Outcome != story.Outcome);
        if (afresh || !shop.IsSameAs(GanttShop.Of(shown!)))
        {
            shown = null;
        }

        var machines = shop.Machines.Index().ToDictionary(entry => entry.Item.Id, entry => entry.Index);
        var jobs = shop.Jobs.Index().ToDictionary(entry => entry.Item.Id, entry => entry.Index);
        List<GanttBar> bars = [];
        List<string> removed = [];

        Compare(shown?.Plan.Operations, run.Plan.Operations, work => new GanttBar(
            Invariant($"{work.Job}.{work.Index}"), Kind(work.State), machines[work.Machine], work.Start, work.End, jobs[work.Job], work.Index));
        Compare(shown?.Interrupted, run.Interrupted, lost => new GanttBar(
            Invariant($"lost{lost.Fault}"), "lost", machines[lost.Machine], lost.Start, lost.End, jobs[lost.Job], lost.Index));
        Compare(shown?.Faults, run.Faults, fault => new GanttBar(
            Invariant($"down{fault.Id}"), "down", machines[fault.Machine], fault.At, fault.At + fault.Repair));

        return shown is not null && bars.Count + removed.Count == 0 && disturbance is null && !replanned
            ? null
            : new GanttPatch(shown is null ? shop : null, bars, removed) { Afresh = afresh, Disturbance = disturbance, Replanned = replanned };

        void Compare<T>(IReadOnlyList<T>? before, IReadOnlyList<T> after, Func<T, GanttBar> toBar)
        {
            if (ReferenceEquals(before, after))
            {
                return;
            }

            before ??= [];
            var changed = after.Except(before).Select(toBar).ToList();
            bars.AddRange(changed);
            removed.AddRange(before.Except(after).Select(entry => toBar(entry).Key).Except(changed.Select(bar => bar.Key)));
        }
    }

    // After a restart the ids begin again.
    private static bool Continues(Reschedule told, Reschedule? story) => story?.Id > told.Id || (story?.Id, story?.At) == (told.Id, told.At);

    private static string Cause(RescheduleCause cause) => cause switch
    {
        RescheduleCause.Fault => "fault",
        RescheduleCause.EarlyRepair => "repair",
        _ => "request",
    };

    private static string Kind(OperationState? state) => state switch
    {
        OperationState.Done => "done",
        OperationState.Running => "running",
        _ => "planned",
    };
}

using PetNMA.Shared.Plans;
using PetNMA.Shared.Runs;
using static System.FormattableString;

namespace PetNMA.Client.Gantt;

/// <summary>What the browser's chart needs to get from one snapshot to another.</summary>
/// <param name="Shop">When set, the chart starts afresh and <paramref name="Bars"/> holds every bar.</param>
/// <param name="Bars">Each replaces the bar with its key.</param>
/// <param name="Removed">Keys.</param>
internal sealed record GanttPatch(GanttShop? Shop, IReadOnlyList<GanttBar> Bars, IReadOnlyList<string> Removed)
{
    /// <param name="shown">What the browser has, or null for nothing.</param>
    /// <returns>Null when the chart would not change.</returns>
    public static GanttPatch? Between(RunSnapshot? shown, RunSnapshot run)
    {
        var shop = GanttShop.Of(run);
        if (shown is not null && !shop.IsSameAs(GanttShop.Of(shown)))
        {
            shown = null;
        }

        var machines = shop.Machines.Index().ToDictionary(entry => entry.Item.Id, entry => entry.Index);
        var jobs = shop.Jobs.Index().ToDictionary(entry => entry.Item.Id, entry => entry.Index);
        List<GanttBar> bars = [];
        List<string> removed = [];

        Compare(shown?.Plan.Operations, run.Plan.Operations, work => new GanttBar(
            Invariant($"{jobs[work.Job]}.{work.Index}"), Kind(work.State), machines[work.Machine], work.Start, work.End, jobs[work.Job], work.Index));
        Compare(shown?.Interrupted, run.Interrupted, lost => new GanttBar(
            Invariant($"lost{lost.Fault}"), "lost", machines[lost.Machine], lost.Start, lost.End, jobs[lost.Job], lost.Index));
        Compare(shown?.Faults, run.Faults, fault => new GanttBar(
            Invariant($"down{fault.Id}"), "down", machines[fault.Machine], fault.At, fault.At + fault.Repair));

        return shown is not null && bars.Count + removed.Count == 0 ? null : new GanttPatch(shown is null ? shop : null, bars, removed);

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

    private static string Kind(OperationState? state) => state switch
    {
        OperationState.Done => "done",
        OperationState.Running => "running",
        _ => "planned",
    };
}

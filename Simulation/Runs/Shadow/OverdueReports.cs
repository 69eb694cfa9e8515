using System.Collections.Immutable;
using PetNMA.Simulation.Nets;
using PetNMA.Simulation.Runs.Saving;

namespace PetNMA.Simulation.Runs.Shadow;

/// <summary>
/// Notices the reports that a shadow run waits for in vain: the end of running work, and the start of work that is due and
/// could begin. Its patience with a silent machine doubles each time, so silence costs few searches however long it lasts.
/// </summary>
internal sealed class OverdueReports(Floor floor, Dispatcher dispatcher)
{
    // Keeps the doubled patience far from overflow.
    private const int MostDoublings = 16;

    private readonly AwaitedReport[] awaited = [.. floor.Shop.Machines.Select(_ => new AwaitedReport(SimTime.Never, 0))];
    private readonly Agenda agenda = new(floor.Shop.Machines.Length);

    public SimTime NextAt => agenda.NextAt;

    /// <summary>How late a report may be before it is missed, and how far off before it is worth a search.</summary>
    public SimTime Grace => new(Math.Max(1, floor.Shop.MeanOperationTime.Ticks / 4));

    /// <summary>Of the machine's running operations, the one that is expected to end first; or <see cref="Floor.None"/>.</summary>
    public static int FirstToEnd(Floor floor, int machine) => floor.Index.LoadOn(machine) is not { } load
        ? floor[machine].Operation
        : load.Where(operation => !floor.IsSuspended(operation)).OrderBy(operation => floor.EndsOf(operation, machine).Expected).FirstOrDefault(Floor.None);

    public ImmutableArray<AwaitedReport> Save() => [.. awaited];

    public void Restore(ImmutableArray<AwaitedReport> saved, SimTime now)
    {
        saved.CopyTo(awaited);
        Follow(now);
    }

    /// <summary>Looks at every machine again, after the plan or the floor has changed.</summary>
    public void Follow(SimTime now)
    {
        for (var machine = 0; machine < awaited.Length; machine++)
        {
            ref var report = ref awaited[machine];
            var due = DueOn(machine);

            // Other machines' reports keep moving a late start up to now, and must not hide how long it has been due.
            report = report with { Since = due <= now && floor[machine].Duty == Duty.Free ? SimTime.Min(report.Since, due) : due };
            var patience = new SimTime(Grace.Ticks << Math.Clamp(report.Misses, 0, MostDoublings));
            var missedAt = due == SimTime.Never ? due : SimTime.Max(now, floor.Shop.Machines[machine].Calendar.EndOf(report.Since, patience));
            agenda.Set(machine, missedAt, Step.Review);
        }
    }

    public void HeardFrom(int machine) => awaited[machine] = new AwaitedReport(SimTime.Never, 0);

    /// <summary>The machines whose report is missed now. The caller mends the plan, which is then followed anew.</summary>
    public List<int> TakeSilent(SimTime now)
    {
        List<int> silent = [];
        while (agenda.IsNext(now, Step.Review, out var machine))
        {
            silent.Add(machine);
            awaited[machine] = new AwaitedReport(now, awaited[machine].Misses + 1);
            agenda.Set(machine, SimTime.Never, Step.Review);
        }

        return silent;
    }

    private SimTime DueOn(int machine)
    {
        var view = floor[machine];
        if (view.Duty == Duty.Work)
        {
            return floor.EndsOf(FirstToEnd(floor, machine), machine).Expected;
        }

        // Work that waits for another machine is not this one's delay.
        var next = dispatcher.NextOn(machine);
        return view is { Duty: Duty.Free, Operations.Count: 0 } && next != Floor.None && floor.IsWaiting(next)
            ? dispatcher.Plan.Slots[next].Start
            : SimTime.Never;
    }
}

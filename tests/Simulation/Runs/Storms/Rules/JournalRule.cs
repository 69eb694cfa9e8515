using PetNMA.Shared.Runs;

namespace PetNMA.Simulation.Tests.Runs.Storms.Rules;

/// <summary>Events are numbered without a gap, time never goes back, and every fault that was drawn or ordered strikes.</summary>
internal static class JournalRule
{
    public static IEnumerable<string> Violations(History history)
    {
        foreach (var (before, after) in history.Events.Zip(history.Events.Skip(1)))
        {
            if (after.Sequence != before.Sequence + 1 || after.Time < before.Time)
            {
                yield return $"event {after.Sequence} at {after.Time} follows event {before.Sequence} at {before.Time}";
            }
        }

        foreach (var snapshot in history.Snapshots)
        {
            if (history.Events.Any(happening => happening.Sequence <= snapshot.Sequence ? happening.Time > snapshot.Time : happening.Time < snapshot.Time))
            {
                yield return $"snapshot {snapshot.Sequence} at {snapshot.Time} does not lie between its events";
            }
        }

        var struck = history.Events.Where(happening => happening.Kind == EventKind.Failed).ToLookup(fault => (fault.Machine, fault.Time), fault => fault.Repair);
        var redraws = history.Events.Where(happening => happening.Kind == EventKind.FailuresChanged).ToList();
        var drawn = history.Events.Where(happening => happening.Kind == EventKind.Drawn && happening.At < history.Events[^1].Time)
            .Where(draw => !redraws.Exists(redraw => redraw.Sequence > draw.Sequence && redraw.Time < draw.At))
            .Select(draw => new Order(draw.At!.Value, new FaultRequest(draw.Machine!, draw.Repair)));
        foreach (var order in history.Orders.Concat(drawn))
        {
            if (order.Request is FaultRequest fault && !struck[(fault.Machine, order.Time)].Any(repair => repair is null || repair == (fault.Repair ?? repair)))
            {
                yield return $"{fault} at {order.Time} never struck";
            }
        }
    }
}

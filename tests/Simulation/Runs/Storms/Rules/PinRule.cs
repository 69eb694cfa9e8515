using PetNMA.Shared.Plans;
using PetNMA.Shared.Runs;

namespace PetNMA.Simulation.Tests.Runs.Storms.Rules;

/// <summary>A pin holds until it is spent, taken away, or released with a notice. Only work that runs long may shift a kept stretch.</summary>
internal static class PinRule
{
    public static IEnumerable<string> Violations(History history) => InJournal(history).Concat(InSnapshots(history));

    private static IEnumerable<string> InJournal(History history)
    {
        var scene = new Scene(history);
        var (plan, begun) = (new Dictionary<(string?, int?), PlannedOperation>(), new HashSet<(string?, int?)>());
        var ranLongAt = -1.0;
        foreach (var happening in history.Events)
        {
            var keptUntil = scene.Pins.Find(pin => pin.Until > happening.Time)?.Until;
            ranLongAt = happening is { Kind: EventKind.Estimated, Job: not null } ? happening.Time : ranLongAt;
            foreach (var step in happening.Operations ?? [])
            {
                if (plan.GetValueOrDefault((step.Job, step.Index)) is { } was && was.Start < keptUntil && !begun.Contains((step.Job, step.Index))
                    && (step.Machine != was.Machine || step.Start < was.Start || (step.Start > was.Start && (happening.Kind, happening.Time) != (EventKind.Shifted, ranLongAt))))
                {
                    yield return $"event {happening.Sequence} moves {was} out of the stretch kept until {keptUntil}";
                }

                plan[(step.Job, step.Index)] = step;
            }

            if (happening.Kind == EventKind.Started)
            {
                begun.Add((happening.Job, happening.Index));
            }
            else if (happening.Kind == EventKind.Failed && history.Shop.Interrupted != "resume")
            {
                begun.Remove((happening.Job, happening.Index));
            }

            if (happening is { Kind: EventKind.PinReleased, Pin.Machine: { } machine }
                && !history.Orders.Any(order => order.Time == happening.Time && LeavesDown(order.Request) == machine))
            {
                yield return $"{happening.Pin} is released for no reason";
            }

            scene.Apply(happening);
        }
    }

    private static string? LeavesDown(object request) =>
        request is FaultRequest { UntilRepaired: true } fault ? fault.Machine
        : request is Intervention.CorrectRepair { UntilRepaired: true } correction ? correction.Machine
        : null;

    private static IEnumerable<string> InSnapshots(History history)
    {
        foreach (var (snapshot, soFar) in history.Moments)
        {
            if (!snapshot.Pins.Where(IsLive).SequenceEqual(soFar.Scene.Pins.Where(IsLive)))
            {
                yield return $"snapshot {snapshot.Sequence} does not list the pins in force";
            }

            foreach (var pin in soFar.Scene.Pins.Where(pin => snapshot.Plan.Operations.Any(step => (step.Job, step.Index) == (pin.Job, pin.Index) && step.Machine != pin.Machine)))
            {
                yield return $"snapshot {snapshot.Sequence} does not keep {pin}";
            }

            var released = soFar.Events.Where(happening => happening.Kind == EventKind.PinReleased).ToLookup(happening => happening.Reschedule, happening => happening.Pin);
            if (snapshot.Reschedules.Any(story => !released[story.Id].SequenceEqual(story.Released ?? [])))
            {
                yield return $"snapshot {snapshot.Sequence} gives no notice of a released pin";
            }

            bool IsLive(Pin pin) => pin.Until is null || pin.Until > snapshot.Time;
        }
    }
}

using PetNMA.Shared.Runs;

namespace PetNMA.Simulation.Tests.Runs.Storms.Rules;

/// <summary>A machine is off just when its shifts and stops say, nothing starts on it then, and the snapshots list those breaks.</summary>
internal static class BreakRule
{
    public static IEnumerable<string> Violations(History history)
    {
        var scene = new Scene(history);
        foreach (var happening in history.Events)
        {
            if (happening is { Transition: not null, Machine: { } id, Kind: not EventKind.Departed })
            {
                var (machine, now) = (scene.Machines[id], (decimal)happening.Time);
                if (happening.Kind is EventKind.Started or EventKind.SetupStarted or EventKind.Opened && !machine.Hours.IsOpen(now))
                {
                    yield return $"{happening.Transition} fires at {now}, in a break";
                }

                if (machine.Hours.Work((decimal)machine.Since, now) != (machine.IsOff ? 0 : now - (decimal)machine.Since))
                {
                    yield return $"{id} missed a change of shift between {machine.Since} and {now}";
                }
            }

            scene.Apply(happening);
        }

        foreach (var (snapshot, soFar) in history.Moments.Where(moment => moment.Snapshot.State != RunState.Finished))
        {
            foreach (var (id, machine) in soFar.Scene.Machines)
            {
                var listed = snapshot.Calendars.FirstOrDefault(calendar => calendar.Machine == id)?.Breaks ?? [];
                var hidden = snapshot.Plan.Operations.Where(step => step.Machine == id).Any(step => (decimal)step.End - (decimal)step.Start - machine.Hours.Work(step.Start, step.End)
                    != listed.Sum(pause => Math.Max(0, (decimal)Math.Min(pause.End, step.End) - (decimal)Math.Max(pause.Start, step.Start))));
                if (machine.IsOff == machine.Hours.IsOpen((decimal)snapshot.Time) || hidden || listed.Any(pause => machine.Hours.Work(pause.Start, pause.End) > 0))
                {
                    yield return $"snapshot {snapshot.Sequence} has the wrong breaks for {id}";
                }
            }
        }
    }
}

using PetNMA.Shared.Runs;

namespace PetNMA.Simulation.Tests.Runs.Storms.Rules;

/// <summary>Work starts only on a machine that is set up for it, a setup takes its time, and the snapshots list the latest setups and trips.</summary>
internal static class SetupRule
{
    public static IEnumerable<string> Violations(History history)
    {
        var scene = new Scene(history);
        foreach (var happening in history.Events)
        {
            if (happening is { Kind: EventKind.Started, Machine: { } id }
                && history.Setup(id, scene.Machines[id].Family, history.Family(happening.Job!, happening.Index!.Value)) > 0)
            {
                yield return $"{happening.Transition} fires at {happening.Time} without its setup";
            }

            if (happening.Kind == EventKind.SetupEnded && scene.SetupEnd(happening.Machine!) != (decimal)happening.Time)
            {
                yield return $"the setup of {happening.Machine} ends at {happening.Time}, and needs until {scene.SetupEnd(happening.Machine!)}";
            }

            scene.Apply(happening);
        }

        foreach (var (snapshot, soFar) in history.Moments)
        {
            var begun = soFar.Scene.Activities.Select(activity => IsUnderWay(activity, soFar.Scene) ? activity with { End = (double)soFar.Scene.SetupEnd(activity.Machine) } : activity);
            if (!snapshot.Activities.SequenceEqual(begun.TakeLast(Math.Max(snapshot.Activities.Count, 1))))
            {
                yield return $"snapshot {snapshot.Sequence} does not list the latest setups and trips";
            }
        }
    }

    private static bool IsUnderWay(Activity activity, Scene scene) => scene.Machines[activity.Machine].Setup is not null
        && activity == scene.Activities.FindLast(other => other.Kind == ActivityKind.Setup && other.Machine == activity.Machine);
}

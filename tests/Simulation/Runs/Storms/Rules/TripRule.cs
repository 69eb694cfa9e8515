using PetNMA.Shared.Runs;

namespace PetNMA.Simulation.Tests.Runs.Storms.Rules;

/// <summary>A job gets from one station to another only by a trip of the right length.</summary>
internal static class TripRule
{
    public static IEnumerable<string> Violations(History history)
    {
        var scene = new Scene(history);
        foreach (var happening in history.Events)
        {
            var trip = happening.Kind is EventKind.Started or EventKind.Departed ? history.Trip(scene.Places.GetValueOrDefault(happening.Job!), happening.Machine!) : 0;
            if (happening.Kind == EventKind.Started && (trip > 0 || scene.Trips.ContainsKey(happening.Job!)))
            {
                yield return $"{happening.Transition} fires at {happening.Time}, and the job is elsewhere";
            }

            if ((happening.Kind == EventKind.Departed && (decimal)happening.Until! != (decimal)happening.Time + trip)
                || (happening.Kind == EventKind.Arrived && scene.Trips.GetValueOrDefault(happening.Job!)?.Until != happening.Time))
            {
                yield return $"the trip of {happening.Job} at {happening.Time} has the wrong length";
            }

            scene.Apply(happening);
        }
    }
}

using PetNMA.Shared.Nets;
using PetNMA.Shared.Runs;

namespace PetNMA.Simulation.Tests.Runs.Storms.Rules;

/// <summary>Replayed on the net, every firing is enabled, each job and machine keeps its one token, and the snapshots show that marking.</summary>
internal static class TokenRule
{
    public static IEnumerable<string> Violations(History history)
    {
        var places = history.Net.Places.ToDictionary(place => place.Id);
        var transitions = history.Net.Transitions.ToDictionary(transition => transition.Id);
        var snapshots = history.Snapshots.ToLookup(snapshot => snapshot.Sequence);
        List<string> tokens = [.. places.Values.Where(place => place.Kind is PlaceKind.Available or PlaceKind.Free).Select(place => place.Id)];
        foreach (var happening in history.Events)
        {
            if (happening.Transition is { } id)
            {
                var fired = transitions[id];
                if ((KindOf(fired), fired.Job, fired.Index, fired.Machine) != (happening.Kind, happening.Job, happening.Index, happening.Machine))
                {
                    yield return $"event {happening.Sequence} does not describe {id}";
                }

                if (!fired.Inputs.All(tokens.Remove))
                {
                    yield return $"event {happening.Sequence} fires {id}, which is not enabled";
                }

                tokens.AddRange(fired.Outputs);
            }
            else if (happening.Kind is EventKind.Started or EventKind.Ended or EventKind.Repaired
                || (happening.Kind == EventKind.Failed && !tokens.Exists(place => places[place].Kind == PlaceKind.Repair && places[place].Machine == happening.Machine)))
            {
                yield return $"event {happening.Sequence} changes the floor without a firing";
            }

            if (!EachOnce(tokens.Select(place => places[place].Job), history.Shop.Jobs.Count)
                || !EachOnce(tokens.Select(place => places[place].Machine), history.Shop.Machines.Count))
            {
                yield return $"after event {happening.Sequence} a token is lost or doubled: {string.Join(' ', tokens)}";
            }

            if (snapshots[happening.Sequence].Any(snapshot =>
                snapshot.Marking.Count != tokens.Count || !tokens.TrueForAll(place => snapshot.Marking.GetValueOrDefault(place) == 1)))
            {
                yield return $"snapshot {happening.Sequence} does not show the marking {string.Join(' ', tokens)}";
            }
        }
    }

    private static bool EachOnce(IEnumerable<string?> owners, int expected) =>
        owners.OfType<string>().ToList() is var named && named.Count == expected && named.Distinct().Count() == expected;

    private static EventKind KindOf(NetTransition transition) => transition.Kind switch
    {
        TransitionKind.Start => EventKind.Started,
        TransitionKind.End => EventKind.Ended,
        TransitionKind.Repair => EventKind.Repaired,
        _ => EventKind.Failed,
    };
}

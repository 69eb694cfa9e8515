using PetNMA.Shared.Nets;
using PetNMA.Shared.Runs;

namespace PetNMA.Simulation.Tests.Runs.Storms.Rules;

/// <summary>
/// Replayed on the net of its time, every firing is enabled, each machine and each job that is in the run keeps its one
/// token, and the snapshots show that marking.
/// </summary>
internal static class TokenRule
{
    public static IEnumerable<string> Violations(History history)
    {
        var places = history.Nets.SelectMany(entry => entry.Net.Places).DistinctBy(place => place.Id).ToDictionary(place => place.Id);
        var snapshots = history.Snapshots.ToLookup(snapshot => snapshot.Sequence);
        var scene = new Scene(history);
        List<NetPlace> tokens = [.. history.Nets[0].Net.Places.Where(place => place.Kind is PlaceKind.Available or PlaceKind.Free or PlaceKind.OnShift)];
        foreach (var happening in history.Events)
        {
            scene.Apply(happening);
            if (happening.Transition is { } id)
            {
                var fired = history.Nets.Last(entry => entry.From <= happening.Sequence).Net.Transitions.First(transition => transition.Id == id);
                if (!Describes(happening, fired))
                {
                    yield return $"event {happening.Sequence} does not describe {id}";
                }

                if (!fired.Inputs.All(input => tokens.RemoveAll(place => place.Id == input) == 1))
                {
                    yield return $"event {happening.Sequence} fires {id}, which is not enabled";
                }

                tokens.AddRange(fired.Outputs.Select(output => places[output]));
            }
            else if (happening.Kind is EventKind.Started or EventKind.Ended or EventKind.Repaired
                || (happening.Kind == EventKind.Failed && !tokens.Exists(place => place.Kind == PlaceKind.Repair && place.Machine == happening.Machine)))
            {
                yield return $"event {happening.Sequence} changes the floor without a firing";
            }

            Reshape(tokens, happening, history);
            if (!EachOnce(tokens.Select(place => place.Job), scene.Jobs.Count)
                || !EachOnce(tokens.Where(place => !IsShift(place)).Select(place => place.Machine), scene.Machines.Count))
            {
                yield return $"after event {happening.Sequence} a token is lost or doubled: {Names(tokens)}";
            }

            if (snapshots[happening.Sequence].Any(snapshot =>
                snapshot.Marking.Count != tokens.Count || !tokens.TrueForAll(place => snapshot.Marking.GetValueOrDefault(place.Id) == 1)))
            {
                yield return $"snapshot {happening.Sequence} does not show the marking {Names(tokens)}";
            }
        }
    }

    /// <summary>The only ways for a token to come, go or move without a firing.</summary>
    private static void Reshape(List<NetPlace> tokens, RunEvent happening, History history)
    {
        var job = happening.Job;
        switch (happening.Kind)
        {
            case EventKind.JobAdded:
                tokens.Add(new NetPlace($"available_{job}", PlaceKind.Available, job, 0, null, null));
                break;
            case EventKind.JobLeft:
                tokens.RemoveAll(place => place.Job == job && place.Kind == PlaceKind.Completed);
                break;
            case EventKind.JobCancelled when tokens.RemoveAll(place => place.Job == job && place.Index == happening.Index) > 0 && happening.Index > 0:
                tokens.Add(new NetPlace($"completed_{job}", PlaceKind.Completed, job, null, null, null));
                break;
            case EventKind.StopAdded:
                tokens.AddRange(history.Shop.Machines.Select(machine => machine.Id).Where(id => (happening.Machine ?? id) == id)
                    .Except(tokens.Where(IsShift).Select(place => place.Machine))
                    .Select(id => new NetPlace($"onShift_{id}", PlaceKind.OnShift, null, null, id, null)).ToList());
                break;
        }
    }

    private static string Names(List<NetPlace> tokens) => string.Join(' ', tokens.Select(place => place.Id));

    private static bool IsShift(NetPlace place) => place.Kind is PlaceKind.OnShift or PlaceKind.OffShift;

    private static bool EachOnce(IEnumerable<string?> owners, int expected) =>
        owners.OfType<string>().ToList() is var named && named.Count == expected && named.Distinct().Count() == expected;

    // A setup's event also says what it is for, and a departure's where it leads.
    private static bool Describes(RunEvent happening, NetTransition fired) => KindOf(fired) == happening.Kind
        && (happening.Kind == EventKind.SetupStarted || (fired.Job, fired.Index) == (happening.Job, happening.Index))
        && (happening.Kind == EventKind.Departed || fired.Machine == happening.Machine);

    private static EventKind KindOf(NetTransition transition) => transition.Kind switch
    {
        TransitionKind.Start => EventKind.Started,
        TransitionKind.End => EventKind.Ended,
        TransitionKind.Repair => EventKind.Repaired,
        TransitionKind.StartSetup => EventKind.SetupStarted,
        TransitionKind.EndSetup => EventKind.SetupEnded,
        TransitionKind.Depart => EventKind.Departed,
        TransitionKind.Arrive => EventKind.Arrived,
        TransitionKind.Close => EventKind.Closed,
        TransitionKind.Open => EventKind.Opened,
        _ => EventKind.Failed,
    };
}

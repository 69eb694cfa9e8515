using PetNMA.Shared.Nets;
using PetNMA.Shared.Plans;
using PetNMA.Shared.Runs;
using PetNMA.Simulation.Tests.Runs.Storms.Rules;

namespace PetNMA.Simulation.Tests.Runs.Storms.WorksRules;

/// <summary>Judges the history of a shop with workers, tools, loads and assemblies. Like <see cref="Checker"/>, it sees only wire data.</summary>
internal static class WorksChecker
{
    public static IEnumerable<string> Violations(History history) =>
        JournalRule.Violations(history).Concat(RefusalRule.Violations(history)).Concat(Tokens(history)).Concat(WorksFloor.Violations(history));

    /// <summary>Each firing is enabled and leads to the next snapshot's marking, in which no machine, worker or tool is lost or doubled.</summary>
    private static IEnumerable<string> Tokens(History history)
    {
        var (snapshots, nets) = (history.Snapshots.ToLookup(snapshot => snapshot.Sequence), new Queue<(long From, NetDescription Net)>(history.Nets));
        var (net, transitions) = (history.Nets[0].Net, new Dictionary<string, NetTransition>());
        Dictionary<string, int>? marking = null;
        foreach (var happening in history.Events)
        {
            while (nets.TryPeek(out var next) && next.From <= happening.Sequence)
            {
                (net, marking) = (nets.Dequeue().Net, null);
                transitions = net.Transitions.ToDictionary(transition => transition.Id);
            }

            if (marking is not null && happening.Transition is { } id)
            {
                if (!transitions[id].Inputs.All(place => (marking[place] = marking.GetValueOrDefault(place) - 1) >= 0))
                {
                    yield return $"event {happening.Sequence} fires {id}, which is not enabled";
                }

                transitions[id].Outputs.ToList().ForEach(place => marking[place] = marking.GetValueOrDefault(place) + 1);
            }

            // A sweep of finished jobs changes the net after its last event.
            if (snapshots[happening.Sequence].FirstOrDefault() is { } snapshot && happening.Kind != EventKind.JobLeft)
            {
                if (marking?.Where(place => place.Value != 0).ToHashSet().SetEquals(snapshot.Marking) == false)
                {
                    yield return $"snapshot {snapshot.Sequence} does not show the marking that the firings lead to";
                }

                marking = snapshot.Marking.ToDictionary();
                foreach (var owner in NotConserved(history, net, marking))
                {
                    yield return $"in snapshot {snapshot.Sequence} a token of {owner} is lost or doubled";
                }
            }
        }
    }

    private static IEnumerable<string> NotConserved(History history, NetDescription net, Dictionary<string, int> marking)
    {
        var tokens = net.Places.SelectMany(place => Enumerable.Repeat(place, marking.GetValueOrDefault(place.Id))).ToList();
        return history.Shop.Machines.Where(machine => tokens.Count(place => place.Machine == machine.Id && (place.Kind == PlaceKind.InProcess
                ? machine is { Batch: null, Unlimited: null }
                : place.Kind is PlaceKind.Free or PlaceKind.Setup or PlaceKind.Repair or PlaceKind.Loaded)) != 1).Select(machine => machine.Id)
            .Concat((history.Shop.Workers ?? []).Select(worker => worker.Id).Where(id => tokens.Count(place => place.Worker == id) != 1))
            .Concat((history.Shop.Tools ?? []).Where(tool => tokens.Sum(place => Holds(place, tool.Id)) != (tool.Count ?? 1)).Select(tool => tool.Id));

        int Holds(NetPlace place, string tool) => place.Tool == tool ? 1
            : place is { Kind: PlaceKind.Equipped } or { Kind: PlaceKind.InProcess, Delay: > 0 }
                ? history.Job(place.Job!).Operations[place.Index!.Value].Tools?.GetValueOrDefault(tool) ?? 0
                : 0;
    }

    /// <summary>The plan's coming turns put no worker in two places, or at work outside their hours.</summary>
    public static IEnumerable<string> InPlan(RunSnapshot snapshot, Func<string, WorkingTime> hoursOf)
    {
        var turns = snapshot.Plan.Operations.SelectMany(step => step.Crew ?? []).Where(turn => turn.End > snapshot.Time)
            .Select(turn => turn with { Start = Math.Max(turn.Start, snapshot.Time) }).OrderBy(turn => turn.Start);
        foreach (var own in turns.GroupBy(turn => turn.Worker))
        {
            foreach (var turn in own.Where(IsOutOfHours)
                .Concat(own.Zip(own.Skip(1)).Where(pair => pair.Second.Start < pair.First.End).Select(pair => pair.Second)))
            {
                yield return $"snapshot {snapshot.Sequence} plans {turn}, when they are away or elsewhere";
            }
        }

        bool IsOutOfHours(CrewTurn turn) => hoursOf(turn.Worker).Work(turn.Start, turn.End) != (decimal)turn.End - (decimal)turn.Start;
    }
}

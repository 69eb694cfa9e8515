using System.Collections.Immutable;
using PetNMA.Shared.Plans;
using PetNMA.Shared.Runs;
using PetNMA.Simulation.Calendars;
using PetNMA.Simulation.Runs.Saving;

namespace PetNMA.Simulation.Runs;

/// <summary>What the plan does not hold of the past: the latest setups and trips, and the repairs that resumed work waited out.</summary>
internal sealed class WorkLog(int capacity)
{
    private Dictionary<string, int> latestSetupOn = [];
    private ImmutableDictionary<(string Job, int Index), ImmutableList<Interval>> outages = ImmutableDictionary<(string, int), ImmutableList<Interval>>.Empty;
    private int count;

    public ImmutableList<Activity> Activities { get; private set; } = [];

    public ImmutableList<Interval>? OutagesOf(string job, int index) => outages.GetValueOrDefault((job, index));

    public SavedWork Save() =>
        new(count, Activities, new Dictionary<string, int>(latestSetupOn), [.. outages.Select(entry => new SavedOutages(entry.Key.Job, entry.Key.Index, entry.Value))]);

    public void Restore(SavedWork saved) => (count, Activities, latestSetupOn, outages) =
        (saved.Count, saved.Activities, new Dictionary<string, int>(saved.LatestSetupOn), saved.Outages.ToImmutableDictionary(entry => (entry.Job, entry.Index), entry => entry.Outages));

    public void Begin(ActivityKind kind, string machine, string job, int index, SimTime start, SimTime end, CrewTurn[]? crew = null, int? pieces = null)
    {
        Activities = (Activities.Count < capacity ? Activities : Activities.RemoveAt(0))
            .Add(new Activity(++count, kind, machine, job, index, start.Units, end.Units) { Crew = crew, Pieces = pieces });
        if (kind == ActivityKind.Setup)
        {
            latestSetupOn[machine] = count;
        }
    }

    /// <summary>A fault or a new stop has changed the end of the setup under way.</summary>
    public void MoveSetupEnd(string machine, SimTime end, bool lost, CrewTurn[]? crew = null)
    {
        var position = latestSetupOn[machine] - Activities[0].Id;
        if (position >= 0 && (lost || Activities[position].End != end.Units || crew?.SequenceEqual(Activities[position].Crew ?? []) == false))
        {
            Activities = Activities.SetItem(position,
                Ended(Activities[position] with { Lost = lost ? true : null, Crew = crew ?? Activities[position].Crew }, end));
        }
    }

    /// <summary>Work is reported to have started, so the machine's setups and the job's trips were over by then.</summary>
    public void EndBy(string machine, string job, SimTime start)
    {
        foreach (var late in Activities.FindAll(activity => activity.End > start.Units && activity.Kind != ActivityKind.Pieces
            && (activity.Kind == ActivityKind.Setup ? activity.Machine == machine : activity.Job == job)))
        {
            Activities = Activities.SetItem(late.Id - Activities[0].Id, Ended(late, start));
        }
    }

    public void Suspend(string job, int index, SimTime now) =>
        outages = outages.SetItem((job, index), (OutagesOf(job, index) ?? []).Add(new Interval(now, SimTime.Never)));

    public void Resume(string job, int index, SimTime now)
    {
        var known = outages[(job, index)];
        outages = outages.SetItem((job, index), known.SetItem(known.Count - 1, known[^1] with { End = now }));
    }

    public void Forget(string job) => outages = outages.RemoveRange(outages.Keys.Where(key => key.Job == job));

    private static Activity Ended(Activity activity, SimTime end) => activity with
    {
        Start = Math.Min(activity.Start, end.Units),
        End = end.Units,
        Crew = activity.Crew?.Where(turn => turn.Start < end.Units).Select(turn => turn with { End = Math.Min(turn.End, end.Units) }).ToArray(),
    };
}

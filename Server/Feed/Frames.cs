using PetNMA.Shared.Runs;

namespace PetNMA.Server.Feed;

/// <summary>Frames are the difference of two snapshots, so a snapshot and its frames cannot part from the run.</summary>
internal static class Frames
{
    public static Frame Between(RunSnapshot old, RunSnapshot now, IReadOnlyList<RunEvent> events) => new()
    {
        Sequence = now.Sequence,
        Time = now.Time,
        Events = OrNull(events),
        Marking = ChangedPlaces(old.Marking, now.Marking),
        Machines = Changed(old.Machines, now.Machines),
        Jobs = Changed(old.Jobs, now.Jobs),
        WithdrawnJobs = ReferenceEquals(old.WithdrawnJobs, now.WithdrawnJobs) ? null : now.WithdrawnJobs,
        Operations = Changed(old.Plan.Operations, now.Plan.Operations),
        Faults = Changed(old.Faults, now.Faults),
        Interrupted = Changed(old.Interrupted, now.Interrupted),
        Reschedules = Changed(old.Reschedules, now.Reschedules),
        Activities = Changed(old.Activities, now.Activities),
        Calendars = Changed(old.Calendars, now.Calendars),
        Workers = Changed(old.Workers ?? [], now.Workers ?? []),
        WorkerCalendars = Changed(old.WorkerCalendars ?? [], now.WorkerCalendars ?? []),
        Stuck = ReferenceEquals(old.Stuck, now.Stuck) ? null : now.Stuck,
        Pins = old.Pins.SequenceEqual(now.Pins) ? null : now.Pins,
        Orders = old.Orders == now.Orders ? null : now.Orders,
        Changes = old.Changes == now.Changes ? null : now.Changes,
        RefusedReports = ReferenceEquals(old.RefusedReports, now.RefusedReports) ? null : now.RefusedReports,
        Removed = OrNull<Removal>(
        [
            .. Gone(old.Faults, now.Faults, fault => fault.Id).Select(id => new Removal { Fault = id }),
            .. Gone(old.Reschedules, now.Reschedules, story => story.Id).Select(id => new Removal { Reschedule = id }),
            .. Gone(old.Activities, now.Activities, activity => activity.Id).Select(id => new Removal { Activity = id }),
            .. Gone(old.Jobs, now.Jobs, job => job.Id).Select(id => new Removal { Job = id }),
            .. Gone(old.Plan.Operations, now.Plan.Operations, step => (step.Job, step.Index)).Select(key => new Removal { Job = key.Job, Index = key.Index }),
        ]),
        State = IfChanged(old.State, now.State),
        Clock = old.Clock == now.Clock ? null : now.Clock,
        Failures = old.Failures == now.Failures ? null : now.Failures,
        Makespan = IfChanged(old.Plan.Makespan, now.Plan.Makespan),
        TotalWeightedTardiness = IfChanged(old.Plan.TotalWeightedTardiness, now.Plan.TotalWeightedTardiness),
        Objective = IfChanged(old.Plan.Objective, now.Plan.Objective),
        ElapsedMs = IfChanged(old.Plan.ElapsedMs, now.Plan.ElapsedMs),
    };

    private static T? IfChanged<T>(T old, T now)
        where T : struct => old.Equals(now) ? null : now;

    private static IReadOnlyList<T>? OrNull<T>(IReadOnlyList<T> list) => list.Count == 0 ? null : list;

    // An entry that did not change is the same object in both snapshots.
    private static IReadOnlyList<T>? Changed<T>(IReadOnlyList<T> old, IReadOnlyList<T> now)
        where T : class => ReferenceEquals(old, now) ? null : OrNull<T>([.. now.Except<T>(old, ReferenceEqualityComparer.Instance)]);

    private static IEnumerable<TKey> Gone<T, TKey>(IReadOnlyList<T> old, IReadOnlyList<T> now, Func<T, TKey> keyOf) =>
        ReferenceEquals(old, now) ? [] : old.Select(keyOf).Except(now.Select(keyOf));

    private static Dictionary<string, int>? ChangedPlaces(IReadOnlyDictionary<string, int> old, IReadOnlyDictionary<string, int> now)
    {
        if (ReferenceEquals(old, now))
        {
            return null;
        }

        var changed = old.Keys.Union(now.Keys)
            .Where(place => old.GetValueOrDefault(place) != now.GetValueOrDefault(place))
            .ToDictionary(place => place, now.GetValueOrDefault);
        return changed.Count == 0 ? null : changed;
    }
}

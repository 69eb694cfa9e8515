using PetNMA.Shared.Runs;

namespace PetNMA.Server.Feed;

/// <summary>Undoes <see cref="Frames.Between"/>. Lists and entries that a frame leaves alone stay the same objects.</summary>
internal static class FrameReplay
{
    public static RunSnapshot After(this RunSnapshot old, Frame frame)
    {
        var gone = (frame.Removed ?? []).ToHashSet();
        return frame.Snapshot ?? old with
        {
            Sequence = frame.Sequence,
            Time = frame.Time,
            State = frame.State ?? old.State,
            Clock = frame.Clock ?? old.Clock,
            Failures = frame.Failures ?? old.Failures,
            Pins = frame.Pins ?? old.Pins,
            WithdrawnJobs = frame.WithdrawnJobs ?? old.WithdrawnJobs,
            Orders = frame.Orders ?? old.Orders,
            Changes = frame.Changes ?? old.Changes,
            RefusedReports = frame.RefusedReports ?? old.RefusedReports,
            Events = frame.Events is null ? old.Events : [.. old.Events.Concat(frame.Events).TakeLast(RecentEvents.Kept)],
            Marking = frame.Marking is null ? old.Marking : frame.Marking.UnionBy(old.Marking, place => place.Key).Where(place => place.Value != 0).ToDictionary(),
            Machines = Merged(old.Machines, frame.Machines, machine => machine.Id),
            Calendars = Merged(old.Calendars, frame.Calendars, calendar => calendar.Machine),
            Workers = old.Workers is null ? null : Merged(old.Workers, frame.Workers, worker => worker.Id),
            WorkerCalendars = old.WorkerCalendars is null ? null : Merged(old.WorkerCalendars, frame.WorkerCalendars, calendar => calendar.Worker),
            Stuck = frame.Stuck ?? old.Stuck,
            Jobs = Kept(old.Jobs, frame.Jobs, job => new Removal { Job = job.Id }),
            Faults = Kept(old.Faults, frame.Faults, fault => new Removal { Fault = fault.Id }),
            Interrupted = Merged(
                Kept(old.Interrupted, null, lost => new Removal { Fault = lost.Fault }), frame.Interrupted, lost => (lost.Fault, lost.Job, lost.Index)),
            Reschedules = Kept(old.Reschedules, frame.Reschedules, story => new Removal { Reschedule = story.Id }),
            Activities = Kept(old.Activities, frame.Activities, activity => new Removal { Activity = activity.Id }),
            Plan = Unless(old.Plan, old.Plan with
            {
                Operations = Kept(old.Plan.Operations, frame.Operations, step => new Removal { Job = step.Job, Index = step.Index }),
                Makespan = frame.Makespan ?? old.Plan.Makespan,
                TotalWeightedTardiness = frame.TotalWeightedTardiness ?? old.Plan.TotalWeightedTardiness,
                Objective = frame.Objective ?? old.Plan.Objective,
                ElapsedMs = frame.ElapsedMs ?? old.Plan.ElapsedMs,
            }),
        };

        IReadOnlyList<T> Kept<T>(IReadOnlyList<T> before, IReadOnlyList<T>? changed, Func<T, Removal> keyOf) =>
            Merged(gone.Count > 0 && before.Any(entry => gone.Contains(keyOf(entry))) ? [.. before.Where(entry => !gone.Contains(keyOf(entry)))] : before, changed, keyOf);
    }

    private static T Unless<T>(T old, T now)
        where T : IEquatable<T> => old.Equals(now) ? old : now;

    private static IReadOnlyList<T> Merged<T, TKey>(IReadOnlyList<T> old, IReadOnlyList<T>? changed, Func<T, TKey> keyOf)
        where TKey : notnull
    {
        if (changed is null)
        {
            return old;
        }

        var merged = new OrderedDictionary<TKey, T>(old.Count);
        foreach (var entry in old.Concat(changed))
        {
            merged[keyOf(entry)] = entry;
        }

        return [.. merged.Values];
    }
}

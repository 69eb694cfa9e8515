using PetNMA.Shared.Runs;
using PetNMA.Shared.Shops;

namespace PetNMA.Simulation.Tests.Runs.Storms.Rules;

/// <summary>The states and tallies of a snapshot's machines and jobs are what the events add up to.</summary>
internal static class StatusRule
{
    public static IEnumerable<string> Violations(History history)
    {
        foreach (var (snapshot, soFar) in history.Moments)
        {
            foreach (var (shown, expected) in snapshot.Machines.Zip(history.Shop.Machines.Select(machine => StatusOf(machine, snapshot, soFar))))
            {
                if (shown != expected)
                {
                    yield return $"snapshot {snapshot.Sequence} shows {shown}, but the events give {expected}";
                }
            }

            if (!snapshot.Jobs.Select(job => (job.Id, job.State, job.Release, job.Due, job.Weight))
                .SequenceEqual(soFar.Scene.Jobs.Select(job => (job.Id, StateOf(job, soFar), job.Release, job.Due, job.Weight))))
            {
                yield return $"snapshot {snapshot.Sequence} shows a job in the wrong state";
            }
        }
    }

    private static MachineStatus StatusOf(MachineDocument machine, RunSnapshot snapshot, History soFar)
    {
        var (scene, outages) = (soFar.Scene.Machines[machine.Id], soFar.Outages.Where(outage => outage.Machine == machine.Id).ToList());
        var work = soFar.Attempts.LastOrDefault(attempt => attempt.Machine == machine.Id) is { IsDone: false, IsLost: false } latest ? latest : null;
        return new MachineStatus
        {
            Id = machine.Id,
            Station = machine.Station,
            State = scene.State,
            Since = scene.Since,
            DownSince = scene.IsDown ? (double)outages[^1].From : null,
            Until = scene.State switch
            {
                MachineState.Busy => snapshot.Plan.Operations.FirstOrDefault(step => (step.Job, step.Index) == (work?.Job, work?.Index))?.End,
                MachineState.Setup => (double)soFar.Scene.SetupEnd(machine.Id),
                MachineState.Down => (double)outages[^1].To,
                MachineState.Off => (double)scene.Hours.NextOpen((decimal)snapshot.Time),
                _ => null,
            },
            Estimated = scene.IsDown && outages[^1].HasUnknownEnd ? true : null,
            Family = soFar.HasSetups(machine.Id) ? scene.Setup?.Family ?? scene.Family : null,
            Job = work?.Job,
            Index = work?.Index,
            BusyTime = (double)(scene.Spent.GetValueOrDefault(MachineState.Busy) + scene.Spent.GetValueOrDefault(MachineState.Setup)),
            DownTime = (double)scene.Spent.GetValueOrDefault(MachineState.Down),
            OffTime = (double)scene.Spent.GetValueOrDefault(MachineState.Off),
            Failures = outages.Sum(outage => outage.Faults.Count),
            Repairs = outages.Count(outage => outage.Repair is not null),
        };
    }

    private static JobState StateOf(JobDocument job, History soFar) => soFar.Attempts.LastOrDefault(attempt => attempt.Job == job.Id && !attempt.IsLost) switch
    {
        _ when soFar.Scene.Cancelled.Contains(job.Id) => JobState.Cancelled,
        _ when soFar.Scene.Trips.ContainsKey(job.Id) => JobState.Moving,
        null => JobState.Pending,
        { IsDone: false } => JobState.Running,
        var done => done.Index == job.Operations.Count - 1 ? JobState.Done : JobState.Waiting,
    };
}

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
            foreach (var (shown, expected) in snapshot.Machines.Zip(history.Shop.Machines.Select(machine => StatusOf(machine, soFar))))
            {
                if (shown != expected)
                {
                    yield return $"snapshot {snapshot.Sequence} shows {shown}, but the events give {expected}";
                }
            }

            if (!snapshot.Jobs.Select(job => (job.Id, job.State)).SequenceEqual(history.Shop.Jobs.Select(job => (job.Id, StateOf(job, soFar)))))
            {
                yield return $"snapshot {snapshot.Sequence} shows a job in the wrong state";
            }
        }
    }

    private static MachineStatus StatusOf(MachineDocument machine, History soFar)
    {
        var attempts = soFar.Attempts.Where(attempt => attempt.Machine == machine.Id).ToList();
        var outages = soFar.Outages.Where(outage => outage.Machine == machine.Id).ToList();
        var (running, down) = (attempts.Find(attempt => attempt.Stop is null), outages.Find(outage => outage.Repair is null));
        return new MachineStatus
        {
            Id = machine.Id,
            Station = machine.Station,
            State = running is not null ? MachineState.Busy : down is not null ? MachineState.Down : MachineState.Idle,
            Since = soFar.Events.LastOrDefault(happening => happening.Machine == machine.Id && happening.Transition is not null)?.Time ?? 0,
            Until = (double?)(running is null ? down?.Due : running.From + soFar.Duration(running.Job, running.Index, machine.Id)),
            Job = running?.Job,
            Index = running?.Index,
            BusyTime = (double)attempts.Where(attempt => attempt.Stop is not null).Sum(attempt => attempt.To - attempt.From),
            DownTime = (double)outages.Where(outage => outage.Repair is not null).Sum(outage => outage.To - outage.From),
            Failures = outages.Sum(outage => outage.Faults.Count),
            Repairs = outages.Count(outage => outage.Repair is not null),
        };
    }

    private static JobState StateOf(JobDocument job, History soFar) => soFar.Attempts.LastOrDefault(attempt => attempt.Job == job.Id && !attempt.IsLost) switch
    {
        null => JobState.Pending,
        { Stop: null } => JobState.Running,
        var done => done.Index == job.Operations.Count - 1 ? JobState.Done : JobState.Waiting,
    };
}

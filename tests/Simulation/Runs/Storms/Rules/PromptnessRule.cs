using PetNMA.Shared.Plans;
using PetNMA.Shared.Runs;

namespace PetNMA.Simulation.Tests.Runs.Storms.Rules;

/// <summary>No operation is planned to wait while its job and its machine are ready for it, unless a kept stretch or a price on change holds it.</summary>
internal static class PromptnessRule
{
    public static IEnumerable<string> Violations(History history) =>
        from moment in history.Moments
        where moment.Snapshot.Settings.Stability == 0
        from step in Waiting(moment.Snapshot, moment.SoFar)
        select $"in snapshot {moment.Snapshot.Sequence} at {moment.Snapshot.Time}, {step} waits for nothing";

    private static IEnumerable<PlannedOperation> Waiting(RunSnapshot snapshot, History soFar)
    {
        var (operations, scene, now) = (snapshot.Plan.Operations, soFar.Scene, (decimal)snapshot.Time);
        var keptUntil = (decimal?)scene.Pins.Find(pin => pin.Until is not null)?.Until;
        foreach (var (position, step) in operations.Index().Where(entry => entry.Item.State == OperationState.Planned && keptUntil is null))
        {
            var (hours, before) = (scene.Machines[step.Machine].Hours, step.Index == 0 ? null : operations[position - 1]);
            var jobFree = Math.Max(now, Math.Max(soFar.FreeAfter(step.Job, before), (decimal)(scene.Trips.GetValueOrDefault(step.Job)?.Until ?? 0)));
            var arrival = jobFree + soFar.Trip(before?.State == OperationState.Planned ? before.Machine : scene.Places.GetValueOrDefault(step.Job), step.Machine);

            var setupStart = step.SetupStart ?? step.Start;
            var machine = snapshot.Machines.First(status => status.Id == step.Machine);
            var machineFree = operations.Where(other => other != step && other.Machine == step.Machine && other.End <= setupStart).Select(other => (decimal)other.End)
                .Concat([now, scene.SetupEnd(step.Machine), machine.State == MachineState.Down ? (decimal)machine.Until!.Value : 0]).Max();
            if ((decimal)step.Start > hours.NextOpen(Math.Max(arrival, hours.EndOf(machineFree, hours.Work(setupStart, step.Start)))))
            {
                yield return step;
            }
        }
    }
}

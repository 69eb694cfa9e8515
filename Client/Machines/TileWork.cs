using PetNMA.Client.Jobs;
using PetNMA.Client.Shell;
using PetNMA.Shared.Plans;
using PetNMA.Shared.Runs;

namespace PetNMA.Client.Machines;

/// <summary>What a tile says of the work on a machine, or of the work that waits there for a worker.</summary>
/// <param name="Title">The job, or how many share the machine.</param>
/// <param name="Contents">The job's pieces, or the jobs that share the machine.</param>
public sealed record TileWork(string? Title, string? Step, string? Contents)
{
    /// <summary>Whether a run has anything to say in a further line. All its tiles then have that line, so that they keep one height.</summary>
    internal static bool HasDetails(RunSnapshot run) =>
        run.Workers is not null || run.Jobs.Any(job => job.Part is not null || job.Quantity is not null)
        || run.Machines.Any(machine => machine.Batch is not null || machine.Unlimited is true);

    internal static Func<MachineStatus, TileWork> In(RunSnapshot run)
    {
        var jobs = run.Jobs.ToDictionary(job => job.Id);
        return machine => machine switch
        {
            { Load: { Count: > 1 } load } => new(Numbers.Count(load.Count, "order"), null, string.Join(", ", load.Select(part => part.Job))),
            { Job: { } job } => Of(job, machine.Index),
            { State: MachineState.Setup } when HasDetails(run) && SetupOn(machine) is { } setup => Of(setup.Job, setup.Index),
            { AwaitsWorker: true } when Next(machine) is { } next => Of(next.Job, next.Index),
            _ => new(null, null, null),
        };

        TileWork Of(string job, int? index) => new(job, JobWords.Step(jobs.GetValueOrDefault(job), index), JobWords.Pieces(jobs.GetValueOrDefault(job)));

        Activity? SetupOn(MachineStatus machine) => run.Activities.LastOrDefault(entry => entry.Kind == ActivityKind.Setup && entry.Machine == machine.Id);

        PlannedOperation? Next(MachineStatus machine) =>
            run.Plan.Operations.Where(work => work.State == OperationState.Planned && work.Machine == machine.Id).MinBy(work => work.Start);
    }
}

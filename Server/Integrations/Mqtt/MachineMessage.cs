using PetNMA.Shared.Plans;
using PetNMA.Shared.Runs;

namespace PetNMA.Server.Integrations.Mqtt;

/// <summary>What is published of a machine. It holds no present time, so it changes only when the machine or its plan does.</summary>
internal sealed record MachineMessage(
    MachineState State,
    string Machine,
    string TimeUnit,
    double Since,
    double? Until,
    bool? Estimated,
    string? Job,
    int? Index,
    IReadOnlyList<NextOperation> Next)
{
    public const int MostNext = 5;

    public string? Part { get; init; }

    public int? Quantity { get; init; }

    public string? Step { get; init; }

    public string? Worker { get; init; }

    public bool? AwaitsWorker { get; init; }

    public IReadOnlyList<OperationKey>? Load { get; init; }

    public static IEnumerable<MachineMessage> AllOf(RunSnapshot run)
    {
        var planned = run.Plan.Operations.Where(operation => operation.State == OperationState.Planned).ToLookup(operation => operation.Machine);
        var jobs = run.Jobs.ToDictionary(job => job.Id);
        return from machine in run.Machines
               let job = machine.Job is null ? null : jobs.GetValueOrDefault(machine.Job)
               let next = planned[machine.Id].OrderBy(work => (work.Start, work.End)).Take(MostNext).Select(work => NextOf(work, jobs[work.Job])).ToList()
               select new MachineMessage(
                   machine.State, machine.Id, run.TimeUnit, machine.Since, machine.Until, machine.Estimated, machine.Job, machine.Index, next)
               {
                   Part = job?.Part,
                   Quantity = job?.Quantity,
                   Step = StepOf(job, machine.Index),
                   Worker = machine.Worker,
                   AwaitsWorker = machine.AwaitsWorker,
                   Load = machine.Load,
               };
    }

    /// <summary>The machine does the same, and has the same operation next at the same time.</summary>
    public bool DiffersOnlyFurtherAhead(MachineMessage told) => this == told with { Next = Next } && Next.Take(1).SequenceEqual(told.Next.Take(1));

    private static NextOperation NextOf(PlannedOperation work, JobStatus job) =>
        new(work.Job, work.Index, work.Start, work.End, job.Part, job.Quantity, StepOf(job, work.Index), work.Crew is [var first, ..] ? first.Worker : null);

    private static string? StepOf(JobStatus? job, int? index) => job?.Steps?.FirstOrDefault(step => step.Index == index)?.Step;
}

/// <param name="Worker">Who begins it.</param>
internal sealed record NextOperation(string Job, int Index, double Start, double End, string? Part, int? Quantity, string? Step, string? Worker);

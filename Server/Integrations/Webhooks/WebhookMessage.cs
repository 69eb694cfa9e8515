using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using PetNMA.Shared;
using PetNMA.Shared.Plans;
using PetNMA.Shared.Runs;

namespace PetNMA.Server.Integrations.Webhooks;

/// <summary>One request. Its id and body follow from the journal alone, so they are the same each time it is sent.</summary>
internal sealed record WebhookMessage(string Id, string Type, string Run, long Sequence, byte[] Body)
{
    public const string MachineFailed = "machine.failed";
    public const string MachineRepaired = "machine.repaired";
    public const string WorkerAbsent = "worker.absent";
    public const string WorkerBack = "worker.back";
    public const string PlanChanged = "plan.changed";
    public const string JobLate = "job.late";
    public const string RunFinished = "run.finished";

    public static readonly IReadOnlyList<string> Types = [MachineFailed, MachineRepaired, PlanChanged, JobLate, RunFinished, WorkerAbsent, WorkerBack];

    /// <summary>What an event has to tell, and then the jobs that turned late with it.</summary>
    public static IEnumerable<WebhookMessage> Of(WebhookRun run, string timeUnit, RunEvent happening, DateTimeOffset storedAt, IEnumerable<LateJob> late)
    {
        var common = new Data(run.Id, happening.Sequence, happening.Time, timeUnit) { By = happening.By };
        var own = happening switch
        {
            { Quiet: true } => null,
            { Kind: EventKind.Failed } => Make(MachineFailed, common with
            {
                Machine = happening.Machine,
                Fault = happening.Fault,
                Repair = happening.Repair,
                Until = happening.Until,
                Job = happening.Job,
                Index = happening.Index,
            }),
            { Kind: EventKind.Repaired } => Make(MachineRepaired, common with { Machine = happening.Machine }),
            { Kind: EventKind.AbsenceAdded } => Make(WorkerAbsent, common with { Worker = happening.Worker, From = happening.At, Until = happening.Until }),
            { Kind: EventKind.AbsenceEnded } => Make(WorkerBack, common with { Worker = happening.Worker, From = happening.At }),
            { Kind: EventKind.Created } => Plan("first"),
            { Kind: EventKind.Shifted, Reschedule: not null, Operations.Count: > 0 } => Plan("shifted"),
            { Kind: EventKind.Planned } => Plan("searched"),
            { Kind: EventKind.Finished } => Make(RunFinished, common with { Totals = happening.Totals }),
            _ => null,
        };
        return late.Select(job => Make(JobLate, common with { Job = job.Id, Due = job.Due, End = job.End })).Prepend(own).OfType<WebhookMessage>();

        WebhookMessage Plan(string how) =>
            Make(PlanChanged, common with { How = how, Reschedule = happening.Reschedule, Totals = happening.Totals, OperationsChanged = happening.Operations?.Count });

        // The time of creation tells one holder of the demo's id from the next.
        WebhookMessage Make(string type, Data data) => new(
            $"msg_{Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(FormattableString.Invariant($"{run.Id} {run.CreatedAt} {data.Sequence} {type} {data.Job}"))), 0, 16)}",
            type,
            run.Id,
            data.Sequence,
            JsonSerializer.SerializeToUtf8Bytes(new Payload(type, storedAt.UtcDateTime, data), WireJson.Options));
    }

    private sealed record Payload(string Type, DateTime Timestamp, Data Data);

    private sealed record Data(string Run, long Sequence, double Time, string TimeUnit)
    {
        public string? By { get; init; }

        public string? Machine { get; init; }

        public string? Worker { get; init; }

        public double? From { get; init; }

        public int? Fault { get; init; }

        public double? Repair { get; init; }

        public double? Until { get; init; }

        public string? Job { get; init; }

        public int? Index { get; init; }

        public double? Due { get; init; }

        public double? End { get; init; }

        public string? How { get; init; }

        public int? Reschedule { get; init; }

        public int? OperationsChanged { get; init; }

        public PlanTotals? Totals { get; init; }
    }
}

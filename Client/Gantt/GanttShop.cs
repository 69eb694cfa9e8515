using System.Text.Json.Serialization;
using PetNMA.Client.Jobs;
using PetNMA.Shared.Runs;

namespace PetNMA.Client.Gantt;

/// <summary>What the bars refer to by position.</summary>
internal sealed record GanttShop(string Run, string Unit, bool Endless, IReadOnlyList<GanttMachine> Machines, IReadOnlyList<GanttJob> Jobs)
{
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<string>? Workers { get; init; }

    public static GanttShop Of(RunSnapshot run) => new(
        run.Id,
        run.TimeUnit,
        run.Orders is not null,
        [.. run.Machines.Select(GanttMachine.Of)],
        [.. run.Jobs.Select(GanttJob.Of)])
    { Workers = run.Workers?.Select(worker => worker.Id).ToList() };

    public bool IsSameAs(GanttShop other) => Run == other.Run && Unit == other.Unit && Machines.SequenceEqual(other.Machines)
        && (Workers ?? []).SequenceEqual(other.Workers ?? [])
        && Jobs.Count == other.Jobs.Count && Jobs.Zip(other.Jobs, (one, two) => one.IsSameAs(two)).All(same => same);
}

/// <param name="Shares">How it does several operations at once, if it does: in loads or in lanes.</param>
internal sealed record GanttMachine(string Id, string? Station, [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] string? Shares = null)
{
    public static GanttMachine Of(MachineStatus machine) =>
        new(machine.Id, machine.Station, machine.Batch is not null ? "loads" : machine.Unlimited is true ? "lanes" : null);
}

internal sealed record GanttJob(string Id, double? Due, bool Cancelled)
{
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Pieces { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Customer { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IEnumerable<GanttStep>? Steps { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<Component>? Needs { get; init; }

    // The steps are worded only when they are sent.
    public static GanttJob Of(JobStatus job) => new(job.Id, job.Due, job.State == JobState.Cancelled)
    {
        Pieces = JobWords.Pieces(job),
        Customer = job.Customer,
        Steps = job.Steps?.Select(step => new GanttStep(step.Index, JobWords.Label(step), step.After)),
        Needs = job.Needs,
    };

    /// <summary>A job's steps keep their labels for as long as it is in the run.</summary>
    public bool IsSameAs(GanttJob other) =>
        (Id, Due, Cancelled, Pieces, Customer) == (other.Id, other.Due, other.Cancelled, other.Pieces, other.Customer)
        && (Needs ?? []).SequenceEqual(other.Needs ?? []);
}

internal sealed record GanttStep(int Index, string? Label, IReadOnlyList<int>? After);

using PetNMA.Shared.Nets;
using PetNMA.Shared.Plans;
using PetNMA.Shared.Runs;

namespace PetNMA.Client.Tests.Fakes;

/// <summary>One small run, and steps to vary it. Like the server, each step keeps the lists that it does not change.</summary>
internal static class Samples
{
    public const string Markup = "<img src=x onerror=alert(1)>";

    public static NetDescription Net { get; } = new(
        [
            new("available_A", PlaceKind.Available, "A", 0, null, null),
            new("process_A_0_Lathe", PlaceKind.InProcess, "A", 0, "Lathe", 12.5),
            new("waiting_A_1", PlaceKind.Waiting, "A", 1, null, null),
            new("completed_B", PlaceKind.Completed, "B", null, null, null),
            new("free_Mill", PlaceKind.Free, null, null, "Mill", null),
            new("repair_Mill", PlaceKind.Repair, null, null, "Mill", null),
        ],
        []);

    /// <summary>At 10.5 min job B is done, and job A is on the lathe until 12.5 and then on the mill until 32.5.</summary>
    public static RunSnapshot Run(string id = "cell") => new()
    {
        Id = id,
        Name = $"Shop {id}",
        TimeUnit = "min",
        Sequence = 0,
        Time = 10.5,
        State = RunState.Running,
        Clock = new(),
        Settings = new(),
        Failures = new(),
        Machines =
        [
            new() { Id = "Lathe", Station = "Turning", State = MachineState.Busy, Job = "A", Index = 0, Since = 0, Until = 12.5 },
            new() { Id = "Mill", State = MachineState.Idle, Since = 8 },
        ],
        Jobs = [new() { Id = "A", State = JobState.Running, Due = 40, End = 32.5 }, new() { Id = "B", State = JobState.Done, End = 8 }],
        Marking = new Dictionary<string, int> { ["free_Mill"] = 1, ["completed_B"] = 1, ["process_A_0_Lathe"] = 1 },
        Plan = new()
        {
            Makespan = 32.5,
            TotalWeightedTardiness = 0,
            Objective = 32.5,
            Operations =
            [
                new("A", 0, "Lathe", 0, 12.5) { State = OperationState.Running },
                new("A", 1, "Mill", 12.5, 32.5) { State = OperationState.Planned },
                new("B", 0, "Mill", 0, 8) { State = OperationState.Done },
            ],
        },
        FirstPlan = new(32.5, 0, 32.5),
        Faults = [],
        Interrupted = [],
        Reschedules = [],
        Events = [],
    };

    public static RunSnapshot WithFault(this RunSnapshot run, string machine, double? repair) => run with
    {
        Faults = [.. run.Faults, new Fault(run.Faults.Count + 1, machine, run.Time, repair)],
        Machines =
        [
            .. run.Machines.Select(status => status.Id != machine ? status : status with
            {
                State = MachineState.Down,
                Since = run.Time,
                Until = run.Time + repair,
                Job = null,
                Index = null,
                Failures = status.Failures + 1,
            }),
        ],
    };

    /// <summary>Replaces the operation with the same job and index.</summary>
    public static RunSnapshot WithOperation(this RunSnapshot run, PlannedOperation operation) => run with
    {
        Plan = run.Plan with
        {
            Operations = [.. run.Plan.Operations.Select(old => (old.Job, old.Index) == (operation.Job, operation.Index) ? operation : old)],
        },
    };

    public static RunSnapshot WithEvents(this RunSnapshot run, params RunEvent[] events) => run with
    {
        Events = [.. run.Events, .. events.Select((entry, place) => entry with { Sequence = run.Sequence + place + 1 })],
        Sequence = run.Sequence + events.Length,
    };

    public static RunSnapshot Paused(this RunSnapshot run) => run with { State = RunState.Paused, Clock = run.Clock with { Paused = true } };

    public static RunSnapshot Finished(this RunSnapshot run) => run with { State = RunState.Finished };
}

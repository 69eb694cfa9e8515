using PetNMA.Shared.Runs;

namespace PetNMA.Server.Clock;

/// <summary>Runs as the list shows them.</summary>
internal static class Summaries
{
    public static RunSummary Of(RunSnapshot snapshot, DateTimeOffset createdAt) => new()
    {
        Id = snapshot.Id,
        Name = snapshot.Name,
        CreatedAt = createdAt,
        State = snapshot.State,
        Time = snapshot.Time,
        TimeUnit = snapshot.TimeUnit,
        Start = snapshot.Start,
        TimeZone = snapshot.TimeZone,
        Settings = snapshot.Settings,
        Makespan = snapshot.Plan.Makespan,
        Objective = snapshot.Plan.Objective,
        Machines = snapshot.Machines.Count,
        MachinesDown = snapshot.Machines.Count(machine => machine.State == MachineState.Down),
        Jobs = snapshot.Jobs.Count(job => job.State != JobState.Cancelled),
        JobsDone = snapshot.Jobs.Count(job => job.State == JobState.Done),
        Race = snapshot.Race,
        Trouble = snapshot.Trouble,
    };

    public static RunSummary OfDamaged(string id, DateTimeOffset createdAt, string trouble) => new()
    {
        Id = id,
        Name = id,
        CreatedAt = createdAt,
        State = RunState.Paused,
        Time = 0,
        TimeUnit = "min",
        Settings = new RunSettings(),
        Makespan = 0,
        Machines = 0,
        MachinesDown = 0,
        Jobs = 0,
        JobsDone = 0,
        Trouble = trouble,
    };
}

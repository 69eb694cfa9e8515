using PetNMA.Shared.Runs;

namespace PetNMA.Client.Gantt;

/// <summary>What the bars refer to by position.</summary>
internal sealed record GanttShop(string Run, string Unit, bool Endless, IReadOnlyList<GanttMachine> Machines, IReadOnlyList<GanttJob> Jobs)
{
    public static GanttShop Of(RunSnapshot run) => new(
        run.Id,
        run.TimeUnit,
        run.Orders is not null,
        [.. run.Machines.Select(machine => new GanttMachine(machine.Id, machine.Station))],
        [.. run.Jobs.Select(job => new GanttJob(job.Id, job.Due, job.State == JobState.Cancelled))]);

    public bool IsSameAs(GanttShop other) =>
        Run == other.Run && Unit == other.Unit && Machines.SequenceEqual(other.Machines) && Jobs.SequenceEqual(other.Jobs);
}

internal sealed record GanttMachine(string Id, string? Station);

internal sealed record GanttJob(string Id, double? Due, bool Cancelled);

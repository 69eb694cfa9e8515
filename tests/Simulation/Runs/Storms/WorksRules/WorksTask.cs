using PetNMA.Shared.Shops;

namespace PetNMA.Simulation.Tests.Runs.Storms.WorksRules;

/// <summary>One operation as its order describes it, and as the events so far have left it.</summary>
internal sealed class WorksTask(JobDocument job, int index)
{
    public JobDocument Job => job;

    public int Index => index;

    public OperationDocument Step => job.Operations[index];

    public string? Family => Step.Family ?? job.Family;

    public int PiecesDone { get; set; } = job.Operations[index].PiecesDone ?? 0;

    /// <summary>Where it runs, waits to resume, or ran last.</summary>
    public string? Machine { get; set; }

    public bool IsRunning { get; set; }

    public bool IsSuspended { get; set; }

    public bool HasTools { get; set; }

    public bool IsDropped { get; set; }

    /// <summary>The floor has said how much is left, so its planned time no longer counts.</summary>
    public bool WasReported { get; set; }

    public decimal StartedAt { get; set; }

    public decimal? EndedAt { get; set; }

    /// <summary>In this attempt, in the time of the quickest worker.</summary>
    public decimal Work { get; set; }

    public bool IsOpen => EndedAt is null && !IsRunning && !IsSuspended;

    public ModeDocument ModeOn(string machine) => Step.Modes?.GetValueOrDefault(machine) ?? new ModeDocument();

    public decimal TimeOn(string machine) => ModeOn(machine).Workers is { } named
        ? (decimal)named.Values.Min()
        : (decimal)Step.Machines![machine] + ((decimal)(ModeOn(machine).PerPiece ?? 0) * ((job.Quantity ?? 1) - PiecesDone));

    public override string ToString() => $"{job.Id}[{index}]";
}

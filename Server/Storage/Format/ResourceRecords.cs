using PetNMA.Simulation;
using PetNMA.Simulation.Runs.Resources;
using PetNMA.Simulation.Runs.Saving;

namespace PetNMA.Server.Storage.Format;

/// <summary>One operation on an oven or an unlimited machine.</summary>
internal sealed record ShareRecord(int Operation, bool IsSuspended, long ReadyAt, long ExpectedEnd, long WorkLeft, long ExpectedWorkLeft)
{
    public static ShareRecord Of(SavedShare share) =>
        new(share.Operation, share.IsSuspended, share.ReadyAt.Ticks, share.ExpectedEnd.Ticks, share.WorkLeft.Ticks, share.ExpectedWorkLeft.Ticks);

    public SavedShare ToEngine() => new(Operation, IsSuspended, new(ReadyAt), new(ExpectedEnd), new(WorkLeft), new(ExpectedWorkLeft));
}

/// <summary>Where the workers are, and which operations have their tools without running.</summary>
internal sealed record ResourcesRecord(WorkerRecord[] Workers, int[] Equipped)
{
    public static ResourcesRecord Of(SavedResources saved) =>
        new([.. saved.Workers.Select(worker => new WorkerRecord(worker.Machine, worker.AwaySince?.Ticks))], [.. saved.Equipped]);

    public SavedResources ToEngine() =>
        new([.. Workers.Select(worker => new SavedWorker(worker.AwaySince is { } since ? new SimTime(since) : null, worker.Machine))], [.. Equipped]);
}

internal sealed record WorkerRecord(int Machine, long? AwaySince = null);

internal sealed record AbsenceRecord(int Worker, long From, long Until, int? Estimates = null)
{
    public static AbsenceRecord Of(Absence absence) => new(absence.Worker, absence.From.Ticks, absence.Until.Ticks, absence.Estimates);

    public Absence ToEngine() => new(Worker, new(From), new(Until), Estimates);
}

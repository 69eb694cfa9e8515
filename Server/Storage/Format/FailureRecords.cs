using PetNMA.Shared.Runs;
using PetNMA.Simulation;
using PetNMA.Simulation.Failures;
using PetNMA.Simulation.Runs.Saving;

namespace PetNMA.Server.Storage.Format;

/// <summary>The failures that are still to come, and the random streams that draw them.</summary>
internal sealed record FailuresRecord(
    FailureSettings Settings, StreamsRecord?[] Streams, FailureRecord?[] BusyWear, PendingRecord[] Pending, long Added, ulong Scenarios, ulong Victims)
{
    public static FailuresRecord Of(SavedFailures saved) => new(
        saved.Settings,
        [.. saved.Streams.Select(own => own is { } streams ? new StreamsRecord(streams.Uptimes, streams.Repairs, streams.ManualRepairs) : null)],
        [.. saved.BusyWear.Select(next => next is { } failure ? FailureRecord.Of(failure) : null)],
        [.. saved.Pending.Select(PendingRecord.Of)],
        saved.Added,
        saved.Scenarios,
        saved.Victims);

    public SavedFailures ToEngine() => new(
        Settings,
        [.. Streams.Select(own => own is null ? (SavedStreams?)null : new SavedStreams(own.Uptimes, own.Repairs, own.ManualRepairs))],
        [.. BusyWear.Select(failure => failure?.ToEngine())],
        [.. Pending.Select(pending => pending.ToEngine())],
        Added,
        Scenarios,
        Victims);
}

internal sealed record StreamsRecord(ulong Uptimes, ulong Repairs, ulong ManualRepairs);

internal sealed record PendingRecord(FailureRecord Failure, string Origin, long Number)
{
    private static readonly Names<FailureOrigin> Origins = new(
        ("script", FailureOrigin.Script), ("scenario", FailureOrigin.Scenario), ("wear", FailureOrigin.Wear));

    public static PendingRecord Of(PendingFailure pending) => new(FailureRecord.Of(pending.Failure), Origins.Of(pending.Origin), pending.Number);

    public PendingFailure ToEngine() => new(Failure.ToEngine(), Origins.Read(Origin), Number);
}

internal sealed record FailureRecord(int Machine, long At, long Repair, bool IsDrawn, bool CountsBusyTime, long DrawnFrom, long? LastFailedAt, long DrawnUntil)
{
    public static FailureRecord Of(Failure failure) => new(
        failure.Machine, failure.At.Ticks, failure.Repair.Ticks, failure.IsDrawn, failure.CountsBusyTime, failure.DrawnFrom.Ticks,
            failure.LastFailedAt?.Ticks, failure.DrawnUntil.Ticks);

    public Failure ToEngine() => new(Machine, new(At), new(Repair))
    {
        IsDrawn = IsDrawn,
        CountsBusyTime = CountsBusyTime,
        DrawnFrom = new(DrawnFrom),
        LastFailedAt = LastFailedAt is { } last ? new SimTime(last) : null,
        DrawnUntil = new(DrawnUntil),
    };
}

/// <summary>The faults that have happened.</summary>
internal sealed record FaultsRecord(int Count, Fault[] Faults, LostAttempt[] Interrupted, OpenFaultRecord[] Open, string[] WithUnknownEnd)
{
    public static FaultsRecord Of(SavedFaults saved) =>
        new(saved.Count, [.. saved.Faults], [.. saved.Interrupted], [.. saved.Open.Select(open => new OpenFaultRecord(open.Fault, open.Repair.Ticks))],
            [.. saved.WithUnknownEnd]);

    public SavedFaults ToEngine() =>
        new(Count, [.. Faults], [.. Interrupted], [.. Open.Select(open => new OpenFault(open.Fault, new(open.Repair)))], [.. WithUnknownEnd]);
}

internal sealed record OpenFaultRecord(Fault Fault, long Repair);

internal sealed record SignalRecord(long? Repair, int RepairsBefore)
{
    public static SignalRecord Of(SignalledFault fault) => new(fault.Repair?.Ticks, fault.RepairsBefore);

    public SignalledFault ToEngine() => new(Repair is { } repair ? new SimTime(repair) : null, RepairsBefore);
}

using PetNMA.Server.Storage.Database;
using PetNMA.Shared.Runs;
using PetNMA.Shared.Shops;
using PetNMA.Simulation;
using PetNMA.Simulation.Runs;
using PetNMA.Simulation.Runs.Saving;
using PetNMA.Simulation.Scheduling;
using PetNMA.Simulation.Shops;

namespace PetNMA.Server.Storage;

/// <summary>What a run was created with. It never changes.</summary>
internal sealed record RunOrigin(ShopDocument Shop, RunSettings Settings, FailureSettings Failures, SearchResult FirstPlan)
{
    public RunSetup ToSetup() => new(ShopValidator.Validate(Shop), Settings, Failures);
}

/// <summary>How far a run has come.</summary>
/// <param name="Lap">The sequence of the event with which it last began at time zero.</param>
/// <param name="WallTime">When its clock showed that time.</param>
internal sealed record RunHead(long Sequence, long Lap, SimTime Time, DateTimeOffset WallTime);

/// <summary>A run's whole state, with the latest events, which its snapshots show.</summary>
internal sealed record Checkpoint(long Lap, SavedRun Run, IReadOnlyList<RunEvent> Recent);

internal sealed record JournalEntry(IReadOnlyList<RunEvent> Events, IReadOnlyList<TakenInput> Inputs);

/// <summary>The answer that was given to an <c>Idempotency-Key</c>.</summary>
internal sealed record KeyedFault(string Key, FaultRequest Request, Fault Fault);

/// <summary>All that one run has to store at once.</summary>
/// <param name="Follows">The sequence that the store has now.</param>
/// <param name="Keys">Each with the sequence that its command led to.</param>
internal sealed record Commit(
    string RunId, long Follows, RunHead Head, IReadOnlyList<JournalEntry> Entries, IReadOnlyList<Checkpoint> Checkpoints, IReadOnlyList<(long Sequence, KeyedFault Answer)> Keys);

/// <summary>The runs that share one clock: a lone run, or the lanes of a race in their order.</summary>
/// <param name="Owner">Goes up each time that a server of a cluster claims them. Only the latest owner can commit.</param>
internal sealed record StoredLoop(IReadOnlyList<string> Ids, DateTimeOffset CreatedAt, long Owner = 0)
{
    public static StoredLoop Of(List<RunRow> lanes) =>
        new([.. lanes.Select(run => run.Id).Order(StringComparer.Ordinal)], DateTimeOffset.FromUnixTimeMilliseconds(lanes[0].CreatedAt), lanes[0].Owner);
}

internal sealed record StoredRun(string Id, DateTimeOffset CreatedAt, RunOrigin Origin, RunHead Head);

/// <summary>A run's oldest checkpoint.</summary>
/// <param name="IsTrimmed">The events up to it are gone.</param>
internal sealed record HistoryStart(long Sequence, long Lap, SimTime Time, bool IsTrimmed);

/// <summary>A checkpoint, and the inputs from there to the next one or to the run's head.</summary>
/// <param name="NextSequence">The first event that belongs to the next stretch; the largest number if there is none.</param>
/// <param name="NextTime">The time of the next checkpoint; never, if there is none in this lap.</param>
internal sealed record Stretch(Checkpoint Start, IReadOnlyList<TakenInput> Inputs, long NextSequence, SimTime NextTime);

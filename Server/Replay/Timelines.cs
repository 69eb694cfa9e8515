using System.Runtime.CompilerServices;
using PetNMA.Server.Clock;
using PetNMA.Server.Storage;
using PetNMA.Server.Storage.Database;
using PetNMA.Shared.Runs;
using PetNMA.Simulation;

namespace PetNMA.Server.Replay;

/// <summary>How far a lap is kept, and where its faults lie, without a replay.</summary>
internal sealed class Timelines(RunHost host, JournalReader journal, Laps laps, IStoreDatabase database, ReplayGate gate)
{
    public const int MostMarks = 500;

    // Marking goes through all faults, so a run's viewers share the marks until there is a new one.
    private readonly ConditionalWeakTable<IRun, Marks> latest = [];

    public async Task<RunTimeline> ReadAsync(string id, string? lapId, CancellationToken cancellation)
    {
        var run = host.Find(id);
        var live = await run.ReadAsync();
        return await gate.RunAsync(
            () =>
            {
                using var store = database.Connect();
                var (head, lap, first, faults) = Kept(store, id, lapId);
                var key = (lap.First, first, faults.Max(fault => (long?)fault.Sequence));
                if (!latest.TryGetValue(run, out var marks) || marks.Key != key)
                {
                    latest.AddOrUpdate(run, marks = new Marks(key, Mark(faults, first, (lap.End?.Time ?? head.Time).Ticks)));
                }

                return new RunTimeline(lap.First, new SimTime(first).Units, (lap.End?.Time ?? head.Reached(live)).Units, marks.Faults) { LapId = lap.Id };
            },
            cancellation);
    }

    public Task<double?> FindFaultAsync(string id, string? lapId, double time, bool later, CancellationToken cancellation) => gate.RunAsync(
        () =>
        {
            using var store = database.Connect();
            var (ticks, faults) = (SimTime.FromUnits(time).Ticks, Kept(store, id, lapId).Faults);
            var nearest = later
                ? faults.Where(fault => fault.Time > ticks).OrderBy(fault => fault.Sequence)
                : faults.Where(fault => fault.Time < ticks).OrderByDescending(fault => fault.Sequence);
            return nearest.FirstOrDefault() is { } found ? new SimTime(found.Time).Units : (double?)null;
        },
        cancellation);

    /// <summary>Too many are thinned to the first in each equal slice of the time.</summary>
    private static List<FaultMark> Mark(IQueryable<FaultRow> faults, long first, long last)
    {
        var slice = ((last - first) / MostMarks) + 1;
        var groups = faults.Count() <= MostMarks ? faults.GroupBy(fault => fault.Sequence) : faults.GroupBy(fault => (fault.Time - first) / slice);
        var counts = groups.Select(group => new { Sequence = group.Min(fault => fault.Sequence), Count = group.Count() }).ToDictionary(group => group.Sequence, group => group.Count);

        // SQLite would make a join of the two go through all faults for each mark.
        long[] marked = [.. counts.Keys];
        return faults.Where(fault => marked.Contains(fault.Sequence)).OrderBy(fault => fault.Sequence).ToList()
            .ConvertAll(fault => new FaultMark(new SimTime(fault.Time).Units, fault.Sequence, fault.Machine, counts[fault.Sequence]));
    }

    private (RunHead Head, Lap Lap, long First, IQueryable<FaultRow> Faults) Kept(StoreContext store, string id, string? lapId)
    {
        var (head, lap) = (journal.Head(id), laps.Find(id, lapId));
        var last = lap.End?.Sequence ?? head.Sequence;
        var first = store.Checkpoints.Where(row => row.RunId == id && row.Lap == lap.First).Min(row => (long?)row.Time)
            ?? throw new InvalidDataException("It has no checkpoint.");
        return (head, lap, first, store.Faults.Where(fault => fault.RunId == id && fault.Sequence >= lap.First && fault.Sequence <= last && fault.Time >= first));
    }

    private sealed record Marks((long Lap, long First, long? LastFault) Key, IReadOnlyList<FaultMark> Faults);
}

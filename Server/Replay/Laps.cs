using System.Globalization;
using PetNMA.Server.Storage;
using PetNMA.Server.Storage.Database;
using PetNMA.Shared;
using PetNMA.Simulation;
using PetNMA.Simulation.Shops;

namespace PetNMA.Server.Replay;

/// <summary>A run from time 0 to now, or to a restart.</summary>
/// <param name="First">The sequence of the event with which it began.</param>
/// <param name="End">Its last event, once a restart has ended it.</param>
internal sealed record Lap(string Id, long First, (long Sequence, SimTime Time)? End);

/// <summary>Names laps for good. A run that takes the id of a deleted one, as the demo may, counts from 1 again, so a name also tells when its run was made.</summary>
internal sealed class Laps(JournalReader journal, IStoreDatabase database)
{
    private const int StampMask = 0xFFFFFF;

    /// <param name="lapId">Null means the present lap.</param>
    public Lap Find(string runId, string? lapId)
    {
        var present = journal.Head(runId).Lap;
        using var store = database.Connect();
        var first = lapId is null ? present : FirstOf(lapId);
        var id = string.Create(CultureInfo.InvariantCulture, $"{first}-{store.Runs.Where(run => run.Id == runId).Select(run => run.CreatedAt).FirstOrDefault() & StampMask:x}");
        var laps = store.Checkpoints.Where(row => row.RunId == runId).Select(row => row.Lap);
        if (id != (lapId ?? id) || (first != present && !laps.Contains(first)))
        {
            throw new RefusalException(Refusal.NotFound, "That history is gone: the run has begun again or been made anew since, and the old one is no longer kept.");
        }

        if (first >= present)
        {
            return new Lap(id, first, null);
        }

        // After a trim, a checkpoint may be all that is left of the lap's end.
        var last = laps.Where(lap => lap > first).Min() - 1;
        var time = journal.EventsAfter(runId, last - 1).First().Event is var happening && happening.Sequence == last
            ? SimTime.FromUnits(happening.Time)
            : new SimTime(store.Checkpoints.Where(row => row.RunId == runId && row.Lap == first).Max(row => row.Time));
        return new Lap(id, first, (last, time));
    }

    private static long FirstOf(string lapId) =>
        lapId.Split('-') is [var number, [_, ..]] && long.TryParse(number, NumberStyles.None, CultureInfo.InvariantCulture, out var first)
            ? first
            : throw InputErrors.Only("lap", $"{UserText.Quote(lapId)} is not the id of a lap, such as 1-5f3a9c");
}

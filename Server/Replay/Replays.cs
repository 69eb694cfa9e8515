using System.Runtime.CompilerServices;
using PetNMA.Client.Shell;
using PetNMA.Server.Clock;
using PetNMA.Server.Storage;
using PetNMA.Shared.Dashboard;
using PetNMA.Shared.Nets;
using PetNMA.Shared.Runs;
using PetNMA.Simulation;
using PetNMA.Simulation.Nets;
using PetNMA.Simulation.Shops;
using static System.FormattableString;

namespace PetNMA.Server.Replay;

/// <summary>Past instants, for pages and the API alike. A live run is asked only how far it has come.</summary>
internal sealed class Replays(RunHost host, JournalReader journal, Laps laps, ReplayGate gate)
{
    private readonly ConditionalWeakTable<PetriNet, NetDescription> descriptions = [];

    /// <inheritdoc cref="IRunHistory.OpenAsync"/>
    public PastReader Open(string id, string? lapId = null)
    {
        PastRun? place = null;
        return async (time, cancellation) =>
        {
            var run = host.Find(id);
            var asked = lapId is null ? null : await gate.RunAsync(() => laps.Find(id, lapId), cancellation);
            var live = asked?.End is null ? await ReachAsync(run, time) : null;
            return await gate.RunAsync(
                () =>
                {
                    // A replay that fails midway must not be gone on from.
                    var past = place ?? new PastRun(journal, id);
                    place = null;
                    if (asked?.End is null)
                    {
                        past.GoTo(SimTime.FromUnits(time), live);
                    }

                    // A restart may have come since the lap was looked up.
                    if (asked is not null && (asked.End ?? (past.Lap == asked.First ? null : laps.Find(id, lapId).End)) is { } end)
                    {
                        past.GoTo(SimTime.FromUnits(Math.Min(time, SimTime.MaxUnits)), asked.First, end);
                    }

                    return InstantOf(place = past);
                },
                cancellation);
        };
    }

    public async Task<PastInstant> AfterAsync(string id, long sequence, CancellationToken cancellation)
    {
        var live = await host.Find(id).ReadAsync();
        if (sequence > live.Sequence)
        {
            throw InputErrors.Only(nameof(sequence), Invariant($"event {sequence} has not happened yet; the latest is {live.Sequence}"));
        }

        return await gate.RunAsync(
            () =>
            {
                var past = new PastRun(journal, id);
                past.GoTo(sequence);
                return InstantOf(past);
            },
            cancellation);
    }

    /// <summary>Null for an instant that viewers have been shown, since the store has those. A read stores the events up to now.</summary>
    private static async Task<RunSnapshot?> ReachAsync(IRun run, double time)
    {
        if (time < (await run.SummariseAsync()).Time)
        {
            return null;
        }

        var live = await run.ReadAsync();
        var clock = Instants.Of(live) is { AreClockTimes: true } instants ? $" ({instants.Text(live.Time)})" : "";
        return Math.Round(time, 3) <= live.Time
            ? live
            : throw InputErrors.Only(nameof(time), Invariant(
                $"{time} {(live.State == RunState.Finished ? "lies after the run, which ended" : "has not come yet; the run is")} at {live.Time}{clock}"));
    }

    private PastInstant InstantOf(PastRun past)
    {
        var net = past.Run.Floor.Net;
        return new PastInstant(past.Snapshot, () => gate.RunAsync(() => descriptions.GetValue(net, NetIds.Describe), CancellationToken.None));
    }
}

using System.Collections.Immutable;
using PetNMA.Shared.Shops;
using static System.FormattableString;

namespace PetNMA.Simulation.Shops;

/// <summary>Checks where an operation can run, and works out how long it takes there.</summary>
internal sealed class ModeValidator(ShopCheck check, ImmutableArray<Machine> machines)
{
    private int pairs;

    /// <summary>By canonical name.</summary>
    public HashSet<string> UsedStations { get; } = [];

    /// <param name="pieces">Those that are left.</param>
    public Operation Build(OperationDocument operation, int pieces, ShopPlace place)
    {
        SimTime? setup = operation.Setup is { } given ? check.Time(place with { Field = "setup" }, given) : null;
        var choices = operation switch
        {
            { Machines: not null, Station: null, Duration: null, PerPiece: null } => OnMachines(operation, setup, pieces, place with { Field = "machines" }),
            { Machines: not null, Station: null, Duration: null } =>
                None(place with { Field = "perPiece" }, "is given beside \"machines\"; put it into each entry, as in {\"Mill\": {\"perPiece\": 4.5}}"),
            { Machines: not null } =>
                None(place, "has \"machines\" beside \"station\" or \"duration\"; give a station with a duration, or a time for each machine"),
            { Station: not null, Duration: null, PerPiece: null } => None(place, "has a \"station\" but no \"duration\" or \"perPiece\""),
            { Station: not null } => AtStation(operation, setup, pieces, place),
            _ => None(place, "needs a \"station\" with a \"duration\", or \"machines\" with a time for each"),
        };
        foreach (var (choice, mode) in choices)
        {
            pairs += Math.Max(1, mode.Workers.Length);
            if (machines[choice.Machine] is { IsShared: true } machine)
            {
                var lacks = mode.Setup > SimTime.Zero ? "setups" : mode.Workers.IsEmpty ? null : "workers";
                check.Report(place, lacks is null ? null : $"{UserText.Quote(machine.Id)} does several operations at once, and so has no {lacks}");
            }
        }

        return pairs > ShopLimits.Alternatives ? throw check.TooMany(place, "pairs of an operation and a machine that can do it", ShopLimits.Alternatives)
            : new Operation([.. choices.Select(choice => choice.Choice)])
            {
                Modes = choices.TrueForAll(choice => choice.Mode == Mode.Plain) ? [] : [.. choices.Select(choice => choice.Mode)],
            };
    }

    private List<(Alternative Choice, Mode Mode)> AtStation(OperationDocument operation, SimTime? setup, int pieces, ShopPlace place)
    {
        var (station, key) = (operation.Station!, UserText.Canonical(operation.Station!));
        var perPiece = check.Time(place with { Field = "perPiece" }, operation.PerPiece ?? 0);
        var time = RunTime(check.Time(place with { Field = "duration" }, operation.Duration ?? 0), perPiece, pieces, place with { Field = "perPiece" });
        if (check.Stations.TryGetValue(key, out var members))
        {
            UsedStations.Add(key);
            var mode = ModeOf(perPiece, setup, []);
            return members.ConvertAll(machine => (new Alternative(machine, time), mode));
        }

        return None(place with { Field = "station" }, check.Machines.ContainsKey(key)
            ? $"unknown station {UserText.Quote(station)}; that is a machine, so name it under \"machines\" with its time"
            : UserText.Unknown("station", station, check.Stations.Keys));
    }

    private List<(Alternative Choice, Mode Mode)> OnMachines(OperationDocument operation, SimTime? setup, int pieces, ShopPlace list)
    {
        var times = operation.Machines!;
        check.Report(list, times.Count == 0 ? "is empty; at least one machine must be able to do the operation" : null);
        check.Report(list, operation.Modes?.Keys.FirstOrDefault(id => !times.ContainsKey(id)) is { } stray
            ? $"lacks {UserText.Quote(stray)}, which has a mode" : null);
        var (choices, named) = (new List<(Alternative Choice, Mode Mode)>(times.Count), new HashSet<int>(times.Count));
        foreach (var (id, duration) in times)
        {
            var (place, entry) = (list with { Key = id }, operation.Modes?.GetValueOrDefault(id));
            var machine = check.Find(place, "machine", id, check.Machines);
            check.Report(place, machine is null || named.Add(machine.Value) ? null : $"the machine {UserText.Quote(id)} is repeated");
            var (time, mode) = (check.Time(place, duration), entry is null ? ModeOf(SimTime.Zero, setup, []) : ModeOf(entry, setup, place));
            check.Report(place, entry?.Workers is not null && (duration != 0 || entry.PerPiece is not null)
                ? "has \"workers\" beside \"duration\" or \"perPiece\"; each worker's time is the whole run time"
                : null);
            time = mode.Workers.IsEmpty ? RunTime(time, mode.PerPiece, pieces, place) : mode.Workers.Min(worker => worker.Duration);
            if (machine is not null)
            {
                choices.Add((new Alternative(machine.Value, time), mode));
            }
        }

        // JSON objects have no order, so a tool that sorts their keys must not change a seeded result.
        choices.Sort((a, b) => a.Choice.Machine - b.Choice.Machine);
        return choices;
    }

    private static Mode ModeOf(SimTime perPiece, SimTime? setup, ImmutableArray<WorkerTime> workers) =>
        perPiece == SimTime.Zero && setup is null && workers.IsEmpty ? Mode.Plain : new Mode(perPiece, setup, workers);

    private Mode ModeOf(ModeDocument entry, SimTime? setup, ShopPlace place)
    {
        var (list, workers) = (place with { Part = "workers" }, new SortedDictionary<int, SimTime>());
        check.Report(list, entry.Workers is { Count: 0 } ? "is empty; name at least one worker, or leave it out" : null);
        foreach (var (id, duration) in entry.Workers ?? ImmutableDictionary<string, double>.Empty)
        {
            check.Report(list, duration == 0 ? $"{UserText.Quote(id)} takes no time; a worker's time is above 0" : null);
            if (check.Find(list, "worker", id, check.Workers) is { } worker && !workers.TryAdd(worker, check.Time(list, duration)))
            {
                check.Report(list, $"the worker {UserText.Quote(id)} is repeated");
            }
        }

        return ModeOf(
            check.Time(place with { Part = "perPiece" }, entry.PerPiece ?? 0),
            entry.Setup is { } own ? check.Time(place with { Part = "setup" }, own) : setup,
            [.. workers.Select(time => new WorkerTime(time.Key, time.Value))]);
    }

    private SimTime RunTime(SimTime duration, SimTime perPiece, int pieces, ShopPlace place)
    {
        var fits = perPiece == SimTime.Zero || duration.Units + (perPiece.Units * pieces) <= SimTime.MaxUnits;
        check.Report(place, fits || perPiece.Units > SimTime.MaxUnits
            ? null : Invariant($"{pieces:N0} pieces take longer than the limit of {SimTime.MaxUnits:N0}"));
        return fits ? duration + new SimTime(perPiece.Ticks * pieces) : duration;
    }

    private List<(Alternative Choice, Mode Mode)> None(ShopPlace place, string cause)
    {
        check.Report(place, cause);
        return [];
    }
}

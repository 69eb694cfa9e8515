using System.Collections.Immutable;
using PetNMA.Shared.Shops;

namespace PetNMA.Simulation.Shops;

/// <summary>The one place where a shop is checked, whatever format it came in.</summary>
internal sealed class ShopValidator
{
    public const string FormatTag = "petnma-shop/1";

    private readonly InputErrors errors;
    private readonly Func<ShopPlace, string> locate;
    private readonly ShopDocument document;
    private readonly Dictionary<string, int> machineById = [];
    private readonly Dictionary<string, List<int>> stations = [];
    private readonly HashSet<string> usedStations = [];
    private int alternatives;

    private ShopValidator(ShopDocument document, InputErrors errors, Func<ShopPlace, string> locate) =>
        (this.document, this.errors, this.locate) = (document, errors, locate);

    public static Shop Validate(ShopDocument document) => Validate(document, new InputErrors(), place => place.ToString());

    /// <param name="errors">What the reader has found so far, which is reported together with what is found here.</param>
    /// <param name="locate">Names a place as the user's file has it.</param>
    public static Shop Validate(ShopDocument document, InputErrors errors, Func<ShopPlace, string> locate) =>
        new ShopValidator(document, errors, locate).Build();

    private Shop Build()
    {
        if (document.Machines.Count > ShopLimits.Machines)
        {
            throw InputErrors.TooMany(locate(new(Field: "machines")), "machines", ShopLimits.Machines);
        }

        if (document.Jobs.Sum(job => (long)job.Operations.Count) > ShopLimits.Operations)
        {
            throw InputErrors.TooMany(locate(new(Field: "jobs")), "operations", ShopLimits.Operations);
        }

        var name = string.IsNullOrWhiteSpace(document.Name) ? "Shop" : document.Name;
        var unit = TimeUnit.All.FirstOrDefault(known => known.Symbol == document.TimeUnit);
        Report(new(Field: "format"), document.Format == FormatTag ? null : $"is {UserText.Quote(document.Format)}, but a shop has \"{FormatTag}\"");
        Report(new(Field: "name"), InputValues.CheckId(name));
        Report(new(Field: "timeUnit"), unit is null ? UserText.Unknown("time unit", document.TimeUnit, TimeUnit.All.Select(known => known.Symbol)) : null);
        Report(new(Field: "machines"), document.Machines.Count == 0 ? "is empty; a shop needs at least one machine" : null);
        Report(new(Field: "jobs"), document.Jobs.Count == 0 ? "is empty; a shop needs at least one job" : null);

        var machines = document.Machines.Select(BuildMachine).ToImmutableArray();
        var jobIds = new HashSet<string>();
        var jobs = document.Jobs.Select((job, position) => BuildJob(job, position, jobIds)).ToImmutableArray();
        errors.ThrowIfAny();
        ReportStrayStations();
        errors.ThrowIfAny();
        return new Shop(name, unit!, machines, jobs);
    }

    private Machine BuildMachine(MachineDocument machine, int position)
    {
        Report(
            new(Machine: position, Field: "id"),
            InputValues.CheckId(machine.Id) ?? (machineById.TryAdd(UserText.Canonical(machine.Id), position) ? null : $"the machine id {UserText.Quote(machine.Id)} is repeated"));
        if (machine.Station is { } station)
        {
            Report(new(Machine: position, Field: "station"), InputValues.CheckId(station));
            var key = UserText.Canonical(station);
            stations.TryAdd(key, []);
            stations[key].Add(position);
        }

        return new Machine(machine.Id, machine.Station);
    }

    private Job BuildJob(JobDocument job, int position, HashSet<string> ids)
    {
        Report(
            new(Job: position, Field: "id"),
            InputValues.CheckId(job.Id) ?? (ids.Add(UserText.Canonical(job.Id)) ? null : $"the job id {UserText.Quote(job.Id)} is repeated"));
        var release = Time(new(Job: position, Field: "release"), job.Release);
        SimTime? due = job.Due is { } given ? Time(new(Job: position, Field: "due"), given) : null;
        Report(new(Job: position, Field: "weight"), InputValues.CheckAmount(job.Weight, ShopLimits.Weight));
        Report(new(Job: position, Field: "operations"), job.Operations.Count == 0 ? "the route is empty; a job needs at least one operation" : null);
        var route = job.Operations.Select((operation, index) => BuildOperation(operation, new(Job: position, Operation: index)));
        return new Job(job.Id, release, due, job.Weight, [.. route]);
    }

    private Operation BuildOperation(OperationDocument operation, ShopPlace place)
    {
        var choices = operation switch
        {
            { Machines: { } times, Station: null, Duration: null } => OnMachines(times, place with { Field = "machines" }),
            { Machines: not null } => None(place, "has \"machines\" beside \"station\" or \"duration\"; give a station with a duration, or a time for each machine"),
            { Station: { } station, Duration: { } duration } => AtStation(station, duration, place),
            { Station: not null } => None(place, "has a \"station\" but no \"duration\""),
            _ => None(place, "needs a \"station\" with a \"duration\", or \"machines\" with a time for each"),
        };
        alternatives += choices.Length;
        return alternatives <= ShopLimits.Alternatives
            ? new Operation(choices)
            : throw InputErrors.TooMany(locate(place), "pairs of an operation and a machine that can do it", ShopLimits.Alternatives);
    }

    private ImmutableArray<Alternative> AtStation(string station, double duration, ShopPlace place)
    {
        var time = Time(place with { Field = "duration" }, duration);
        var key = UserText.Canonical(station);
        if (stations.TryGetValue(key, out var members))
        {
            usedStations.Add(key);
            return [.. members.Select(machine => new Alternative(machine, time))];
        }

        return None(place with { Field = "station" }, machineById.ContainsKey(key)
            ? $"unknown station {UserText.Quote(station)}; that is a machine, so name it under \"machines\" with its time"
            : UserText.Unknown("station", station, stations.Keys));
    }

    private ImmutableArray<Alternative> OnMachines(IReadOnlyDictionary<string, double> times, ShopPlace place)
    {
        Report(place, times.Count == 0 ? "is empty; at least one machine must be able to do the operation" : null);
        var choices = new List<Alternative>(times.Count);
        var named = new HashSet<int>(times.Count);
        foreach (var (id, duration) in times)
        {
            Report(
                place with { Key = id },
                !machineById.TryGetValue(UserText.Canonical(id), out var machine) ? UserText.Unknown("machine", id, machineById.Keys)
                : !named.Add(machine) ? $"the machine {UserText.Quote(id)} is repeated"
                : null);
            choices.Add(new Alternative(machine, Time(place with { Key = id }, duration)));
        }

        // JSON objects have no order, so a tool that sorts their keys must not change a seeded result.
        choices.Sort((a, b) => a.Machine - b.Machine);
        return [.. choices];
    }

    // A slip in one machine's station would otherwise leave that machine idle for the whole plan, without a word.
    private void ReportStrayStations()
    {
        var used = usedStations.ToLookup(UserText.Loose);
        foreach (var (station, members) in stations)
        {
            if (!usedStations.Contains(station) && used[UserText.Loose(station)].FirstOrDefault() is { } twin)
            {
                Report(new(Machine: members[0], Field: "station"), $"no operation uses the station {UserText.Quote(station)}; did you mean {UserText.Quote(twin)}?");
            }
        }
    }

    private ImmutableArray<Alternative> None(ShopPlace place, string cause)
    {
        Report(place, cause);
        return [];
    }

    private SimTime Time(ShopPlace place, double units)
    {
        Report(place, InputValues.CheckTime(units));
        return SimTime.FromUnits(units);
    }

    private void Report(ShopPlace place, string? cause)
    {
        if (cause is not null)
        {
            var job = place is { Job: { } position, Field: not "id" } ? $" (job {UserText.Quote(document.Jobs[position].Id)})" : "";
            errors.Add(locate(place) + job, cause);
        }
    }
}

using System.Collections.Immutable;
using PetNMA.Shared.Shops;

namespace PetNMA.Simulation.Shops;

/// <summary>The one place where a shop is checked, whatever format it came in.</summary>
internal sealed class ShopValidator
{
    public const string FormatTag = "petnma-shop/1";

    private readonly ShopCheck check;
    private readonly ShopDocument document;
    private readonly FamilyNames families;
    private readonly HashSet<string> usedStations = [];
    private int alternatives;

    private ShopValidator(ShopCheck check) => (this.check, document, families) = (check, check.Document, new FamilyNames(check));

    public static Shop Validate(ShopDocument document) => Validate(document, new InputErrors(), place => place.ToString());

    /// <param name="errors">What the reader has found so far, which is reported together with what is found here.</param>
    /// <param name="locate">Names a place as the user's file has it.</param>
    public static Shop Validate(ShopDocument document, InputErrors errors, Func<ShopPlace, string> locate) =>
        new ShopValidator(new ShopCheck(document, errors, locate)).Build();

    private Shop Build()
    {
        if (document.Machines.Count > ShopLimits.Machines)
        {
            throw check.TooMany(new(Field: "machines"), "machines", ShopLimits.Machines);
        }

        if (document.Jobs.Sum(job => (long)job.Operations.Count) > ShopLimits.Operations)
        {
            throw check.TooMany(new(Field: "jobs"), "operations", ShopLimits.Operations);
        }

        var name = string.IsNullOrWhiteSpace(document.Name) ? "Shop" : document.Name;
        var unit = TimeUnit.All.FirstOrDefault(known => known.Symbol == document.TimeUnit);
        Report(new(Field: "format"), document.Format == FormatTag ? null : $"is {UserText.Quote(document.Format)}, but a shop has \"{FormatTag}\"");
        Report(new(Field: "name"), InputValues.CheckId(name));
        Report(new(Field: "timeUnit"), unit is null ? UserText.Unknown("time unit", document.TimeUnit, TimeUnit.All.Select(known => known.Symbol)) : null);
        Report(new(Field: "machines"), document.Machines.Count == 0 ? "is empty; a shop needs at least one machine" : null);
        Report(new(Field: "jobs"), document.Jobs.Count == 0 ? "is empty; a shop needs at least one job" : null);
        check.RequireChoice(new(Field: "interrupted"), document.Interrupted, ["restart", "resume"]);
        check.RequireRange(new(Field: "variation"), document.Variation, 0, 2);

        var calendars = new CalendarValidator(check);
        var machines = document.Machines.Select((machine, position) => BuildMachine(machine, position) with { Calendar = calendars.Of(position) }).ToImmutableArray();
        var jobIds = new HashSet<string>();
        var jobs = document.Jobs.Select((job, position) => BuildJob(job, position, jobIds)).ToImmutableArray();
        machines = [.. machines.Select((machine, position) => machine with { Family = families.Number(document.Machines[position].Family, new(Machine: position, Field: "family")) })];
        var (setups, transport) = (new SetupValidator(check, families), TransportValidator.Build(check));
        check.Errors.ThrowIfAny();

        machines = [.. machines.Select((machine, position) => machine with { Setups = setups.TimesOf(position) })];
        ReportStrayStations();
        if (machines.Any(machine => machine.Setups is not null))
        {
            families.ReportSlips();
            ReportMissingFamilies(machines, jobs);
        }

        check.Errors.ThrowIfAny();
        return new Shop(name, unit!, machines, jobs, new ShopRules
        {
            Families = [.. families.Names],
            Transport = transport,
            Epoch = calendars.Epoch,
            Resumes = document.Interrupted == "resume",
            Variation = document.Variation ?? 0,
        })
        { Document = document };
    }

    private void ReportMissingFamilies(ImmutableArray<Machine> machines, ImmutableArray<Job> jobs)
    {
        foreach (var (position, job) in jobs.Index())
        {
            foreach (var (index, operation) in job.Route.Index().Where(step => step.Item.Family == Shop.NoFamily))
            {
                if (operation.Alternatives.Select(choice => machines[choice.Machine]).FirstOrDefault(machine => machine.Setups is not null) is { } setUp)
                {
                    Report(new(Job: position, Operation: index), $"has no \"family\", and {UserText.Quote(setUp.Id)} has setup times by family; give the operation or its job one");
                }
            }
        }
    }

    private Machine BuildMachine(MachineDocument machine, int position)
    {
        Report(
            new(Machine: position, Field: "id"),
            InputValues.CheckId(machine.Id) ?? (check.Machines.TryAdd(UserText.Canonical(machine.Id), position) ? null : $"the machine id {UserText.Quote(machine.Id)} is repeated"));
        if (machine.Station is { } station)
        {
            Report(new(Machine: position, Field: "station"), InputValues.CheckId(station));
            var key = UserText.Canonical(station);
            check.Stations.TryAdd(key, []);
            check.Stations[key].Add(position);
        }

        return new Machine(machine.Id, machine.Station) { Failures = FailureValidator.Build(check, position) };
    }

    private Job BuildJob(JobDocument job, int position, HashSet<string> ids)
    {
        Report(
            new(Job: position, Field: "id"),
            InputValues.CheckId(job.Id) ?? (ids.Add(UserText.Canonical(job.Id)) ? null : $"the job id {UserText.Quote(job.Id)} is repeated"));
        var release = check.Time(new(Job: position, Field: "release"), job.Release);
        SimTime? due = job.Due is { } given ? SimTime.FromUnits(given) : null;
        Report(new(Job: position, Field: "due"), InputValues.CheckDue(job.Due ?? 0));
        Report(new(Job: position, Field: "weight"), InputValues.CheckAmount(job.Weight, ShopLimits.Weight));
        Report(new(Job: position, Field: "operations"), job.Operations.Count == 0 ? "the route is empty; a job needs at least one operation" : null);
        var route = job.Operations.Select((operation, index) => BuildOperation(operation, new(Job: position, Operation: index)) with
        {
            Family = families.OfOperation(operation.Family ?? job.Family, new(Job: position, Operation: operation.Family is null ? null : index, Field: "family")),
        });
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
            ? new Operation(choices) { Wait = check.Time(place with { Field = "wait" }, operation.Wait ?? 0) }
            : throw check.TooMany(place, "pairs of an operation and a machine that can do it", ShopLimits.Alternatives);
    }

    private ImmutableArray<Alternative> AtStation(string station, double duration, ShopPlace place)
    {
        var time = check.Time(place with { Field = "duration" }, duration);
        var key = UserText.Canonical(station);
        if (check.Stations.TryGetValue(key, out var members))
        {
            usedStations.Add(key);
            return [.. members.Select(machine => new Alternative(machine, time))];
        }

        return None(place with { Field = "station" }, check.Machines.ContainsKey(key)
            ? $"unknown station {UserText.Quote(station)}; that is a machine, so name it under \"machines\" with its time"
            : UserText.Unknown("station", station, check.Stations.Keys));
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
                !check.Machines.TryGetValue(UserText.Canonical(id), out var machine) ? UserText.Unknown("machine", id, check.Machines.Keys)
                : !named.Add(machine) ? $"the machine {UserText.Quote(id)} is repeated"
                : null);
            choices.Add(new Alternative(machine, check.Time(place with { Key = id }, duration)));
        }

        // JSON objects have no order, so a tool that sorts their keys must not change a seeded result.
        choices.Sort((a, b) => a.Machine - b.Machine);
        return [.. choices];
    }

    // A slip in one machine's station would otherwise leave that machine idle for the whole plan, without a word.
    private void ReportStrayStations()
    {
        var used = usedStations.ToLookup(UserText.Loose);
        foreach (var (station, members) in check.Stations)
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

    private void Report(ShopPlace place, string? cause) => check.Report(place, cause);
}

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
        var machines = document.Machines.Select((machine, position) => BuildMachine(machine, position, calendars)).ToImmutableArray();
        var (workers, tools) = (ResourceValidator.Workers(check, calendars), ResourceValidator.Tools(check));
        var listed = workers.SelectMany(worker => worker.Machines).ToHashSet();
        machines = [.. machines.Select((machine, position) => ResourceValidator.WithKind(check, machine, position, listed.Contains(position)))];
        var ids = document.Jobs.Select(job => job.Id).DistinctBy(UserText.Canonical).ToDictionary(UserText.Canonical);
        var orders = new JobValidator(check, machines, tools, families.OfOperation, ids);
        var jobs = document.Jobs.Select(orders.Build).ToImmutableArray();
        machines = [.. machines.Select((machine, position) =>
            machine with { Family = families.Number(document.Machines[position].Family, new(Machine: position, Field: "family")) })];
        var (setups, transport) = (new SetupValidator(check, families), TransportValidator.Build(check));
        check.Errors.ThrowIfAny();

        machines = [.. machines.Select((machine, position) => machine with { Setups = machine.IsShared ? null : setups.TimesOf(position) })];
        ReportStrayStations(orders.Modes.UsedStations);
        if (machines.Any(machine => machine.Setups is not null))
        {
            families.ReportSlips();
        }

        var staffing = new Staffing(check, machines, workers);
        foreach (var (position, job) in jobs.Index())
        {
            orders.ReportMissingFamilies(job, position, machines, (_, machine) =>
                (default, $"has no \"family\", and {machine} has setup times by family; give the operation or its job one"));
            staffing.CheckNamed(job, position);
        }

        staffing.CheckMachines(jobs);
        NeedsValidator.CheckNeeds(check, jobs);
        NeedsValidator.CheckRunning(check, jobs, machines, tools);
        Report(new(Field: "jobs"), jobs.All(job => job.Route.IsEmpty) ? "all operations are finished, so there is nothing to plan" : null);
        check.Errors.ThrowIfAny();
        return new Shop(name, unit!, machines, [.. jobs.Where(job => !job.Route.IsEmpty)], new ShopRules
        {
            Families = [.. families.Names],
            Transport = transport,
            Workers = workers,
            Tools = tools,
            Epoch = calendars.Epoch,
            Resumes = document.Interrupted == "resume",
            Variation = document.Variation ?? 0,
        })
        { Document = document };
    }

    private Machine BuildMachine(MachineDocument machine, int position, CalendarValidator calendars)
    {
        var isNew = check.DeclareMachine(machine.Id, machine.Station, position);
        Report(new(Machine: position, Field: "id"),
            InputValues.CheckId(machine.Id) ?? (isNew ? null : $"the machine id {UserText.Quote(machine.Id)} is repeated"));
        Report(new(Machine: position, Field: "station"), machine.Station is null ? null : InputValues.CheckId(machine.Station));
        return new Machine(machine.Id, machine.Station)
        {
            Failures = FailureValidator.Build(check, position),
            Calendar = calendars.Of(new(Machine: position), machine.Shifts, machine.Stops, machine.Overtime),
        };
    }

    // A slip in one machine's station would otherwise leave that machine idle for the whole plan, without a word.
    private void ReportStrayStations(HashSet<string> usedStations)
    {
        var used = usedStations.ToLookup(UserText.Loose);
        foreach (var (station, members) in check.Stations)
        {
            if (!usedStations.Contains(station) && used[UserText.Loose(station)].FirstOrDefault() is { } twin)
            {
                Report(new(Machine: members[0], Field: "station"),
                    $"no operation uses the station {UserText.Quote(station)}; did you mean {UserText.Quote(twin)}?");
            }
        }
    }

    private void Report(ShopPlace place, string? cause) => check.Report(place, cause);
}

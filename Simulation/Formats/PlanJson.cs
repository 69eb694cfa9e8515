using System.Collections.Immutable;
using PetNMA.Shared.Plans;
using PetNMA.Simulation.Formats.Json;
using PetNMA.Simulation.Scheduling;
using PetNMA.Simulation.Shops;
using PetNMA.Simulation.Timing;
using static System.FormattableString;

namespace PetNMA.Simulation.Formats;

/// <summary>Reads one plan of a user's, and checks that the shop can carry it out.</summary>
internal sealed class PlanJson
{
    // Times in a plan are sums of the shop's times, so they may pass the limit for a single one.
    private const double LatestTime = 1000 * SimTime.MaxUnits;

    private readonly Shop shop;
    private readonly Slot[] slots;
    private readonly JsonField?[] entries;
    private readonly Dictionary<string, int> machines;
    private readonly Dictionary<string, int> jobs;
    private readonly Dictionary<string, int> workers;
    private readonly ImmutableArray<Turn>[] crews;

    public PlanJson(Shop shop)
    {
        this.shop = shop;
        slots = new Slot[shop.Operations.Length];
        entries = new JsonField?[shop.Operations.Length];
        machines = shop.Machines.Index().ToDictionary(entry => UserText.Canonical(entry.Item.Id), entry => entry.Index);
        workers = shop.Workers.Index().ToDictionary(entry => UserText.Canonical(entry.Item.Id), entry => entry.Index);
        crews = new ImmutableArray<Turn>[shop.Operations.Length];
        jobs = shop.Jobs.Index().ToDictionary(entry => UserText.Canonical(entry.Item.Id), entry => entry.Index);
    }

    /// <summary>Refuses with every error recorded in the input so far. A printed plan's totals are allowed, and not used.</summary>
    public Schedule Read(JsonField plan)
    {
        plan.RequireFields(["operations"], ["makespan", "totalWeightedTardiness", "objective", "elapsedMs", "moved", "startShift"]);
        foreach (var entry in plan["operations"]?.Items("operations", ShopLimits.Operations) ?? [])
        {
            ReadEntry(entry);
        }

        plan.Errors.ThrowIfAny();
        CheckRoutes(plan["operations"]!);
        var order = Schedule.FromSlots(shop, [.. slots]).Order;
        if (shop.Uses(Timeline.Resources))
        {
            plan.Errors.ThrowIfAny();
            var given = new Schedule([.. slots], order) { Crews = shop.Uses(ShopFeatures.Workers) ? [.. crews] : [] };
            var timed = PlanResources.Check(shop, given, (operation, cause) => entries[operation]!.Report($"{Name(operation)} {cause}"));
            plan.Errors.ThrowIfAny();
            return timed;
        }

        CheckMachines(order);
        plan.Errors.ThrowIfAny();
        return new Schedule([.. slots], order);
    }

    public int? ReadMachine(JsonField? field) => ReadId(field, "machine", machines);

    private static int? ReadId(JsonField? field, string kind, Dictionary<string, int> known)
    {
        if (field?.Text() is not { } id)
        {
            return null;
        }

        int? position = known.TryGetValue(UserText.Canonical(id), out var found) ? found : null;
        field.Report(position is null ? UserText.Unknown(kind, id, known.Keys) : null);
        return position;
    }

    private void ReadEntry(JsonField entry)
    {
        entry.RequireFields(["job", "index", "machine", "start", "end"], ["state", "setupStart", "segments", "crew"]);
        var (found, foundMachine) = (ReadOperation(entry), ReadMachine(entry["machine"]));
        var times = (entry["start"]?.Time(LatestTime), entry["end"]?.Time(LatestTime));
        if (found is not { } operation || foundMachine is not { } machine || times is not ({ } start, { } end))
        {
            return;
        }

        var (work, calendar) = (shop.Operations[operation], shop.Machines[machine].Calendar);
        entry.Report(
            entries[operation] is not null ? $"{Name(operation)} is listed twice"
            : work.PositionOf(machine) < 0 ? $"{Name(operation)} cannot run on {MachineName(machine)}"
            : !calendar.IsOpen(start) ? $"{Name(operation)} starts at {start}, in a break of {MachineName(machine)} that lasts until {calendar.NextOpen(start)}"
            : shop.Uses(Timeline.Resources) ? end < start ? $"{Name(operation)} ends at {end}, before it starts at {start}" : null
            : !calendar.IsAlways && calendar.EndOf(start, work.DurationOn(machine)) is var due && due != end
                ? $"{Name(operation)} takes {work.DurationOn(machine)} on {MachineName(machine)}, so with the breaks it ends at {due}, not at {end}"
            : calendar.WorkBetween(start, end) != work.DurationOn(machine)
                ? $"{Name(operation)} takes {work.DurationOn(machine)} on {MachineName(machine)}, but runs from {start} to {end}"
            : null);
        var crew = crews[operation] = ReadCrew(entry["crew"]);
        var lead = crew is [var first, ..] && first.Start < start ? start - first.Start : SimTime.Zero;
        (entries[operation], slots[operation]) = (entry, new Slot(machine, start, end) { SetupLead = lead });
        if (entry["segments"] is { } segments)
        {
            CheckSegments(segments, operation);
        }
    }

    private ImmutableArray<Turn> ReadCrew(JsonField? list) => list is null ? [] :
    [
        .. list.Items("turns", ShopLimits.CalendarEntries).Select(turn =>
        {
            turn.RequireFields(["worker", "start", "end"], []);
            return new Turn(ReadId(turn["worker"], "worker", workers) ?? -1, turn["start"]?.Time(LatestTime) ?? default,
                turn["end"]?.Time(LatestTime) ?? default);
        }).Where(turn => turn.Worker >= 0 && turn.End != turn.Start).OrderBy(turn => turn.Start),
    ];

    private void CheckSegments(JsonField list, int operation)
    {
        var errorsBefore = list.Errors.Count;
        var given = list.Items("segments", ShopLimits.CalendarEntries).Select(segment =>
        {
            segment.RequireFields(["start", "end"], []);
            return new Period(segment["start"]?.Time(LatestTime)?.Units ?? 0, segment["end"]?.Time(LatestTime)?.Units ?? 0);
        }).ToList();
        if (errorsBefore == list.Errors.Count && slots[operation].ToOperation(shop, operation, crew: crews[operation]) is var planned
            && !given.SequenceEqual(planned.Segments ?? [new Period(planned.Start, planned.End)]))
        {
            list.Report($"these are not the pieces that the breaks of {MachineName(slots[operation].Machine)} leave between the start and the end");
        }
    }

    private int? ReadOperation(JsonField entry)
    {
        var found = (ReadId(entry["job"], "job", jobs), entry["index"]?.Number());
        if (found is not ({ } job, { } index))
        {
            return null;
        }

        var (length, name) = (shop.Jobs[job].Route.Length + shop.Jobs[job].Finished.Length, UserText.Quote(shop.Jobs[job].Id));
        var exists = double.IsInteger(index) && index >= 0 && index < length;
        var operation = exists ? shop.FindOperation(job, (int)index) : null;
        entry["index"]!.Report(
            !exists ? Invariant($"job {name} has no index {index}; its operations count from 0 to {length - 1}")
            : operation is null ? Invariant($"job {name} index {index} was finished before the start, and is in no plan")
            : null);
        return operation;
    }

    private void CheckRoutes(JsonField list)
    {
        foreach (var operation in Enumerable.Range(0, slots.Length).Where(operation => entries[operation] is null))
        {
            list.Report($"{Name(operation)} is missing; a plan lists every operation, done ones too");
        }

        foreach (var link in shop.Precedence.Links.Where(link => entries[link.To] is not null && (link.From < 0 || entries[link.From] is not null)))
        {
            var (slot, before) = (slots[link.To], link.From < 0 ? default : slots[link.From]);
            var workpiece = link.From < 0 ? RouteRule.Released(shop, link) : RouteRule.Leaving(shop, link, before.Machine, before.End);
            var arrival = new TripRule(shop).Arrival(workpiece, slot.Machine);
            var awaited = link.From < 0 ? "the job is released" : workpiece.FreeAt > before.End ? "the wait before it ends" : "the operation before it ends";
            entries[link.To]!.Report(
                slot.Start < workpiece.FreeAt ? $"{Name(link.To)} starts at {slot.Start}, before {awaited} at {workpiece.FreeAt}"
                : slot.Start < arrival ? $"{Name(link.To)} starts at {slot.Start}, before the job arrives from {MachineName(before.Machine)} at {arrival}"
                : null);
        }
    }

    /// <summary>The kernel has the last word, so a rule that has no message of its own is kept too. An early setup is taken as done just in time.</summary>
    private void CheckMachines(IEnumerable<int> order)
    {
        var (timeline, lastToEnd) = (new Timeline(shop, StartState.Of(shop)), new int[shop.Machines.Length]);
        foreach (var operation in order.Where(operation => entries[operation] is not null))
        {
            var (entry, (machine, start, end)) = (entries[operation]!, slots[operation]);
            var (free, setup, earliest) = (timeline.MachineFreeAt(machine), timeline.SetupFor(operation, machine), timeline.Try(operation, machine, start));
            var begun = entry["setupStart"]?.Time(LatestTime) ?? free;
            var (starts, done) = ($"{Name(operation)} starts on {MachineName(machine)} at {start}", timeline.Hours.EndOf(machine, begun, setup));
            (begun < free && free <= start ? entry["setupStart"]! : entry).Report(
                free > start ? $"{starts}, and overlaps {Name(lastToEnd[machine])}, which ends at {free}"
                : begun < free ? $"the setup for {Name(operation)} begins at {begun}, before {MachineName(machine)} is free at {free}"
                : done > start ? $"{starts}, before its setup of {setup} is done at {done}"
                : earliest.Start > start && entry.Errors.Count == 0 ? $"{starts}, but cannot start before {earliest.Start}"
                : null);
            (slots[operation], lastToEnd[machine]) = (earliest, end >= free ? operation : lastToEnd[machine]);
            timeline.Place(operation, new Slot(machine, start, SimTime.Max(end, free)));
        }
    }

    private string Name(int operation) => $"job {UserText.Quote(shop.Jobs[shop.JobOf(operation)].Id)} index {shop.IndexOf(operation)}";

    private string MachineName(int machine) => UserText.Quote(shop.Machines[machine].Id);
}

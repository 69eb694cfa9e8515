using PetNMA.Simulation.Formats.Json;
using PetNMA.Simulation.Scheduling;
using PetNMA.Simulation.Shops;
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

    public PlanJson(Shop shop)
    {
        this.shop = shop;
        slots = new Slot[shop.Operations.Length];
        entries = new JsonField?[shop.Operations.Length];
        machines = shop.Machines.Index().ToDictionary(entry => UserText.Canonical(entry.Item.Id), entry => entry.Index);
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
        CheckMachines();
        plan.Errors.ThrowIfAny();
        return Schedule.FromSlots([.. slots]);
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
        entry.RequireFields(["job", "index", "machine", "start", "end"], ["state"]);
        var (found, foundMachine) = (ReadOperation(entry), ReadMachine(entry["machine"]));
        var times = (entry["start"]?.Time(LatestTime), entry["end"]?.Time(LatestTime));
        if (found is not { } operation || foundMachine is not { } machine || times is not ({ } start, { } end))
        {
            return;
        }

        var work = shop.Operations[operation];
        entry.Report(
            entries[operation] is not null ? $"{Name(operation)} is listed twice"
            : work.PositionOf(machine) < 0 ? $"{Name(operation)} cannot run on {MachineName(machine)}"
            : end - start != work.DurationOn(machine) ? $"{Name(operation)} takes {work.DurationOn(machine)} on {MachineName(machine)}, but runs from {start} to {end}"
            : null);
        (entries[operation], slots[operation]) = (entry, new Slot(machine, start, end));
    }

    private int? ReadOperation(JsonField entry)
    {
        var found = (ReadId(entry["job"], "job", jobs), entry["index"]?.Number());
        if (found is not ({ } job, { } index))
        {
            return null;
        }

        var length = shop.Jobs[job].Route.Length;
        if (double.IsInteger(index) && index >= 0 && index < length)
        {
            return shop.FirstOperationOf(job) + (int)index;
        }

        entry["index"]!.Report(Invariant($"job {UserText.Quote(shop.Jobs[job].Id)} has no index {index}; its operations count from 0 to {length - 1}"));
        return null;
    }

    private void CheckRoutes(JsonField list)
    {
        for (var job = 0; job < shop.Jobs.Length; job++)
        {
            var (ready, awaited) = (shop.Jobs[job].Release, "the job is released");
            for (var operation = shop.FirstOperationOf(job); operation <= shop.LastOperationOf(job); operation++)
            {
                if (entries[operation] is not { } entry)
                {
                    list.Report($"{Name(operation)} is missing; a plan lists every operation, done ones too");
                    continue;
                }

                var slot = slots[operation];
                entry.Report(slot.Start < ready ? $"{Name(operation)} starts at {slot.Start}, before {awaited} at {ready}" : null);
                (ready, awaited) = (slot.End, "the operation before it ends");
            }
        }
    }

    private void CheckMachines()
    {
        var lastToEnd = new int?[shop.Machines.Length];
        foreach (var operation in Schedule.FromSlots([.. slots]).Order)
        {
            if (entries[operation] is not { } entry)
            {
                continue;
            }

            var slot = slots[operation];
            var other = lastToEnd[slot.Machine];
            if (other is { } earlier && slots[earlier].End > slot.Start)
            {
                entry.Report($"{Name(operation)} starts on {MachineName(slot.Machine)} at {slot.Start}, and overlaps {Name(earlier)}, which ends at {slots[earlier].End}");
            }

            lastToEnd[slot.Machine] = other is null || slot.End > slots[other.Value].End ? operation : other;
        }
    }

    private string Name(int operation) => $"job {UserText.Quote(shop.Jobs[shop.JobOf(operation)].Id)} index {shop.IndexOf(operation)}";

    private string MachineName(int machine) => UserText.Quote(shop.Machines[machine].Id);
}

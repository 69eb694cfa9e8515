using System.Collections.Immutable;
using PetNMA.Shared.Shops;

namespace PetNMA.Simulation.Shops;

/// <summary>Checks a shop's workers and tools, and how each machine takes its work: attended, in loads or without limit.</summary>
internal static class ResourceValidator
{
    public static ImmutableArray<Tool> Tools(ShopCheck check) =>
    [
        .. check.Bounded(new(Field: "tools"), check.Document.Tools, "tools", ShopLimits.Tools).Select((tool, item) =>
        {
            var place = new ShopPlace(Field: "tools", Item: item);
            Declare(check, place with { Part = "id" }, "tool", tool.Id, check.Tools, item);
            check.RequireRange(place with { Part = "count" }, tool.Count, 1, ShopLimits.ToolCount);
            return new Tool(tool.Id, tool.Count ?? 1);
        }),
    ];

    public static ImmutableArray<Worker> Workers(ShopCheck check, CalendarValidator calendars)
    {
        var (workers, skills) = (new List<Worker>(), 0);
        foreach (var (position, worker) in check.Bounded(new(Field: "workers"), check.Document.Workers, "workers", ShopLimits.Workers).Index())
        {
            var place = new ShopPlace { Worker = position };
            Declare(check, place with { Field = "id" }, "worker", worker.Id, check.Workers, position);
            var machines = Skills(check, worker, place with { Field = "machines" });
            skills += machines.Length;
            workers.Add(skills <= ShopLimits.Skills
                ? new Worker(worker.Id, machines, calendars.Of(place, worker.Shifts, worker.Stops, worker.Overtime))
                : throw check.TooMany(place, "pairs of a worker and a machine that they can run", ShopLimits.Skills));
        }

        return [.. workers];
    }

    public static Machine WithKind(ShopCheck check, Machine machine, int position, bool isListed)
    {
        var (given, place) = (check.Document.Machines[position], new ShopPlace(Machine: position, Field: "attended"));
        machine = machine with
        {
            Batch = given.Batch is { } size ? check.Size(place with { Field = "batch" }, size) : null,
            IsUnlimited = given.Unlimited == true,
        };
        check.RequireChoice(place, given.Attended, ["always", "setup", "never"]);
        check.Report(place with { Field = "batch" }, machine is { IsUnlimited: true, Batch: not null }
            ? "is given beside \"unlimited\"; keep one of them" : null);
        check.Report(place, machine.IsShared && given.Attended is "always" or "setup" ? "a machine with \"batch\" or \"unlimited\" takes no workers" : null);
        return machine with
        {
            Attended = machine.IsShared ? Attendance.Never : given.Attended switch
            {
                "always" => Attendance.Always,
                "setup" => Attendance.Setup,
                null when isListed => Attendance.Always,
                _ => Attendance.Never,
            },
        };
    }

    private static ImmutableArray<int> Skills(ShopCheck check, WorkerDocument worker, ShopPlace list)
    {
        var machines = new SortedSet<int>();
        foreach (var (item, name) in check.Bounded(list, worker.Machines, "machines", ShopLimits.Machines).Index())
        {
            var key = UserText.Canonical(name);
            List<int> named =
                [.. check.Stations.GetValueOrDefault(key) ?? [], .. check.Machines.TryGetValue(key, out var machine) ? [machine] : Array.Empty<int>()];
            check.Report(list with { Item = item }, named.Count == 0
                ? UserText.Unknown("machine or station", name, check.Stations.Keys.Union(check.Machines.Keys)) : null);
            machines.UnionWith(named);
        }

        return [.. machines];
    }

    private static void Declare(ShopCheck check, ShopPlace place, string kind, string id, Dictionary<string, int> known, int position) => check.Report(
        place, InputValues.CheckId(id) ?? (known.TryAdd(UserText.Canonical(id), position) ? null : $"the {kind} id {UserText.Quote(id)} is repeated"));
}

using PetNMA.Shared.Shops;

namespace PetNMA.Simulation.Formats;

/// <summary>What a shop may have beside its routes, and a format may have no place for.</summary>
[Flags]
internal enum ShopParts
{
    None = 0,
    Ids = 1 << 0,
    TimeUnit = 1 << 1,
    Stations = 1 << 2,
    Releases = 1 << 3,
    DueDates = 1 << 4,
    Weights = 1 << 5,
    Families = 1 << 6,
    Setups = 1 << 7,
    Transport = 1 << 8,
    Start = 1 << 9,
    Shifts = 1 << 10,
    Stops = 1 << 11,
    Failures = 1 << 12,
    Resuming = 1 << 13,
    Variation = 1 << 14,
    Waits = 1 << 15,
    Workers = 1 << 16,
    Tools = 1 << 17,
    Loads = 1 << 18,
    Unlimited = 1 << 19,
    Branches = 1 << 20,
    Quantities = 1 << 21,
    OwnSetups = 1 << 22,
    OwnReleases = 1 << 23,
    Progress = 1 << 24,
    Labels = 1 << 25,
    Holidays = 1 << 26,
    Overtime = 1 << 27,
}

internal static class Losses
{
    private static readonly (ShopParts Part, string Words, Func<ShopDocument, bool> Has)[] Parts =
    [
        (ShopParts.Ids, "the ids of jobs and machines", shop =>
            !Numbered(shop.Jobs.Select(job => job.Id), 'J') || !Numbered(shop.Machines.Select(machine => machine.Id), 'M')),
        (ShopParts.TimeUnit, "the time unit", shop => shop.TimeUnit != "min"),
        (ShopParts.Stations, "the names of stations", shop => shop.Machines.Any(machine => machine.Station is not null)),
        (ShopParts.Releases, "release times", shop => shop.Jobs.Any(job => job.Release != 0)),
        (ShopParts.DueDates, "due dates", shop => shop.Jobs.Any(job => job.Due is not null)),
        (ShopParts.Weights, "weights", shop => shop.Jobs.Any(job => job.Weight != 1)),
        (ShopParts.Families, "the names of families", shop =>
            shop.Jobs.Any(job => job.Operations.Any(operation => (operation.Family ?? job.Family) is not null))),
        (ShopParts.Setups, "setup times", shop => shop.Setups is { Count: > 0 }),
        (ShopParts.Transport, "transport times", shop => shop.Transport is { Count: > 0 }),
        (ShopParts.Waits, "the waits after operations", shop => shop.Jobs.Any(job => job.Operations.Any(operation => operation.Wait > 0))),
        (ShopParts.Workers, "workers", shop => shop.Workers is { Count: > 0 }),
        (ShopParts.Tools, "tools", shop => shop.Tools is { Count: > 0 }),
        (ShopParts.Loads, "loads, so each operation takes its machine alone", shop => shop.Machines.Any(machine => machine.Batch is not null)),
        (ShopParts.Unlimited, "that machines are unlimited", shop => shop.Machines.Any(machine => machine.Unlimited == true)),
        (ShopParts.Branches, "branches and the needs of assemblies, so each job is one chain", shop =>
            Any(shop, step => (step.After, step.Needs) is not (null, null or []))),
        (ShopParts.Quantities, "quantities and times for a piece, so each duration is for all pieces that are left", HasQuantities),
        (ShopParts.OwnSetups, "the operations' own setups", shop =>
            Any(shop, step => step.Setup is not null || step.Modes?.Values.Any(mode => mode.Setup is not null) == true)),
        (ShopParts.OwnReleases, "the releases of single operations", shop => Any(shop, step => step.Release > 0)),
        (ShopParts.Progress, "finished operations, and what is running at the start", shop =>
            Any(shop, step => step.Finished == true || step.RunningOn is not null)),
        (ShopParts.Labels, "parts, customers and the labels of steps", shop =>
            shop.Jobs.Any(job => (job.Part ?? job.Customer) is not null) || Any(shop, step => (step.Step ?? step.Name) is not null)),
        (ShopParts.Holidays, "holidays", shop => shop.Holidays is { Count: > 0 }),
        (ShopParts.Overtime, "overtime", shop => shop.Overtime is { Count: > 0 } || shop.Machines.Any(machine => machine.Overtime is { Count: > 0 })),
        (ShopParts.Start, "the start date and time zone", shop => shop.Start is not null),
        (ShopParts.Shifts, "shifts", shop => shop.Shifts is { Count: > 0 } || shop.Machines.Any(machine => machine.Shifts is { Count: > 0 })),
        (ShopParts.Stops, "planned stops", shop => shop.Stops is { Count: > 0 } || shop.Machines.Any(machine => machine.Stops is { Count: > 0 })),
        (ShopParts.Failures, "failure data", shop => shop.Machines.Any(machine => machine.Failures is not null)),
        (ShopParts.Resuming, "the resuming of interrupted work", shop => shop.Interrupted == "resume"),
        (ShopParts.Variation, "the variation of processing times", shop => shop.Variation > 0),
    ];

    /// <summary>A note that names all that the shop has and the format does not keep, or none.</summary>
    public static List<string> Of(ShopDocument shop, string format, ShopParts kept)
    {
        var lost = Parts.Where(part => !kept.HasFlag(part.Part) && part.Has(shop)).Select(part => part.Words).ToList();
        return lost.Count == 0 ? [] : [$"lost, since {format} has no place for it: {string.Join("; ", lost)}"];
    }

    private static bool Any(ShopDocument shop, Func<OperationDocument, bool> holds) => shop.Jobs.Any(job => job.Operations.Any(holds));

    private static bool HasQuantities(ShopDocument shop) =>
        shop.Jobs.Any(job => job.Quantity > 1)
            || Any(shop, step => step.PerPiece is not null || step.Modes?.Values.Any(mode => mode.PerPiece is not null) == true);

    private static bool Numbered(IEnumerable<string> ids, char letter) =>
        ids.Index().All(id => id.Item == FormattableString.Invariant($"{letter}{id.Index + 1}"));
}

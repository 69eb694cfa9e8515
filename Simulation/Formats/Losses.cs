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
}

internal static class Losses
{
    private static readonly (ShopParts Part, string Words, Func<ShopDocument, bool> Has)[] Parts =
    [
        (ShopParts.Ids, "the ids of jobs and machines", shop => !Numbered(shop.Jobs.Select(job => job.Id), 'J') || !Numbered(shop.Machines.Select(machine => machine.Id), 'M')),
        (ShopParts.TimeUnit, "the time unit", shop => shop.TimeUnit != "min"),
        (ShopParts.Stations, "the names of stations", shop => shop.Machines.Any(machine => machine.Station is not null)),
        (ShopParts.Releases, "release times", shop => shop.Jobs.Any(job => job.Release != 0)),
        (ShopParts.DueDates, "due dates", shop => shop.Jobs.Any(job => job.Due is not null)),
        (ShopParts.Weights, "weights", shop => shop.Jobs.Any(job => job.Weight != 1)),
        (ShopParts.Families, "the names of families", shop => shop.Jobs.Any(job => job.Operations.Any(operation => (operation.Family ?? job.Family) is not null))),
        (ShopParts.Setups, "setup times", shop => shop.Setups is { Count: > 0 }),
        (ShopParts.Transport, "transport times", shop => shop.Transport is { Count: > 0 }),
        (ShopParts.Waits, "the waits after operations", shop => shop.Jobs.Any(job => job.Operations.Any(operation => operation.Wait > 0))),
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

    private static bool Numbered(IEnumerable<string> ids, char letter) => ids.Index().All(id => id.Item == FormattableString.Invariant($"{letter}{id.Index + 1}"));
}

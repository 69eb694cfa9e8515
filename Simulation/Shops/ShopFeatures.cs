namespace PetNMA.Simulation.Shops;

/// <summary>
/// What a shop uses beyond jobs that are chains of operations, each on one of several machines. A shortcut names the features
/// that it keeps and asks <see cref="Shop.UsesOnly"/>, so it never passes over one that came after it.
/// </summary>
[Flags]
internal enum ShopFeatures
{
    None = 0,
    Setups = 1 << 0,
    Transport = 1 << 1,
    Calendars = 1 << 2,

    /// <summary>Some job is not one chain, or needs another job.</summary>
    Branches = 1 << 3,
    Waits = 1 << 4,

    /// <summary>Some work needs a worker.</summary>
    Workers = 1 << 5,
    Tools = 1 << 6,
    Loads = 1 << 7,
    Unlimited = 1 << 8,

    /// <summary>Some operation has a release of its own.</summary>
    Releases = 1 << 9,

    /// <summary>Some operation has a setup time of its own. <see cref="Setups"/> is then set too.</summary>
    OwnSetups = 1 << 10,

    /// <summary>Some operation is under way at time 0.</summary>
    Running = 1 << 11,
}

internal static class FeatureWords
{
    /// <summary>For a message, such as "workers, tools".</summary>
    public static string InWords(this ShopFeatures features) => string.Join(", ", Enum.GetValues<ShopFeatures>()
        .Where(feature => (features & feature) != 0)
        .Select(feature => feature switch
        {
            ShopFeatures.Unlimited => "unlimited machines",
            ShopFeatures.Releases => "releases of operations",
            ShopFeatures.OwnSetups => "operations' own setups",
            ShopFeatures.Running => "work that is running at the start",
            _ => feature.ToString().ToLowerInvariant(),
        }));
}

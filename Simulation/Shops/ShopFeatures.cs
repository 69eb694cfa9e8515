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
}

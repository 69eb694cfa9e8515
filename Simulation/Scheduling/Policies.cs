using PetNMA.Simulation.Scheduling.Memetic;
using PetNMA.Simulation.Scheduling.Paper;

namespace PetNMA.Simulation.Scheduling;

/// <summary>Every policy, by the name that users give it.</summary>
internal static class Policies
{
    public const string Default = "memetic";

    /// <summary>One line for each policy, the default first.</summary>
    public static PolicyCatalog Catalog { get; } = new(
    [
        new(Default, "Searches for the best plan at each fault", _ => new MemeticPolicy()) { Searches = true },
        PaperPolicy.Definition,
        new("right-shift", "Waits for the repair, and changes nothing else", _ => new RightShiftPolicy(firstPlanner: new MemeticPolicy())) { Searches = true },
    ]);

    public static IReadOnlyList<string> Names => Catalog.Names;

    public static IPolicy Named(string name, PolicyOptions? options = null) => Catalog.Create(name, options ?? PolicyOptions.None);
}

using PetNMA.Shared;
using PetNMA.Simulation.Scheduling.Memetic;

namespace PetNMA.Simulation.Scheduling;

/// <summary>Every policy, by the name that users give it.</summary>
internal static class Policies
{
    public const string Default = "memetic";

    private static readonly OrderedDictionary<string, (IPolicy Policy, string Description)> ByName = new()
    {
        [Default] = (new MemeticPolicy(), "Searches for the best plan at each fault"),
        ["right-shift"] = (new RightShiftPolicy(firstPlanner: new MemeticPolicy()), "Waits for the repair, and changes nothing else"),
    };

    public static IReadOnlyList<string> Names => ByName.Keys;

    public static string Describe(string name) => ByName[name].Description;

    public static IPolicy Named(string name) => ByName.TryGetValue(name, out var entry)
        ? entry.Policy
        : throw new RefusalException(Refusal.BadInput, $"algorithm: \"{name}\" is unknown; choose from {string.Join(", ", Names)}");
}

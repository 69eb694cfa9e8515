using PetNMA.Shared;
using PetNMA.Simulation.Scheduling.Memetic;

namespace PetNMA.Simulation.Scheduling;

/// <summary>Every policy, by the name that users give it.</summary>
internal static class Policies
{
    public const string Default = "memetic";

    private static readonly OrderedDictionary<string, IPolicy> ByName = new()
    {
        [Default] = new MemeticPolicy(),
        ["right-shift"] = new RightShiftPolicy(firstPlanner: new MemeticPolicy()),
    };

    public static IReadOnlyList<string> Names => ByName.Keys;

    public static IPolicy Named(string name) => ByName.TryGetValue(name, out var policy)
        ? policy
        : throw new RefusalException(Refusal.BadInput, $"algorithm: \"{name}\" is unknown; choose from {string.Join(", ", Names)}");
}

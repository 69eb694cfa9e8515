using System.Text.Json;
using PetNMA.Shared.Plans;

namespace PetNMA.Simulation.Formats;

/// <summary>The objectives as files and the command line spell them.</summary>
internal static class ObjectiveNames
{
    public static IReadOnlyList<string> All { get; } = Array.ConvertAll(Enum.GetValues<ObjectiveKind>(), Of);

    public static string Of(ObjectiveKind kind) => JsonNamingPolicy.CamelCase.ConvertName(kind.ToString());

    public static ObjectiveKind? Find(string name) =>
        All.Contains(name, StringComparer.OrdinalIgnoreCase) ? Enum.Parse<ObjectiveKind>(name, ignoreCase: true) : null;
}

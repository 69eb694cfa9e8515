using System.Text.Json;
using PetNMA.Shared.Plans;
using PetNMA.Simulation.Formats.Json;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Formats;

/// <summary>The objectives as files, requests and the command line spell them: one name, or a list such as <c>twt,flow</c>.</summary>
internal static class ObjectiveNames
{
    public static IReadOnlyList<string> All { get; } = Array.ConvertAll(Enum.GetValues<ObjectiveKind>(), Of);

    public static string Of(ObjectiveKind kind) => JsonNamingPolicy.KebabCaseLower.ConvertName(kind.ToString());

    /// <summary>Null if the field is absent or wrong.</summary>
    public static ObjectiveKind[]? Read(JsonField? field) => field?.Text() is { } text ? Parse(text, field.Report) : null;

    /// <summary>Null after a report of what is wrong.</summary>
    public static ObjectiveKind[]? Parse(string text, Action<string> report)
    {
        var (names, kinds) = (text.Split(',', StringSplitOptions.TrimEntries), Enum.GetValues<ObjectiveKind>().ToDictionary(Of, StringComparer.OrdinalIgnoreCase));
        var problem = names.FirstOrDefault(name => !kinds.ContainsKey(name)) is { } unknown ? UserText.Unknown("objective", unknown, All)
            : names.Distinct(StringComparer.OrdinalIgnoreCase).Count() < names.Length ? $"{UserText.Quote(text)} names an objective twice"
            : null;
        if (problem is not null)
        {
            report(problem);
        }

        return problem is null ? Array.ConvertAll(names, name => kinds[name]) : null;
    }
}

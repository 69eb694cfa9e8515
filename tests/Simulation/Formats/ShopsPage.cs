using System.Text.RegularExpressions;

namespace PetNMA.Simulation.Tests.Formats;

/// <summary>The examples in docs/shops.md, and the published schema.</summary>
internal static partial class ShopsPage
{
    public static string Schema => Resource("shop.json");

    public static List<string> Examples { get; } = [.. Fenced().Matches(Resource("shops.md")).Select(match => match.Groups[1].Value)];

    public static bool IsCase(string example) => example.Contains("petnma-case/1", StringComparison.Ordinal);

    [GeneratedRegex(@"```(?:json|text)\r?\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex Fenced();

    private static string Resource(string name)
    {
        using var reader = new StreamReader(typeof(ShopsPage).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }
}

using System.Text.RegularExpressions;

namespace PetNMA.Client.NewRun;

/// <summary>The readers name an option by its flag, and the page by its field.</summary>
internal static partial class ReadOptionWords
{
    public static string InPage(string message) => Flag().Replace(message, match => match.Groups["flag"].Success ? $"“{Label(match.Groups["flag"].Value)}”" : "“Columns”");

    public static string Label(string flag) => flag == "instance" ? "Sheet or instance" : char.ToUpperInvariant(flag[0]) + flag[1..].Replace('-', ' ');

    [GeneratedRegex(@"--(?<flag>format|instance|start|time-zone|date-order|time-unit)\b|--column( HEADING=\w+)?")]
    private static partial Regex Flag();
}

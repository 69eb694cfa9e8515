using System.Text.RegularExpressions;

namespace PetNMA.Benchmarks;

internal static partial class MarkdownTable
{
    /// <summary>Each row appears as soon as it is measured.</summary>
    public static void Print(IReadOnlyList<string> header, IEnumerable<IEnumerable<string>> rows)
    {
        PrintRow(header);
        Console.WriteLine(string.Concat(Enumerable.Repeat("|---", header.Count)) + "|");
        foreach (var row in rows)
        {
            PrintRow(row);
        }

        Console.WriteLine();
    }

    private static void PrintRow(IEnumerable<string> cells) => Console.WriteLine($"| {string.Join(" | ", cells.Select(cell => Markup().Replace(cell, @"\$0")))} |");

    [GeneratedRegex(@"[\\|<*`\[]")]
    private static partial Regex Markup();
}

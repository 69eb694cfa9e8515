using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Formats.Benchmarks;

/// <summary>A line of benchmark text that holds something, trimmed and without its comment.</summary>
/// <param name="Number">Counted from 1.</param>
internal readonly record struct TextLine(int Number, string Text)
{
    // More than the largest shop and its setup matrices need.
    private const int MostLines = 4 * ShopLimits.Operations;

    public bool BeginsWithNumber => Text is [(>= '0' and <= '9') or '-' or '.', ..];

    /// <summary>Empty lines, # comments and the OR-Library's rules of plus signs are passed over.</summary>
    public static List<TextLine> ReadAll(InputFile file)
    {
        var (lines, number) = (new List<TextLine>(), 0);
        foreach (var whole in file.Text.AsSpan().EnumerateLines())
        {
            number++;
            if (Content(whole) is { IsEmpty: false } content)
            {
                lines.Add(lines.Count < MostLines ? new TextLine(number, content.ToString()) : throw InputErrors.TooMany($"{file.Name}, line {number}", "lines", MostLines));
            }
        }

        return lines;
    }

    public static ReadOnlySpan<char> Content(ReadOnlySpan<char> whole)
    {
        // Old DOS editors end a file with Ctrl+Z.
        var line = (whole.IndexOf('#') is >= 0 and var comment ? whole[..comment] : whole).Trim().TrimEnd('\u001A');
        return line.StartsWith("+++") ? [] : line;
    }

    /// <summary>Whether the line is this word alone, in any case and with or without a colon.</summary>
    public static bool IsLabel(ReadOnlySpan<char> line, string label) => line.TrimEnd(':').TrimEnd().Equals(label, StringComparison.OrdinalIgnoreCase);
}

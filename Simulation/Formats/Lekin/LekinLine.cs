using System.Globalization;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Formats.Lekin;

/// <summary>A line of a LEKIN file: a keyword, an optional colon, and a value.</summary>
internal sealed record LekinLine(string File, int Number, string Keyword, string Value)
{
    // More than the largest shop needs, with a job for each operation.
    private const int MostLines = 10 * ShopLimits.Operations;

    public string Place => $"{File}, line {Number}";

    public static List<LekinLine> ReadAll(InputFile file)
    {
        var (lines, number) = (new List<LekinLine>(), 0);
        foreach (var whole in file.Text.AsSpan().EnumerateLines())
        {
            number++;
            var keyword = Split(whole, out var value);
            if (keyword.Length + value.Length > 0)
            {
                lines.Add(lines.Count < MostLines
                    ? new LekinLine(file.Name, number, keyword.ToString(), value.ToString())
                    : throw InputErrors.TooMany($"{file.Name}, line {number}", "lines", MostLines));
            }
        }

        return lines;
    }

    /// <returns>The keyword.</returns>
    public static ReadOnlySpan<char> Split(ReadOnlySpan<char> line, out ReadOnlySpan<char> value)
    {
        // Old DOS editors end a file with Ctrl+Z.
        line = line.Trim().TrimEnd('\u001A');
        var end = line.IndexOfAny(": \t\u00A0") is >= 0 and var gap ? gap : line.Length;
        value = line[end..].TrimStart();
        value = value is [':', .. var rest] ? rest.TrimStart() : value;
        return line[..end];
    }

    public double ReadNumber(string text, InputErrors errors)
    {
        if (!double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) || !double.IsFinite(value))
        {
            errors.Add(Place, $"{UserText.Quote(text)} is not a number{(text.Contains(',') ? "; put a point before decimals" : "")}");
        }

        return value;
    }

    public string ReadStatus(string text, InputErrors errors)
    {
        if (text is not [var letter] || !char.IsAsciiLetter(letter))
        {
            errors.Add(Place, $"{UserText.Quote(text)} is not a status, which is one letter");
        }

        return text.ToUpperInvariant();
    }
}

using System.Globalization;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Formats.Benchmarks;

/// <summary>A line of benchmark text that holds numbers.</summary>
/// <param name="Number">Counted from 1.</param>
internal sealed record NumberLine(string File, int Number, double[] Numbers)
{
    // More than the largest shop needs.
    private const int MostNumbers = (2 * ShopLimits.Alternatives) + (3 * ShopLimits.Operations) + ShopLimits.SetupCells;

    public string Place => $"{File}, line {Number}";

    /// <summary>At least one.</summary>
    /// <param name="inBanner">Prose before the first of them is passed over.</param>
    public static List<NumberLine> ReadAll(InputFile file, List<TextLine> text, bool inBanner = false)
    {
        var lines = new List<NumberLine>();
        var numbers = new List<double>();
        var errors = new InputErrors();
        var room = MostNumbers;
        foreach (var (number, line) in text)
        {
            var word = ReadNumbers(line, numbers, room);
            room -= numbers.Count;
            if (room < 0)
            {
                throw InputErrors.TooMany($"{file.Name}, line {number}", "numbers", MostNumbers);
            }

            if (word.IsEmpty)
            {
                inBanner = false;
                lines.Add(new NumberLine(file.Name, number, [.. numbers]));
            }
            else if (!inBanner)
            {
                var advice = word.Contains(',') ? "; put spaces between numbers, and a point before decimals" : "";
                errors.Add($"{file.Name}, line {number}", $"{UserText.Quote(word)} is not a number{advice}");
            }
        }

        errors.ThrowIfAny();
        return lines.Count > 0 ? lines : throw InputErrors.Only(file.Name, "the file holds no line of numbers");
    }

    /// <returns>The first word that is not a number, or nothing.</returns>
    private static ReadOnlySpan<char> ReadNumbers(ReadOnlySpan<char> line, List<double> numbers, int room)
    {
        const NumberStyles Plain = NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;
        numbers.Clear();

        // With no separators given, any white space separates.
        foreach (var range in line.SplitAny(ReadOnlySpan<char>.Empty))
        {
            var word = line[range];
            if (word.IsEmpty)
            {
                continue;
            }

            if (!double.TryParse(word, Plain, CultureInfo.InvariantCulture, out var value) || !double.IsFinite(value))
            {
                return word;
            }

            numbers.Add(value);
            if (numbers.Count > room)
            {
                break;
            }
        }

        return [];
    }
}

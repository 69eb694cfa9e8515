using System.Globalization;
using System.Text;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Formats.Benchmarks;

/// <summary>A line of benchmark text that holds numbers.</summary>
/// <param name="Number">Counted from 1.</param>
internal sealed record NumberLine(string File, int Number, double[] Numbers)
{
    // More than the largest shop needs.
    private const int MostNumbers = (2 * ShopLimits.Alternatives) + (3 * ShopLimits.Operations);
    private const int MostLines = 2 * ShopLimits.Operations;

    public string Place => $"{File}, line {Number}";

    /// <summary>At least one. Empty lines, # comments, and the OR-Library's banner around an instance are passed over.</summary>
    public static List<NumberLine> ReadAll(InputFile file)
    {
        var text = Encoding.UTF8.GetString(file.Utf8.Span);
        var inBanner = HasBanner(file, text);
        var lines = new List<NumberLine>();
        var numbers = new List<double>();
        var errors = new InputErrors();
        var (number, room) = (0, MostNumbers);
        foreach (var whole in text.AsSpan().EnumerateLines())
        {
            number++;
            var line = (whole.IndexOf('#') is >= 0 and var comment ? whole[..comment] : whole).Trim();
            if (line.IsEmpty || line.StartsWith("+++"))
            {
                continue;
            }

            var word = ReadNumbers(line, numbers, room);
            room -= numbers.Count;
            if (room < 0 || lines.Count > MostLines)
            {
                throw InputErrors.TooMany(
                    $"{file.Name}, line {number}", room < 0 ? "numbers" : "lines of numbers", room < 0 ? MostNumbers : MostLines);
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

    /// <summary>Whether an "instance NAME" line opens the text. Layouts that are known but not read are refused by name.</summary>
    private static bool HasBanner(InputFile file, string text)
    {
        var (number, instances) = (0, 0);
        foreach (var whole in text.AsSpan().EnumerateLines())
        {
            number++;
            var line = whole.Trim();
            if (line.Equals("Times", StringComparison.OrdinalIgnoreCase))
            {
                throw InputErrors.Only($"{file.Name}, line {number}", "Taillard's layout, with matrices of times and machines, is not supported; use the OR-Library's pairs of machine and time");
            }

            if (line.StartsWith("instance ") && !line["instance ".Length..].Trim().Contains(' ') && ++instances > 1)
            {
                throw InputErrors.Only($"{file.Name}, line {number}", "a second instance begins here; copy the one you want into a file of its own");
            }
        }

        return instances == 1;
    }
}

using System.Globalization;
using PetNMA.Shared;

namespace PetNMA.Client.Studies;

/// <summary>Reads a typed list of numbers, for the form and for the command line.</summary>
internal static class SweepValues
{
    private const int LongestQuote = 30;

    public static List<double> Read(string place, string text)
    {
        var words = text.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

        // "0,5, 1" and "500, 1,000" would be read as other numbers than were meant.
        var commas = text.Trim().TrimEnd(',').Split(',').Skip(1).Select(rest => rest.StartsWith(' ')).Distinct().Count();
        return commas > 1 ? throw Refuse("a comma stands inside a number") : [.. words.Select(Number)];

        double Number(string word) => double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && double.IsFinite(value)
            ? value
            : throw Refuse($"\"{word[..Math.Min(word.Length, LongestQuote)]}\" is not a number");

        RefusalException Refuse(string cause) => new(Refusal.BadInput, $"{place}: {cause}; write numbers with a decimal point, and commas between them");
    }
}

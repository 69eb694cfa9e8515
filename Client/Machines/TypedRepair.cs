using System.Globalization;
using System.Text.RegularExpressions;

namespace PetNMA.Client.Machines;

/// <summary>A repair time as a person typed it, with a decimal point or a decimal comma: its length, or what is wrong with it.</summary>
internal readonly partial record struct TypedRepair(double Length, string? Problem)
{
    private const double Longest = 1e9;

    public static TypedRepair Read(string typed)
    {
        var text = typed.Trim();
        if (!Number().IsMatch(text))
        {
            return new(0, "Type a number, such as 30 or 12.5.");
        }

        // The pages write a thousand as 1,000, so this could be either.
        if (CommaBeforeThreeDigits().IsMatch(text))
        {
            return new(0, $"Type {text.Replace(",", "", StringComparison.Ordinal)} or {text.Replace(',', '.')}, whichever you mean.");
        }

        var length = double.Parse(text.Replace(',', '.'), CultureInfo.InvariantCulture);
        return length <= 0 ? new(0, "A repair must take longer than 0.")
            : length > Longest ? new(0, "A repair can take 1,000,000,000 at most.")
            : Math.Round(length, 3) != length ? new(0, "Use three decimals at most.")
            : new(length, null);
    }

    [GeneratedRegex("^-?([0-9]+[.,]?[0-9]*|[.,][0-9]+)$")]
    private static partial Regex Number();

    [GeneratedRegex("^[1-9][0-9]{0,2},[0-9]{3}$")]
    private static partial Regex CommaBeforeThreeDigits();
}

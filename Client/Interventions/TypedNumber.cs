using System.Globalization;
using System.Text.RegularExpressions;
using PetNMA.Client.Shell;

namespace PetNMA.Client.Interventions;

/// <summary>A number as a person typed it, with a decimal point or a decimal comma: its value, or what is wrong with it.</summary>
internal readonly partial record struct TypedNumber(double? Value, string? Problem)
{
    public const double HeaviestWeight = 1e6;
    private const double LongestTime = 1e9;

    /// <summary>A length of time that may be 0.</summary>
    public static TypedNumber Time(string typed) => Read(typed, LongestTime);

    public static TypedNumber Duration(string typed) => Time(typed) is { Value: not 0 } number ? number : Wrong("It must take longer than 0.");

    public static TypedNumber Weight(string typed) => Read(typed, HeaviestWeight);

    /// <summary>An empty field has neither a value nor a problem.</summary>
    public static TypedNumber Optional(string typed, Func<string, TypedNumber> read) => string.IsNullOrWhiteSpace(typed) ? default : read(typed);

    /// <summary>The instant that lies this long after another, to the three decimals that a run keeps.</summary>
    public double? After(double instant) => Value is { } length ? Math.Round(instant + length, 3) : null;

    private static TypedNumber Read(string typed, double most)
    {
        var text = typed.Trim();
        if (!Number().IsMatch(text))
        {
            return Wrong("Type a number, such as 30 or 12.5.");
        }

        // The pages write a thousand as 1,000, so this could be either.
        if (CommaBeforeThreeDigits().IsMatch(text))
        {
            return Wrong($"Type {text.Replace(",", "", StringComparison.Ordinal)} or {text.Replace(',', '.')}, whichever you mean.");
        }

        var value = double.Parse(text.Replace(',', '.'), CultureInfo.InvariantCulture);
        return double.IsNegative(value) ? Wrong("It cannot be negative.")
            : value > most ? Wrong($"It can be {Numbers.Short(most)} at most.")
            : Math.Round(value, 3) != value ? Wrong("Use three decimals at most.")
            : new(value, null);
    }

    private static TypedNumber Wrong(string problem) => new(null, problem);

    [GeneratedRegex("^-?([0-9]+[.,]?[0-9]*|[.,][0-9]+)$")]
    private static partial Regex Number();

    [GeneratedRegex("^[1-9][0-9]{0,2},[0-9]{3}$")]
    private static partial Regex CommaBeforeThreeDigits();
}

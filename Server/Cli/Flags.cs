using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using System.Numerics;
using PetNMA.Simulation.Shops;

namespace PetNMA.Server.Cli;

/// <summary>Makes options that check their value, and read it the same way in every culture.</summary>
internal static class Flags
{
    public static Option<T?> Number<T>(string name, string valueName, T least, T most, string description)
        where T : struct, INumber<T> => new(name)
        {
            Description = description,
            HelpName = valueName,
            CustomParser = result =>
            {
                var whole = typeof(T) != typeof(double);
                var text = result.Tokens[0].Value;
                if (T.TryParse(text, whole ? NumberStyles.Integer : NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && value >= least && value <= most)
                {
                    return value;
                }

                result.AddError(FormattableString.Invariant($"{name}: {UserText.Quote(text)} is not a {(whole ? "whole number" : "number")} from {least} to {most}"));
                return null;
            },
        };

    public static Option<string?> Choice(string name, IReadOnlyList<string> choices, string description) => new(name)
    {
        Description = description,
        HelpName = string.Join('|', choices),
        CustomParser = result => Choose(result, name, choices),
    };

    private static string? Choose(ArgumentResult result, string name, IReadOnlyList<string> choices)
    {
        var text = result.Tokens[0].Value;
        var choice = choices.FirstOrDefault(known => known.Equals(text, StringComparison.OrdinalIgnoreCase));
        if (choice is null)
        {
            result.AddError($"{name}: unknown value {UserText.Quote(text)}; choose from {string.Join(", ", choices)}");
        }

        return choice;
    }
}

using System.Globalization;
using PetNMA.Simulation.Shops;

namespace PetNMA.Server.Hosting;

/// <summary>Reads settings by name and gathers what is wrong with them, where the framework's binder stops at the first.</summary>
internal sealed class SettingsReader(IConfigurationSection section)
{
    private readonly InputErrors errors = new();
    private readonly HashSet<string> known = new(StringComparer.OrdinalIgnoreCase);

    public string? Text(string name)
    {
        known.Add($"{section.Path}:{name}");
        return section[name] is { Length: > 0 } text ? text : null;
    }

    public double? Number(string name, double least, double most) => Parsed<double>(
        name,
        FormattableString.Invariant($"a number from {least} to {most}"),
        text => double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && value >= least && value <= most ? value : null);

    public bool? Flag(string name) => Parsed<bool>(name, "true or false", text => bool.TryParse(text, out var value) ? value : null);

    /// <summary>A name that is a slip away from a real one is an error too. Any other may belong to a newer version.</summary>
    public void ThrowIfBad()
    {
        foreach (var (name, value) in section.AsEnumerable())
        {
            if (value is not null && !known.Contains(name) && UserText.Nearest(name, known) is { } meant)
            {
                errors.Add(UserText.Printable(name), $"is not a setting; did you mean {meant}?");
            }
        }

        errors.ThrowIfAny();
    }

    private T? Parsed<T>(string name, string wanted, Func<string, T?> parse)
        where T : struct
    {
        var text = Text(name);
        var value = text is null ? null : parse(text);
        if (text is not null && value is null)
        {
            errors.Add($"{section.Path}:{name}", $"{UserText.Quote(text)} is not {wanted}");
        }

        return value;
    }
}

using System.Globalization;
using PetNMA.Simulation.Shops;

namespace PetNMA.Server.Settings;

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

    /// <summary>A JSON array, or one text with <c>;</c> or <c>,</c> between the entries.</summary>
    /// <param name="parse">Gives null for an entry that is not what is <paramref name="wanted"/>.</param>
    public List<T> List<T>(string name, string wanted, Func<string, T?> parse)
        where T : class
    {
        var entries = section.GetSection(name).GetChildren().Select(entry => Text($"{name}:{entry.Key}")).Prepend(Text(name))
            .SelectMany(text => (text ?? "").Split([';', ','], StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries))
            .Select(text => (Text: text, Value: parse(text))).ToList();
        entries.ForEach(entry => Report(name, entry.Value is null ? $"{UserText.Quote(entry.Text)} is not {wanted}" : null));
        return [.. entries.Select(entry => entry.Value).OfType<T>()];
    }

    /// <summary>For a setting whose entries the user names.</summary>
    public IEnumerable<string> NamesUnder(string name)
    {
        Report(name, Text(name) is null ? null : $"needs a name for each entry, as in {PlaceOf(name)}:NAME");
        return section.GetSection(name).GetChildren().Select(entry => entry.Key);
    }

    public string PlaceOf(string name) => UserText.Printable($"{section.Path}:{name}");

    public void Report(string name, string? problem)
    {
        if (problem is not null)
        {
            errors.Add(PlaceOf(name), problem);
        }
    }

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

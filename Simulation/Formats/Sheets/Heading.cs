using System.Text.RegularExpressions;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Formats.Sheets;

internal enum Field
{
    Job,
    Step,
    Machine,
    Station,
    Machines,
    Duration,
    Unit,
    Release,
    Due,
    Weight,
    Family,
}

/// <summary>What the text above a column says of it.</summary>
/// <param name="Seconds">In the unit that it names.</param>
/// <param name="Remark">What stands in its brackets, if that is no unit.</param>
internal sealed partial record Heading(int Column, string Text, Field? Field, double? Seconds, string? Remark)
{
    private const int LongestKnown = 100;

    // In lower case and without spaces, beside each field's own name.
    private static readonly Dictionary<string, Field> Known = new (Field Field, string Names)[]
    {
        (Sheets.Field.Job, "job order workorder wo productionorder prodorder shoporder manufacturingorder auftrag"),
        (Sheets.Field.Step, "step operation op oper sequence seq opseq operationsequence vorgang arbeitsgang"),
        (Sheets.Field.Machine, "machine workcenter workcentre workctr resource workstation maschine arbeitsplatz"),
        (Sheets.Field.Station, "station machinegroup"),
        (Sheets.Field.Machines, "machines machinecount numberofmachines noofmachines"),
        (Sheets.Field.Duration, "duration processingtime processtime proctime runtime run operationtime time dauer"),
        (Sheets.Field.Unit, "unit timeunit durationunit uom"),
        (Sheets.Field.Release, "release releasedate releasetime earlieststart"),
        (Sheets.Field.Due, "due duedate duetime deadline liefertermin"),
        (Sheets.Field.Weight, "weight tardinessweight"),
        (Sheets.Field.Family, "family setupfamily setupgroup"),
    }.SelectMany(entry => entry.Names.Split(' '), (entry, name) => KeyValuePair.Create(name, entry.Field)).ToDictionary(StringComparer.OrdinalIgnoreCase);

    /// <summary>It is the field's own name, which wins over another word for the field.</summary>
    public bool IsExact { get; init; }

    /// <summary>The user has said what it is.</summary>
    public bool IsMapped { get; init; }

    public string Quoted => UserText.Quote(Text);

    public static string NameOf(Field field) => field.ToString().ToLowerInvariant();

    public static Heading Of(int column, string text)
    {
        if (text.Length is 0 or > LongestKnown)
        {
            return new Heading(column, text.Length == 0 ? $"column {Table.Letters(column)}" : UserText.Excerpt(text), null, null, null);
        }

        var remark = Brackets().Match(text) is { Success: true } match ? match.Groups[1].Value.Trim() : null;
        var seconds = remark is null ? null : SheetUnits.Seconds(remark.StartsWith("in ", StringComparison.OrdinalIgnoreCase) ? remark[3..] : remark);
        var words = Words().Matches(Brackets().Replace(text, " ")).Select(word => word.Value.ToLowerInvariant()).ToList();
        if (seconds is null && words.Count > 0 && SheetUnits.Seconds(words[^1]) is { } last)
        {
            // A bare "Hours" is a duration.
            (seconds, words) = (last, words is [{ Length: > 3 } and not ("days" or "tage")] ? ["time"] : words[..^(words is [_, .., "in", _] ? 2 : 1)]);
        }

        var name = string.Concat(words);
        name = !Known.ContainsKey(name) && words is [_, .., "id" or "no" or "nr" or "num" or "number" or "name" or "code"] ? string.Concat(words[..^1]) : name;
        Field? field = Known.TryGetValue(name, out var known) ? known : null;
        return new Heading(column, text, field, seconds, seconds is null ? remark : null) { IsExact = field is not null && string.Concat(words) == NameOf(known) };
    }

    [GeneratedRegex(@"[(\[]([^)\]]*)[)\]]")]
    private static partial Regex Brackets();

    // Splits RunTime as well as run_time.
    [GeneratedRegex(@"\p{Lu}?\p{Ll}+|\p{Lu}+(?!\p{Ll})|[\p{L}\p{N}]+")]
    private static partial Regex Words();
}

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
    Task,
    Route,
}

/// <summary>What the text above a column says of it.</summary>
/// <param name="Seconds">In the unit that it names.</param>
/// <param name="Remark">What stands where a unit might, and is none.</param>
internal sealed partial record Heading(int Column, string Text, Field? Field, double? Seconds, string? Remark)
{
    private const int LongestKnown = 100;

    // In lower case and without spaces, beside each field's own name. A name after the bar gives way to any before it.
    private static readonly Dictionary<string, (Field Field, bool IsWeak)> Known = (
        from entry in new (Field Field, string Names)[]
        {
            (Sheets.Field.Job, "job order workorder wo productionorder prodorder shoporder manufacturingorder auftrag"
                + "|jobs product part item article sku lot batch project jobmachine jobsmachines produkt artikel teil"),
            (Sheets.Field.Step, "step operation op oper sequence seq opseq operationsequence vorgang arbeitsgang|operations steps"),
            (Sheets.Field.Machine, "machine workcenter workcentre workctr resource workstation maschine arbeitsplatz"),
            (Sheets.Field.Station, "station machinegroup"),
            (Sheets.Field.Machines, "machines machinecount numberofmachines noofmachines|eligiblemachines possiblemachines machineoptions resources"),
            (Sheets.Field.Duration, "duration processingtime processtime proctime runtime run operationtime time dauer"
                + "|processing durations processingtimes times"),
            (Sheets.Field.Unit, "unit timeunit durationunit uom|units timeunits unitofmeasure unitofmeasurement unitoftime um einheit zeiteinheit"),
            (Sheets.Field.Release, "release releasedate releasetime earlieststart"),
            (Sheets.Field.Due, "due duedate duetime deadline liefertermin"),
            (Sheets.Field.Weight, "weight tardinessweight"),
            (Sheets.Field.Family, "family setupfamily setupgroup"),
            (Sheets.Field.Task, "task activity process description taskdescription operationdescription opdescription beschreibung"),
            (Sheets.Field.Route, "route routing processroute machinesequence machineorder arbeitsplan"),
        }
        from rank in entry.Names.Split('|').Index()
        from name in rank.Item.Split(' ')
        select KeyValuePair.Create(name, (entry.Field, rank.Index > 0))).ToDictionary();

    /// <summary>It is the field's own name, which wins over another word for the field.</summary>
    public bool IsExact { get; init; }

    /// <summary>It holds the field only if no other column does, as a product stands for the job.</summary>
    public bool IsWeak { get; init; }

    /// <summary>The user has said what it is.</summary>
    public bool IsMapped { get; init; }

    public bool IsPerPiece { get; init; }

    public string Quoted => UserText.Quote(Text);

    public static string NameOf(Field field) => field.ToString().ToLowerInvariant();

    public static Heading Of(int column, string text)
    {
        if (text.Length is 0 or > LongestKnown)
        {
            return new Heading(column, text.Length == 0 ? $"column {Table.Letters(column)}" : UserText.Excerpt(text), null, null, null);
        }

        var per = Per().Match(text);
        var plain = Per().Replace(text, " ");
        var remarks = Brackets().Matches(plain).Select(match => match.Groups[1].Value.Trim()).ToList();
        var words = WordsOf(Brackets().Replace(plain, " "));

        // The whole name comes first, or the M of "UoM" would be minutes.
        var (known, unit) = (Named(words), (string?)null);
        if (known is null && UnitAt(words) is >= 0 and var at)
        {
            (unit, words) = (words[at], [.. words.Where((word, index) => index != at && word != "in")]);
            known = NamedBeside(unit, words);
        }

        // "Hour(s)" is not in seconds.
        double?[] units = [.. remarks.Where(remark => remark != "s" || unit is null).Select(UnitIn).Append(SheetUnits.Seconds(unit ?? "")).Distinct()];
        var isDoubtful = Rate().IsMatch(plain) || units.Count(seconds => seconds is not null) > 1;
        return new Heading(column, text, known?.Field, isDoubtful ? null : units.Max(), isDoubtful ? text : remarks.FirstOrDefault())
        {
            IsExact = known is var (field, _) && string.Concat(words) == NameOf(field) && !per.Success,
            IsWeak = known?.IsWeak == true || per.Success,
            IsPerPiece = per.Groups["piece"].Success,
        };
    }

    private static List<string> WordsOf(string text) => [.. Words().Matches(JoinedUnit().Replace(text, " $0 ")).Select(word => word.Value.ToLowerInvariant())];

    private static (Field Field, bool IsWeak)? Named(List<string> words) => Known.TryGetValue(string.Concat(words), out var known) ? known : words switch
    {
        [_, .., "id" or "no" or "nr" or "num" or "number" or "name" or "code"] when Known.TryGetValue(string.Concat(words[..^1]), out known) => known,
        [_, .., "unit" or "units" or "uom"] or [_, .., "uo", "m"] when Named(words[..^(words[^1] == "m" ? 2 : 1)]) is (Sheets.Field.Duration, _) =>
            (Sheets.Field.Unit, false),
        _ => null,
    };

    // A bare "Hours" is a duration, and so is "Machine hours". "Machine D" is neither days nor a column of machines.
    private static (Field Field, bool IsWeak)? NamedBeside(string unit, List<string> words) => (Named(words), unit) switch
    {
        ((Sheets.Field.Duration or Sheets.Field.Release or Sheets.Field.Due or Sheets.Field.Route, _) known, _) => known,
        (var known, "tag") => known,
        (_, { Length: < 3 } or "day" or "days" or "tage") => null,
        ((Sheets.Field.Machine or Sheets.Field.Step or Sheets.Field.Task, _), _) => (Sheets.Field.Duration, true),
        _ => words is [] or ["est" or "estimated" or "planned" or "std" or "standard"] ? (Sheets.Field.Duration, words.Count > 0 || unit.Length == 3) : null,
    };

    // "Std" may be "standard" and "Min" the least, so such a word counts only where a unit usually stands.
    private static int UnitAt(List<string> words) => Enumerable.Range(0, words.Count).LastOrDefault(
        index => SheetUnits.Seconds(words[index]) is not null && words[index] switch
        {
            "std" or "second" or "tag" or "day" or "ms" or "m" or "s" or "d" => index == words.Count - 1,
            "min" => index > 0 || words.Count == 1,
            _ => true,
        },
        -1);

    private static double? UnitIn(string remark) =>
        WordsOf(remark).FindAll(word => word is not ("in" or "decimal" or "total" or "time" or "unit")) is [var only] ? SheetUnits.Seconds(only) : null;

    [GeneratedRegex(@"[(\[]([^)\]]*)[)\]]")]
    private static partial Regex Brackets();

    // Splits RunTime as well as run_time.
    [GeneratedRegex(@"\p{Lu}?\p{Ll}+|\p{Lu}+(?!\p{Ll})|[\p{L}\p{N}]+")]
    private static partial Regex Words();

    // As in RUNHRS and durationmin.
    [GeneratedRegex(@"(?i)(hours|hrs|minute[sn]|mins|stunden|(milli)?seconds|sekunden"
        + @"|(?<=(time|duration|dauer|run|due|release)(in)?)(min|sec|hr?|days))(?!\p{L})|^(hours|minutes)|(?<=time|duration)in(?=hours|min|sec)",
        RegexOptions.CultureInvariant)]
    private static partial Regex JoinedUnit();

    [GeneratedRegex(@"(?i)((?<!\bo)per|\bpro|\bje|/)[ _]*((?<piece>unit|piece|pcs?|part|item|ea|each|stk|stück)|op|operation|job|order|lot|batch)(?!\p{L})",
        RegexOptions.CultureInvariant)]
    private static partial Regex Per();

    // Pieces an hour, or hours for a hundred.
    [GeneratedRegex(@"(?i)(?<!\p{L})(per|pro)(?!\p{L})|(?-i:\p{Ll}Per\P{Ll})|(pcs|pieces|units|parts) ?/|/ ?[0-9]", RegexOptions.CultureInvariant)]
    private static partial Regex Rate();
}

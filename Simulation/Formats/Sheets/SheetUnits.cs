namespace PetNMA.Simulation.Formats.Sheets;

/// <summary>The units of time that a sheet may name.</summary>
internal static class SheetUnits
{
    private static readonly (string Symbol, double Seconds, string Spellings)[] Units =
    [
        ("ms", 0.001, "ms msec milliseconds"),
        ("s", 1, "s sec secs second seconds sek sekunde sekunden"),
        ("min", 60, "m min mins minute minutes minuten minutos"),
        ("h", 3600, "h hr hrs hour hours hur std stunde stunden heures horas"),
        ("d", 86400, "d day days tag tage"),
    ];

    private static readonly Dictionary<string, double> BySpelling = Units
        .SelectMany(unit => unit.Spellings.Split(' '), (unit, spelling) => KeyValuePair.Create(spelling, unit.Seconds))
        .ToDictionary(StringComparer.OrdinalIgnoreCase);

    public static double? Seconds(string word) =>
        BySpelling.TryGetValue(word.Replace("(s)", "", StringComparison.OrdinalIgnoreCase).Trim(' ', '.', '(', ')', '[', ']'), out var seconds) ? seconds : null;

    public static string Symbol(double seconds) => Array.Find(Units, unit => unit.Seconds == seconds).Symbol;
}

using System.Globalization;
using System.Text.RegularExpressions;

namespace PetNMA.Simulation.Formats.Sheets;

/// <summary>What a worksheet's number format makes of a number: a cell that shows 1:30 holds 0.0625.</summary>
/// <param name="Seconds">In each 1 of an elapsed time.</param>
/// <param name="Digits">To which zeros pad it, as in 007.</param>
internal sealed partial record CellFormat(CellKind Kind, double Seconds = 86400, int Digits = 0)
{
    private const double Days1900To1904 = 1462;
    private const double Days1900To1970 = 25_569;
    private const double LastDay = 2_958_465;
    private const int LongestCode = 255;

    /// <summary>It shows the time of day, and hides any whole days.</summary>
    public bool IsClock { get; init; }

    public static CellFormat General { get; } = new(CellKind.Number);

    public static CellFormat BuiltIn(string id) => (int.TryParse(id, CultureInfo.InvariantCulture, out var number) ? number : 0) switch
    {
        (>= 18 and <= 21) or 32 or 33 or (>= 45 and <= 47) => new(CellKind.Elapsed) { IsClock = number != 46 },
        (>= 14 and <= 22) or (>= 27 and <= 36) or (>= 50 and <= 58) => new(CellKind.Date),
        _ => General,
    };

    public static CellFormat OfCode(string code)
    {
        code = code[..Math.Min(code.Length, LongestCode)].Split(';')[0];
        var bare = Decoration().Replace(code, "").ToUpperInvariant();
        var label = string.Concat(Decoration().Matches(code).Where(match => match.Value[0] is '"' or '\\').Select(match => match.Value.Trim('"', '\\')));
        return bare.AsSpan().ContainsAny('D', 'Y') ? new(CellKind.Date)
            : bare.AsSpan().ContainsAny('H', 'S', '[') ? new(CellKind.Elapsed) { IsClock = !bare.Contains('[') }
            : bare.Contains('M') ? new(CellKind.Date)
            : SheetUnits.Seconds(label) is { } seconds ? new(CellKind.Elapsed, seconds)
            : new(CellKind.Number, Digits: bare.All(letter => letter == '0') ? bare.Length : 0);
    }

    public static Cell OfDate(DateTime date) => new(date.ToString("yyyy-MM-dd HH:mm", CultureInfo.InvariantCulture), CellKind.Date, date.Year < 100 ? 0 : date.ToOADate());

    public Cell Show(double value, bool countsFrom1904)
    {
        var text = value.ToString("G15", CultureInfo.InvariantCulture);
        var days = value + (countsFrom1904 ? Days1900To1904 : 0);

        // No work takes seventy years, so such a time is a date whose format hides the day.
        return (Kind == CellKind.Elapsed && Seconds == 86400 && days >= Days1900To1970 ? CellKind.Date : Kind) switch
        {
            CellKind.Date when days is >= 0 and < LastDay => OfDate(DateTime.FromOADate(Math.Round(days * 86400) / 86400)),
            CellKind.Date => new Cell($"is formatted as a date, but {text} is none", CellKind.Broken),
            CellKind.Elapsed when IsClock && value >= 1 =>
                new Cell($"holds {text} days, but its format shows only a time of day; format it as [h]:mm, or as a number", CellKind.Broken),
            CellKind.Elapsed => new Cell(text, Kind, Math.Round(value * Seconds, 3)),
            _ => new Cell(value >= 0 ? text.PadLeft(Digits, '0') : text, Kind, value),
        };
    }

    // Literal text, padding, and brackets other than those of an elapsed time such as [h].
    [GeneratedRegex("""
        "[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|General
        """, RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Decoration();
}

using System.Globalization;
using System.Text.RegularExpressions;

namespace PetNMA.Simulation.Formats.Sheets;

/// <summary>A date as its three parts were written, before it is known which is the day.</summary>
/// <param name="Order">Null where the writing does not tell.</param>
/// <param name="Time">Null for a date alone.</param>
/// <param name="Offset">From UTC, if it names one.</param>
internal sealed partial record WrittenDate(string[] Parts, string? Order, TimeSpan? Time, TimeSpan? Offset)
{
    public const int FirstYear = 1970;
    public const int LastYear = 2199;

    private const int LongestDate = 60;

    public static IReadOnlyList<string> Orders { get; } = ["dmy", "mdy", "ymd"];

    public static WrittenDate Of(DateTime date) =>
        new(date.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture).Split('-'), "ymd", date.TimeOfDay == TimeSpan.Zero ? null : date.TimeOfDay, null);

    /// <summary>Null for text that has not the shape of a date.</summary>
    public static WrittenDate? Parse(string text)
    {
        if (text.Length > LongestDate || Shape().Match(text) is not { Success: true } match)
        {
            return null;
        }

        var parts = match.Groups["part"].Captures.Select(part => part.Value).ToArray();
        if (parts.Count(part => !char.IsAsciiDigit(part[0])) > 1)
        {
            return null;
        }

        var named = Array.FindIndex(parts, part => !char.IsAsciiDigit(part[0]));
        var order = parts[0].Length == 4 && named != 0 ? "ymd" : named == 0 ? "mdy" : named == 1 ? "dmy" : null;
        if (named >= 0)
        {
            var month = Array.FindIndex(CultureInfo.InvariantCulture.DateTimeFormat.MonthNames, name => name.StartsWith(parts[named], StringComparison.OrdinalIgnoreCase));
            parts[named] = (month + 1).ToString(CultureInfo.InvariantCulture);
        }

        var (hour, half) = (Number("hour"), match.Groups["half"].Value.ToUpperInvariant());
        if (Number("minute") > 59 || Number("second") > 59 || hour > (half.Length > 0 ? 12 : 24) || Number("zoneHour") > 13 || Number("zoneMinute") > 59)
        {
            return null;
        }

        var time = new TimeSpan(half.Length == 0 ? hour : (hour % 12) + (half == "P" ? 12 : 0), Number("minute"), Number("second"));
        var offset = new TimeSpan(Number("zoneHour"), Number("zoneMinute"), 0) * (match.Groups["zone"].Value.StartsWith('-') ? -1 : 1);
        return new WrittenDate(parts, order, match.Groups["hour"].Success ? time : null, match.Groups["zone"].Success ? offset : null);

        int Number(string group) => match.Groups[group] is { Success: true } digits ? int.Parse(digits.ValueSpan, CultureInfo.InvariantCulture) : 0;
    }

    /// <summary>Null if there is no such day.</summary>
    public DateTime? In(string order)
    {
        order = Order ?? order;
        var (year, month, day) = (Part('y'), Part('m'), Part('d'));
        var digits = Parts[order.IndexOf('y')].Length;
        year += digits == 2 ? 2000 : 0;
        return year is >= FirstYear and <= LastYear && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month)
            ? new DateTime(year, month, day) + Time.GetValueOrDefault()
            : null;

        int Part(char letter) => int.Parse(Parts[order.IndexOf(letter)], CultureInfo.InvariantCulture);
    }

    [GeneratedRegex(
        """
        ^((mon|tue|wed|thu|fri|sat|sun)[a-z]*,?\ )?
        (?<part>[0-9]{1,4}|[a-z]{3,9}) ([-/.]\ ?|\ ) (?<part>[0-9]{1,2}|[a-z]{3,9}) ([-/.,]\ ?|\ ) (?<part>[0-9]{1,4})
        ((T|,?\ ) (?<hour>[0-9]{1,2}):(?<minute>[0-9]{2}) (:(?<second>[0-9]{2})([.,][0-9]+)?)? (\ ?(?<half>[ap])\.?m\.?)?
        (\ ?(?<zone>Z|UTC|[+-](?<zoneHour>[0-9]{2})(:?(?<zoneMinute>[0-9]{2}))?))?)?$
        """,
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Shape();
}

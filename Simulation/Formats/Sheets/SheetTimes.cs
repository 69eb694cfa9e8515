using System.Globalization;
using System.Text.RegularExpressions;
using PetNMA.Shared.Shops;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Formats.Sheets;

/// <summary>Brings durations, releases and due times into the shop's unit, which is that of the durations.</summary>
internal sealed partial class SheetTimes
{
    private const int LongestTime = 60;

    private readonly Sheet sheet;
    private readonly SheetNumbers numbers;
    private readonly SheetDates dates;
    private readonly TimeUnit? given;
    private readonly bool startsAtMidnight;
    private readonly Dictionary<Field, double> columnSeconds = [];

    public SheetTimes(Sheet sheet, List<Row> rows, SheetNumbers numbers, ReadOptions options)
    {
        (this.sheet, this.numbers, dates) = (sheet, numbers, new SheetDates(sheet, rows, options));
        given = options.TimeUnit is not { } symbol ? null
            : TimeUnit.All.FirstOrDefault(unit => unit.Symbol == symbol) ?? throw InputErrors.Only("--time-unit", UserText.Unknown("time unit", symbol, TimeUnit.All.Select(unit => unit.Symbol)));
        startsAtMidnight = options.Start is null || WrittenDate.Parse(options.Start)?.Time.GetValueOrDefault() == TimeSpan.Zero;
        var named = sheet.HeadingOf(Field.Duration).Seconds ?? rows.Select(row => SheetUnits.Seconds(sheet[row, Field.Unit].Text)).Min();
        Unit = named is { } seconds ? TimeUnit.All.LastOrDefault(unit => unit.Seconds <= seconds) ?? TimeUnit.Second : given ?? TimeUnit.Minute;
    }

    public TimeUnit Unit { get; }

    public string? Start => dates.Start;

    /// <summary>What the column's plain numbers were taken in.</summary>
    public string? UnitOf(Field field) => dates.Fields.Contains(field) ? "dates" : columnSeconds.TryGetValue(field, out var seconds) ? SheetUnits.Symbol(seconds) : null;

    /// <summary>Of a cell that is not empty. Null after an error.</summary>
    public double? Read(Row row, Field field)
    {
        if (Seconds(row, field) / Unit.Seconds is not { } units)
        {
            return null;
        }

        var size = field == Field.Due ? Math.Abs(units) : units;
        if (size is < 0 or > SimTime.MaxUnits)
        {
            return sheet.Refuse(row, field, size < 0 ? "is negative" : FormattableString.Invariant($"is over the limit of {SimTime.MaxUnits:N0} {Unit.Symbol}"));
        }

        if (InputValues.CheckTime(size) is not null)
        {
            sheet.Note($"rounded to a thousandth of the unit, {Unit.Symbol}", row, field);
        }

        if (field == Field.Duration && (units == 0 || sheet.HeadingOf(field).IsPerPiece))
        {
            sheet.Note(units == 0 ? "this operation takes no time" : "a time for one piece was taken as that of the whole operation", row, field);
        }

        return SimTime.FromUnits(units).Units;
    }

    private double? Seconds(Row row, Field field)
    {
        var cell = sheet[row, field];
        if (dates.IsDate(row, field))
        {
            return dates.Seconds(row, field);
        }

        if (cell.Kind is CellKind.Date or CellKind.Broken)
        {
            return sheet.Refuse(row, field, "is a date, where a length of time belongs; a spreadsheet may have made it of a number such as 1.5");
        }

        if (cell.Kind == CellKind.Number || (cell.Kind == CellKind.Text && SheetNumbers.IsNumber(cell.Text)))
        {
            var value = numbers.Read(row, field);
            return value is null or 0 ? value
                : dates.Fields.Contains(field) ? sheet.Refuse(row, field, "is a number in a column of dates")
                : value * UnitSeconds(row, field, value.Value);
        }

        var clock = cell.Kind == CellKind.Text && cell.Text.Length <= LongestTime ? Clock().Match(cell.Text) : Match.Empty;
        if (cell.Kind == CellKind.Elapsed || clock.Success)
        {
            return field != Field.Duration && (dates.Fields.Contains(field) || !startsAtMidnight)
                ? sheet.Refuse(row, field, "is a time without a date; add the date")
                : clock.Success ? ClockSeconds(row, field, clock) : CellSeconds(row, field);
        }

        var amounts = cell.Text.Length <= LongestTime ? Amounts().Match(cell.Text) : Match.Empty;
        var units = amounts.Groups["unit"].Captures.Select(unit => SheetUnits.Seconds(unit.Value)).ToList();
        if (!amounts.Success || units.Contains(null))
        {
            return sheet.Refuse(row, field, field == Field.Duration ? "is not a duration such as 90, 1.5 h or 1:30" : "is neither a number nor a date such as 2026-03-02 14:30");
        }

        return amounts.Groups["amount"].Captures.Zip(units).Aggregate((double?)0, (sum, part) => sum + (numbers.Read(row, field, part.First.Value) * part.Second));
    }

    private double CellSeconds(Row row, Field field)
    {
        if (row.Origin?.Column.Seconds is null)
        {
            sheet.Note("a cell formatted as a time counts as the length of time that it shows", row, field);
        }

        return sheet[row, field].Value;
    }

    private double ClockSeconds(Row row, Field field, Match clock)
    {
        var parts = clock.Groups["part"].Captures.Select(part => double.Parse(part.ValueSpan, CultureInfo.InvariantCulture)).ToList();
        var inMinutes = parts.Count == 2 && MinutesAndSeconds().IsMatch(sheet.HeadingOf(field).Text);
        sheet.Note($"a time such as 1:30 was read as {(inMinutes ? "minutes and seconds" : "hours and minutes")}", row, field);
        return parts.Aggregate((sum, part) => (sum * 60) + part) * (parts.Count == 3 || inMinutes ? 1 : 60);
    }

    private double? UnitSeconds(Row row, Field field, double value)
    {
        if (field == Field.Duration && sheet[row, Field.Unit] is { IsEmpty: false } unit)
        {
            return SheetUnits.Seconds(unit.Text) is not { } seconds ? sheet.Refuse(row, Field.Unit, "is not a unit of time such as s, min or h")
                : sheet.HeadingOf(field).Seconds is { } named && named != seconds ? sheet.Refuse(row, Field.Unit, $"contradicts the heading {sheet.HeadingOf(field).Quoted}")
                : seconds;
        }

        if (field == Field.Duration && sheet.Has(Field.Unit) && sheet.HeadingOf(field).Seconds is null && given is null)
        {
            return sheet.Refuse(row, field, "has no unit, though other rows name theirs");
        }

        return columnSeconds.TryGetValue(field, out var known) ? known : columnSeconds[field] = ChooseUnit(row, field, value);
    }

    private double ChooseUnit(Row row, Field field, double first)
    {
        var heading = sheet.HeadingOf(field);
        var seconds = heading.Seconds ?? given?.Seconds ?? (field == Field.Duration ? null : sheet.HeadingOf(Field.Duration).Seconds) ?? Unit.Seconds;
        if (heading.Seconds is null && given is null)
        {
            var other = sheet.Taken.Find(column => column is { Field: Field.Release or Field.Due, Seconds: { } named } && named != seconds);

            // Spreadsheets count the years 2015 to 2039 as these days.
            var isSerial = field != Field.Duration && first is >= 42_005 and <= 51_135;
            var doubt = heading.Remark is { Length: > 0 } remark ? $"the heading's {UserText.Quote(remark)} is no unit of a plain number, such as s, min, h or d"
                : field == Field.Duration && other is not null ? $"this column names no unit, while {other.Quoted} does"
                : isSerial ? $"{sheet[row, field].Quoted} looks like a date that has lost its format; format the column as dates"
                : null;
            if (doubt is not null)
            {
                sheet.Error(row, field, $"{doubt}; to read the numbers as they are, give their unit with --time-unit");
            }

            sheet.Note($"times without a unit were taken in {SheetUnits.Symbol(seconds)}; --time-unit sets another");
        }

        if (seconds != Unit.Seconds)
        {
            sheet.Note($"{heading.Quoted} was converted from {SheetUnits.Symbol(seconds)} to {Unit.Symbol}{(seconds == 86400 ? ", at 24 hours a day" : "")}");
        }

        return seconds;
    }

    [GeneratedRegex(@"(?i)(?<![:\p{L}])(mm?:ss|min:sec)", RegexOptions.CultureInvariant)]
    private static partial Regex MinutesAndSeconds();

    [GeneratedRegex("^(?<part>[0-9]{1,6})(:(?<part>[0-5][0-9])){1,2}( ?h)?$")]
    private static partial Regex Clock();

    [GeneratedRegex(@"^((?<amount>[0-9][0-9.,]*) ?(?<unit>[A-Za-z]+)\.? ?){1,4}$")]
    private static partial Regex Amounts();
}

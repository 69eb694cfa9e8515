using System.Globalization;
using System.Text.RegularExpressions;

namespace PetNMA.Simulation.Formats.Sheets;

/// <summary>Reads numbers with either decimal mark. What 1.234 means is learnt from the sheet's other numbers.</summary>
internal sealed partial class SheetNumbers
{
    private const int LongestNumber = 40;

    private readonly Sheet sheet;
    private readonly HashSet<char> marksSeen = [];

    public SheetNumbers(Sheet sheet, List<Row> rows)
    {
        this.sheet = sheet;
        foreach (var field in new[] { Field.Duration, Field.Release, Field.Due, Field.Weight }.Where(sheet.Has))
        {
            foreach (var cell in rows.Select(row => sheet[row, field]).Where(cell => cell.Kind == CellKind.Text && cell.Text.AsSpan().ContainsAny('.', ',')))
            {
                var (point, comma) = (Parse(cell.Text, '.'), Parse(cell.Text, ','));
                if (point is null != comma is null)
                {
                    marksSeen.Add(point is null ? ',' : '.');
                }
            }
        }
    }

    public static bool IsNumber(string text) => (Parse(text, '.') ?? Parse(text, ',')) is not null;

    public double? Read(Row row, Field field) => sheet[row, field] switch
    {
        { Kind: CellKind.Number } cell => cell.Value,
        { Kind: CellKind.Text } cell => Read(row, field, cell.Text),
        { Kind: CellKind.Broken } => sheet.Refuse(row, field, ""),
        _ => sheet.Refuse(row, field, "is formatted as a date or time, where a number belongs"),
    };

    /// <param name="text">The cell's, or a part of it.</param>
    public double? Read(Row row, Field field, string text)
    {
        var (point, comma) = (Parse(text, '.'), Parse(text, ','));
        if (point is null || comma is null || point == comma)
        {
            return point ?? comma ?? sheet.Refuse(row, field, "is not a number");
        }

        var written = text.Contains('.') ? '.' : ',';
        if (marksSeen.Count == 1 && marksSeen.First() is var mark)
        {
            if (mark != written)
            {
                sheet.Note($"\"{written}\" was taken to group thousands, since other numbers have \"{mark}\" for decimals", row, field);
            }

            return mark == '.' ? point : comma;
        }

        if (marksSeen.Count == 0 && (sheet.Table.Separator, written) is (',', '.') or (';', ','))
        {
            sheet.Note($"\"{written}\" was taken as the decimal mark, as is usual between {(written == '.' ? "commas" : "semicolons")}", row, field);
            return written == '.' ? point : comma;
        }

        return sheet.Refuse(row, field, $"may have decimals or thousands; write {text.Replace($"{written}", "", StringComparison.Ordinal)} or {text}0");
    }

    private static double? Parse(string text, char mark)
    {
        if (text.Length is > 0 and <= LongestNumber && !text.AsSpan().ContainsAnyExceptInRange('0', '9'))
        {
            return double.Parse(text, CultureInfo.InvariantCulture);
        }

        text = text.Replace('\u2212', '-');
        if (text.Length > LongestNumber || !(mark == '.' ? WithPoint() : WithComma()).IsMatch(text))
        {
            return null;
        }

        var plain = string.Concat(text.Where(letter => letter == mark || letter is not ('.' or ',' or ' ' or '\'' or '\u2019'))).Replace(',', '.');
        return double.Parse(plain, NumberStyles.Float, CultureInfo.InvariantCulture);
    }

    [GeneratedRegex(@"^[+-]?(([0-9]+|[1-9][0-9]{0,2}([, '\u2019][0-9]{3})+)(\.[0-9]*)?|\.[0-9]+)([eE][+-]?[0-9]{1,2})?$")]
    private static partial Regex WithPoint();

    [GeneratedRegex(@"^[+-]?(([0-9]+|[1-9][0-9]{0,2}([. '\u2019][0-9]{3})+)(,[0-9]*)?|,[0-9]+)([eE][+-]?[0-9]{1,2})?$")]
    private static partial Regex WithComma();
}

using System.Buffers;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using SpreadCheetah;
using SpreadCheetah.Styling;
using SpreadCheetah.Worksheets;

namespace PetNMA.Simulation.Formats.Sheets;

/// <summary>Writes tables for spreadsheets. The first row is the header, and a cell is null, a string, a number or a <see cref="DateTime"/>.</summary>
internal static partial class SheetWriter
{
    public const string CsvType = "text/csv; charset=utf-8";
    public const string XlsxType = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet";

    private const int LongestName = 31;

    // Any of these may be the separator of whoever opens the file.
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\t|\"\r\n");

    /// <summary>UTF-8 with a byte-order mark, without which Excel misreads text that is not ASCII.</summary>
    public static byte[] Csv(IEnumerable<IReadOnlyList<object?>> rows, char separator = ',')
    {
        using var content = new MemoryStream();
        using (var writer = new StreamWriter(content, Encoding.UTF8) { NewLine = "\r\n" })
        {
            foreach (var row in rows)
            {
                writer.WriteLine(string.Join(separator, row.Select(Field)));
            }
        }

        return content.ToArray();
    }

    /// <summary>A CSV field that is guarded and always quoted.</summary>
    public static string Quoted(string text) => $"\"{FormulaGuard.Add(text).Replace("\"", "\"\"", StringComparison.Ordinal)}\"";

    /// <summary>Needs at least one sheet. Names are made legal and unique.</summary>
    public static byte[] Xlsx(IEnumerable<(string Name, IEnumerable<IReadOnlyList<object?>> Rows)> sheets)
    {
        using var content = new MemoryStream();

        // The library is asynchronous only, but has nothing to wait for in memory.
        WriteAsync(content, sheets).GetAwaiter().GetResult();
        return content.ToArray();
    }

    private static async Task WriteAsync(Stream content, IEnumerable<(string Name, IEnumerable<IReadOnlyList<object?>> Rows)> sheets)
    {
        using var book = await Spreadsheet.CreateNewAsync(content, new() { WriteCellReferenceAttributes = true }).ConfigureAwait(false);
        var bold = book.AddStyle(new Style { Font = { Bold = true } });
        var date = book.AddStyle(new Style { Format = NumberFormat.Custom("yyyy-mm-dd hh:mm:ss") });
        var plainText = book.AddStyle(new Style { Format = NumberFormat.Standard(StandardNumberFormat.Text) });

        // Excel keeps this name for itself.
        var taken = new HashSet<string>(["History"], StringComparer.OrdinalIgnoreCase);
        foreach (var (name, source) in sheets)
        {
            var rows = source.ToList();
            await book.StartWorksheetAsync(UniqueName(name, taken), Layout(rows)).ConfigureAwait(false);
            foreach (var (index, row) in rows.Index())
            {
                var cells = row.Select(value => value switch
                {
                    null => default,

                    // A text cell is never run, and the format keeps it text when it is edited.
                    string text => new StyledCell(EscapeLike().Replace(text, "_x005F_"), index == 0 ? bold : plainText),
                    DateTime time => new StyledCell(time, date),
                    _ => new StyledCell(Convert.ToDouble(value, CultureInfo.InvariantCulture), null),
                });
                await book.AddRowAsync(cells.ToArray()).ConfigureAwait(false);
            }
        }

        await book.FinishAsync().ConfigureAwait(false);
    }

    private static WorksheetOptions Layout(List<IReadOnlyList<object?>> rows)
    {
        var layout = new WorksheetOptions { FrozenRows = 1 };
        foreach (var column in rows.Take(1000).SelectMany(row => row.Index()).GroupBy(cell => cell.Index, cell => Text(cell.Item).Length))
        {
            layout.Column(column.Key + 1).Width = Math.Clamp(column.Max() + 2, 9, 50);
        }

        return layout;
    }

    private static string UniqueName(string name, HashSet<string> taken)
    {
        var legal = string.Concat(name.Select(letter => char.IsControl(letter) || @"\/?*[]:".Contains(letter) ? '_' : letter));
        for (var copy = 1; ; copy++)
        {
            var suffix = copy == 1 ? "" : FormattableString.Invariant($" ({copy})");
            var length = Math.Min(legal.Length, LongestName - suffix.Length);
            var stem = legal[..(length > 0 && char.IsHighSurrogate(legal[length - 1]) ? length - 1 : length)].Trim('\'', ' ');
            var unique = (string.IsNullOrWhiteSpace(stem) ? "Sheet" : stem) + suffix;
            if (taken.Add(unique))
            {
                return unique;
            }
        }
    }

    private static string Field(object? value) => value is not string text ? Text(value)
        : text.AsSpan().ContainsAny(NeedQuotes) || text.AsSpan().Trim().Length < text.Length ? Quoted(text)
        : FormulaGuard.Add(text);

    private static string Text(object? value) => value is DateTime time
        ? time.AddMilliseconds(500).ToString("yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture)
        : Convert.ToString(value, CultureInfo.InvariantCulture) ?? "";

    // In a workbook _x0041_ stands for A, unless its first character is itself written that way.
    [GeneratedRegex("_(?=x[0-9A-Fa-f]{4}_)")]
    private static partial Regex EscapeLike();
}

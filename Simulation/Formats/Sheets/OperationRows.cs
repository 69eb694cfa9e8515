using System.Text.RegularExpressions;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Formats.Sheets;

/// <summary>Tells the rows of operations from a report's titles, totals and footers, and fills the cells that it leaves to the eye.</summary>
internal static partial class OperationRows
{
    public static List<Row> Read(Sheet sheet)
    {
        var rows = Collect(sheet);
        FillMerged(sheet, rows);
        while (rows.Count > 1 && IsFooter(sheet, rows[^1], rows[^2]))
        {
            sheet.Note("passed over a row below the table", rows[^1]);
            rows.RemoveAt(rows.Count - 1);
        }

        FillJobs(sheet, rows);
        if (rows.Count == 0 && sheet.Errors.Count == 0)
        {
            sheet.Errors.Add(sheet.Table.Place(sheet.Header.Row.Number), "no operation follows the header");
        }

        return rows;
    }

    private static List<Row> Collect(Sheet sheet)
    {
        var (table, header) = (sheet.Table, sheet.Header);
        var (rows, titles, tally) = (new List<Row>(), new HashSet<string>(), new Tally(sheet));
        var (unnamed, routes) = (new SortedSet<int>(), new RouteCells(sheet));
        int? width = null;
        foreach (var whole in table.Rows().Where(row => row.Number != header.Row.Number))
        {
            var row = whole with { Cells = [.. sheet.Taken.Select(heading => whole[heading.Column])] };
            var lead = Array.Find(whole.Cells, cell => !cell.IsEmpty).Text;
            tally.CountRow(row);
            if (row.Number < header.Row.Number)
            {
                titles.Add(lead);
                sheet.Note("passed over above the header", row);
            }
            else if (Clutter(sheet, whole, row, titles.Contains(lead) || lead.StartsWith("# ", StringComparison.Ordinal)) is { } kind)
            {
                sheet.Note($"passed over {kind}", row);
            }
            else if (FitsHeader(sheet, whole, ref width))
            {
                foreach (var operation in header.Spread.Count > 0 ? routes.Unfold(whole, row) : [row])
                {
                    tally.CountOperation(operation);
                    rows.Add(operation);
                }

                unnamed.UnionWith(Enumerable.Range(0, whole.Cells.Length).Where(column => header.Row[column].IsEmpty && !whole[column].IsEmpty));
                if (row.IsHidden)
                {
                    sheet.Note("hidden or filtered out, and read all the same", row);
                }
            }
        }

        var passed = header.Headings.Where(heading => heading.Field is null && !header.Row[heading.Column].IsEmpty).Select(heading => heading.Quoted)
            .Concat(unnamed.Where(column => !sheet.Taken.Exists(heading => heading.Column == column)).Select(column => $"{Table.Letters(column)} (no heading)"))
            .ToList();
        if (passed.Count > 0)
        {
            sheet.Note($"passed over the column{(passed.Count > 1 ? "s" : "")} {string.Join(", ", passed)}");
        }

        return rows;
    }

    private static string? Clutter(Sheet sheet, Row whole, Row row, bool leadsLikeTitle)
    {
        var resource = sheet[row, Field.Machine].IsEmpty ? sheet[row, Field.Station] : sheet[row, Field.Machine];
        var hasNoPlace = sheet.Header.Spread.Count > 0 ? sheet[row, Field.Job].IsEmpty || IsTotal(sheet[row, Field.Job])
            : resource.IsEmpty || (sheet[row, Field.Step].IsEmpty && IsTotal(resource) && (sheet.Has(Field.Step) || sheet[row, Field.Job].IsEmpty));
        return sheet.Header.Repeats(whole) ? "a repeated header"
            : Array.TrueForAll(whole.Cells, cell => !cell.Text.AsSpan().ContainsAnyExcept("-=_+ ")) ? "a ruled line"
            : hasNoPlace && (!sheet[row, Field.Step].Text.Any(char.IsAsciiDigit) || IsTotal(sheet[row, Field.Job])) && Array.Exists(whole.Cells, IsTotal) ? "a total"
            : leadsLikeTitle && resource.IsEmpty && sheet[row, Field.Duration].IsEmpty ? "a title or comment"
            : null;
    }

    private static bool IsTotal(Cell cell) => Total().IsMatch(cell.Text);

    // One separator too many moves every later cell into the wrong column. Some programs end each row with one, though.
    private static bool FitsHeader(Sheet sheet, Row row, ref int? width)
    {
        var headings = sheet.Header.Row.Cells.Length;
        if (sheet.Table.Separator is not { } separator)
        {
            return true;
        }

        var isOver = row.Cells.Skip(headings).Any(cell => !cell.IsEmpty);
        width ??= isOver ? null : Math.Max(headings, row.Cells.Length);
        if (isOver || row.Cells.Length > width || (row.Cells.Length == headings && width > headings))
        {
            var advice = separator == ',' ? "a decimal comma, or a comma in a name, needs quotation marks around its cell" : "a cell that holds the separator needs quotation marks";
            sheet.Errors.Add(sheet.Table.Place(row.Number), $"{row.Cells.Length} cells, where {(isOver ? $"the header has {headings}" : $"the rows above have {width}")}; {advice}");
            return false;
        }

        if (row.Cells.Length <= sheet.Taken.Max(heading => heading.Column))
        {
            sheet.Note("fewer cells than the header; the last ones were taken as empty", row);
        }

        return true;
    }

    private static void FillMerged(Sheet sheet, List<Row> rows)
    {
        var numbers = rows.ConvertAll(row => row.Number);
        foreach (var heading in sheet.Taken.Where(heading => heading.Field != Field.Task))
        {
            var done = 0;
            foreach (var merge in sheet.Table.Merges.Where(merge => merge.Column == heading.Column).OrderBy(merge => merge.FirstRow))
            {
                var (first, field) = (numbers.BinarySearch(merge.FirstRow), heading.Field!.Value);
                for (var next = first + 1; first >= done && next < rows.Count && numbers[next] <= merge.LastRow; next++)
                {
                    sheet.Set(rows[next], field, sheet[rows[first], field]);
                    sheet.Note("a merged cell counts for each of its rows", rows[next], field);
                }

                done = first < done ? done : numbers.BinarySearch(merge.LastRow) is var last && last >= 0 ? last + 1 : ~last;
            }
        }
    }

    // A sum without a label, or a remark such as "Printed on Monday". A lone word may be a row that was cut short.
    private static bool IsFooter(Sheet sheet, Row row, Row above) => row.Cells.Count(cell => !cell.IsEmpty) switch
    {
        0 => true,
        1 => row[0].Text.Count(letter => letter == ' ') > 1 && row[0] != above[0] || !sheet[row, Field.Duration].IsEmpty,
        _ => false,
    };

    /// <summary>An empty job cell means "as above" only in a sheet that never repeats a job's name. Elsewhere it is a slip.</summary>
    private static void FillJobs(Sheet sheet, List<Row> rows)
    {
        var named = rows.DistinctBy(row => row.Number).Select(row => sheet[row, Field.Job].Text).Where(job => job.Length > 0).ToList();
        if (named.Distinct().Count() < named.Count || (sheet.Header.Spread.Count > 0 && !sheet.Has(Field.Step)))
        {
            return;
        }

        foreach (var (above, row) in rows.Zip(rows.Skip(1)).Where(pair => sheet[pair.Second, Field.Job].IsEmpty))
        {
            sheet.Set(row, Field.Job, sheet[above, Field.Job]);
            sheet.Note("no job is named, so it is the one above", row);
        }
    }

    [GeneratedRegex(@"^(grand |sub-? ?)?(totals?|sum|summe|gesamt\w*|zwischensumme)\b|\b(sub)?total:?$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Total();

    /// <summary>Refuses a sheet as soon as it passes a limit, before the rest is read.</summary>
    private sealed class Tally(Sheet sheet)
    {
        private const int MostRows = ShopLimits.Alternatives + (2 * ShopLimits.Operations);

        private readonly HashSet<(string Job, string Step)> operations = [];
        private readonly HashSet<string> machines = new(StringComparer.OrdinalIgnoreCase);
        private string job = "";
        private int rows;
        private int stepless;

        public void CountRow(Row row) => Require(++rows, MostRows, "rows", row);

        public void CountOperation(Row row)
        {
            job = sheet[row, Field.Job].IsEmpty ? job : sheet[row, Field.Job].Text;
            if (sheet[row, Field.Step] is { IsEmpty: false } step)
            {
                operations.Add((job, step.Text));
            }
            else if (!sheet.Has(Field.Step) && !sheet[row, Field.Duration].IsEmpty)
            {
                stepless++;
            }

            // Any other cell may be a list, whose machines are counted when it is read.
            if (sheet[row, Field.Machine] is { IsEmpty: false } machine && machine.Text.All(char.IsLetterOrDigit))
            {
                machines.Add(machine.Text);
            }

            Require(operations.Count + stepless, ShopLimits.Operations, "operations", row);
            Require(machines.Count, ShopLimits.Machines, "machines", row);
        }

        private void Require(int count, int limit, string things, Row row)
        {
            if (count > limit)
            {
                throw InputErrors.TooMany(sheet.Table.Place(row.Number), things, limit);
            }
        }
    }
}

using System.Text.RegularExpressions;

namespace PetNMA.Simulation.Formats.Sheets;

/// <summary>Unfolds a row that holds a whole job, as a line of a matrix or as a route in a cell, into a row for each operation.</summary>
internal sealed partial class RouteCells(Sheet sheet)
{
    private readonly Dictionary<string, Row> jobs = [];

    public static bool HasArrow(Cell cell) => Arrow().IsMatch(cell.Text);

    public static bool HasTime(Cell cell) => cell.Text.Length <= NameLists.LongestCell && Timed().Match(cell.Text) is { Success: true } match
        && !match.Groups["bare"].Success;

    public static bool IsRoute(Cell cell) => Steps(cell).Count > 1 || HasTime(cell);

    /// <param name="row">The cells of <paramref name="whole"/> that hold a field. A row without operations comes back as it is.</param>
    public IEnumerable<Row> Unfold(Row whole, Row row)
    {
        var (count, errors) = (0, sheet.Errors.Count);
        foreach (var column in sheet.Header.Spread.Where(column => whole[column.Column] is { IsEmpty: false, IsNothing: false }))
        {
            var at = row with { Origin = (column, count) };
            foreach (var operation in column.Field == Field.Route ? OfRoute(at, whole[column.Column]) : OfMatrix(at, column, whole[column.Column]))
            {
                count++;
                yield return operation;
            }
        }

        if (count == 0 && errors == sheet.Errors.Count)
        {
            yield return row;
        }
        else if (!sheet.Has(Field.Step) && sheet[row, Field.Job] is { IsEmpty: false } job && !jobs.TryAdd(SheetNames.Key(job.Text), row))
        {
            sheet.Refuse(row, Field.Job, $"has its route on {sheet.Line(jobs[SheetNames.Key(job.Text)])} already; give each job one row");
        }
    }

    // The first kind of separator that the cell holds parts it, so that commas may list machines between arrows.
    private static List<string> Steps(Cell cell) => NameLists.Split(
        cell.Lines ?? cell.Text, @"[-=]*>|[→⇒➔]", @"[;|\n]", ",", @"(?<=[)\]]) ?[-–]? ?(?!or\b)(?=[\w(])", @" [-–] |-(?=\p{L})|(?<=^[0-9-]+)-");

    private IEnumerable<Row> OfMatrix(Row row, Heading column, Cell cell)
    {
        sheet.Note("read as a matrix, with a machine for each column" + (sheet.Has(Field.Step) ? "" : ", which jobs visit from left to right"));
        if (cell.Kind == CellKind.Text ? !cell.Text.AsSpan().ContainsAnyExcept("0.,:") : cell is { Kind: not CellKind.Broken, Value: 0 })
        {
            sheet.Note("a time of 0 was taken to mean that the machine is not used", row, Field.Duration);
            return [];
        }

        // The unit goes into the cell, since each column may have its own.
        var named = NamedUnit().Match(column.Text);
        var seconds = SheetUnits.Seconds(named.Groups["unit"].Value);
        cell = seconds is null ? cell
            : cell.Kind == CellKind.Number ? cell with { Kind = CellKind.Elapsed, Value = cell.Value * seconds.Value }
            : cell with { Text = SheetNumbers.IsNumber(cell.Text) ? $"{cell.Text} {SheetUnits.Symbol(seconds.Value)}" : cell.Text };
        return [Operation(row, seconds is null ? column.Text : column.Text[..named.Index], cell)];
    }

    private IEnumerable<Row> OfRoute(Row row, Cell cell)
    {
        var (column, first) = row.Origin!.Value;
        var (steps, given) = (Steps(cell), sheet[row, Field.Duration]);
        var times = steps.Count == 1 && !given.IsEmpty ? [given] : NameLists.Times(given);

        // "Lathe 2" is a name wherever the times may stand in another column.
        var takesBare = sheet.Header.Headings.All(heading =>
            heading.Field != Field.Duration && (heading.Field is not null || sheet.Header.Row[heading.Column].IsEmpty));
        sheet.Note($"{column.Quoted} was read as each job's route");
        foreach (var (index, step) in steps.Index())
        {
            var choices = NameLists.Split(step, @"(?<=[)\]]) ?(or\b|/)").ConvertAll(choice => Timed().Match(choice));
            var at = row with { Origin = (column, first + index) };
            if (cell.Kind != CellKind.Broken && choices.TrueForAll(choice => choice.Success && (takesBare || !choice.Groups["bare"].Success)))
            {
                foreach (var choice in choices)
                {
                    yield return Operation(at, choice.Groups["name"].Value, Cell.Of(choice.Groups["time"].Value));
                }
            }
            else if (cell.Kind != CellKind.Broken && times.Count == steps.Count)
            {
                yield return Operation(at, step, times[index]);
            }
            else
            {
                sheet.Refuse(
                    sheet.With(at, Field.Machine, cell),
                    Field.Machine,
                    "needs a time for each step; write it as in Saw (20) > Drill (15), or list as many durations, as in 20; 15");
                yield break;
            }
        }
    }

    private Row Operation(Row row, string machine, Cell time) => sheet.With(sheet.With(row, Field.Machine, Cell.Of(machine)), Field.Duration, time);

    [GeneratedRegex(@"[\w)] ?([-=]*>|[→⇒➔]) ?\w")]
    private static partial Regex Arrow();

    [GeneratedRegex(@"(?<=.) ?([(\[](in )?(?<unit>\w+)\.?[)\]]|[ _](?<unit>\w{3,}))$")]
    private static partial Regex NamedUnit();

    // Saw (20), Saw: 20 min, (Saw, 20) or Saw 20.
    [GeneratedRegex(
        """
        ^( (?<name>[^()\[\]:=]+) ( [(\[]\ ?(?<time>[0-9][^()\[\]]*)[)\]] | [:=]\ ?(?<time>[0-9][0-9.,:]*(\ ?\p{L}+)?) )
         | [(\[](?<name>[^(),;]+)[,;]\ ?(?<time>[0-9][^()\[\]]*)[)\]]
         | (?<name>[^()\[\]:=,;]+?)\ (?<time>[0-9][0-9.,:]*(\ ?(s|sec|min|h|hrs?)|(?<bare>))) )$
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Timed();
}

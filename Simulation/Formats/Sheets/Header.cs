using PetNMA.Shared.Shops;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Formats.Sheets;

/// <summary>Finds the row of headings, and settles which column holds which field.</summary>
internal sealed partial class Header
{
    public const int RowsSearched = 60;
    public const int FieldsNeeded = 3;
    public const string Ignore = "ignore";

    private const string Flag = "--column";

    private readonly Heading[] headings;
    private readonly List<Row> sample;
    private readonly List<string> doubts = [];
    private readonly IReadOnlyDictionary<string, string> mapping;

    /// <param name="first">The table's first rows.</param>
    public Header(List<Row> first, IReadOnlyDictionary<string, string>? columns)
    {
        mapping = columns ?? new Dictionary<string, string>();
        var mapped = mapping.ToLookup(pair => Cell.Of(pair.Key).Text, pair => pair.Value, StringComparer.OrdinalIgnoreCase);

        // A header in a language that we do not know is at least as wide as any row.
        var best = first
            .Select(row => (Row: row, Fields: CountFields(row, mapped)))
            .DefaultIfEmpty((Row: new Row(1, []), Fields: 0))
            .MaxBy(entry => (entry.Fields < 2 ? 0 : entry.Fields, entry.Fields < 2 ? Width(entry.Row) : 0));
        (Row, KnownFields) = best;
        sample = first.FindAll(row => row.Number > Row.Number && !Repeats(row));
        headings = [.. Row.Cells.Select((cell, column) => Heading.Of(column, cell.Text))];
        foreach (var twin in headings.GroupBy(heading => heading.Text, StringComparer.OrdinalIgnoreCase).SelectMany(group => group.Skip(1)).ToList())
        {
            headings[twin.Column] = twin with { Text = $"{twin.Text} (column {Table.Letters(twin.Column)})" };
        }

        headings = Array.ConvertAll(headings, heading => mapped[heading.Text].FirstOrDefault() is { } name ? heading with { Field = FieldNamed(name), IsMapped = true } : heading);
        ReadInContext();
        KnownFields = Spread.Count > 0 && this[Field.Job] is not null ? Math.Max(KnownFields, FieldsNeeded) : KnownFields;
    }

    public static IReadOnlyList<string> FieldNames { get; } = Array.ConvertAll(Enum.GetValues<Field>(), Heading.NameOf);

    public Row Row { get; }

    public int KnownFields { get; }

    public IReadOnlyList<Heading> Headings => headings;

    /// <summary>The columns that put a whole job on one row: routes, or the durations of a matrix, whose headings are the machines.</summary>
    public List<Heading> Spread { get; private set; } = [];

    public List<Field> Missing => [.. new[] { Field.Job, Field.Machine, Field.Duration }.Where(needed =>
        this[needed] is null && (needed == Field.Job || Spread.Count == 0) && (needed != Field.Machine || this[Field.Station] is null))];

    public List<ColumnUse> Uses =>
    [
        .. headings.Where(heading => !Row[heading.Column].IsEmpty || sample.Exists(row => !row[heading.Column].IsEmpty)).Select(heading => new ColumnUse(
            heading.Text,
            heading.Field is { } taken ? Heading.NameOf(taken) : null,
            heading is { Field: Field.Duration or Field.Release or Field.Due, Seconds: { } seconds } ? SheetUnits.Symbol(seconds) : null)),
    ];

    public Heading? this[Field field] => Array.Find(headings, heading => heading.Field == field);

    public bool Repeats(Row row) => Row.Cells.Index().All(cell => cell.Item.Text.Equals(row[cell.Index].Text, StringComparison.OrdinalIgnoreCase));

    /// <summary>Refuses a header under which no row can be read.</summary>
    public void Require(Table table)
    {
        var errors = new InputErrors();
        foreach (var (text, name) in mapping)
        {
            if (!headings.Any(heading => heading.Text.Equals(Cell.Of(text).Text, StringComparison.OrdinalIgnoreCase)))
            {
                errors.Add(Flag, UserText.Unknown("heading", text, headings.Select(heading => heading.Text)));
            }

            if (FieldNamed(name) is null && !name.Equals(Ignore, StringComparison.OrdinalIgnoreCase))
            {
                errors.Add(Flag, UserText.Unknown("field", name, [.. FieldNames, Ignore]));
            }
        }

        doubts.ForEach(doubt => errors.Add(table.Place(Row.Number), doubt));
        if (Missing is { Count: > 0 } missing)
        {
            var found = string.Join(", ", headings.Take(12).Select(heading => heading.Quoted));
            errors.Add(
                table.Place(Row.Number),
                $"no column for {string.Join(" or ", missing.Select(Heading.NameOf))} among the headings {found}; rename one, or map it with {Flag} HEADING={Heading.NameOf(missing[0])}");
        }

        errors.ThrowIfAny();
    }

    private static Field? FieldNamed(string name) => Enum.GetValues<Field>().Cast<Field?>().FirstOrDefault(field => name.Trim().Equals(field.ToString(), StringComparison.OrdinalIgnoreCase));

    private static int CountFields(Row row, ILookup<string, string> mapped) => row.Cells
        .Where(cell => cell.Kind == CellKind.Text && cell.Text.Any(char.IsLetter))
        .Select(cell => mapped[cell.Text].Select(FieldNamed).FirstOrDefault() ?? Heading.Of(0, cell.Text).Field)
        .OfType<Field>().Distinct().Count();

    // The corner of a matrix may be empty.
    private static int Width(Row row) =>
        row.Cells.Count(cell => !cell.IsEmpty) + (row[0].IsEmpty && Array.TrueForAll(row.Cells, cell => cell.IsEmpty || !IsNumber(cell)) ? 1 : 0);
}
